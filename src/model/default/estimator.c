/* The default mode's set-up, and its way through a lesson. */
#include "model/default/adopt.h"
#include "model/default/graph.h"
#include "model/default/predict.h"
#include "model/default/review.h"
#include "model/default/saved.h"
#include "model/default/series/stop.h"
#include "model/default/settle.h"
#include "model/inherited/inheritance.h"

#include <math.h>
#include <string.h>

enum {
    /* The window is cut down so that the values of all nodes are about this many. */
    WINDOW_VALUES = 1 << 22,
    LEAST_LONG_WINDOW = 4096,
    MOST_WINDOW = 2 * DEFAULT_MEMORY,
    TIMED_REACH = 8192, /* the most rows that a delay given as a time may come to */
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
    settle_given_kinds(model);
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
    default_decide,  default_settle, default_report,       default_curve, default_condition,
    default_outline, default_links,  default_cannot_adapt, default_adopt, default_respond,
    reviews_revise,  treatment,      summer_change};

const struct estimator default_estimator = {create,           room,   run,        default_norms,
                                            default_transfer, &judge, BLOCK_ROWS, NULL};
