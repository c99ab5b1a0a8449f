#include "model/gated/var.h"

#include "model/gated/matrix.h"

#include <math.h>
#include <string.h>

enum { MAX_REGRESSORS = 128 };

#define RIDGE 1.0           /* rows' worth of belief that a slope is zero */
#define REGRESSOR_LIMIT 8.0 /* standard deviations */

size_t var_group_size(const struct settings *settings)
{
    size_t largest = max_size(MAX_REGRESSORS / settings->order, 1);
    return divide_up(settings->nodes, divide_up(settings->nodes, largest));
}

static size_t stride_of(size_t nodes, size_t order)
{
    return system_right_at(nodes * order) + round_up(nodes, KERNEL_PAD);
}

size_t var_scratch_size(const struct settings *settings)
{
    const size_t nodes = var_group_size(settings);
    return max_size(3 * PERIOD + 1, nodes * settings->order) * stride_of(nodes, settings->order);
}

static size_t slope_count(const struct var *var)
{
    return var->moments.kept * round_up(var->nodes, KERNEL_PAD);
}

void var_create(struct var *var, const struct plan *plan, size_t first)
{
    const struct settings *settings = plan->settings;
    var->first = first;
    var->nodes = min_size(var_group_size(settings), settings->nodes - first);
    const size_t size = var->nodes * settings->order;
    const size_t stride = stride_of(var->nodes, settings->order);
    double *memory = arena_take(plan->arena, moments_size(size, stride), sizeof *memory);
    if (memory)
        moments_place(&var->moments, memory, size, stride);
    var->slopes = arena_take(plan->arena, slope_count(var), sizeof *var->slopes);
    var->limits = arena_take(plan->arena, size, sizeof *var->limits);
}

/* Writes the regressors of the rows from..to - 1 into samples[to - from][stride]. */
static void gather(const struct var *var, const struct sensor *sensors, size_t order, size_t from,
                   size_t to, double *samples)
{
    const size_t stride = var->moments.stride;
    memset(samples, 0, (to - from) * stride * sizeof *samples);
    for (size_t node = 0; node < var->nodes; node++) {
        const struct sensor *sensor = &sensors[var->first + node];
        if (!(sensor->spread > 0))
            continue;
        for (size_t row = from; row < to; row++) {
            const double *lags = sensor->history + row;
            double *sample = samples + (row - from) * stride + node * order;
            sample[0] = lags[order - 1] - sensor->origin;
            for (size_t i = 1; i < order; i++)
                sample[i] = lags[order - i] - lags[order - i - 1];
        }
    }
}

/* Returns the predicted increments as [to - from][nodes, padded], within the scratch. */
static const double *increments_of(const struct var *var, const struct sensor *sensors,
                                   const struct plan *plan, size_t from, size_t to, double *scratch)
{
    const size_t size = var->moments.kept, stride = var->moments.stride;
    const size_t right = system_right_at(size), width = stride - right;
    const double *mean = var->moments.mean;
    double *samples = scratch, *increments = scratch + PERIOD * stride;
    gather(var, sensors, plan->settings->order, from, to, samples);
    for (size_t row = 0; row < to - from; row++) {
        double *sample = samples + row * stride;
        for (size_t i = 0; i < size; i++)
            sample[i] = clamp(sample[i] - mean[i], -var->limits[i], var->limits[i]);
        memcpy(increments + row * width, mean + right, width * sizeof *mean);
    }
    plan->mode.kernel->multiply(increments, (struct strided){samples, stride, 1}, var->slopes,
                                width, to - from, size, width);
    return increments;
}

void var_predict(const struct var *var, const struct sensor *sensors, const struct plan *plan,
                 size_t from, size_t to, double *guesses, double *scratch)
{
    const size_t order = plan->settings->order, width = round_up(var->nodes, KERNEL_PAD);
    const double *increments = increments_of(var, sensors, plan, from, to, scratch);
    for (size_t node = var->first; node < var->first + var->nodes; node++, increments++)
        for (size_t row = from; row < to; row++)
            guesses[node * PERIOD + row] =
                sensors[node].history[order + row - 1] + increments[(row - from) * width];
}

static void solve(struct var *var, const struct plan *plan, double *scratch)
{
    const struct moments *moments = &var->moments;
    const struct system system = {scratch, moments->kept, moments->stride};
    const size_t right = system_right_at(system.size), width = system.stride - right;
    memcpy(scratch, moments->sums, system.size * system.stride * sizeof *scratch);
    for (size_t i = 0; i < system.size; i++) {
        scratch[i * system.stride + i] *= 1 + RIDGE / moments->weight + 1e-8;
        var->limits[i] = REGRESSOR_LIMIT * sqrt(moments_covariance(moments, i, i));
    }
    system_factor(&system, plan->mode.kernel);
    system_solve(&system, plan->mode.kernel);
    for (size_t i = 0; i < system.size; i++)
        memcpy(var->slopes + i * width, scratch + i * system.stride + right,
               width * sizeof *scratch);
}

void var_review(struct var *var, const struct sensor *sensors, const struct plan *plan,
                const bool *lagged, bool refit, double *scratch)
{
    const size_t order = plan->settings->order, stride = var->moments.stride;
    const size_t right = system_right_at(var->moments.kept), width = stride - right;
    double *samples = scratch + 2 * (size_t)PERIOD * stride;
    const double *predicted = NULL;
    gather(var, sensors, order, 0, PERIOD, samples);
    size_t count = 0;
    for (size_t row = 0; row < PERIOD; row++) {
        if (!lagged[row])
            continue;
        double *sample = samples + count++ * stride;
        if (count <= row)
            memcpy(sample, samples + row * stride, right * sizeof *sample);
        for (size_t node = 0; node < var->nodes; node++) {
            const struct sensor *sensor = &sensors[var->first + node];
            if (sensor->usable[row]) {
                sample[right + node] =
                    sensor->history[order + row] - sensor->history[order + row - 1];
                continue;
            }
            /* The prediction in place of a missing target leaves its slopes as they are. */
            if (!predicted)
                predicted = increments_of(var, sensors, plan, 0, PERIOD, scratch);
            sample[right + node] = predicted[row * width + node];
        }
    }
    moments_add(&var->moments, plan, samples, count);
    if (refit && var->moments.weight > 0)
        solve(var, plan, scratch);
}

void var_transfer(struct var *var, struct archive *archive)
{
    moments_transfer(&var->moments, archive);
    archive_doubles(archive, var->slopes, slope_count(var));
    archive_doubles(archive, var->limits, var->moments.kept);
}
