/* Readings that a logger holds, or interpolates, between the real ones. A held value is older than
 * its row, and an interpolated one knows the next reading, so both can turn an edge round. */
#ifndef MODEL_DEFAULT_SAMPLING_H
#define MODEL_DEFAULT_SAMPLING_H

#include "model/default/series/history.h"

/* Zeroed is a reading in every row. */
struct sampling {
    double interval;        /* the rows from one reading to the next */
    double is_interpolated; /* 1, or 0 for held */
    double pace;            /* the gap between moves that a tenth undercut; 0 if too few to tell */
    double dwell;           /* a gap between moves that recurs exactly, as by a timer; or 0 */
};

/* From the node's latest rows; as `before` if it has rested on them. */
struct sampling sampling_find(const struct history *history, size_t node, struct sampling before);

/* The shortest lag that shows the source to come first. Two held nodes are both late, and keep
 * their order unless the source is seen to move far more often. */
static inline double sampling_least_lag(struct sampling source, struct sampling target)
{
    const bool is_late =
        target.is_interpolated == 0 && source.pace > 0 && target.interval > 2 * source.pace;
    return larger(source.is_interpolated > 0 ? source.interval + 1 : 0,
                  is_late ? target.interval + 1 : 0);
}

#endif
