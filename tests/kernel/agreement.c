#include "kernel/agreement.h"

#include "base/buffer.h"
#include "kernel/loops.h"
#include "kernel/reference.h"
#include "support/series.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

extern const struct kernel kernel_scalar;

/* A NaN on one side only counts as infinite. */
static double worst_gap(const double *a, const double *b, size_t count, double worst)
{
    for (size_t i = 0; i < count; i++)
        worst = isnan(a[i]) != isnan(b[i]) ? INFINITY : fmax(worst, fabs(a[i] - b[i]));
    return worst;
}

static double paper_difference_at(const struct kernel *kernel, size_t nodes, size_t order,
                                  size_t frequencies, double lambda)
{
    struct series series = unrelated_series(nodes, nodes, 90, 0.5);
    struct settings settings = settings_default(METHOD_RF_NLTISO, true);
    settings.order = order;
    settings.frequency_count = frequencies;
    settings.step = 0.7 / (double)(nodes * order);
    settings.lambda = lambda;
    struct outcome *outcome = run_series(&series, settings, (struct manner){kernel, 1, order});

    const size_t blocks = nodes * order, size = blocks * 2 * frequencies;
    double *memory = allocate((nodes + 1) * size + nodes * blocks, sizeof *memory);
    const struct reference reference = {
        nodes,  order,  frequencies,   outcome->settings.frequencies, settings.step,
        lambda, memory, memory + size, memory + (nodes + 1) * size};
    double worst = 0, predictions[MOST_NODES];
    for (size_t row = order; row < series.rows; row++) {
        reference_step(&reference, value_at(&series, row, 0), predictions);
        worst = worst_gap(predictions, outcome->predictions + row * nodes, nodes, worst);
    }
    for (size_t target = 0; target < nodes; target++)
        worst = worst_gap(model_norms(outcome->model, target), reference.norms + target * blocks,
                          blocks, worst);
    free(memory);
    free(series.values);
    outcome_free(outcome);
    return worst;
}

/* At sizes that do not fill a vector, and with a lambda that does and does not empty blocks. */
static double paper_difference(const struct kernel *kernel)
{
    static const size_t sizes[][3] = {{1, 1, 1},  {3, 2, 5}, {5, 2, 50}, {9, 3, 7},
                                      {17, 1, 3}, {2, 6, 2}, {3, 35, 2}, {22, 2, 4},
                                      {13, 4, 6}, {6, 5, 3}, {5, 17, 3}};
    double worst = 0;
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++)
        worst = fmax(worst, paper_difference_at(kernel, sizes[i / 2][0], sizes[i / 2][1],
                                                sizes[i / 2][2], i % 2 ? 0.8 : 0.01));
    return worst;
}

/* Phases of 1e-3 to 1e12, with small and large ones side by side in a vector. */
static double features_difference(const struct kernel *kernel)
{
    enum { SPAN = FOURIER_ROWS, HALF = 4, TRIALS = 500 };
    static const double frequencies[HALF] = {1, -0.37, 2.9, 0};
    const struct fourier_shape shape = fourier_shape_for(1, 2, 2 * HALF);
    double inputs[SPAN], features[2 * HALF * SPAN], products[SPAN * SPAN], worst = 0;
    struct random random = {3};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        for (size_t at = 0; at < SPAN; at++)
            inputs[at] = random_normal(&random) * pow(10, 15 * random_uniform(&random) - 3);
        kernel->fourier_features(&shape, frequencies, inputs, 0, 0, SPAN,
                                 &(struct fourier_window){features, products});
        double expected[2 * HALF * SPAN];
        for (size_t i = 0; i < HALF * SPAN; i++) {
            const double phase = frequencies[i / SPAN] * inputs[i % SPAN];
            expected[i] = sin(phase) / sqrt(HALF);
            expected[HALF * SPAN + i] = cos(phase) / sqrt(HALF);
        }
        worst = worst_gap(features, expected, COUNT_OF(expected), worst);
    }
    return worst;
}

static double scalar_difference(const struct kernel *kernel, enum method method, size_t nodes)
{
    struct series series = coupled_series(7, nodes, 0, 150, 0.5);
    const struct settings settings = settings_default(method, false);
    struct outcome *vector = run_series(&series, settings, (struct manner){kernel, 1, 0});
    struct outcome *plain = run_series(&series, settings, (struct manner){&kernel_scalar, 1, 0});
    const double worst = worst_gap(vector->predictions, plain->predictions, series.rows * nodes, 0);
    outcome_free(vector);
    outcome_free(plain);
    free(series.values);
    return worst;
}

static double default_difference(const struct kernel *kernel)
{
    return fmax(scalar_difference(kernel, METHOD_RF_NLTISO, 3),
                scalar_difference(kernel, METHOD_RF_NLTISO, 19));
}

static double rivals_difference(const struct kernel *kernel)
{
    return fmax(scalar_difference(kernel, METHOD_TIRSO, 11),
                scalar_difference(kernel, METHOD_NL_TISO, 3));
}

/* The share of values whose digits are wrong or left to the slow path. */
static double digits_difference(const struct kernel *kernel)
{
    enum { COUNT = 4000 };
    struct random random = {5};
    double values[COUNT], skipped = 0;
    uint64_t packed[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        values[i] = (i % 2 ? 1 : -1) * pow(10, -4 * random_uniform(&random));
    kernel->fraction_digits(values, COUNT, packed);
    for (size_t i = 0; i < COUNT; i++) {
        char text[32];
        snprintf(text, sizeof text, "%.5e", fabs(values[i]));
        uint64_t expected = (uint64_t)(text[10] - '1');
        for (size_t digit = 6; digit--;)
            expected = expected << 8 | (uint64_t)(text[digit + (digit > 0)] - '0');
        if (packed[i] << 16 == 0)
            skipped++;
        else if (packed[i] << 14 != expected << 14)
            return 1;
    }
    return skipped / COUNT;
}

const struct agreement agreements[AGREEMENTS] = {
    {"the published update", paper_difference, 1e-10},
    {"Fourier features", features_difference, 1e-15},
    {"the default mode, in single precision", default_difference, 1e-4},
    {"products in fixed point", fixed_dots_difference, 1e-4},
    {"weighted sums of series", combine_difference, 1e-5},
    {"phases and their waves", waves_difference, 1e-5},
    {"the Fourier transform", fft_difference, 1e-6},
    {"updates of low rank", rank_update_difference, 1e-13},
    {"the rivals", rivals_difference, 1e-10},
    {"decimal digits", digits_difference, 0.01},
};
