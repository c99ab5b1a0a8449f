/* One node on its own: its readings cleaned, and a least-squares fit to its own past. The blocks
 * learn only what that fit leaves. */
#ifndef MODEL_GATED_SENSOR_H
#define MODEL_GATED_SENSOR_H

#include "model/gated/moments.h"

#include <math.h>

/* Where readings are noisy, a few lags leave a slow error that any slow source would seem to
 * explain. So the fit may also take one *echo*: a running mean of the values, minus lag 1. */
enum { ECHOES = 3 };

struct sensor {
    double *history;        /* [order + PERIOD]: cleaned values; the period's rows come last */
    bool real[PERIOD];      /* the value was read, not filled in */
    bool usable[PERIOD];    /* and it is to be learned from */
    struct moments moments; /* of the lags, lag 1 first, then of the increment and the echoes */
    double *slopes;         /* [order]: the increment per unit of each lag */
    double *whitening;      /* [order][order]: makes the lags uncorrelated, with variance 1 */
    double means[ECHOES];   /* the running means, fastest first */
    double echoes[PERIOD][ECHOES];
    double echo_slopes[ECHOES]; /* all but one at most are zero */
    double age;                 /* rows that they cover */
    double seen;                /* readings */
    double origin;              /* an early, ordinary value */
    double spread;              /* the standard deviation of the values; 0 until it is known */
    double noise;               /* the running mean square of the fit's residual */
    double low, high;           /* the range of the accepted values */
    double wild_run;            /* wild values in a row */
    double last_read;
    double same_run; /* repeats of it in a row */
    double repeats;  /* the running share of readings that repeat the one before */
};

/* One row of one node, as the fit to its own past sees it. */
struct reading {
    double prediction; /* NaN without a past */
    double scale;      /* the RMS of the residual, before this row */
    double lesson;     /* the residual over the scale; NaN is not to be learned from */
    float least_noise; /* of the lesson: a valve at rest has not become predictable */
    bool idle;         /* it has no past, or is constant or stuck: the prediction is final */
};

/* The doubles of a sensor's arrays, and of the scratch that a review needs. */
size_t sensor_size(const struct settings *settings);
size_t sensor_scratch_size(const struct settings *settings);

/* Lays a zeroed sensor out in zeroed memory, and returns where it ends. */
double *sensor_place(struct sensor *sensor, const struct settings *settings, double *memory);

/* Takes the value of one row of the period. */
struct reading sensor_read(struct sensor *sensor, const struct plan *plan, size_t row, double value,
                           bool lagged);

/* The linear features of lags[order], oldest first, followed by their sum of squares. */
void sensor_features(const struct sensor *sensor, size_t order, const double *lags,
                     float *features);

/* Learns the period's rows and refits. */
void sensor_review(struct sensor *sensor, const struct plan *plan, double *scratch);

void sensor_next_period(struct sensor *sensor, size_t order);

static inline double sensor_scale(const struct sensor *sensor)
{
    /* The floor keeps a counter's rounding errors from looking like a signal. */
    return larger(sqrt(sensor->noise), 1e-4 * sensor->spread);
}

void sensor_transfer(struct sensor *sensor, size_t order, struct archive *archive);

#endif
