#include "model/shortlist/spectrum.h"

#include "base/order.h"

#include <math.h>
#include <string.h>

enum { LEAST_REACH = 6, MOST_REACH = 32 }; /* bins on each side that make the background */

#define CLIP_AT 3.0
/* A low quantile stays below the peaks even where few cycles make them crowd. */
#define QUANTILE 0.35

void spectrum_create(struct spectrum *spectrum, const struct plan *plan)
{
    spectrum->kernel = plan->mode.kernel;
    spectrum->steps = arena_take(plan->arena, SPECTRUM_POINTS + SERIES_PAD, sizeof(float));
    spectrum->power = arena_take(plan->arena, SPECTRUM_POINTS / 2, sizeof(double));
    spectrum->background = arena_take(plan->arena, SPECTRUM_POINTS / 2, sizeof(double));
    spectrum->work = arena_take(plan->arena, 2 * SPECTRUM_POINTS, sizeof(float));
    spectrum->waves = arena_take(plan->arena, 2 * SPECTRUM_POINTS, sizeof(float));
}

bool spectrum_steps(const struct history *history, size_t node, size_t stride, size_t count,
                    float *steps)
{
    const double *values = history_values(history, node, history->end - 1 - count * stride);
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += pow(values[(i + 1) * stride] - values[i * stride], 2);
    if (!(squares > 0))
        return false;
    const double scale = sqrt((double)count / squares);
    const double mean = (values[count * stride] - values[0]) / (double)count;
    for (size_t i = 0; i < count; i++)
        steps[i] = (float)clamp((values[(i + 1) * stride] - values[i * stride] - mean) * scale,
                                -CLIP_AT, CLIP_AT);
    memset(steps + count, 0, SERIES_PAD * sizeof *steps);
    return true;
}

/* waves[half + k] is the cosine of pi k / half, for each power of two below the most points; the
 * sines follow. */
static void make_waves(float *waves)
{
    for (size_t half = 1; half < SPECTRUM_POINTS; half *= 2) {
        for (size_t k = 0; k < half; k++) {
            waves[half + k] = (float)cos(M_PI * (double)k / (double)half);
            waves[SPECTRUM_POINTS + half + k] = (float)sin(M_PI * (double)k / (double)half);
        }
    }
}

static inline void butterflies(float *restrict real, float *restrict imaginary,
                               float *restrict far_real, float *restrict far_imaginary,
                               const float *restrict waves, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        const float x = real[k] - far_real[k], y = imaginary[k] - far_imaginary[k];
        real[k] += far_real[k];
        imaginary[k] += far_imaginary[k];
        far_real[k] = x * waves[k] + y * waves[SPECTRUM_POINTS + k];
        far_imaginary[k] = y * waves[k] - x * waves[SPECTRUM_POINTS + k];
    }
}

/* The Fourier transform by decimation in frequency, which leaves the bins in bit-reversed order. */
static void transform(float *real, float *imaginary, const float *waves, size_t points)
{
    for (size_t half = points / 2; half; half /= 2) {
        for (size_t at = 0; at < points; at += 2 * half) {
            /* Runs of a fixed length become vector code. */
            for (size_t k = at; k + 4 <= at + half; k += 4)
                butterflies(real + k, imaginary + k, real + k + half, imaginary + k + half,
                            waves + half + k - at, 4);
            if (half < 4)
                butterflies(real + at, imaginary + at, real + at + half, imaginary + at + half,
                            waves + half, half);
        }
    }
}

static void find_background(struct spectrum *spectrum)
{
    const size_t bins = spectrum->points / 2;
    for (size_t bin = 0, run = 0; bin < bins; bin += run) {
        const size_t reach = min_size(max_size(bin / 2, LEAST_REACH), MOST_REACH);
        const size_t from = bin > reach ? bin - reach : 1;
        run = min_size(reach > 2 * LEAST_REACH ? reach : 1, bins - bin);
        /* Under the taper, neighbouring bins say much the same. */
        const size_t stride = run > 1 ? 2 : 1,
                     count = (min_size(bin + run + reach, bins) - from) / stride;
        double near[3 * MOST_REACH];
        for (size_t i = 0; i < count; i++)
            near[i] = spectrum->power[from + i * stride];
        /* The mean of exponential powers, from their quantile. */
        const double usual =
            order_statistic(near, count, (size_t)(QUANTILE * (double)count)) / -log(1 - QUANTILE);
        for (size_t i = bin; i < bin + run; i++)
            spectrum->background[i] = usual + 1e-6 * (double)spectrum->points;
    }
}

bool spectrum_take(struct spectrum *spectrum, const struct history *history, size_t node,
                   size_t stride, size_t points)
{
    float *steps = spectrum->steps, *real = spectrum->work, *imaginary = real + SPECTRUM_POINTS;
    if (!spectrum_steps(history, node, stride, points, steps))
        return false;
    if (spectrum->waves[1] == 0)
        make_waves(spectrum->waves);
    spectrum->points = points;
    for (size_t i = 0; i < points / 2; i++) { /* Hann's taper */
        steps[i] *= 1 - spectrum->waves[points / 2 + i];
        steps[points / 2 + i] *= 1 + spectrum->waves[points / 2 + i];
    }
    memcpy(real, steps, points * sizeof *real);
    memset(imaginary, 0, points * sizeof *imaginary);
    transform(real, imaginary, spectrum->waves, points);
    for (size_t bin = 0, at = 0; bin < points / 2; bin++) {
        spectrum->power[bin] = real[at] * real[at] + imaginary[at] * imaginary[at];
        size_t bit = points / 2;
        for (; at & bit; bit /= 2)
            at ^= bit;
        at |= bit;
    }
    find_background(spectrum);
    return true;
}
