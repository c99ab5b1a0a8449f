/* Least squares on a changing set of columns.
 *
 * The columns' cross products are kept in a table, on which Gauss-Jordan *sweeps* move a column
 * into or out of the regression. What any set of columns adds to the rest can then be read off. */
#ifndef MODEL_SHORTLIST_FIT_H
#define MODEL_SHORTLIST_FIT_H

#include "model/core/estimator.h"

enum {
    FIT_RESPONSE, /* the column to be explained */
    FIT_CONSTANT, /* 1 on the rows that count, and 0 on the others and on the padding */
    FIT_FIXED,
    MOST_TESTED = 64, /* columns in one test */
    MOST_COLUMNS = MAX_ORDER + 256,
};

enum column_use { COLUMN_FREE, COLUMN_NEW, COLUMN_OUT, COLUMN_IN };

struct column_set {
    const uint16_t *at;
    size_t count;
};

struct fit {
    const struct kernel *kernel;
    size_t capacity, room; /* columns, and the floats that each may have */
    float *memory;         /* the residual, two spare series, then the columns */
    double *table;         /* [capacity][stride]; the rows from `top` on are unused */
    double *crossed;       /* [capacity][stride]: scratch */
    size_t stride, top;
    size_t rows, length;   /* of a column, and from one to the next */
    double count;          /* rows that count */
    size_t fitted;         /* columns that are in */
    double ridge;          /* rows' worth of belief that a weight is zero */
    double least_noise;    /* a variance below which the residual is taken for rounding */
    double response_power; /* the response's sum of squares */
    double work;           /* products of two numbers, since fit_start */
    bool has_residual;
    unsigned char use[MOST_COLUMNS];
    double means[MOST_COLUMNS], ridges[MOST_COLUMNS];
};

/* `capacity` columns of up to `rows`. */
void fit_create(struct fit *fit, const struct plan *plan, size_t capacity, size_t rows);

/* Drops all columns. The caller then writes the two fixed ones, and calls fit_enter. */
void fit_start(struct fit *fit, size_t rows);

static inline float *fit_column(const struct fit *fit, size_t column)
{
    return fit->memory + (3 + column) * fit->length;
}

size_t fit_free_columns(const struct fit *fit);

/* A new column for the caller to write; there must be a free one. */
uint16_t fit_take(struct fit *fit);

/* Takes the new columns' cross products. They are then out of the regression. */
void fit_enter(struct fit *fit);

/* Moves columns that are out in, and the reverse. */
void fit_toggle(struct fit *fit, struct column_set columns);

/* Frees columns, whether they are in or out. */
void fit_release(struct fit *fit, struct column_set columns);

/* The weight of a column that is in. */
static inline double fit_weight(const struct fit *fit, size_t column)
{
    return fit->table[column * fit->stride + FIT_RESPONSE];
}

/* The variance of the residual, and its rows less the columns that are in. */
double fit_noise(const struct fit *fit);
double fit_freedom(const struct fit *fit);

/* Valid until the regression changes. */
const float *fit_residual(struct fit *fit);

/* Writes the sum of some columns that are in, each times its weight. */
void fit_effect(struct fit *fit, struct column_set columns, float *out);

/* What some columns, all in or all out, add to the others that are in. */
struct test {
    double share;  /* of the variance that is left without them */
    double square; /* a chi-square statistic, with a degree of freedom for each column */
};

/* If the noise is even and white. */
struct test fit_test(const struct fit *fit, struct column_set columns);

/* The chi-square of columns that are in, if the response and an `other` that is in changed places.
 */
double fit_test_mirrored(struct fit *fit, struct column_set columns, uint16_t other);

/* As fit_test, discounted where the noise is larger on the rows that the effect rests on, or where
 * the effect comes and goes. It takes a pass over the rows. */
struct test fit_test_warily(struct fit *fit, struct column_set columns);

#endif
