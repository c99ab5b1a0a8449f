/* Moves a state's bookmark past each row of the input that goes on to the later stages. */
#ifndef INPUT_RESUME_MARK_H
#define INPUT_RESUME_MARK_H

#include "input/sample/row.h"
#include "model/state.h"

/* Zeroed, with the first two set, is the start. */
struct marker {
    struct source source;
    struct bookmark *mark;
    /* The last row given. It is only marked once it is sure that it was taken. */
    bool has_row;
    uint32_t sum;
    struct timestamp stamp;
    struct buffer segment;
};

/* A source's `next`. */
bool marker_next(void *stage, struct row *row);

/* Marks the last row given. */
void marker_commit(struct marker *marker);

/* Between the reader's times and a state's. */
struct trail_time trail_time_of(const struct timestamp *stamp);
struct timestamp timestamp_of_trail(const struct trail_time *time);

#endif
