/* Factorizations of small symmetric matrices. */
#ifndef MODEL_GATED_MATRIX_H
#define MODEL_GATED_MATRIX_H

#include "kernel/kernel.h"

/* Equations A X = B as `size` rows of `stride` doubles. A is positive semidefinite and comes
 * first; B fills the columns from system_right_at on. */
struct system {
    double *at;
    size_t size, stride;
};

static inline size_t system_right_at(size_t size)
{
    return round_up(size, KERNEL_PAD);
}

/* With A = U'U: turns A into U, with each diagonal element inverted, and B into inverse(U') B.
 * A variable with no variance of its own gets a row of zeros. */
void system_factor(const struct system *system, const struct kernel *kernel);

/* After system_factor: turns B into X. */
void system_solve(const struct system *system, const struct kernel *kernel);

/* Jacobi's method. Turns matrix[size][size] into its eigenvalues, on the diagonal, and writes the
 * eigenvectors as the rows of vectors[size][size]. */
void diagonalize(double *matrix, double *vectors, size_t size);

#endif
