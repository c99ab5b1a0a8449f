/* The published update in plain C, as the formula has it. The vector versions are tested and
 * timed against it. */
#ifndef KERNEL_REFERENCE_H
#define KERNEL_REFERENCE_H

#include "base/common.h"

/* The caller owns the arrays, which start as zeros. A block is [lag][source]. */
struct reference {
    size_t nodes, order, frequency_count;
    const double *frequencies;
    double step, lambda;
    double *features; /* [block][2 * frequency_count] */
    double *weights;  /* [target][block][2 * frequency_count] */
    double *norms;    /* [target][block] */
};

/* Predicts row[node] from the `order` rows that lie before it in memory, and learns from it. */
void reference_step(const struct reference *reference, const double *row, double *predictions);

#endif
