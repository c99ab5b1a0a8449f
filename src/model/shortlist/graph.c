#include "model/shortlist/graph.h"

#include "model/inherited/inheritance.h"
#include "model/shortlist/chance.h"

#include <math.h>
#include <string.h>

#define CURVE_REACH 3.0 /* standard deviations; beyond them there are too few rows to trust */

/* Splits a source's norm over the lags of its terms, by what each adds. */
static void spread_norm(const struct target *target, size_t source, double norm,
                        const struct settings *settings, double *norms)
{
    double total = 0;
    for (size_t i = 0; i < target->term_count; i++)
        total += term_carries(&target->terms[i], source) ? target->terms[i].share : 0;
    if (!(total > 0))
        return;
    for (size_t lag = 0; lag < settings->order; lag++)
        norms[lag * settings->nodes + source] = 0;
    for (const struct term *term = target->terms; term < target->terms + target->term_count; term++)
        if (term_carries(term, source))
            norms[(min_size(term_lag(term, source), settings->order) - 1) * settings->nodes +
                  source] += term->share;
    for (size_t lag = 0; lag < settings->order; lag++) {
        double *at = &norms[lag * settings->nodes + source];
        *at = *at > 0 ? (norm < 0 ? sqrt(smaller(*at, 1)) : norm * sqrt(*at / total)) : 0;
    }
}

void shortlist_norms(const void *self, size_t index, double *norms)
{
    const struct shortlist *model = self;
    const struct settings *settings = model->plan->settings;
    const struct target *target = &model->targets[index];
    if (model->inheritance) {
        inheritance_norms(model->inheritance, index, norms);
        return;
    }
    memset(norms, 0, block_count(settings) * sizeof *norms);
    for (size_t source = 0; source < settings->nodes; source++) {
        const struct pair *pair = &target->pairs[source];
        if (source != target->node)
            norms[(min_size(max_size(pair->lag, 1), settings->order) - 1) * settings->nodes +
                  source] = pair->norm;
    }
    spread_norm(target, target->node, -1, settings, norms);
    for (const struct driver *driver = target->drivers;
         driver < target->drivers + target->driver_count; driver++)
        spread_norm(target, driver->source, target->pairs[driver->source].norm * driver->gain,
                    settings, norms);
}

void shortlist_decide(const void *self, struct edge *edge)
{
    const struct shortlist *model = self;
    const struct target *target = &model->targets[edge->target];
    const struct pair *pair = &target->pairs[edge->source];
    if (model->inheritance) {
        inheritance_decide(model->inheritance, edge);
        return;
    }
    edge->lag = max_size(pair->lag, 1);
    edge->evidence = pair->norm > 0 ? deviations_of(pair->surprise) : 0;
    edge->present = pair->present;
}

void shortlist_report(void *self)
{
    const struct shortlist *model = self;
    const struct plan *plan = model->plan;
    for (size_t index = 0; index < plan->settings->target_count; index++) {
        struct target *target = &model->targets[index];
        for (size_t source = 0; source < plan->settings->nodes && target->changed; source++) {
            struct pair *pair = &target->pairs[source];
            if (pair->announced == (pair->reported_lag > 0))
                continue;
            struct edge edge = {.source = source, .target = index, .norm = pair->norm};
            shortlist_decide(model, &edge);
            edge.present = pair->announced;
            edge.lag = pair->announced ? edge.lag : pair->reported_lag;
            pair->reported_lag = pair->announced ? (uint16_t)edge.lag : 0;
            if (plan->mode.on_change)
                plan->mode.on_change(plan->mode.context, &edge);
        }
        target->changed = false;
    }
}

/* The effect of one term while the source rests at x, in the units of the target's gauge. The other
 * factor of a product rests one standard deviation above its mean. */
static double effect_at(const struct shortlist *model, const struct term *term,
                        const float *weights, size_t source, double x)
{
    const struct kernel *kernel = model->plan->mode.kernel;
    float series[1 + MOST_CURVES][SERIES_PAD] = {{0}}, *curves[MOST_CURVES];
    for (size_t side = 0; side < 2; side++) {
        const struct gauge *gauge = &term->taps[side].gauge;
        series[0][side] = gauge->node == source ? (float)((x - gauge->centre) * gauge->scale) : 1;
    }
    if (term->kind == TERM_PRODUCT) {
        kernel->squash(series[1], series[0], NARROW_FACTOR, 2);
        kernel->squash(series[0], series[0], WIDE_FACTOR, 2);
        return weights[0] * series[0][0] * series[0][1] + weights[1] * series[1][0] * series[1][1];
    }
    for (size_t i = 0; i < MOST_CURVES; i++)
        curves[i] = series[1 + i];
    kernel->curves(curves, term->size - 1, &model->basis.set, series[0], 1);
    double effect = 0;
    for (size_t i = 0; i < term->size; i++)
        effect += weights[i] * series[i][0];
    return effect;
}

void shortlist_curve(void *self, const struct edge *edge, struct curve *curve)
{
    const struct shortlist *model = self;
    const struct target *target = &model->targets[edge->target];
    const struct sensor *sensor = &model->sensors[edge->source];
    if (model->inheritance) {
        inheritance_curve(model->inheritance, edge, curve);
        return;
    }
    const double reach = CURVE_REACH * sqrt(sensor->variance);
    const double low = larger(sensor->low, sensor->mean - reach);
    const double high = smaller(sensor->high, sensor->mean + reach);
    struct driver driver = {.gain = 0};
    for (size_t i = 0; i < target->driver_count; i++)
        if (target->drivers[i].source == edge->source)
            driver = target->drivers[i];
    for (size_t point = 0; point < CURVE_POINTS; point++) {
        const float *weights = target->weights;
        double effect = 0;
        curve->x[point] = low + (high - low) * (double)point / (CURVE_POINTS - 1);
        for (size_t i = 0; i < target->term_count; weights += target->terms[i++].size)
            if (term_carries(&target->terms[i], edge->source))
                effect +=
                    effect_at(model, &target->terms[i], weights, edge->source, curve->x[point]);
        curve->effect[point] =
            driver.gain > 0 ? (effect - driver.mean) * driver.gain / target->gauge.scale : 0;
    }
}

struct condition shortlist_condition(const void *self, size_t node)
{
    const struct shortlist *model = self;
    const struct sensor *sensor = &model->sensors[node];
    if (model->inheritance)
        return inheritance_condition(model->inheritance, node);
    return (struct condition){
        .empty = sensor->seen == 0,
        .constant = sensor->seen > 1 && sensor->low == sensor->high,
        .is_no_sensor = sensor->is_no_sensor > 0,
        .copy_of = (size_t)sensor->copy_of - 1,
    };
}

void shortlist_outline(const void *self, struct outline *outline)
{
    const struct shortlist *model = self;
    *outline = (struct outline){
        .step = model->history.step,
        .remembered = shortlist_keeps_ledger(model)
                          ? 2 * span_rows(model->plan->settings->memory, model->history.step)
                          : (double)shortlist_window(model),
        .period_count = model->rhythms.count,
    };
    for (size_t i = 0; i < model->rhythms.count; i++) {
        const struct rhythm *rhythm = &model->rhythms.at[i];
        outline->periods[i] = (struct span){rhythm->period, rhythm->clock != CLOCK_ROWS};
    }
    for (size_t index = 0; index < model->plan->settings->target_count; index++) {
        const struct target *target = &model->targets[index];
        outline->ended += (size_t)target->ended;
        outline->linked += target->neighbours > 0;
        for (size_t i = 0; i < target->driver_count; i++)
            outline->edges += target->pairs[target->drivers[i].source].present;
    }
}

void shortlist_hand_over(struct shortlist *model)
{
    for (size_t index = 0; index < model->plan->settings->target_count; index++) {
        for (size_t source = 0; source < model->history.nodes; source++) {
            struct pair *pair = &model->targets[index].pairs[source];
            pair->reported_lag = inheritance_announced_lag(model->inheritance, source, index);
            pair->present = pair->announced = pair->reported_lag > 0;
        }
    }
    inheritance_release(model->inheritance);
    model->inheritance = NULL;
}
