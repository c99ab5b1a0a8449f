#include "model/default/features/basis.h"

#include <math.h>

enum { POINTS = 129, ITERATIONS = 40 };

#define LIMIT 4.0           /* standard deviations */
#define LEAST_VARIANCE 1e-7 /* of a component, over the frequencies' count; less is rounding */

/* A function at the grid's points, each value times the root of its point's probability. */
struct sampled {
    double at[POINTS + 3]; /* and zeros, up to a multiple of 4 */
};

static double grid(size_t point)
{
    return LIMIT * (2 * (double)point / (POINTS - 1) - 1);
}

/* Four sums side by side do not wait for each other. */
static double inner(const struct sampled *a, const struct sampled *b)
{
    double sums[4] = {0};
    for (size_t i = 0; i < COUNT_OF(a->at); i += COUNT_OF(sums))
        for (size_t k = 0; k < COUNT_OF(sums); k++)
            sums[k] += a->at[i + k] * b->at[i + k];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void add(struct sampled *restrict to, double factor, const struct sampled *restrict from)
{
    for (size_t i = 0; i < COUNT_OF(to->at); i++)
        to->at[i] += factor * from->at[i];
}

/* Returns the norm that it had. */
static double normalize(struct sampled *function)
{
    const double norm = sqrt(inner(function, function));
    for (size_t i = 0; i < POINTS && norm > 0; i++)
        function->at[i] /= norm;
    return norm;
}

/* The constant, the line, and then the cosine and sine of each frequency. */
static void sample(const struct settings *settings, struct sampled *features)
{
    for (size_t i = 0; i < POINTS; i++) {
        const double x = grid(i);
        const double root = sqrt(exp(-x * x / 2) * (grid(1) - grid(0)) / sqrt(2 * M_PI));
        features[0].at[i] = root;
        features[1].at[i] = root * x;
        for (size_t k = 0; k < settings->frequency_count; k++) {
            features[2 + 2 * k].at[i] = root * cos(settings->frequencies[k] * x);
            features[3 + 2 * k].at[i] = root * sin(settings->frequencies[k] * x);
        }
    }
}

/* Power iteration on the features' kernel, beside the components found so far. Returns the
 * variance of the next one. */
static double find_component(const struct sampled *features, size_t count, struct sampled *found,
                             size_t index)
{
    struct sampled *component = &found[index];
    double variance = 0;
    for (size_t i = 0; i < POINTS; i++)
        component->at[i] = features[0].at[i] * pow(grid(i), (double)index);
    for (int iteration = 0; iteration <= ITERATIONS; iteration++) {
        struct sampled next = iteration ? (struct sampled){{0}} : *component;
        for (size_t k = 2; k < count && iteration; k++)
            add(&next, inner(&features[k], component), &features[k]);
        for (size_t k = 0; k < index; k++)
            add(&next, -inner(&next, &found[k]), &found[k]);
        variance = normalize(&next);
        *component = next;
    }
    return variance;
}

/* Writes the component as a sum of features. */
static void set_weights(struct basis *basis, const struct sampled *features, size_t count,
                        const struct sampled *component, double variance)
{
    struct sampled sum = {{0}};
    float *weights = basis->weights + basis->count++;
    for (size_t k = 2; k < count; k++) {
        weights[k * MOST_CURVES] = (float)(inner(&features[k], component) / variance);
        add(&sum, weights[k * MOST_CURVES], &features[k]);
    }
    for (size_t k = 0; k < 2; k++)
        weights[k * MOST_CURVES] =
            (float)(-inner(&sum, &features[k]) / inner(&features[k], &features[k]));
}

void basis_create(struct basis *basis, const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    const size_t count = 2 + 2 * settings->frequency_count;
    basis->weights = arena_take(plan->arena, count * MOST_CURVES, sizeof *basis->weights);
    basis->set =
        (struct curve_set){settings->frequency_count, settings->frequencies, basis->weights, LIMIT};
    struct sampled *features = arena_take(plan->arena, count, sizeof *features);
    if (!features)
        return;
    sample(settings, features);
    struct sampled found[2 + MOST_CURVES] = {features[0], features[1]};
    normalize(&found[0]);
    normalize(&found[1]);
    while (basis->count < min_size(settings->frequency_count + 1, MOST_CURVES)) {
        const double variance = find_component(features, count, found, 2 + basis->count);
        if (!(variance > LEAST_VARIANCE * (double)settings->frequency_count))
            break;
        set_weights(basis, features, count, &found[2 + basis->count], variance);
    }
    arena_release(plan->arena, features);
}

void basis_transfer(struct basis *basis, struct archive *archive)
{
    archive_size(archive, &basis->count, MOST_CURVES);
    archive_numbers(archive, basis->weights, sizeof *basis->weights,
                    (2 + 2 * basis->set.frequency_count) * MOST_CURVES, 1);
}
