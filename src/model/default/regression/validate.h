/* Checks of a fitted effect that assume nothing about the noise. The effect and the residual are
 * series with zeros over their padding, and the response is their sum. */
#ifndef MODEL_DEFAULT_VALIDATE_H
#define MODEL_DEFAULT_VALIDATE_H

#include "kernel/transform.h"
#include "model/default/regression/sweep.h"

/* How much the match of an effect and a response varies by chance. */
struct chance_match {
    double inflation;  /* its variance, over what even, white noise would give */
    double unevenness; /* the residual's variance where the effect is, over its mean */
    double events;     /* the effective number of rows that the effect lies in */
};

/* The inflation is the largest of these: for noise that is larger where the effect is; for matches
 * that come in runs of rows; and for the effect shifted to all other times. */
struct chance_match validate_variance(struct transform *transform, const float *effect,
                                      const float *residual, size_t count);

/* A series' kurtosis over the normal distribution's, and at least 1. Zeros are missing values. */
double tail_weight(const float *series, size_t count);

enum { FOLDS = 6 };

/* Cross-validation, from the Gram matrices of FOLDS runs of rows, whose last column is the
 * response. Returns the median share by which the other columns, as fitted on the other runs, cut a
 * run's squared error. `training` is a workspace of their size. */
double validate_on_folds(const struct gram *folds, struct gram *training, struct sweep *sweep);

#endif
