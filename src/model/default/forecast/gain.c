#include "model/default/forecast/gain.h"

#include <math.h>

static const double steps[GAIN_STEPS] = {0, 1.0 / 512, 1.0 / 64, 1.0 / 12};

#define LOSS_MEMORY 2048.0 /* rows */
#define MOVING_COST 4.0    /* nats: a weight is taken to be still until it shows otherwise */
#define LEVEL_MEMORY 128.0 /* rows; else a source that has moved would make a gain an offset */
#define LARGEST_POWER 8.0  /* of a row, over the mean; a step up to its inverse is stable */
#define LARGEST_ERROR 4.0  /* standard deviations; no row may do more */

struct gain gain_start(double mean, double power, const struct gain *earlier)
{
    struct gain gain = {mean, power, .weights = {1}};
    const bool goes_on = earlier && earlier->power > 0 && power > 0;
    for (size_t i = 0; i < GAIN_STEPS; i++) {
        gain.values[i] = goes_on && i ? earlier->values[i] * sqrt(earlier->power / power) : 1;
        gain.weights[i] = goes_on ? earlier->weights[i] : gain.weights[i];
        gain.losses[i] = goes_on ? earlier->losses[i] : 0;
        gain.value += gain.weights[i] * gain.values[i];
    }
    return gain;
}

void gain_learn(struct gain *gain, struct gain_rule rule, double effect, double error, double noise)
{
    effect -= gain->level;
    gain->level += effect / LEVEL_MEMORY;
    const double without = error + gain->value * effect, reach = LARGEST_ERROR * sqrt(noise);
    const double pull = effect / (larger(gain->power, effect * effect / LARGEST_POWER) + 1e-30),
                 precision = 0.5 / noise;
    double mixed = 0;
    for (size_t i = 0; i < GAIN_STEPS; i++) {
        const double step = rule.step > 0 ? rule.step / LARGEST_POWER : steps[i];
        const double own = clamp(without - gain->values[i] * effect, -reach, reach);
        gain->losses[i] += own * own * precision;
        /* A gradient step on the block's size, and then the group lasso's shrinkage. */
        const double moved = gain->values[i] + step * own * pull;
        gain->values[i] = moved - clamp(moved, -step * rule.lambda, step * rule.lambda);
        mixed += gain->weights[i] * gain->values[i];
    }
    gain->value = mixed;
}

void gain_reweigh(struct gain *gain)
{
    double costs[GAIN_STEPS], least = INFINITY, total = 0;
    for (size_t i = GAIN_STEPS; i--;) {
        gain->losses[i] = (gain->losses[i] - gain->losses[0]) * (1 - GAIN_ROWS / LOSS_MEMORY);
        costs[i] = gain->losses[i] + (i ? MOVING_COST : 0);
        least = smaller(costs[i], least);
    }
    for (size_t i = 0; i < GAIN_STEPS; i++)
        total += gain->weights[i] = costs[i] - least < 20 ? exp(least - costs[i]) : 0;
    for (size_t i = 0; i < GAIN_STEPS; i++)
        gain->weights[i] /= total;
}
