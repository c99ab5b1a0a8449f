#include "model/gated/own_fit.h"

#include "model/gated/matrix.h"

#include <string.h>

#define FIT_RIDGE 10.0 /* rows' worth of belief that the next value is the last one */
#define WHITENING_RIDGE 1e-3
#define ECHO_EVIDENCE 6.0 /* the squared t statistic at which an echo starts to count */

/* The lags' covariance, diagonalized. */
struct lag_system {
    const struct moments *moments;
    size_t order;
    const double *values;  /* [order][order], on the diagonal */
    const double *vectors; /* [order][order], as rows */
    double ridge;
};

/* Regresses one column of the moments on the lags. */
static void regress(const struct lag_system *system, size_t column, double *slopes)
{
    const size_t order = system->order;
    memset(slopes, 0, order * sizeof *slopes);
    for (size_t k = 0; k < order; k++) {
        const double *vector = system->vectors + k * order;
        double along = 0;
        for (size_t i = 0; i < order; i++)
            along += vector[i] * moments_covariance(system->moments, column, i);
        along /= larger(system->values[k * order + k], 0) + system->ridge;
        for (size_t i = 0; i < order; i++)
            slopes[i] += vector[i] * along;
    }
}

/* The covariance of two columns once the lags are taken out; `slopes` are those of `b`. */
static double partial(const struct lag_system *system, size_t a, size_t b, const double *slopes)
{
    double covariance = moments_covariance(system->moments, a, b);
    for (size_t i = 0; i < system->order; i++)
        covariance -= slopes[i] * moments_covariance(system->moments, a, i);
    return covariance;
}

/* Takes the echo that explains most, if any does. It may only smooth: with the other
 * sign it would follow a slow push, which is what a source is to explain. */
static void fit_echo(struct sensor *sensor, const struct lag_system *system, double *scratch)
{
    const size_t order = system->order;
    const double price =
        ECHO_EVIDENCE * partial(system, order, order, sensor->slopes) / system->moments->weight;
    double best_gain = 0, best_slope = 0;
    size_t best = NONE;
    for (size_t echo = 0; echo < ECHOES; echo++) {
        const size_t column = order + 1 + echo;
        const double match = partial(system, column, order, sensor->slopes);
        sensor->echo_slopes[echo] = 0;
        if (!(match > 0))
            continue;
        regress(system, column, scratch);
        const double slope = match / (partial(system, column, column, scratch) + system->ridge);
        const double gain = slope * match - price;
        if (gain > best_gain && price > 0) {
            best = echo;
            best_gain = gain;
            best_slope = slope * smaller(gain / price, 1);
        }
    }
    if (best == NONE)
        return;
    sensor->echo_slopes[best] = best_slope;
    regress(system, order + 1 + best, scratch);
    for (size_t i = 0; i < order; i++)
        sensor->slopes[i] -= best_slope * scratch[i];
}

/* The symmetric whitening keeps each feature as close as can be to its own lag. */
static void whiten(struct sensor *sensor, const struct lag_system *system, double variance)
{
    const size_t order = system->order;
    memset(sensor->whitening, 0, order * order * sizeof(double));
    for (size_t k = 0; k < order; k++) {
        const double *vector = system->vectors + k * order;
        const double scale =
            1 / sqrt(larger(system->values[k * order + k], 0) + WHITENING_RIDGE * variance);
        for (size_t i = 0; i < order; i++)
            for (size_t j = 0; j < order; j++)
                sensor->whitening[i * order + j] += vector[i] * scale * vector[j];
    }
}

void sensor_refit(struct sensor *sensor, size_t order, double *scratch)
{
    const struct moments *moments = &sensor->moments;
    double *matrix = scratch, *vectors = scratch + order * order, variance = 0;
    for (size_t i = 0; i < order; i++) {
        for (size_t j = 0; j < order; j++)
            matrix[i * order + j] = moments_covariance(moments, i, j);
        variance += matrix[i * order + i] / (double)order;
    }
    const double increments = moments_covariance(moments, order, order);
    if (!(variance > 0))
        return;
    if (!(sensor->spread > 0))
        sensor->noise = increments;
    sensor->spread = sqrt(variance);

    diagonalize(matrix, vectors, order);
    const struct lag_system system = {moments, order, matrix, vectors,
                                      FIT_RIDGE * increments / moments->weight + 1e-9 * variance};
    regress(&system, order, sensor->slopes);
    fit_echo(sensor, &system, vectors + order * order);
    whiten(sensor, &system, variance);
}
