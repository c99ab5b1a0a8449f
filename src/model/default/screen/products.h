/* Which products of two delayed values match a residual. */
#ifndef MODEL_DEFAULT_PRODUCTS_H
#define MODEL_DEFAULT_PRODUCTS_H

#include "model/default/features/design.h"

enum { MOST_FACTORS = 10 };

struct factor {
    struct scaling node;
    size_t delay;
    uint64_t from; /* the first row on which it may act */
};

/* Adds the best products to the design, if they reach the surprise `least`. The factors are of
 * different nodes. `workspace` holds 2 MOST_FACTORS series of CHUNK_STRIDE. */
void products_nominate(const struct dictionary *dictionary, const struct factor *factors,
                       size_t count, struct rows rows, const float *residuals, double least,
                       float *workspace, struct design *design);

#endif
