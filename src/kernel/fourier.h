/* The published update, a window of rows at a time.
 *
 * Every update adds a multiple of the row's features z to a block and scales it. So within a
 * window the stored weights a can stay as they are, and row r's dot product follows from a . z_r
 * and the products z_s . z_r, which all targets share:
 *
 *     d = a . z_r;  for each earlier row s:  d = (d + gain_s * z_s . z_r) * shrink_s
 *
 * The weights are loaded and stored once per window. Windows start at fixed row numbers, so the
 * arithmetic is the same however the rows arrive.
 *
 * A block is (source, lag), with the lag varying fastest. A source's inputs in a window are
 * numbered by position: row r at lag l (from 1) reads position r + order - l. */
#ifndef KERNEL_FOURIER_H
#define KERNEL_FOURIER_H

#include "base/common.h"

enum { FOURIER_ROWS = 16 }; /* the most rows in a window */

struct fourier_shape {
    size_t sources, order;
    size_t features; /* per block: twice the frequencies */
    size_t rows;     /* per window */
    size_t span;     /* positions per window: rows + order - 1, padded */
};

static inline struct fourier_shape fourier_shape_for(size_t sources, size_t order, size_t features)
{
    /* With few lags, a window's positions fill two of the widest vectors exactly. */
    const size_t rows = order <= 5 ? FOURIER_ROWS + 1 - order : FOURIER_ROWS;
    return (struct fourier_shape){sources, order, features, rows,
                                  round_up(rows + order - 1, FOURIER_ROWS / 2)};
}

/* The features can be read FOURIER_ROWS doubles beyond their end, and are finite there. */
struct fourier_window {
    double *features; /* [source][feature][span] */
    double *products; /* [position][source][earlier % fourier_partners]: z[earlier] . z[position] */
};

/* Arrays of vectors. */
struct fourier_tile {
    double *weights; /* [block][feature], as of the window's start */
    double *energy;  /* [block]: the squared norm; recomputed each window, so it cannot drift */
    double *norms;   /* [block]: the norm after the latest row */
    double *shrinks; /* [row][fourier_row_stride] */
    double *gains;   /* [row]: step * residual */
    double *dots;    /* [row][fourier_row_stride]: workspace, from a visit to the rows after it */
};

/* Vectors from one row to the next in `shrinks` and `dots`; odd, to spread them over the cache. */
static inline size_t fourier_row_stride(const struct fourier_shape *shape)
{
    return shape->sources * shape->order | 1;
}

/* The positions whose products with one position are kept; a power of two. */
static inline size_t fourier_partners(const struct fourier_shape *shape)
{
    return shape->span <= FOURIER_ROWS ? FOURIER_ROWS : 2 * FOURIER_ROWS;
}

/* Fills one source's part of a window from inputs[span], for the positions from..to - 1. */
typedef void fourier_features_fn(const struct fourier_shape *shape, const double *frequencies,
                                 const double *inputs, size_t source, size_t from, size_t to,
                                 const struct fourier_window *window);

/* One pass over the weights of `count` tiles: folds in the updates of the window `ended`, then
 * writes the dots for the window `next`. Either may be NULL. The tiles take turns at each source,
 * so its features come into the cache once for all of them. */
typedef void fourier_visit_fn(const struct fourier_shape *shape, const struct fourier_tile *tiles,
                              size_t count, const struct fourier_window *ended,
                              const struct fourier_window *next);

/* Predicts each of a window's rows from..to - 1, at least one, and learns from it. `observed` and
 * `predicted` have a vector for each. A lane whose `observed` is NaN stays as it is. */
typedef void fourier_learn_fn(const struct fourier_shape *shape, const struct fourier_tile *tile,
                              const struct fourier_window *window, size_t from, size_t to,
                              const double *observed, double step, double lambda,
                              double *predicted);

#endif
