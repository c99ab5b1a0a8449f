#include "model/gated/graph.h"

#include "base/buffer.h"
#include "model/gated/gated.h"

#include <math.h>
#include <stdlib.h>

#define CURVE_REACH 3.0 /* standard deviations; beyond them there are too few rows to trust */

/* One number of the edge from `source` to `target`, by its offset in kernel/gated.h. */
static float edge_field(const struct gated *gated, size_t source, size_t target, size_t offset)
{
    return gated_lane(gated,
                      target)[(gated_edge_at(&gated->shape, source) + offset) * gated->lanes];
}

void gated_target_norms(const void *self, size_t target, double *norms)
{
    const struct gated *gated = self;
    const struct gated_shape *shape = &gated->shape;
    const size_t lane = target % gated->lanes;
    float lanes[MAX_ORDER * KERNEL_MAX_LANES];
    for (size_t source = 0; source < shape->sources; source++) {
        gated->plan->mode.kernel->gated_norms(shape, gated_lane(gated, target - lane), source,
                                              lanes);
        for (size_t lag = 0; lag < shape->order; lag++)
            norms[lag * shape->sources + source] = lanes[lag * gated->lanes + lane];
    }
}

static bool is_announced(const struct gated *gated, size_t source, size_t target)
{
    return edge_field(gated, source, target, EDGE_ANNOUNCED) > 0;
}

void gated_decide(const struct gated *gated, struct edge *edge)
{
    edge->evidence = edge_field(gated, edge->source, edge->target, EDGE_EVIDENCE);
    edge->present =
        edge->source != gated->plan->settings->targets[edge->target] &&
        (is_announced(gated, edge->source, edge->target) || edge->evidence > gated->present_at);
}

/* An alarm can go off before the gate has opened, and then the norms do not show the lag yet. */
static size_t alarming_lag(const struct gated *gated, const struct edge *edge)
{
    size_t lag = edge->lag;
    float loudest = 0;
    for (size_t part = 0; part <= gated->shape.order; part++) {
        const float alarm =
            edge_field(gated, edge->source, edge->target, gated_part_at(part) + PART_ALARM);
        if (alarm > loudest || (alarm == loudest && part == edge->lag)) {
            loudest = alarm;
            lag = part ? part : edge->lag;
        }
    }
    return lag;
}

static void report_target(struct gated *gated, size_t target, double *norms)
{
    const struct plan *plan = gated->plan;
    bool has_norms = false;
    for (size_t source = 0; source < gated->shape.sources; source++) {
        uint16_t *lag = &gated->announced_lag[target * gated->shape.sources + source];
        bool appears = is_announced(gated, source, target);
        if (appears == (*lag > 0) || source == plan->settings->targets[target])
            continue;
        if (!has_norms)
            gated_target_norms(gated, target, norms);
        has_norms = true;
        struct edge edge = edge_from_norms(plan->settings, norms, source, target);
        gated_decide(gated, &edge);
        edge.present = appears;
        edge.lag = appears ? alarming_lag(gated, &edge) : *lag;
        *lag = appears ? (uint16_t)edge.lag : 0;
        if (plan->mode.on_change)
            plan->mode.on_change(plan->mode.context, &edge);
    }
}

void gated_report_changes(struct gated *gated, double *norms)
{
    for (size_t target = 0; target < gated->plan->settings->target_count; target++)
        if (gated->changed[target / gated->lanes])
            report_target(gated, target, norms);
    for (size_t tile = 0; tile < gated->tile_count; tile++)
        gated->changed[tile] = false;
}

struct condition gated_condition(const struct gated *gated, size_t node)
{
    const struct sensor *sensor = &gated->sensors[node];
    return (struct condition){
        .empty = sensor->seen == 0,
        .constant = sensor->seen > 1 && sensor->low == sensor->high,
        .copy_of = gated->copies.original[node],
    };
}

static double part_effect(const struct gated *gated, const struct edge *edge, size_t part,
                          const float *features)
{
    const size_t count = part ? gated->shape.features : gated->shape.order;
    const size_t weights = gated_weights_at(&gated->shape, part);
    double effect = 0;
    for (size_t i = 0; i < count; i++)
        effect += (double)features[i] * edge_field(gated, edge->source, edge->target, weights + i);
    return effect * edge_field(gated, edge->source, edge->target, gated_part_at(part) + PART_GATE);
}

/* The effect when the edge's strongest lag is `x`. The source's other lags take the values that
 * usually go with it, since a slow source's effect is spread over all of them. */
static double effect_at(const struct gated *gated, const struct edge *edge, double x,
                        float *features)
{
    const size_t order = gated->shape.order, width = gated->shape.features + 1;
    const struct sensor *sensor = &gated->sensors[edge->source];
    const struct moments *moments = &sensor->moments;
    const size_t main = min_size(edge->lag, order) - 1;
    double lags[MAX_ORDER], effect = 0;
    for (size_t i = 0; i < order; i++) {
        double follows = clamp(
            moments_covariance(moments, i, main) / moments_covariance(moments, main, main), -1, 1);
        double values[] = {moments->mean[i] + follows * (x - moments->mean[main]),
                           moments->mean[i]};
        lags[order - 1 - i] = values[0];
        basis_features(&gated->bases[edge->source], sensor, gated->plan, values, 2, features, width,
                       gated->scratch);
        /* A lag that does not follow x averages out, instead of resting at its mean's effect. */
        effect += part_effect(gated, edge, i + 1, features) -
                  (1 - follows * follows) * part_effect(gated, edge, i + 1, features + width);
    }
    sensor_features(sensor, order, lags, features);
    return effect + part_effect(gated, edge, 0, features);
}

void gated_curve(const struct gated *gated, const struct edge *edge, struct curve *curve)
{
    const struct sensor *source = &gated->sensors[edge->source];
    const double scale =
        sensor_scale(&gated->sensors[gated->plan->settings->targets[edge->target]]);
    const double centre = source->moments.mean[0], reach = CURVE_REACH * source->spread;
    const double low = larger(source->low, centre - reach);
    const double high = smaller(source->high, centre + reach);
    float *features =
        allocate(2 * (gated->shape.features + 1) + gated->shape.order, sizeof *features);
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        curve->x[i] = low + (high - low) * (double)i / (CURVE_POINTS - 1);
        curve->effect[i] = scale * effect_at(gated, edge, curve->x[i], features);
    }
    free(features);
}
