/* The default mode's sizes and set-up. */
#include "model/shortlist/columns.h"
#include "model/shortlist/graph.h"
#include "model/shortlist/links.h"
#include "model/shortlist/saved.h"

#include <math.h>
#include <string.h>

enum {
    /* The window is cut down so that the values of all nodes are about this many. */
    WINDOW_VALUES = 1 << 22,
    LEAST_LONG_WINDOW = 4096,
    MOST_WINDOW = 32000,
    TIMED_REACH = 8192, /* the most rows that a delay given as a time may come to */
    ROWS_PER_DELAY = 8, /* that it takes to look for a delay */
    LARGE_POOL = 12,
};

/* Over the price of an edge: a CUSUM is looked at on every row. */
#define ALARM_MARGIN 8.0

size_t shortlist_window(const struct shortlist *model)
{
    const double memory = span_rows(model->plan->settings->memory, model->history.step);
    return memory > 0 ? (size_t)clamp(2 * memory, 2 * LEAST_MEMORY, (double)model->most_window)
                      : model->most_window;
}

bool shortlist_keeps_ledger(const struct shortlist *model)
{
    const struct span memory = model->plan->settings->memory;
    return memory.amount == 0 || span_rows(memory, model->history.step) > DEFAULT_MEMORY;
}

size_t shortlist_reach(const struct shortlist *model, size_t rows)
{
    const struct settings *settings = model->plan->settings;
    const double wanted = span_rows(settings->max_delay, model->history.step);
    const double most = settings->max_delay.amount > 0
                            ? clamp(wanted, 1, (double)model->most_reach)
                            : (double)max_size(DEFAULT_REACH, settings->order);
    /* No delay is found in recordings that are shorter than it. */
    const size_t allowed =
        min_size(rows / ROWS_PER_DELAY, (size_t)smaller((double)model->history.longest / 4, 1e9));
    return (size_t)smaller((double)max_size(allowed, max_size(settings->order, 2)), most);
}

double shortlist_alarm(const struct shortlist *model)
{
    return model->plan->settings->memory.amount == 0 ? INFINITY : model->price + ALARM_MARGIN;
}

void target_residuals(const struct target *target, struct span_of_rows rows, float *series)
{
    for (size_t i = 0; i < rows.count; i++)
        series[i] = target->residuals[(rows.first + i) % RESIDUAL_ROWS];
}

static void set_sizes(struct shortlist *model)
{
    const struct settings *settings = model->plan->settings;
    const double nodes = (double)settings->nodes;
    const struct span memory = settings->memory, delay = settings->max_delay;
    model->most_window = (size_t)clamp(WINDOW_VALUES / nodes, LEAST_LONG_WINDOW, MOST_WINDOW);
    if (!memory.is_time && memory.amount > 0)
        model->most_window = (size_t)smaller(2 * memory.amount, (double)model->most_window);
    model->most_reach = max_size(delay.is_time ? TIMED_REACH : (size_t)delay.amount,
                                 max_size(DEFAULT_REACH, settings->order));
    model->pool = settings->nodes <= MOST_POOL ? MOST_POOL : LARGE_POOL;
    model->price = log(larger(nodes * (nodes - 1), 2) / settings->level);
}

static void create_targets(struct shortlist *model)
{
    const struct settings *settings = model->plan->settings;
    struct arena *arena = model->plan->arena;
    const size_t count = settings->target_count, nodes = settings->nodes;
    const size_t columns = max_size(settings->order, LEAST_OWN_LAGS) + LIST_COLUMNS;
    const size_t glimpse = pyramid_size(GLANCE_ROWS, model->most_reach);
    const size_t glimpses = model->pool < nodes ? 2 : 1;
    const size_t rhythms = settings->finds_periods ? MOST_RHYTHMS : settings->period_count;
    const bool has_ledger = settings->memory.is_time || shortlist_keeps_ledger(model);
    model->targets = arena_take(arena, count, sizeof *model->targets);
    model->glimpses = arena_take(arena, 2 * count, sizeof *model->glimpses);
    model->due = arena_take(arena, count, sizeof *model->due);
    model->news = arena_take(arena, model->plan->mode.threads * count, sizeof *model->news);
    struct pair *pairs = arena_take(arena, count, nodes * sizeof *pairs);
    struct ledger *ledgers = arena_take(arena, has_ledger ? count : 0, nodes * sizeof *ledgers);
    struct habits *habits = arena_take(arena, count * rhythms, sizeof *habits);
    float *weights = arena_take(arena, count * columns, sizeof *weights);
    float *residuals = arena_take(arena, count, (RESIDUAL_ROWS + SERIES_PAD) * sizeof *residuals);
    float *pyramids = arena_take(arena, count * glimpses, glimpse * sizeof *pyramids);
    for (size_t i = 0; i < count && !arena->failed; i++) {
        struct target *target = &model->targets[i];
        target->node = settings->targets[i];
        target->unexplained = 1;
        target->due = 1;
        target->pairs = pairs + i * nodes;
        target->ledger = has_ledger ? ledgers + i * nodes : NULL;
        target->habits = habits + i * rhythms;
        target->weights = weights + i * columns;
        target->residuals = residuals + i * (RESIDUAL_ROWS + SERIES_PAD);
        for (size_t j = 0; j < glimpses; j++)
            model->glimpses[2 * i + j].values = pyramids + (i * glimpses + j) * glimpse;
    }
}

static void create_workshop(struct shortlist *model, struct workshop *shop)
{
    const struct plan *plan = model->plan;
    const size_t rows = max_size(model->most_window, GLANCE_ROWS);
    const size_t pyramid = pyramid_size(rows, model->most_reach);
    shop->loom = (struct loom){
        .history = &model->history, .basis = &model->basis, .rhythms = &model->rhythms};
    loom_create(&shop->loom, plan, rows, model->most_reach);
    const size_t columns = shop->loom.own_lags + LIST_COLUMNS;
    fit_create(&shop->fit, plan, FIT_FIXED + columns + TRIAL_COLUMNS, model->most_window);
    sources_create(&shop->sources, plan, pyramid);
    tile_create(&shop->tile, plan, pyramid_size(GLANCE_ROWS, model->most_reach));
    shop->residuals.values = arena_take(plan->arena, pyramid, sizeof(float));
    shop->steps.values = arena_take(plan->arena, pyramid, sizeof(float));
    shop->sizes.values = arena_take(plan->arena, pyramid, sizeof(float));
    shop->series = arena_take(plan->arena, columns, 2 * LESSON_ROWS * sizeof(float));
}

static void *create(const struct plan *plan)
{
    struct arena *arena = plan->arena;
    struct shortlist *model = arena_take(arena, 1, sizeof *model);
    if (!model)
        return NULL;
    const size_t nodes = plan->settings->nodes;
    model->plan = plan;
    set_sizes(model);
    /* The screen's longest sums reach twice as far as its longest delay. */
    history_create(&model->history, plan,
                   max_size(model->most_window, GLANCE_ROWS) + 2 * model->most_reach);
    model->sensors = arena_take(arena, nodes, sizeof *model->sensors);
    model->signatures = arena_take(arena, nodes, sizeof *model->signatures);
    basis_create(&model->basis, plan);
    period_finder_create(&model->finder, plan, &model->history, model->sensors);
    create_targets(model);
    model->workshops = arena_take(arena, plan->mode.threads, sizeof *model->workshops);
    for (size_t i = 0; i < plan->mode.threads && model->workshops; i++)
        create_workshop(model, &model->workshops[i]);
    return model;
}

static const struct judge judge = {shortlist_decide, shortlist_settle,       shortlist_report,
                                   shortlist_curve,  shortlist_condition,    shortlist_outline,
                                   shortlist_links,  shortlist_cannot_adapt, shortlist_adopt};

const struct estimator shortlist_estimator = {create,          shortlist_room,     shortlist_run,
                                              shortlist_norms, shortlist_transfer, &judge,
                                              LESSON_ROWS};
