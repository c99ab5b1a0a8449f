/* Fading means and centred cross products, updated a period's rows at a time. They are kept in
 * fixed units, so no scale moves under a fitted coefficient. */
#ifndef MODEL_GATED_MOMENTS_H
#define MODEL_GATED_MOMENTS_H

#include "model/estimator.h"

/* The default mode refits once a period. Periods begin at fixed row numbers. */
enum { PERIOD = 16 };

struct moments {
    size_t kept;   /* the leading variables, whose products with all others are kept */
    size_t stride; /* all variables; a multiple of KERNEL_PAD */
    double weight; /* the fading count of rows */
    double *mean;  /* [stride] */
    double *sums;  /* [kept][stride] */
};

/* The doubles that moments_place needs. */
static inline size_t moments_size(size_t kept, size_t stride)
{
    return (kept + 1) * stride;
}

/* Lays the moments out in zeroed memory, and returns where they end. */
double *moments_place(struct moments *moments, double *memory, size_t kept, size_t stride);

/* Adds rows[count][stride]. It overwrites them, and needs room for one row more. */
void moments_add(struct moments *moments, const struct plan *plan, double *rows, size_t count);

static inline double moments_covariance(const struct moments *moments, size_t i, size_t j)
{
    return moments->sums[i * moments->stride + j] / moments->weight;
}

void moments_transfer(struct moments *moments, struct archive *archive);

#endif
