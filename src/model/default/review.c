#include "model/default/review.h"

#include "model/default/edges.h"
#include "model/default/redesign.h"
#include "model/default/watch.h"

#include <math.h>

enum {
    LEAST_ROWS = 8,     /* for any fit */
    LONG_WINDOWS = 8,   /* after which a log is taken to go on for good */
    DESIGN_WINDOWS = 3, /* that a design lasts in a long log, unless a rhythm may drift */
};

/* Of the rows in hand, between reviews. */
#define REVIEW_GROWTH 0.18

void reviews_plan(struct default_model *model, bool redesigns)
{
    const uint64_t end = model->history.end;
    const size_t rows = default_rows(model).count;
    const bool is_full = rows == default_window(model), designs = end >= model->design,
               reviews = designs || end >= model->review;
    const size_t wait = (size_t)((double)rows * REVIEW_GROWTH);
    /* Designs come as the rows double, one block after a power of two, which a spectrum needs. */
    if (designs && !is_full)
        model->design = end + (rows >= 2 * BLOCK_ROWS ? rows - BLOCK_ROWS : rows);
    else if (designs)
        model->design = end + rows * (model->rhythms.count ? 1 : DESIGN_WINDOWS);
    if (reviews)
        model->review = end + wait + wait / 4 > model->design ? model->design : end + wait;
    for (size_t i = 0; i < model->plan->settings->target_count; i++) {
        struct schedule *schedule = &model->targets[i].schedule;
        schedule->needs_design |= designs || redesigns;
        schedule->review = reviews ? end : schedule->review;
    }
}

/* Not while the target is silent. */
static bool is_due(const struct default_model *model, const struct target *target)
{
    const struct schedule *schedule = &target->schedule;
    const uint64_t end = model->history.end;
    return schedule->learned + block_rows(end - 1) > end &&
           (end >= schedule->review || schedule->needs_design ||
            watch_suspects_ending(model, target));
}

/* Its place among the chosen terms of a fit, or NONE. */
static size_t same_effect(const struct fit *fit, const struct term *term)
{
    for (size_t i = 0; i < fit_chosen(fit); i++) {
        const struct term *other = &fit->design.terms[fit->base_count + i];
        if (other->kind == term->kind && other->nodes[0].node == term->nodes[0].node &&
            other->nodes[1].node == term->nodes[1].node && !other->until)
            return i;
    }
    return NONE;
}

/* An effect that stays keeps its gain and its harm. */
static void take_fit(struct target *target, const struct fit *fit, const struct verdicts *verdicts)
{
    struct gain gains[MOST_CHOSEN] = {{.mean = 0}};
    double harms[MOST_CHOSEN] = {0};
    for (size_t i = 0; i < target->design.count; i++) {
        const struct verdict *verdict = &verdicts->of[i];
        if (verdict->place == NONE)
            continue;
        const size_t now = verdict->place - fit->base_count,
                     before = same_effect(&target->fit, &target->design.terms[i]);
        if (before != NONE)
            target->gains[before].power *= pow(
                design_target(&fit->design)->scale / design_target(&target->fit.design)->scale, 2);
        gains[now] = gain_start(verdict->mean, verdict->power,
                                before == NONE ? NULL : &target->gains[before]);
        harms[now] = before == NONE ? 0 : target->alarms.harms[before];
    }
    target->fit = *fit;
    /* A drift is not carried beyond the rows that it was fitted to. */
    for (struct term *term = target->fit.design.terms;
         term < target->fit.design.terms + fit->base_count; term++)
        term->moving_rows = term->kind == TERM_DRIFT ? (double)(target->held - term->from) : 0;
    for (size_t i = 0; i < fit_chosen(fit); i++) {
        target->gains[i] = gains[i];
        target->alarms.harms[i] = harms[i];
    }
}

/* Brings the cross products up to the latest row, and fits them. False if the rows are too few. */
static bool refit(const struct default_model *model, struct target *target, struct solver *solver,
                  struct verdicts *verdicts)
{
    const struct rows rows = default_rows(model),
                      fresh = {target->held, (size_t)(model->history.end - target->held)};
    struct fit fit;
    /* Once the window is full, the old rows fade as fast as new ones come. */
    gram_scale(&target->gram,
               smaller((double)(rows.count - fresh.count) / (double)max_size(target->rows, 1), 1));
    solver_add_rows(solver, &target->design, fresh, &target->gram);
    target->rows = rows.count;
    target->held = model->history.end;
    target->schedule.review = UINT64_MAX;
    if (gram_at(&target->gram, 0, 0) < LEAST_ROWS)
        return false;
    judge_terms(solver, &target->design, &target->gram, rows, model->threshold,
                fresh.count ? target->pairs : NULL, &fit, verdicts);
    take_fit(target, &fit, verdicts);
    return true;
}

/* An effect that has just begun is reviewed as its own rows grow: by half, and once it is
 * announced, threefold. */
static void plan_early_review(const struct default_model *model, struct target *target)
{
    const uint64_t end = model->history.end;
    for (size_t i = target->fit.base_count; i < target->fit.design.count; i++) {
        const struct term *term = &target->fit.design.terms[i];
        const uint64_t age = end - term->from,
                       wait = target->pairs[term->nodes[0].node].announced ? 2 * age : age / 2;
        if (term->from > default_rows(model).first && end + wait < target->schedule.review)
            target->schedule.review = end + wait;
    }
}

static void review_group(void *self, size_t task, size_t worker)
{
    const struct default_model *model = self;
    struct workspace *workspace = &model->workspaces[worker];
    struct target *const *targets = model->due + task * model->group, *stale[MOST_RESPONSES / 2];
    const size_t count = min_size(model->group, model->due_count - task * model->group);
    size_t stale_count = 0;
    if (model->history.end > LONG_WINDOWS * model->most_window)
        solver_make_resident(&workspace->solver);
    for (size_t i = 0; i < count; i++) {
        struct target *target = targets[i];
        if (watch_suspects_ending(model, target))
            watch_endings(model, target, &workspace->solver);
        if (target->schedule.needs_design || !target->design.count ||
            target->held < default_rows(model).first) {
            stale[stale_count++] = target;
            target->schedule.review = model->history.end;
        }
    }
    if (stale_count)
        redesign(model, stale, stale_count, workspace);
    for (size_t i = 0; i < count; i++) {
        struct verdicts verdicts;
        if (model->history.end < targets[i]->schedule.review ||
            !refit(model, targets[i], &workspace->solver, &verdicts))
            continue;
        if (!model->inheritance)
            edges_decide(model, targets[i], &verdicts);
        redesign_prune(model, targets[i], &verdicts, &workspace->solver);
        plan_early_review(model, targets[i]);
    }
}

static void review_due(struct default_model *model)
{
    if (!model->due_count)
        return;
    model->group = group_size(model->due_count, redesign_room(model), model->plan->mode.threads);
    pool_run(model->plan->pool, review_group, model, divide_up(model->due_count, model->group),
             model->due_count * (50000 + 100 * default_rows(model).count));
}

void reviews_run(struct default_model *model)
{
    model->due_count = 0;
    for (size_t i = 0; i < model->plan->settings->target_count; i++)
        if (is_due(model, &model->targets[i]))
            model->due[model->due_count++] = &model->targets[i];
    review_due(model);
}

void reviews_revise(void *self)
{
    struct default_model *model = self;
    model->due_count = 0;
    for (size_t i = 0; i < model->plan->settings->target_count; i++) {
        struct target *target = &model->targets[i];
        target->schedule.needs_design = true;
        if (target->design.count || target->fit.design.count)
            model->due[model->due_count++] = target;
    }
    review_due(model);
}

void review_fit(const struct default_model *model, struct target *target,
                struct workspace *workspace)
{
    struct verdicts verdicts;
    redesign(model, &target, 1, workspace);
    refit(model, target, &workspace->solver, &verdicts);
}
