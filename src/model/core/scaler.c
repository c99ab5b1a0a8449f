#include "model/core/scaler.h"

#include <math.h>
#include <string.h>

void scaler_create(struct scaler *scaler, const struct plan *plan, size_t rows)
{
    const size_t nodes = plan->settings->nodes, cells = rows * plan->settings->target_count;
    scaler->plan = plan;
    scaler->count = arena_take(plan->arena, nodes, sizeof(double));
    scaler->mean = arena_take(plan->arena, nodes, sizeof(double));
    scaler->variance = arena_take(plan->arena, nodes, sizeof(double));
    scaler->held = arena_take(plan->arena, nodes, sizeof(double));
    scaler->inputs = arena_take(plan->arena, rows * nodes, sizeof(double));
    scaler->observed = arena_take(plan->arena, cells, sizeof(double));
    scaler->centres = arena_take(plan->arena, cells, sizeof(double));
    scaler->spreads = arena_take(plan->arena, cells, sizeof(double));
}

/* The value counts in its own mean and variance, which bounds the result on a flat start. */
static double standardize(struct scaler *scaler, size_t node, double value)
{
    if (!scaler->plan->mode.frozen) {
        double memory = scaler->plan->settings->memory.amount, count = ++scaler->count[node];
        double share = 1 / (memory > 0 ? smaller(count, memory) : count);
        double deviation = value - scaler->mean[node];
        scaler->mean[node] += share * deviation;
        scaler->variance[node] =
            (1 - share) * (scaler->variance[node] + share * deviation * deviation);
    }
    double variance = scaler->variance[node];
    return variance > 0 ? (value - scaler->mean[node]) / sqrt(variance) : 0;
}

void scaler_prepare(struct scaler *scaler, struct lesson *lesson)
{
    const struct settings *settings = scaler->plan->settings;
    const size_t nodes = settings->nodes, targets = settings->target_count;
    for (size_t row = 0; row < lesson->rows; row++) {
        const double *values = lesson->inputs + row * nodes;
        for (size_t i = 0; i < targets && settings->standardize; i++) {
            size_t node = settings->targets[i];
            scaler->centres[row * targets + i] = scaler->count[node] > 0 ? scaler->mean[node] : NAN;
            scaler->spreads[row * targets + i] = sqrt(scaler->variance[node]);
        }
        for (size_t node = 0; node < nodes; node++)
            if (!isnan(values[node]))
                scaler->held[node] =
                    settings->standardize ? standardize(scaler, node, values[node]) : values[node];
        memcpy(scaler->inputs + row * nodes, scaler->held, nodes * sizeof(double));

        bool learns = lesson->lagged[row] && !scaler->plan->mode.frozen;
        for (size_t i = 0; i < targets; i++) {
            size_t node = settings->targets[i];
            scaler->observed[row * targets + i] =
                learns && !isnan(values[node]) ? scaler->held[node] : NAN;
        }
    }
    lesson->inputs = scaler->inputs;
    lesson->observed = scaler->observed;
}

void scaler_restore(const struct scaler *scaler, const struct lesson *lesson)
{
    const struct settings *settings = scaler->plan->settings;
    const size_t targets = settings->target_count;
    for (size_t row = 0; row < lesson->rows; row++) {
        for (size_t i = row * targets; i < (row + 1) * targets; i++) {
            double *prediction = &lesson->predictions[i];
            if (!lesson->lagged[row])
                *prediction = NAN;
            else if (!isfinite(*prediction))
                *prediction = INFINITY; /* it has diverged, and must not pass for missing */
            else if (settings->standardize)
                *prediction = scaler->centres[i] + scaler->spreads[i] * *prediction;
        }
    }
}

void scaler_transfer(struct scaler *scaler, struct archive *archive)
{
    double *arrays[] = {scaler->count, scaler->mean, scaler->variance, scaler->held};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        archive_doubles(archive, arrays[i], scaler->plan->settings->nodes);
}
