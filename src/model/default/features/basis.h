/* The curves from which an edge's shape is made. The Fourier features of a standardized value are
 * nearly collinear, so a block holds their principal components, under a normal distribution and
 * with the straight line taken out. The smoothest come first, and each has a variance of one. */
#ifndef MODEL_DEFAULT_BASIS_H
#define MODEL_DEFAULT_BASIS_H

#include "model/core/estimator.h"

struct basis {
    struct curve_set set;
    size_t count;
    float *weights; /* of the set */
};

void basis_create(struct basis *basis, const struct plan *plan);

/* The weights are saved, as another processor may round them otherwise. */
void basis_transfer(struct basis *basis, struct archive *archive);

#endif
