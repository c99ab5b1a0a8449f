#include "model/gated/basis.h"

#include "model/gated/matrix.h"

#include <math.h>
#include <string.h>

#define RIDGE 0.02
#define EARLY_RIDGE 50.0 /* over the rows seen: curves wait for data that lines do not need */
#define VALUE_LIMIT 4.0  /* standard deviations */
#define ENERGY_LIMIT 8.0 /* per feature */

static size_t feature_count(const struct settings *settings)
{
    return 2 * settings->frequency_count;
}

static size_t moments_stride(const struct settings *settings)
{
    return round_up(feature_count(settings) + 1, KERNEL_PAD);
}

size_t basis_size(const struct settings *settings)
{
    const size_t features = feature_count(settings);
    return moments_size(features + 1, moments_stride(settings)) +
           round_up(features * (features + 1), KERNEL_PAD);
}

size_t basis_scratch_size(const struct settings *settings)
{
    return 2 * moments_stride(settings) * max_size(moments_stride(settings), PERIOD + 1);
}

double *basis_place(struct basis *basis, const struct settings *settings, double *memory)
{
    basis->whitening = moments_place(&basis->moments, memory, feature_count(settings) + 1,
                                     moments_stride(settings));
    return memory + basis_size(settings);
}

/* Writes raw[features + 1][PERIOD], up to `count` padded. */
static void expand(const struct sensor *sensor, const struct plan *plan, const double *values,
                   size_t count, double *raw)
{
    const size_t half = plan->settings->frequency_count, padded = round_up(count, KERNEL_PAD);
    const double scale = sensor->spread > 0 ? 1 / sensor->spread : 0;
    memset(raw, 0, PERIOD * sizeof *raw);
    for (size_t i = 0; i < count; i++)
        raw[i] = clamp((values[i] - sensor->moments.mean[0]) * scale, -VALUE_LIMIT, VALUE_LIMIT);
    for (size_t i = 0; i < half; i++)
        plan->mode.kernel->sincos(raw, plan->settings->frequencies[i], 1, padded,
                                  raw + (1 + i) * PERIOD, raw + (1 + half + i) * PERIOD);
}

void basis_features(const struct basis *basis, const struct sensor *sensor, const struct plan *plan,
                    const double *values, size_t count, float *features, size_t stride,
                    double *scratch)
{
    const size_t width = feature_count(plan->settings);
    double *restrict raw = scratch, *restrict white = scratch + (width + 1) * PERIOD;
    expand(sensor, plan, values, count, raw);
    for (size_t i = 0; i <= width; i++) {
        const double mean = basis->moments.mean[i];
        for (size_t row = 0; row < PERIOD; row++)
            raw[i * PERIOD + row] -= mean;
    }
    memset(white, 0, width * PERIOD * sizeof *white);
    plan->mode.kernel->multiply(white, (struct strided){basis->whitening, width + 1, 1}, raw,
                                PERIOD, width, width + 1, round_up(count, KERNEL_PAD));

    double energy[PERIOD] = {0};
    for (size_t i = 0; i < width; i++)
        for (size_t row = 0; row < PERIOD; row++)
            energy[row] += white[i * PERIOD + row] * white[i * PERIOD + row];
    const double limit = ENERGY_LIMIT * (double)width;
    for (size_t row = 0; row < count; row++, features += stride) {
        const double scale = energy[row] > limit ? sqrt(limit / energy[row]) : 1;
        for (size_t i = 0; i < width; i++)
            features[i] = (float)(white[i * PERIOD + row] * scale);
        features[width] = (float)smaller(energy[row], limit);
    }
}

/* Cholesky whitening. The value comes first, so the other rows are uncorrelated with it. */
static void whiten(struct basis *basis, const struct plan *plan, double *scratch)
{
    const struct moments *moments = &basis->moments;
    const size_t size = moments->kept, right = moments->stride;
    const struct system system = {scratch, size, 2 * right};
    const double share = 1 / moments->weight;
    memset(scratch, 0, size * system.stride * sizeof *scratch);
    for (size_t i = 0; i < size; i++) {
        double *row = scratch + i * system.stride;
        for (size_t j = 0; j < size; j++)
            row[j] = moments->sums[i * moments->stride + j] * share;
        row[i] += i ? RIDGE + EARLY_RIDGE * share : 1e-6;
        row[right + i] = 1;
    }
    system_factor(&system, plan->mode.kernel);
    for (size_t i = 1; i < size; i++)
        memcpy(basis->whitening + (i - 1) * size, scratch + i * system.stride + right,
               size * sizeof *scratch);
}

void basis_review(struct basis *basis, const struct sensor *sensor, const struct plan *plan,
                  bool refit, double *scratch)
{
    if (!(sensor->spread > 0))
        return;
    const size_t size = basis->moments.kept, stride = basis->moments.stride;
    double *raw = scratch, *samples = scratch + size * PERIOD;
    expand(sensor, plan, sensor->history + plan->settings->order, PERIOD, raw);
    memset(samples, 0, PERIOD * stride * sizeof *samples);
    size_t count = 0;
    for (size_t row = 0; row < PERIOD; row++) {
        for (size_t i = 0; i < size; i++)
            samples[count * stride + i] = raw[i * PERIOD + row];
        count += sensor->usable[row];
    }
    moments_add(&basis->moments, plan, samples, count);
    if (refit && basis->moments.weight > 0)
        whiten(basis, plan, scratch);
}

void basis_transfer(struct basis *basis, const struct settings *settings, struct archive *archive)
{
    moments_transfer(&basis->moments, archive);
    archive_doubles(archive, basis->whitening, feature_count(settings) * basis->moments.kept);
}
