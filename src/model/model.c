#include "model/model.h"

#include "base/buffer.h"
#include "model/core/estimator.h"
#include "model/core/scaler.h"
#include "model/monitor/monitor.h"

#include <math.h>
#include <stdlib.h>

/* Far above any input, and small enough to square. */
#define DIVERGED 1e130

struct model {
    struct plan plan;
    struct arena arena;
    const struct estimator *estimator;
    void *self;
    const struct judge *judge; /* or NULL, */
    struct scaler scaler;      /* and then this is used */
    struct monitor monitor;
    size_t capacity; /* rows in a batch */
    struct batch batch;
    bool *lagged;       /* [capacity] */
    bool *restarts;     /* [node], as in a lesson */
    double *norms;      /* [lag][source] */
    struct edge *edges; /* [source] */
    uint64_t rows;
    size_t age; /* rows in this recording, up to the order */
};

static void enter_kernel_mode(void)
{
    kernel_enter();
}

static const struct estimator *estimator_of(const struct settings *settings)
{
    if (settings->method == METHOD_RF_NLTISO)
        return settings->paper ? &paper_estimator : &default_estimator;
    return settings->method == METHOD_TIRSO ? &tirso_estimator : &nltiso_estimator;
}

static bool fail_memory(const struct arena *arena, struct failure *failure)
{
    const double mebibyte = 1024 * 1024;
    const char *advice = "choose fewer columns (-c, -x), lags (-p) or targets (--shard)";
    if (arena->needed > arena->limit)
        return fail_data(failure,
                         "the model needs at least %.1f MiB, above the limit of %.1f MiB; %s, or "
                         "raise --max-memory",
                         arena->needed / mebibyte, arena->limit / mebibyte, advice);
    return fail_data(failure,
                     "the model needs at least %.1f MiB of memory, which the system "
                     "refuses; %s, or raise ulimit -v",
                     arena->needed / mebibyte, advice);
}

static void create_batch(struct model *model)
{
    const struct settings *settings = model->plan.settings;
    struct arena *arena = &model->arena;
    struct batch *batch = &model->batch;
    const size_t rows = model->capacity, targets = settings->target_count;
    batch->values = arena_take(arena, rows * settings->nodes, sizeof(double));
    batch->starts = arena_take(arena, rows, sizeof(bool));
    batch->ticks = arena_take(arena, rows, sizeof *batch->ticks);
    batch->predictions = arena_take(arena, rows * targets, sizeof(double));
    batch->expected =
        model->judge ? arena_take(arena, rows * targets, sizeof(double)) : batch->predictions;
    batch->forecasts =
        model->judge ? arena_take(arena, rows * targets, sizeof(double)) : batch->predictions;
    batch->signals =
        model->judge ? arena_take(arena, rows * settings->nodes, sizeof(double)) : batch->values;
    if (model->plan.mode.row_norms)
        batch->norms = arena_take(arena, rows * targets * block_count(settings), sizeof(double));
    batch->scores = arena_take(arena, rows, sizeof(double));
    batch->culprits = arena_take(arena, rows, sizeof(size_t));
    model->lagged = arena_take(arena, rows, sizeof(bool));
    model->restarts = arena_take(arena, settings->nodes, sizeof(bool));
}

/* Its arena has failed if it is too large. */
static struct model *create(const struct settings *settings, const struct run_mode *mode,
                            size_t threads)
{
    struct model *model = allocate(1, sizeof *model);
    struct arena *arena = &model->arena;
    arena->limit = mode->max_memory;
    model->plan = (struct plan){settings, *mode, NULL, arena};
    model->plan.mode.threads = threads;
    model->plan.pool = pool_create(model->plan.mode.threads, enter_kernel_mode);
    model->estimator = estimator_of(settings);
    model->judge = model->estimator->judge;
    model->self = model->estimator->create(&model->plan);
    model->capacity = arena->failed ? 1 : max_size(model_room(model), model->estimator->capacity);
    create_batch(model);
    if (!model->judge)
        scaler_create(&model->scaler, &model->plan, model->capacity);
    monitor_create(&model->monitor, &model->plan, model->judge, model->self);
    model->norms = arena_take(arena, block_count(settings), sizeof *model->norms);
    model->edges = arena_take(arena, settings->nodes, sizeof *model->edges);
    return model;
}

struct model *model_create(const struct settings *settings, const struct run_mode *mode,
                           struct failure *failure)
{
    /* Each thread has its own workspace, so fewer may fit where all do not. */
    for (size_t threads = min_size(mode->threads, divide_up(settings->nodes, 4));; threads /= 2) {
        struct model *model = create(settings, mode, threads);
        if (!model->arena.failed)
            return model;
        if (threads <= 1)
            fail_memory(&model->arena, failure);
        model_destroy(model);
        if (threads <= 1)
            return NULL;
    }
}

const char *model_cannot_adapt(const struct model *model)
{
    return model->judge ? model->judge->cannot_adapt(model->self)
                        : "only the default method can change its sensors; start a new state";
}

struct model *model_adapt(struct model *old, const struct settings *old_settings,
                          const struct settings *settings, const size_t *origins,
                          const struct run_mode *mode, struct failure *failure)
{
    struct model *model = model_create(settings, mode, failure);
    if (!model)
        return NULL;
    size_t *nodes = allocate(old_settings->nodes, sizeof *nodes),
           *targets = allocate(settings->target_count, sizeof *targets);
    for (size_t node = 0; node < old_settings->nodes; node++)
        nodes[node] = NONE;
    for (size_t node = 0; node < settings->nodes; node++)
        if (origins[node] != NONE)
            nodes[origins[node]] = node;
    for (size_t target = 0; target < settings->target_count; target++) {
        targets[target] = NONE;
        for (size_t before = 0; before < old_settings->target_count; before++)
            targets[target] = old_settings->targets[before] == origins[settings->targets[target]]
                                  ? before
                                  : targets[target];
    }
    const struct succession succession = {origins, nodes, targets};
    model->rows = old->rows;
    model->age = old->age;
    model->judge->adopt(model->self, old->self, &succession);
    monitor_adopt(&model->monitor, &old->monitor, &succession);
    free(nodes);
    free(targets);
    return model;
}

void model_destroy(struct model *model)
{
    if (!model)
        return;
    pool_destroy(model->plan.pool);
    arena_free(&model->arena);
    free(model);
}

struct batch *model_batch(struct model *model)
{
    return &model->batch;
}

size_t model_room(const struct model *model)
{
    return model->estimator->room(model->self);
}

size_t model_rows_near(const struct model *model, size_t wanted)
{
    const size_t rows = min_size(wanted, model_room(model));
    return model->estimator->round_rows ? model->estimator->round_rows(model->self, rows) : rows;
}

size_t model_capacity(const struct model *model)
{
    return model->capacity;
}

/* The rows before the first whose predictions have blown up. */
static size_t stable_rows(const struct batch *batch, size_t targets)
{
    for (size_t i = 0; i < batch->rows * targets; i++)
        if (fabs(batch->predictions[i]) > DIVERGED)
            return i / targets;
    return batch->rows;
}

/* What was usual for a node's earlier signal says nothing of its new one. */
static void pass_on_restarts(struct model *model)
{
    const struct settings *settings = model->plan.settings;
    for (size_t target = 0; target < settings->target_count; target++) {
        if (model->restarts[settings->targets[target]])
            monitor_restart(&model->monitor, target);
        model->restarts[settings->targets[target]] = false;
    }
}

/* The monitor gets the signals, in which neither a reset nor a crossing of north is a jump. */
static void run_monitor(struct model *model)
{
    struct batch batch = model->batch;
    batch.values = batch.signals;
    batch.predictions = batch.forecasts;
    monitor_run(&model->monitor, &batch, model->rows);
}

bool model_run(struct model *model, struct failure *failure)
{
    const struct settings *settings = model->plan.settings;
    struct batch *batch = &model->batch;
    for (size_t row = 0; row < batch->rows; row++) {
        if (batch->starts[row])
            model->age = 0;
        model->lagged[row] = model->age == settings->order;
        model->age += !model->lagged[row];
    }

    const size_t rows = batch->rows;
    struct lesson lesson = {rows,           batch->values,      NULL,
                            model->lagged,  batch->predictions, batch->norms,
                            batch->starts,  batch->ticks,       batch->expected,
                            batch->signals, batch->forecasts,   model->restarts};
    uint64_t mode = kernel_enter();
    if (!model->judge)
        scaler_prepare(&model->scaler, &lesson);
    batch->rows = model->estimator->run(model->self, &lesson);
    if (!model->judge)
        scaler_restore(&model->scaler, &lesson);
    batch->rows = stable_rows(batch, settings->target_count);
    pass_on_restarts(model);
    if (!model->plan.mode.skips_scores)
        run_monitor(model);
    if (model->judge)
        model->judge->settle(model->self, &lesson);
    pass_on_restarts(model);
    kernel_leave(mode);

    model->rows += batch->rows;
    if (model->judge && batch->rows == rows)
        model->judge->report(model->self);
    if (model->arena.failed)
        return fail_memory(&model->arena, failure);
    return batch->rows == rows ||
           fail_data(failure, "the update diverged at data row %llu; use a smaller --step",
                     (unsigned long long)model->rows + 1);
}

uint64_t model_rows(const struct model *model)
{
    return model->rows;
}

double model_bytes(const struct model *model)
{
    return model->arena.needed;
}

size_t model_threads_used(const struct model *model)
{
    return pool_threads_used(model->plan.pool);
}

const double *model_norms(struct model *model, size_t target)
{
    uint64_t mode = kernel_enter();
    model->estimator->norms(model->self, target, model->norms);
    kernel_leave(mode);
    return model->norms;
}

const struct edge *model_edges(struct model *model, size_t target)
{
    const struct settings *settings = model->plan.settings;
    const double *norms = model_norms(model, target);
    for (size_t source = 0; source < settings->nodes; source++) {
        struct edge *edge = &model->edges[source];
        *edge = edge_from_norms(settings, norms, source, target);
        if (model->judge)
            model->judge->decide(model->self, edge);
    }
    return model->edges;
}

struct monitor *model_monitor(struct model *model)
{
    return &model->monitor;
}

struct condition model_condition(const struct model *model, size_t node)
{
    return model->judge->condition(model->self, node);
}

struct treatment model_treatment(const struct model *model, size_t node)
{
    return model->judge->treatment(model->self, node);
}

struct summer_change model_summer_change(const struct model *model)
{
    return model->judge->summer_change(model->self);
}

void model_curve(struct model *model, const struct edge *edge, struct curve *curve)
{
    model->judge->curve(model->self, edge, curve);
}

struct outline model_outline(const struct model *model)
{
    struct outline outline;
    model->judge->outline(model->self, &outline);
    return outline;
}

size_t model_links(struct model *model, struct link **links)
{
    const uint64_t mode = kernel_enter();
    const size_t count = model->judge->links(model->self, links);
    kernel_leave(mode);
    return count;
}

void model_respond(struct model *model, size_t target, const struct tie *arrows, size_t count,
                   struct response *responses)
{
    const uint64_t mode = kernel_enter();
    model->judge->respond(model->self, target, arrows, count, responses);
    kernel_leave(mode);
}

void model_revise(struct model *model)
{
    const uint64_t mode = kernel_enter();
    model->judge->revise(model->self);
    kernel_leave(mode);
}

void model_transfer(struct model *model, struct archive *archive)
{
    archive_section(archive, "MODL");
    archive_u64(archive, &model->rows);
    archive_size(archive, &model->age, model->plan.settings->order);
    if (!model->judge)
        scaler_transfer(&model->scaler, archive);
    archive_section(archive, "WTCH");
    monitor_transfer(&model->monitor, archive);
    if (!model->judge)
        archive_section(archive, "WGTS");
    model->estimator->transfer(model->self, archive);
    archive_section(archive, NULL);
}
