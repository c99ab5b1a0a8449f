/* Input for the estimators that take it as it comes: a gap holds the last value, and with
 * `standardize` each node has a running mean of zero and variance of one. */
#ifndef MODEL_CORE_SCALER_H
#define MODEL_CORE_SCALER_H

#include "model/core/estimator.h"

struct scaler {
    const struct plan *plan;
    double *count, *mean, *variance; /* [node] */
    double *held;                    /* [node]: the latest input */
    double *inputs;                  /* [row][node] */
    double *observed;                /* [row][target] */
    double *centres, *spreads;       /* [row][target]: as they stood before the row */
};

void scaler_create(struct scaler *scaler, const struct plan *plan, size_t rows);

/* Replaces the lesson's raw inputs, and sets what it observes. */
void scaler_prepare(struct scaler *scaler, struct lesson *lesson);

/* Puts the lesson's predictions into the input's units. */
void scaler_restore(const struct scaler *scaler, const struct lesson *lesson);

void scaler_transfer(struct scaler *scaler, struct archive *archive);

#endif
