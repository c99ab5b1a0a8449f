#include "model/shortlist/glance.h"

#include <math.h>
#include <string.h>

enum { LEAST_ROWS = 48 };

#define CLIP_AT 4.0F        /* standard deviations, so that one burst nominates nobody */
#define PROMISE_ROWS 8192.0 /* over which a promise fades */
#define NEWS_MARGIN 5.0     /* over the price of an edge */

struct glance {
    struct shortlist *model;
    struct pyramid pyramid;
    float keep;
    bool ranks; /* the reviews see only some of the sources */
};

static void load_residuals(const struct target *target, struct span_of_rows rows, float *series)
{
    target_residuals(target, rows, series);
    float squares = 0;
    for (size_t row = 0; row < rows.count; row++)
        squares += series[row] * series[row];
    const float limit = CLIP_AT * sqrtf(squares / (float)rows.count);
    for (size_t row = 0; row < rows.count; row++)
        series[row] = smaller_float(larger_float(series[row], -limit), limit);
}

static void prepare_target(void *context, size_t index, size_t worker)
{
    const struct glance *glance = context;
    const struct shortlist *model = glance->model;
    float *series = model->workshops[worker].series;
    load_residuals(&model->targets[index], glance->pyramid.rows, series);
    for (size_t sizes = 0; sizes <= glance->ranks; sizes++)
        residuals_prepare(&model->glimpses[2 * index + sizes], &glance->pyramid,
                          model->plan->mode.kernel, series, sizes);
}

/* Those from `first` on, and before `end`. */
static void prepare_sources(const struct shortlist *model, const struct pyramid *pyramid,
                            size_t first, size_t end, struct sources *sources)
{
    struct gauge gauges[SCREEN_SOURCES];
    const size_t count = min_size(SCREEN_SOURCES, end - first);
    for (size_t i = 0; i < count; i++)
        gauges[i] = shortlist_gauge(model, first + i);
    sources_prepare(sources, pyramid, &model->history, model->plan->mode.kernel, gauges, count);
}

static bool could_be_news(const struct shortlist *model, const struct target *target, size_t source)
{
    return source != target->node && !target->pairs[source].announced &&
           shortlist_may_drive(model, source, target->node);
}

static void match_tile(void *context, size_t task, size_t worker)
{
    const struct glance *glance = context;
    const struct shortlist *model = glance->model;
    const size_t targets = model->plan->settings->target_count,
                 lanes = model->plan->mode.kernel->float_lanes;
    const size_t first = task * lanes, count = min_size(lanes, model->history.nodes - first);
    struct workshop *shop = &model->workshops[worker];
    float *news = model->news + worker * targets;
    for (size_t lane = 0; lane < count; lane += SCREEN_SOURCES) {
        prepare_sources(model, &glance->pyramid, first + lane, first + count, &shop->sources);
        tile_fill(&shop->tile, &glance->pyramid, &shop->sources, lane);
    }
    for (size_t index = 0; index < targets; index++) {
        const struct target *target = &model->targets[index];
        const struct residuals *glimpse = &model->glimpses[2 * index];
        float surprises[MOST_LANES], hints[MOST_LANES];
        tile_match(&shop->tile, &glance->pyramid, glimpse, glance->ranks ? glimpse + 1 : NULL,
                   surprises, hints);
        for (size_t i = 0; i < count; i++) {
            struct pair *pair = &target->pairs[first + i];
            if (surprises[i] > news[index] && could_be_news(model, target, first + i))
                news[index] = surprises[i];
            if (glance->ranks)
                pair->promise = glance->keep * pair->promise + larger_float(hints[i], surprises[i]);
        }
    }
}

static void take_news(const struct shortlist *model, struct target *target, double surprise,
                      uint64_t since)
{
    if (surprise > model->price + NEWS_MARGIN && model->history.end >= target->rest_until &&
        isfinite(shortlist_alarm(model)))
        target->news_since = since;
}

void glance_at_all(struct shortlist *model)
{
    const struct plan *plan = model->plan;
    const size_t nodes = model->history.nodes, targets = plan->settings->target_count;
    const struct span_of_rows rows =
        history_latest(&model->history,
                       (size_t)smaller((double)(model->history.end - model->glanced), GLANCE_ROWS));
    struct glance glance = {model, .keep = (float)(1 - (double)rows.count / PROMISE_ROWS),
                            .ranks = model->pool < nodes};
    model->glanced = model->history.end;
    /* A review sees as much of a small model's first rows. */
    if (!glance.ranks && model->history.end < 2 * GLANCE_ROWS)
        return;
    pyramid_plan(
        &glance.pyramid, rows,
        shortlist_reach(model, history_latest(&model->history, shortlist_window(model)).count),
        plan->settings->order);
    memset(model->news, 0, plan->mode.threads * targets * sizeof *model->news);
    pool_run(plan->pool, prepare_target, &glance, targets, 4 * targets * rows.count);
    pool_run(plan->pool, match_tile, &glance, divide_up(nodes, plan->mode.kernel->float_lanes),
             targets * nodes * rows.count / 2);
    for (size_t i = 0; i < plan->mode.threads * targets; i++)
        take_news(model, &model->targets[i % targets], model->news[i], rows.first);
}

static void glance_at_latest(const struct shortlist *model, struct target *target,
                             struct workshop *shop, size_t count)
{
    const struct span_of_rows rows = history_latest(&model->history, count);
    const struct kernel *kernel = model->plan->mode.kernel;
    struct pyramid pyramid;
    pyramid_plan(
        &pyramid, rows,
        shortlist_reach(model, history_latest(&model->history, shortlist_window(model)).count),
        model->plan->settings->order);
    load_residuals(target, rows, shop->series);
    residuals_prepare(&shop->residuals, &pyramid, kernel, shop->series, false);
    for (size_t first = 0; first < model->history.nodes; first += SCREEN_SOURCES) {
        struct lead leads[SCREEN_SOURCES];
        prepare_sources(model, &pyramid, first, model->history.nodes, &shop->sources);
        screen_match(&pyramid, kernel, &shop->residuals, &shop->sources, leads);
        for (size_t i = 0; i < shop->sources.count; i++) {
            if (!could_be_news(model, target, first + i))
                continue;
            take_news(model, target, leads[i].surprise, rows.first);
            if (leads[i].surprise > model->price)
                target->pairs[first + i].promise += leads[i].surprise;
        }
    }
}

void glance_at_unrest(const struct shortlist *model, struct target *target, struct workshop *shop)
{
    const size_t count =
        (size_t)clamp((double)(model->history.end - target->unrest_since), LEAST_ROWS, GLANCE_ROWS);
    glance_at_latest(model, target, shop, count);
    /* The unrest may have been afloat by chance long before anything changed. */
    if (!target->news_since && count > GLANCE_ROWS / 4)
        glance_at_latest(model, target, shop, count / 3);
}
