#include "support/plants.h"

#include <math.h>
#include <stdlib.h>

void add_effect(struct series *series, size_t source, size_t target, size_t delay, double weight,
                double inertia)
{
    double effect = 0;
    for (size_t row = delay; row < series->rows; row++) {
        effect = inertia * effect + (1 - inertia) * weight * *value_at(series, row - delay, source);
        *value_at(series, row, target) += effect;
    }
    series->truth[target][source] = delay > 0;
}

void add_cycles(struct series *series, uint64_t seed, double period, double size)
{
    struct random random = {seed};
    for (size_t node = 0; node < series->nodes; node++) {
        const double start = random_uniform(&random), floor = -random_uniform(&random);
        for (size_t row = 0; row < series->rows; row++)
            *value_at(series, row, node) +=
                size * larger(sin(2 * M_PI * ((double)row / period + start)), floor);
    }
}

void add_noise(struct series *series, uint64_t seed, double size)
{
    struct random random = {seed};
    for (size_t i = 0; i < series->rows * series->nodes; i++)
        series->values[i] += size * random_normal(&random);
}

size_t wrong_edges(const struct outcome *outcome, const struct series *series)
{
    return count_edges(outcome, series, true, false) + count_edges(outcome, series, false, true);
}

void finish(struct series *series, struct outcome *outcome)
{
    free(series->values);
    outcome_free(outcome);
}
