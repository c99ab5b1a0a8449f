/* The default mode's set-up, its way through a lesson, and what falls due after that. */
#include "model/default/adopt.h"
#include "model/default/graph.h"
#include "model/default/predict.h"
#include "model/default/review.h"
#include "model/default/rhythm/summer.h"
#include "model/default/saved.h"
#include "model/default/series/recognise.h"
#include "model/default/series/stop.h"
#include "model/default/watch.h"
#include "model/inherited/inheritance.h"

#include <math.h>
#include <string.h>

enum {
    /* The window is cut down so that the values of all nodes are about this many. */
    WINDOW_VALUES = 1 << 22,
    LEAST_LONG_WINDOW = 4096,
    MOST_WINDOW = 2 * DEFAULT_MEMORY,
    TIMED_REACH = 8192,   /* the most rows that a delay given as a time may come to */
    STEP_ROWS = 1024,     /* between looks at the time stamps, */
    COPY_ROWS = 4096,     /* for copies and kinds, */
    RHYTHM_ROWS = 16384,  /* and for rhythms; at first, all come as the rows double */
    HANDOVER_ROWS = 2000, /* the memory of a version 1 state, which is outgrown then */
};

static void set_sizes(struct default_model *model)
{
    const struct settings *settings = model->plan->settings;
    const double nodes = (double)settings->nodes;
    const struct span memory = settings->memory, delay = settings->max_delay;
    model->most_window = (size_t)clamp(WINDOW_VALUES / nodes, LEAST_LONG_WINDOW, MOST_WINDOW);
    if (!memory.is_time && memory.amount > 0)
        model->most_window = (size_t)smaller(2 * memory.amount, (double)model->most_window);
    model->most_reach = max_size(delay.is_time ? TIMED_REACH : (size_t)delay.amount,
                                 max_size(DEFAULT_REACH, settings->order));
    model->threshold = log(larger(nodes * (nodes - 1), 2) / settings->level);
}

static void create_targets(struct default_model *model)
{
    const struct settings *settings = model->plan->settings;
    struct arena *arena = model->plan->arena;
    const size_t count = settings->target_count, nodes = settings->nodes;
    const size_t watched = default_watch_rows(model) + SERIES_PAD;
    const bool has_ledger = settings->memory.is_time || default_keeps_ledger(model);
    model->targets = arena_take(arena, count, sizeof *model->targets);
    model->due = arena_take(arena, count, sizeof(struct target *));
    struct pair *pairs = arena_take(arena, count, nodes * sizeof *pairs);
    struct ledger *ledgers = arena_take(arena, has_ledger ? count : 0, nodes * sizeof *ledgers);
    float *residuals = arena_take(arena, count, watched * sizeof *residuals);
    for (size_t i = 0; i < count; i++) {
        /* One at a time, so that the pages which a small design never reaches cost nothing. */
        double *cells = arena_take(arena, gram_cells(MOST_COLUMNS), sizeof *cells);
        if (!cells)
            continue;
        struct target *target = &model->targets[i];
        target->node = settings->targets[i];
        target->gram.cells = cells;
        target->pairs = pairs + i * nodes;
        target->ledger = has_ledger ? ledgers + i * nodes : NULL;
        target->alarms.residuals = residuals + i * watched;
    }
}

static void *create(const struct plan *plan)
{
    struct arena *arena = plan->arena;
    struct default_model *model = arena_take(arena, 1, sizeof *model);
    if (!model)
        return NULL;
    const size_t nodes = plan->settings->nodes;
    model->plan = plan;
    set_sizes(model);
    /* The screen's longest sums reach twice as far as its longest delay. */
    history_create(&model->history, plan,
                   max_size(model->most_window, SHORT_ROWS) + 2 * model->most_reach);
    model->sensors = arena_take(arena, nodes, sizeof *model->sensors);
    model->signatures = arena_take(arena, nodes, sizeof *model->signatures);
    basis_create(&model->basis, plan);
    period_finder_create(&model->finder, plan, &model->history, model->sensors);
    create_targets(model);
    model->workspaces = arena_take(arena, plan->mode.threads, sizeof *model->workspaces);
    for (size_t i = 0; i < plan->mode.threads && model->workspaces; i++) {
        struct workspace *workspace = &model->workspaces[i];
        dictionary_create(&workspace->dictionary, plan, &model->history, &model->basis);
        screen_create(&workspace->screen, &workspace->dictionary, arena, model->most_window,
                      model->most_reach);
        workspace->nominations =
            arena_take(arena, MOST_RESPONSES / 2, sizeof *workspace->nominations);
        solver_create(&workspace->solver, &workspace->dictionary, plan, model->most_window);
        workspace->solver.sensors = model->sensors;
    }
    return model;
}

static size_t room(const void *self)
{
    const struct default_model *model = self;
    const uint64_t rows = model->history.end;
    return block_rows(rows) - (size_t)(rows % block_rows(rows));
}

static void predict(void *self, size_t index, size_t worker)
{
    const struct default_model *model = self;
    predict_target(model, index, &model->workspaces[worker].dictionary);
}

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

/* What a version 1 state knew predicts the readings as they stand. */
static void predict_inherited(const struct default_model *model, const struct lesson *lesson)
{
    const struct settings *settings = model->plan->settings;
    const size_t bytes = lesson->rows * settings->target_count * sizeof(double);
    inheritance_predict(model->inheritance, lesson);
    memcpy(lesson->signals, lesson->inputs, lesson->rows * settings->nodes * sizeof(double));
    memcpy(lesson->forecasts, lesson->predictions, bytes);
    memcpy(lesson->expected, lesson->predictions, bytes);
}

static size_t run(void *self, const struct lesson *lesson)
{
    struct default_model *model = self;
    const struct settings *settings = model->plan->settings;
    model->lesson = lesson;
    for (size_t node = 0; node < settings->nodes && settings->told; node++)
        if (recognise_told(&model->sensors[node], &model->history, node, settings->told[node],
                           moment_memory(model))) {
            lesson->restarts[node] = true;
            restart_node(model, node);
        }
    history_extend(&model->history, lesson);
    for (size_t node = 0; node < settings->nodes; node++)
        sensor_convert(&model->sensors[node], lesson, settings->nodes, node);
    bool stopped[BLOCK_ROWS];
    stop_find(model->sensors, settings->nodes, lesson, stopped);
    for (size_t node = 0; node < settings->nodes; node++)
        sensor_read(&model->sensors[node], &model->history, node, lesson, stopped);
    pool_run(model->plan->pool, predict, model, settings->target_count,
             settings->target_count * lesson->rows *
                 (40 + (lesson->norms ? block_count(settings) : 0)));
    if (model->inheritance)
        predict_inherited(model, lesson);
    return lesson->rows;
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

static void settle(void *self, const struct lesson *lesson)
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

static struct treatment treatment(const void *self, size_t node)
{
    const struct default_model *model = self;
    return kind_treatment(model->inheritance ? &(struct kind){0} : &model->sensors[node].kind);
}

static struct summer_change summer_change(const void *self)
{
    const struct default_model *model = self;
    return (struct summer_change){model->history.summer_row, model->history.summer_shift > 0};
}

static const struct judge judge = {
    default_decide,  settle,        default_report,       default_curve, default_condition,
    default_outline, default_links, default_cannot_adapt, default_adopt, default_respond,
    reviews_revise,  treatment,     summer_change};

const struct estimator default_estimator = {create,           room,   run,       default_norms,
                                            default_transfer, &judge, BLOCK_ROWS};
