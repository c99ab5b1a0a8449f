/* Finds the nodes that are no sensors of their own: copies of an earlier one, in any units and
 * however rounded, and counters. Either would make edges that mean nothing. */
#ifndef MODEL_DEFAULT_COPIES_H
#define MODEL_DEFAULT_COPIES_H

#include "model/default/series/sensor.h"

enum { SIGNATURE_SIZE = 4 };

/* A few random projections of a node's standardized values, so that not all pairs are compared. */
struct signature {
    double sums[SIGNATURE_SIZE];
    double mean, spread;
    double grain;     /* the step to which its values are rounded; 0 if none shows */
    double step_size; /* the RMS of its steps */
    size_t moves;     /* rows on which it moves */
};

/* Looks at the latest rows. True if a node has become one or the other, or has ceased to be.
 * `signatures` is a workspace with one for each node. */
bool copies_find(struct sensor *sensors, const struct history *history,
                 const struct settings *settings, struct signature *signatures);

#endif
