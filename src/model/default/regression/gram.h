/* The cross products of some columns, to which rows are added as they come. */
#ifndef MODEL_DEFAULT_GRAM_H
#define MODEL_DEFAULT_GRAM_H

#include "kernel/kernel.h"

struct gram {
    size_t size;   /* columns */
    double *cells; /* the lower triangle, row by row */
};

static inline size_t gram_cells(size_t size)
{
    return size * (size + 1) / 2;
}

static inline double gram_at(const struct gram *gram, size_t i, size_t j)
{
    return i < j ? gram->cells[gram_cells(j) + i] : gram->cells[gram_cells(i) + j];
}

void gram_clear(struct gram *gram, size_t size);

/* Makes the rows so far weigh less. */
void gram_scale(struct gram *gram, double factor);

enum { MOST_ADDED = 40 };

/* Adds `count` rows of the series columns[size], which are zero over their padding. It is for up to
 * MOST_ADDED of them; the solver sums a whole design's. */
void gram_add(struct gram *gram, const struct kernel *kernel, const float *const *columns,
              size_t count);

#endif
