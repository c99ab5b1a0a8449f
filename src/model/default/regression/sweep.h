/* Least squares on cross products, by the sweep operator. Columns go in and out of the regression
 * in any order, and any column that is out may be read as the response:
 *
 *     both out         their cross product, beyond the columns that are in
 *     one in, one out  the weight of the first for the second
 *     both in          minus their cell of the inverse
 */
#ifndef MODEL_DEFAULT_SWEEP_H
#define MODEL_DEFAULT_SWEEP_H

#include "base/arena.h"
#include "model/default/regression/gram.h"

struct sweep {
    const struct kernel *kernel;
    size_t size, stride;
    double freedom; /* the rows, less the columns that are in */
    double *cells;  /* [size][stride]: the lower triangle */
    double *ridges; /* [size]: what has been added to the diagonal */
    bool *is_in;    /* [size] */
    double *pivots; /* a workspace */
};

void sweep_create(struct sweep *sweep, const struct kernel *kernel, struct arena *arena,
                  size_t most_columns);

/* Starts with all columns out: `count` chosen ones of a Gram matrix, or all if `columns` is NULL.
 */
void sweep_load(struct sweep *sweep, const struct gram *gram, const size_t *columns, size_t count,
                double rows);

/* Takes some columns of another regression as they stand; the rest stay given. NULL is the first
 * `count`. */
void sweep_copy(struct sweep *sweep, const struct sweep *from, const size_t *columns, size_t count);

static inline double sweep_at(const struct sweep *sweep, size_t i, size_t j)
{
    return sweep->cells[i < j ? j * sweep->stride + i : i * sweep->stride + j];
}

/* For a run of columns, in their order. One that the others explain, to within rounding, stays out.
 */
void sweep_enter(struct sweep *sweep, size_t first, size_t count);
void sweep_leave(struct sweep *sweep, size_t first, size_t count);

/* Enters the last column for good and forgets it, which is quicker. */
void sweep_eliminate(struct sweep *sweep);

static inline double sweep_weight(const struct sweep *sweep, size_t column, size_t response)
{
    return sweep->is_in[column] ? sweep_at(sweep, column, response) : 0;
}

/* The sum of the squared residuals; above zero. */
static inline double sweep_residual(const struct sweep *sweep, size_t response)
{
    return larger(sweep_at(sweep, response, response), sweep->ridges[response]);
}

#endif
