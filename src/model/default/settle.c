#include "model/default/settle.h"

#include "model/default/graph.h"
#include "model/default/review.h"
#include "model/default/rhythm/summer.h"
#include "model/default/series/recognise.h"
#include "model/default/watch.h"
#include "model/inherited/inheritance.h"

#include <string.h>

enum {
    STEP_ROWS = 1024,     /* between looks at the time stamps, */
    COPY_ROWS = 4096,     /* and for copies and kinds; at first, all come as the rows double */
    HANDOVER_ROWS = 2000, /* the memory of a version 1 state, which is outgrown then */
};

static bool has_node(const struct design *design, size_t node)
{
    for (size_t i = 0; i < design->count; i++)
        if (design->terms[i].nodes[0].node == node || design->terms[i].nodes[1].node == node)
            return true;
    return false;
}

/* Forgets what was learned of a node's earlier signal. Its edges are decided anew. */
static void restart_node(struct default_model *model, size_t node)
{
    const struct history *history = &model->history;
    for (size_t i = 0; i < model->plan->settings->target_count; i++) {
        struct target *target = &model->targets[i];
        const bool is_own = target->node == node;
        /* Among many nodes, a target that has made no use of this one leaves it to the watch. */
        target->schedule.needs_design |=
            history->nodes <= MOST_POOL || is_own || has_node(&target->design, node);
        for (size_t source = is_own ? 0 : node; source < (is_own ? history->nodes : node + 1);
             source++) {
            target->pairs[source].news = 0;
            target->pairs[source].news_runs = 0;
            if (target->ledger)
                target->ledger[source] = (struct ledger){0};
        }
        if (!is_own)
            continue;
        target->fit.design.count = target->fit.base_count = 0;
        target->blend = (struct blend){0};
        target->last_read = *history_values(history, node, history->end - 1);
        target->alarms = (struct alarms){.residuals = target->alarms.residuals};
        memset(target->alarms.residuals, 0, default_watch_rows(model) * sizeof(float));
    }
}

static double moment_memory(const struct default_model *model)
{
    return (double)default_window(model) / 2;
}

void settle_given_kinds(struct default_model *model)
{
    const struct settings *settings = model->plan->settings;
    for (size_t node = 0; node < settings->nodes && settings->told; node++)
        if (recognise_told(&model->sensors[node], &model->history, node, settings->told[node],
                           moment_memory(model))) {
            model->lesson->restarts[node] = true;
            restart_node(model, node);
        }
}

static bool is_due(uint64_t rows, uint64_t least, uint64_t every)
{
    return rows >= least && (rows % every == 0 || (rows < every && !(rows & (rows - 1))));
}

static void learn_nodes(struct default_model *model, struct occasion occasion)
{
    const struct settings *settings = model->plan->settings;
    for (size_t node = 0, index = 0; node < settings->nodes; node++) {
        const struct revision revision =
            recognise(&model->sensors[node], &model->history, node, occasion);
        if (index < settings->target_count && settings->targets[index] == node)
            model->targets[index++].last_read -= revision.shift;
        model->lesson->restarts[node] |= revision.is_unusual;
        if (revision.is_new)
            restart_node(model, node);
    }
}

/* What all targets share. True if their bases or their sources have changed. */
static bool learn_series(struct default_model *model)
{
    struct history *history = &model->history;
    const uint64_t rows = history->end;
    const size_t fresh = (size_t)smaller((double)(rows - model->settled), BLOCK_ROWS);
    if (is_due(rows, EARLY_BLOCK, STEP_ROWS))
        history_measure_step(history);
    const bool is_thorough = rows >= model->design || rows % COPY_ROWS == BLOCK_ROWS;
    learn_nodes(model, (struct occasion){fresh, moment_memory(model), is_thorough});
    model->settled = rows;
    bool changed = is_thorough &&
                   copies_find(model->sensors, history, model->plan->settings, model->signatures);
    if (model->plan->settings->finds_periods)
        changed |= summer_find(history, model->sensors, fresh, &model->rhythms);
    /* A spectrum's rows are a power of two, and a step needs one more. */
    if (rows > BLOCK_ROWS && rows >= model->design)
        changed |= period_find(&model->finder, default_window(model), &model->rhythms);
    return changed;
}

/* True if the model takes over from a version 1 state, with the edges that it had announced. */
static bool hand_over(struct default_model *model)
{
    if (!model->inheritance ||
        model->history.end < inheritance_rows(model->inheritance, HANDOVER_ROWS))
        return false;
    for (size_t index = 0; index < model->plan->settings->target_count; index++) {
        for (size_t source = 0; source < model->history.nodes; source++) {
            struct pair *pair = &model->targets[index].pairs[source];
            pair->reported_lag = inheritance_announced_lag(model->inheritance, source, index);
            pair->present = pair->announced = pair->reported_lag > 0;
        }
    }
    inheritance_release(model->inheritance);
    model->inheritance = NULL;
    return true;
}

void default_settle(void *self, const struct lesson *lesson)
{
    struct default_model *model = self;
    const struct settings *settings = model->plan->settings;
    if (model->plan->mode.frozen || model->history.end % block_rows(model->history.end - 1))
        return;
    bool redesigns = learn_series(model);
    redesigns |= hand_over(model);
    watch_pairs(model);
    reviews_plan(model, redesigns);
    reviews_run(model);
    for (size_t i = 0; i < settings->target_count && lesson->norms; i++)
        default_norms(model, i, lesson_norms(lesson, settings, lesson->rows - 1, i));
}
