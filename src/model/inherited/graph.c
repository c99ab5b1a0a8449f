/* The graph of a version 1 state. */
#include "model/inherited/layout.h"

#include <math.h>

#define CURVE_REACH 3.0 /* standard deviations */

void inheritance_norms(const struct inheritance *old, size_t target, double *norms)
{
    for (size_t source = 0; source < old->nodes; source++) {
        const float *edge = old_edge(old, source, target);
        for (size_t lag = 1; lag <= old->order; lag++) {
            const float linear = old_gate(edge, 0) * old_weights(old, edge, 0)[lag - 1];
            const float *weights = old_weights(old, edge, lag), gate = old_gate(edge, lag);
            float energy = 0;
            for (size_t i = 0; i < old->features; i++)
                energy += weights[i] * weights[i];
            norms[(lag - 1) * old->nodes + source] = sqrtf(gate * gate * energy + linear * linear);
        }
    }
}

void inheritance_decide(const struct inheritance *old, struct edge *edge)
{
    const struct settings *settings = old->plan->settings;
    const float *fields = old_edge(old, edge->source, edge->target);
    const double pairs = larger((double)old->nodes * ((double)old->nodes - 1), 1);
    edge->evidence = fields[OLD_EVIDENCE];
    edge->present = edge->source != settings->targets[edge->target] &&
                    (fields[OLD_ANNOUNCED] > 0 ||
                     erfc(edge->evidence * M_SQRT1_2) / 2 < settings->level / pairs);
}

uint16_t inheritance_announced_lag(const struct inheritance *old, size_t source, size_t target)
{
    return source == old->plan->settings->targets[target]
               ? 0
               : old->announced_lags[target * old->nodes + source];
}

struct condition inheritance_condition(const struct inheritance *old, size_t node)
{
    const struct old_node *at = &old->node[node];
    return (struct condition){.empty = at->is.seen == 0,
                              .constant = at->is.seen > 1 && at->is.low == at->is.high,
                              .copy_of = at->original - 1};
}

/* The effect when the edge's strongest lag is `x`, and the others follow it as they usually do. */
static double effect_at(const struct inheritance *old, const struct edge *edge, double x)
{
    const struct old_node *node = &old->node[edge->source];
    const float *fields = old_edge(old, edge->source, edge->target);
    const size_t order = old->order, main = min_size(edge->lag, order) - 1,
                 stride = node->own.stride;
    const double *means = old_means(&node->own), *sums = means + stride;
    double lags[MAX_ORDER], effect = 0;
    for (size_t i = 0; i < order; i++) {
        const double follows = clamp(sums[i * stride + main] / sums[main * stride + main], -1, 1);
        lags[order - 1 - i] = means[i] + follows * (x - means[main]);
        old_fourier(old, node, lags[order - 1 - i], old->linear);
        effect += old_effect(old, fields, i + 1, old->linear);
        old_fourier(old, node, means[i], old->linear);
        effect -= (1 - follows * follows) * old_effect(old, fields, i + 1, old->linear);
    }
    old_linear(old, node, lags, old->linear);
    return effect + old_effect(old, fields, 0, old->linear);
}

void inheritance_curve(const struct inheritance *old, const struct edge *edge, struct curve *curve)
{
    const struct old_node *source = &old->node[edge->source];
    const double scale = old_scale(&old->node[old->plan->settings->targets[edge->target]]);
    const double centre = old_means(&source->own)[0], reach = CURVE_REACH * source->is.spread;
    const double low = larger(source->is.low, centre - reach);
    const double high = smaller(source->is.high, centre + reach);
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        curve->x[i] = low + (high - low) * (double)i / (CURVE_POINTS - 1);
        curve->effect[i] = scale * effect_at(old, edge, curve->x[i]);
    }
}
