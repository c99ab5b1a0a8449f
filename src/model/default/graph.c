#include "model/default/graph.h"

#include "base/buffer.h"
#include "model/default/decide/links.h"
#include "model/default/forecast/response.h"
#include "model/default/regression/chance.h"
#include "model/inherited/inheritance.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CURVE_REACH 3.0 /* standard deviations; beyond them there are too few rows to trust */

/* Scales an edge's norm by its gain, and splits it over the lags by its weights. */
static void spread_norm(const struct target *target, size_t source, const struct settings *settings,
                        double *norms)
{
    const struct fit *fit = &target->fit;
    double energies[MAX_ORDER], total = 0, power = 0, gained = 0;
    memset(energies, 0, settings->order * sizeof *energies);
    for (size_t i = fit->base_count; i < fit->design.count; i++) {
        const struct gain *gain = &target->gains[i - fit->base_count];
        if (!term_carries(&fit->design.terms[i], source))
            continue;
        term_energies(&fit->design.terms[i], fit_weights(fit, i), source, energies,
                      settings->order);
        power += gain->power;
        gained += gain->power * gain->value * gain->value;
    }
    for (size_t lag = 0; lag < settings->order; lag++)
        total += energies[lag];
    if (!(total > 0 && power > 0))
        return;
    const double fitted = pow(target->pairs[source].norm, 2), explained = fitted * gained / power;
    const double share = explained > 0 ? explained / (explained + larger(1 - fitted, 0)) : 0;
    for (size_t lag = 0; lag < settings->order; lag++)
        norms[lag * settings->nodes + source] = sqrt(share * energies[lag] / total);
}

void default_norms(const void *self, size_t index, double *norms)
{
    const struct default_model *model = self;
    const struct settings *settings = model->plan->settings;
    const struct target *target = &model->targets[index];
    if (model->inheritance) {
        inheritance_norms(model->inheritance, index, norms);
        return;
    }
    memset(norms, 0, block_count(settings) * sizeof *norms);
    for (size_t source = 0; source < settings->nodes; source++) {
        const struct pair *pair = &target->pairs[source];
        norms[(min_size(max_size(pair->lag, 1), settings->order) - 1) * settings->nodes + source] =
            pair->norm;
        if (pair->present)
            spread_norm(target, source, settings, norms);
    }
}

/* The partial correlation that White's t statistic stands for. It is the norm under even noise, and
 * less for an effect that rests on a few rough rows. The sign is that of the straight part. */
static double strength_of(const struct target *target, const struct edge *edge)
{
    const struct fit *fit = &target->fit;
    const double share = edge->norm * edge->norm;
    double slope = 0;
    for (size_t i = fit->base_count; i < fit->design.count; i++)
        if (term_carries(&fit->design.terms[i], edge->source))
            slope += term_slope(&fit->design.terms[i], fit_weights(fit, i), edge->lag);
    const double size =
        sqrt(share / (share + (1 - share) * larger(target->pairs[edge->source].unevenness, 1)));
    return slope < 0 ? -size : size;
}

void default_decide(const void *self, struct edge *edge)
{
    const struct default_model *model = self;
    const struct target *target = &model->targets[edge->target];
    const struct pair *pair = &target->pairs[edge->source];
    if (model->inheritance) {
        inheritance_decide(model->inheritance, edge);
        edge->strength = smaller(edge->norm, 1);
        return;
    }
    edge->lag = max_size(pair->lag, 1);
    edge->evidence = pair->norm > 0
                         ? deviations_of(pair->present ? pair->surprise
                                                       : smaller(pair->surprise, model->threshold))
                         : 0;
    const bool is_known = default_prior(model, edge->source, target->node) == PRIOR_KNOWN;
    edge->present = pair->present || is_known;
    edge->is_assumed = is_known && pair->surprise < model->threshold;
    edge->strength = pair->present ? strength_of(target, edge) : 0;
}

void default_report(void *self)
{
    const struct default_model *model = self;
    const struct plan *plan = model->plan;
    for (size_t index = 0; index < plan->settings->target_count; index++) {
        struct target *target = &model->targets[index];
        for (size_t source = 0; source < plan->settings->nodes && target->has_changed; source++) {
            struct pair *pair = &target->pairs[source];
            if (pair->announced == (pair->reported_lag > 0))
                continue;
            struct edge edge = {.source = source, .target = index, .norm = pair->norm};
            default_decide(model, &edge);
            edge.present = pair->announced;
            edge.lag = pair->announced ? edge.lag : pair->reported_lag;
            pair->reported_lag = pair->announced ? (uint16_t)edge.lag : 0;
            if (plan->mode.on_change)
                plan->mode.on_change(plan->mode.context, &edge);
        }
        target->has_changed = false;
    }
}

void default_curve(void *self, const struct edge *edge, struct curve *curve)
{
    const struct default_model *model = self;
    const struct target *target = &model->targets[edge->target];
    const struct fit *fit = &target->fit;
    const struct sensor *sensor = &model->sensors[edge->source];
    if (model->inheritance) {
        inheritance_curve(model->inheritance, edge, curve);
        return;
    }
    const double reach = CURVE_REACH * sqrt(sensor->variance);
    const double low = larger(sensor->low, sensor->mean - reach);
    const double high = smaller(sensor->high, sensor->mean + reach);
    for (size_t point = 0; point < CURVE_POINTS; point++) {
        curve->x[point] = low + (high - low) * (double)point / (CURVE_POINTS - 1);
        curve->effect[point] = 0;
        for (size_t i = fit->base_count; i < fit->design.count; i++) {
            const struct gain *gain = &target->gains[i - fit->base_count];
            if (term_carries(&fit->design.terms[i], edge->source))
                curve->effect[point] +=
                    (term_effect_at(&model->workspaces->dictionary, &fit->design.terms[i],
                                    fit_weights(fit, i), edge->source, curve->x[point]) -
                     gain->mean) *
                    gain->value / design_target(&fit->design)->scale;
        }
    }
}

struct condition default_condition(const void *self, size_t node)
{
    const struct default_model *model = self;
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

void default_outline(const void *self, struct outline *outline)
{
    const struct default_model *model = self;
    *outline = (struct outline){
        .step = model->history.step,
        .remembered = default_keeps_ledger(model)
                          ? 2 * span_rows(model->plan->settings->memory, model->history.step)
                          : (double)default_window(model),
        .period_count = model->rhythms.count,
    };
    for (size_t i = 0; i < model->rhythms.count; i++) {
        const struct rhythm *rhythm = &model->rhythms.at[i];
        outline->periods[i] = (struct span){rhythm->period, rhythm->clock != CLOCK_ROWS};
    }
    for (size_t index = 0; index < model->plan->settings->target_count; index++) {
        const struct target *target = &model->targets[index];
        outline->ended += target->ended;
        outline->linked += target->neighbours > 0;
        for (size_t source = 0; source < model->history.nodes; source++)
            outline->edges += target->pairs[source].present;
    }
}

size_t default_links(void *self, struct link **links)
{
    const struct default_model *model = self;
    const size_t nodes = model->history.nodes;
    const struct fit **fits = allocate(nodes, sizeof(const struct fit *));
    const struct pair **pairs = allocate(nodes, sizeof(const struct pair *));
    for (size_t node = 0; node < nodes; node++) {
        pairs[node] = model->targets[node].pairs;
        if (model->targets[node].fit.design.count && !sensor_is_muted(&model->sensors[node]))
            fits[node] = &model->targets[node].fit;
    }
    const struct rows rows =
        history_latest(&model->history, min_size(LINK_ROWS, default_window(model) / 2));
    const size_t count =
        links_find(&model->workspaces->solver, fits, pairs, rows, model->threshold, links);
    free((void *)fits);
    free((void *)pairs);
    return count;
}

void default_respond(void *self, size_t target, const struct tie *arrows, size_t count,
                     struct response *responses)
{
    const struct default_model *model = self;
    struct step_test test = {&model->workspaces->solver, model->sensors,
                             &model->targets[target].fit, default_rows(model),
                             default_reach(model)};
    responses_find(&test, arrows, count, responses);
}
