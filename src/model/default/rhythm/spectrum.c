#include "model/default/rhythm/spectrum.h"

#include "base/order.h"

#include <math.h>
#include <string.h>

enum { LEAST_REACH = 6, MOST_REACH = 32 }; /* bins on each side that make the background */

#define CLIP_AT 3.0
/* A low quantile stays below the peaks even where few cycles make them crowd. */
#define QUANTILE 0.35

void spectrum_create(struct spectrum *spectrum, const struct plan *plan)
{
    spectrum->steps = arena_take(plan->arena, SPECTRUM_POINTS + SERIES_PAD, sizeof(float));
    spectrum->power = arena_take(plan->arena, SPECTRUM_POINTS / 2, sizeof(double));
    spectrum->background = arena_take(plan->arena, SPECTRUM_POINTS / 2, sizeof(double));
    transform_create(&spectrum->transform, plan->mode.kernel, plan->arena, SPECTRUM_POINTS);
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
    float *steps = spectrum->steps, *real = spectrum->transform.real,
          *imaginary = spectrum->transform.imaginary;
    if (!spectrum_steps(history, node, stride, points, steps))
        return false;
    spectrum->points = points;
    for (size_t i = 0; i < points; i++)
        real[i] = (float)i / (float)points;
    spectrum->transform.kernel->waves((float *[]){real, imaginary}, 1, real, points);
    for (size_t i = 0; i < points; i++) /* Hann's taper */
        real[i] = steps[i] *= 1 - real[i];
    memset(imaginary, 0, points * sizeof *imaginary);
    transform_run(&spectrum->transform, points);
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
