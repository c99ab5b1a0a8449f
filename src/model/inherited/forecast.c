/* The predictions of a version 1 state: a node's fit to its own past, plus the gated effects,
 * blended with a linear model. The limits are those that it was learned under. */
#include "model/inherited/layout.h"

#include <math.h>
#include <string.h>

#define WILD_AT 10.0 /* standard deviations, as are the next three */
#define LINEAR_LIMIT 5.0
#define VALUE_LIMIT 4.0
#define REST_OF_SPREAD 1e-4
#define ENERGY_LIMIT 8.0 /* per feature */

double old_scale(const struct old_node *node)
{
    return larger(sqrt(node->is.noise), REST_OF_SPREAD * node->is.spread);
}

void old_linear(const struct inheritance *old, const struct old_node *node, const double *lags,
                float *features)
{
    const size_t order = old->order;
    for (size_t i = 0; i < order; i++) {
        double feature = 0;
        for (size_t j = 0; j < order; j++)
            feature += node->slopes[order + i * order + j] *
                       (lags[order - 1 - j] - old_means(&node->own)[j]);
        features[i] = (float)clamp(feature, -LINEAR_LIMIT, LINEAR_LIMIT);
    }
}

void old_fourier(const struct inheritance *old, const struct old_node *node, double value,
                 float *features)
{
    const size_t count = old->features, half = count / 2;
    const double scale = node->is.spread > 0 ? 1 / node->is.spread : 0;
    double *raw = old->scratch + old->nodes, *white = raw + count + 1, energy = 0;
    raw[0] = clamp((value - old_means(&node->own)[0]) * scale, -VALUE_LIMIT, VALUE_LIMIT);
    for (size_t i = 0; i < half; i++) {
        raw[1 + i] = sin(raw[0] * old->plan->settings->frequencies[i]);
        raw[1 + half + i] = cos(raw[0] * old->plan->settings->frequencies[i]);
    }
    for (size_t i = 0; i < count; i++) {
        white[i] = 0;
        for (size_t j = 0; j <= count; j++)
            white[i] += node->whitening[i * (count + 1) + j] * (raw[j] - old_means(&node->raw)[j]);
        energy += white[i] * white[i];
    }
    const double limit = ENERGY_LIMIT * (double)count;
    for (size_t i = 0; i < count; i++)
        features[i] = (float)(white[i] * (energy > limit ? sqrt(limit / energy) : 1));
}

double old_effect(const struct inheritance *old, const float *edge, size_t part,
                  const float *features)
{
    const float *weights = old_weights(old, edge, part);
    double effect = 0;
    for (size_t i = 0; i < (part ? old->features : old->order); i++)
        effect += (double)weights[i] * features[i];
    return effect * old_gate(edge, part);
}

static bool is_stuck(const struct old_node *node)
{
    return node->is.spread > 0 && node->is.same_run > (node->is.repeats < 0.1 ? 8 : 256);
}

static bool is_idle(const struct old_node *node, bool lagged)
{
    return !lagged || !(node->is.seen > 0 && node->is.spread > 0) || is_stuck(node);
}

/* Moves the echoes on by a row, and returns the fit to the node's own past. */
static double expect(struct old_node *node, size_t order, bool lagged)
{
    static const double shares[OLD_ECHOES] = {1.0 / 4, 1.0 / 16, 1.0 / 64};
    const double *means = old_means(&node->own), last = node->history[order - 1];
    const double age = node->echoes.age =
        lagged && node->is.seen > 0 && node->is.spread > 0 ? node->echoes.age + 1 : 0;
    double step = means[order];
    for (size_t i = 0; i < OLD_ECHOES; i++) {
        const double echo =
            age > 1 ? (node->echoes.means[i] - last) * (1 - larger(shares[i], 1 / age)) : 0;
        node->echoes.means[i] = last + echo;
        step += node->echoes.slopes[i] * (echo - means[order + 1 + i]);
    }
    for (size_t i = 0; i < order; i++)
        step += node->slopes[i] * (node->history[order - 1 - i] - means[i]);
    return is_idle(node, lagged) ? last : last + step;
}

/* NaN for a value that is missing, or is the first of a wild run. */
static double take_value(struct old_node *node, size_t order, double value, double expected)
{
    if (isnan(value))
        return NAN;
    if (node->is.seen++ == 0) {
        for (size_t i = 0; i < order; i++)
            node->history[i] = value;
        node->is.low = node->is.high = value;
        node->is.last_read = NAN;
    }
    const bool same = value == node->is.last_read;
    node->is.same_run = same ? node->is.same_run + 1 : 0;
    node->is.last_read = value;
    if (!is_stuck(node))
        node->is.repeats += (same - node->is.repeats) / smaller(node->is.seen, 256);
    double reach = WILD_AT * node->is.spread;
    if (!(reach > 0) || fabs(value - expected) <= reach ||
        (value >= node->is.low && value <= node->is.high)) {
        node->is.wild_run = 0;
        return value;
    }
    if (node->is.wild_run++ == 0)
        return NAN;
    reach *= pow(4, node->is.wild_run - 2);
    return clamp(value, expected - reach, expected + reach);
}

static void push_value(struct inheritance *old, size_t index, double read, double expected)
{
    struct old_node *node = &old->node[index];
    const size_t order = old->order, width = old->features + 1;
    const double value = take_value(node, order, read, expected);
    const double kept = isnan(value) ? clamp(expected, node->is.low, node->is.high) : value;
    float *features = old->fourier + (order * old->nodes + index) * width;
    memmove(node->history, node->history + 1, (order - 1) * sizeof *node->history);
    node->history[order - 1] = kept;
    node->is.low = smaller(node->is.low, kept);
    node->is.high = larger(node->is.high, kept);
    memset(features, 0, width * sizeof *features);
    if (!isnan(value) && !node->original)
        old_fourier(old, node, value, features);
}

static double linear_guess(const struct inheritance *old, size_t index)
{
    const struct old_group *group = &old->groups[index / old->group_size];
    const size_t order = old->order, count = group->moments.kept, column = index - group->first;
    const size_t width = round_up(group->nodes, OLD_PAD);
    const double *means = old_means(&group->moments), *limits = group->slopes + count * width;
    double step = means[round_up(count, OLD_PAD) + column];
    for (size_t i = 0; i < count; i++) {
        const struct old_node *node = &old->node[group->first + i / order];
        const double *end = node->history + order;
        const size_t lag = i % order;
        const double value = !(node->is.spread > 0) ? 0
                             : lag                  ? *(end - lag) - *(end - lag - 1)
                                                    : end[-1] - node->is.origin;
        step += clamp(value - means[i], -limits[i], limits[i]) * group->slopes[i * width + column];
    }
    return old->node[index].history[order - 1] + step;
}

static double predict(const struct inheritance *old, size_t target, bool lagged)
{
    const size_t index = old->plan->settings->targets[target], order = old->order;
    const struct old_node *node = &old->node[index];
    if (is_idle(node, lagged))
        return lagged && node->is.seen > 0 ? old->scratch[index] : NAN;
    double effect = 0;
    for (size_t source = 0; source < old->nodes; source++) {
        const float *edge = old_edge(old, source, target);
        effect += old_effect(old, edge, 0, old->linear + source * order);
        for (size_t lag = 1; lag <= order; lag++)
            effect += old_effect(old, edge, lag,
                                 old->fourier +
                                     ((order - lag) * old->nodes + source) * (old->features + 1));
    }
    const double curved = old->scratch[index] + old_scale(node) * effect;
    const double weight = clamp(old->blends[2 * target] / old->blends[2 * target + 1], 0, 1);
    return curved + weight * (linear_guess(old, index) - curved);
}

void inheritance_predict(struct inheritance *old, const struct lesson *lesson)
{
    const size_t targets = old->plan->settings->target_count, order = old->order;
    const size_t row_size = old->nodes * (old->features + 1);
    for (size_t row = 0; row < lesson->rows; row++) {
        memset(old->linear, 0, old->nodes * order * sizeof *old->linear);
        for (size_t i = 0; i < old->nodes; i++) {
            old->scratch[i] = expect(&old->node[i], order, lesson->lagged[row]);
            if (!old->node[i].original)
                old_linear(old, &old->node[i], old->node[i].history, old->linear + i * order);
        }
        for (size_t target = 0; target < targets; target++)
            lesson->predictions[row * targets + target] = predict(old, target, lesson->lagged[row]);
        for (size_t i = 0; i < old->nodes; i++)
            push_value(old, i, lesson->inputs[row * old->nodes + i], old->scratch[i]);
        memmove(old->fourier, old->fourier + row_size, order * row_size * sizeof *old->fourier);
    }
}
