/* The anomaly score: a row's largest residual, or run of residuals, in units of the usual ones. */
#ifndef MODEL_SURPRISE_H
#define MODEL_SURPRISE_H

#include "model/estimator.h"

/* What is usual for one target's residuals. */
struct habit {
    double count;
    double square; /* their running mean square */
    double peak;   /* the mean fourth power over `square`; 3 * square if they are Gaussian */
    double bias;   /* a short running mean, in units of their RMS */
};

struct surprise {
    const struct plan *plan;
    struct habit *habits; /* [target] */
};

void surprise_create(struct surprise *surprise, const struct plan *plan);

/* Sets the batch's scores and culprits from its values and predictions. */
void surprise_score(struct surprise *surprise, struct batch *batch);

void surprise_transfer(struct surprise *surprise, struct archive *archive);

#endif
