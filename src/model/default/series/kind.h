/* What kind of signal a node is. Its readings are converted to the signal that is modelled, and the
 * predictions of that are converted back. */
#ifndef MODEL_DEFAULT_KIND_H
#define MODEL_DEFAULT_KIND_H

#include "model/default/series/angle.h"
#include "model/default/series/meter.h"
#include "model/default/series/offsets.h"
#include "model/default/series/sampling.h"
#include "model/default/series/startup.h"

/* All members are doubles, to be saved as they are. Zeroed is new. */
struct kind {
    double is;     /* an enum signal_kind; KIND_AUTO is a level that may yet be something else */
    double stored; /* the same for the signal in the history, which follows at a block's end */
    double told;   /* the same for what the user has said */
    double last;   /* the latest reading, */
    double gap;    /* and the rows from it to the next row; 0 before a recording's first */
    double distinct, firsts[2]; /* its different values, counted up to 3, and the first two */
    double counts;              /* 1 while it is taken for a counter */
    double stops;               /* rows that were left out as the plant stood still */
    struct meter meter;
    struct angle angle;
    struct offsets offsets;
    struct sampling sampling;
    struct startup startup;
};

/* Writes the node's column of the lesson's signals. An angle is recognised in the very row in which
 * it crosses north. */
void kind_convert(struct kind *kind, const struct lesson *lesson, size_t nodes, size_t node);

/* True if the signal is the reading itself, without bounds. */
static inline bool kind_is_plain(const struct kind *kind)
{
    return kind->is <= KIND_LEVEL && kind->offsets.are_taken == 0;
}

/* Writes a target's predictions from its forecasts. Its signals, forecasts and expected values are
 * then put in the form that struct batch describes. `kind` is as it was before the lesson. */
void kind_restore(struct kind kind, const struct lesson *lesson, const struct settings *settings,
                  size_t target);

struct treatment kind_treatment(const struct kind *kind);

void kind_transfer(struct kind *kind, struct archive *archive);

#endif
