/* Finds columns that copy an earlier one, in any units. Two such sources would split every edge
 * between them. Each node keeps a few random projections of its increments, so the cost per row
 * is not that of all pairs. */
#ifndef MODEL_GATED_COPIES_H
#define MODEL_GATED_COPIES_H

#include "model/gated/sensor.h"

enum { SIGNATURE_SIZE = 5 };

struct signature {
    double sums[SIGNATURE_SIZE];
    double energy; /* the sum of the squared increments */
};

struct copies {
    size_t nodes;
    struct signature *signatures; /* [node] */
    double *unit;                 /* [SIGNATURE_SIZE][node]: sums over the root of the energy */
    size_t *original;             /* [node]: the node that it copies, or NONE */
    bool *muted;                  /* [node]: it is a copy */
};

void copies_create(struct copies *copies, const struct plan *plan);

/* Adds the increments of period number `period`, and now and then compares the nodes. */
void copies_review(struct copies *copies, const struct sensor *sensors, size_t order,
                   uint64_t period);

void copies_transfer(struct copies *copies, struct archive *archive);

#endif
