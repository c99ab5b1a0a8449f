/* The default mode's way through a lesson, which never crosses the end of a period. */
#include "model/gated/gated.h"

#include <math.h>
#include <string.h>

enum {
    TASK_NODES = 16,
    SETTLED_PERIODS = 64,  /* from here on the moments move slowly, */
    PERIODS_PER_REFIT = 4, /* and the larger systems are solved less often */
};

#define BLEND_FADING 0.99

static double *scratch_of(const struct gated *gated, size_t worker)
{
    return gated->scratch + worker * gated->scratch_size;
}

static bool ends_period(const struct gated *gated)
{
    return gated->filled + gated->lesson->rows == PERIOD;
}

static bool refits(const struct gated *gated)
{
    return gated->period < SETTLED_PERIODS || gated->period % PERIODS_PER_REFIT == 0;
}

static void read_node(const struct gated *gated, size_t node, double *scratch)
{
    const struct lesson *lesson = gated->lesson;
    const size_t nodes = gated->shape.sources, order = gated->shape.order, first = gated->filled;
    const size_t width = gated->shape.features + 1;
    const bool muted = gated->copies.muted[node];
    struct sensor *sensor = &gated->sensors[node];
    for (size_t i = 0, row = first; i < lesson->rows; i++, row++) {
        float *linear = gated->linear + (row * nodes + node) * (order + 1);
        if (muted)
            memset(linear, 0, (order + 1) * sizeof *linear);
        else
            sensor_features(sensor, order, sensor->history + row, linear);
        gated->readings[node * PERIOD + row] = sensor_read(
            sensor, gated->plan, row, lesson->inputs[i * nodes + node], lesson->lagged[i]);
    }

    float *fourier = gated->fourier + ((order + first) * nodes + node) * width;
    basis_features(&gated->bases[node], sensor, gated->plan, sensor->history + order + first,
                   lesson->rows, fourier, nodes * width, scratch);
    for (size_t i = 0; i < lesson->rows; i++)
        if (muted || !sensor->real[first + i])
            memset(fourier + i * nodes * width, 0, width * sizeof *fourier);
}

static void review_node(const struct gated *gated, size_t node, double *scratch)
{
    sensor_review(&gated->sensors[node], gated->plan, scratch);
    basis_review(&gated->bases[node], &gated->sensors[node], gated->plan, refits(gated), scratch);
}

struct node_loop {
    const struct gated *gated;
    void (*visit)(const struct gated *gated, size_t node, double *scratch);
};

static void visit_nodes(void *context, size_t task, size_t worker)
{
    const struct node_loop *loop = context;
    const size_t end = min_size((task + 1) * TASK_NODES, loop->gated->shape.sources);
    for (size_t node = task * TASK_NODES; node < end; node++)
        loop->visit(loop->gated, node, scratch_of(loop->gated, worker));
}

static void for_each_node(struct node_loop loop)
{
    const struct gated_shape *shape = &loop.gated->shape;
    pool_run(loop.gated->plan->pool, visit_nodes, &loop, divide_up(shape->sources, TASK_NODES),
             shape->sources * loop.gated->lesson->rows * shape->features * 5);
}

static void predict_group(void *self, size_t index, size_t worker)
{
    const struct gated *gated = self;
    var_predict(&gated->vars[index], gated->sensors, gated->plan, gated->filled,
                gated->filled + gated->lesson->rows, gated->guesses, scratch_of(gated, worker));
}

static void review_group(void *self, size_t index, size_t worker)
{
    const struct gated *gated = self;
    var_review(&gated->vars[index], gated->sensors, gated->plan, gated->lagged, refits(gated),
               scratch_of(gated, worker));
}

/* The prediction of one target for one row of the period, given what the blocks make of it. */
static double blend(const struct gated *gated, size_t target, size_t row, double effect)
{
    const size_t node = gated->plan->settings->targets[target];
    const struct reading *reading = &gated->readings[node * PERIOD + row];
    if (reading->idle)
        return reading->prediction;
    struct blend *blend = &gated->blends[target];
    const double nonlinear = reading->prediction + reading->scale * effect;
    const double gap = gated->guesses[node * PERIOD + row] - nonlinear;
    const double weight = clamp(blend->match / blend->power, 0, 1);
    if (!isnan(reading->lesson)) {
        double error = gated->sensors[node].history[gated->shape.order + row] - nonlinear;
        blend->match = BLEND_FADING * blend->match + gap * error;
        blend->power = BLEND_FADING * blend->power + gap * gap;
    }
    return nonlinear + weight * gap;
}

static void write_norms(const struct gated *gated, size_t row, size_t first, size_t used)
{
    const struct gated_shape *shape = &gated->shape;
    float norms[MAX_ORDER * KERNEL_MAX_LANES];
    for (size_t source = 0; source < shape->sources; source++) {
        gated->plan->mode.kernel->gated_norms(shape, gated_lane(gated, first), source, norms);
        for (size_t lane = 0; lane < used; lane++) {
            double *out = lesson_norms(gated->lesson, gated->plan->settings, row, first + lane);
            for (size_t lag = 0; lag < shape->order; lag++)
                out[lag * shape->sources + source] = norms[lag * gated->lanes + lane];
        }
    }
}

static void learn_tile(void *self, size_t index, size_t worker)
{
    (void)worker;
    const struct gated *gated = self;
    const struct settings *settings = gated->plan->settings;
    const struct kernel *kernel = gated->plan->mode.kernel;
    const struct gated_shape *shape = &gated->shape;
    const struct lesson *lesson = gated->lesson;
    const size_t first = index * gated->lanes;
    const size_t used = min_size(gated->lanes, settings->target_count - first);
    float *tile = gated_lane(gated, first), observed[2 * KERNEL_MAX_LANES] = {0},
          effects[KERNEL_MAX_LANES];
    for (size_t lane = used; lane < gated->lanes; lane++)
        observed[lane] = NAN;

    for (size_t i = 0, row = gated->filled; i < lesson->rows; i++, row++) {
        for (size_t lane = 0; lane < used; lane++) {
            const struct reading *reading =
                &gated->readings[settings->targets[first + lane] * PERIOD + row];
            observed[lane] = (float)reading->lesson;
            observed[gated->lanes + lane] = reading->least_noise;
        }
        kernel->gated_learn(shape, tile, gated->linear + row * shape->sources * (shape->order + 1),
                            gated->fourier + row * shape->sources * (shape->features + 1), observed,
                            effects);
        for (size_t lane = 0; lane < used; lane++)
            lesson->predictions[i * settings->target_count + first + lane] =
                blend(gated, first + lane, row, effects[lane]);
        if (row == PERIOD - 1 && !gated->plan->mode.frozen)
            gated->changed[index] = kernel->gated_review(shape, tile, gated->copies.muted);
        if (lesson->norms)
            write_norms(gated, i, first, used);
    }
}

static void end_period(struct gated *gated)
{
    const struct gated_shape *shape = &gated->shape;
    if (!gated->plan->mode.frozen) {
        for_each_node((struct node_loop){gated, review_node});
        pool_run(gated->plan->pool, review_group, gated, gated->var_count,
                 gated->var_count * (refits(gated) ? 100000 : 15000));
        copies_review(&gated->copies, gated->sensors, shape->order, gated->period);
    }
    for (size_t node = 0; node < shape->sources; node++)
        sensor_next_period(&gated->sensors[node], shape->order);
    const size_t row_size = shape->sources * (shape->features + 1);
    memmove(gated->fourier, gated->fourier + PERIOD * row_size,
            shape->order * row_size * sizeof *gated->fourier);
    gated->period++;
}

size_t gated_run(void *self, const struct lesson *lesson)
{
    struct gated *gated = self;
    struct pool *pool = gated->plan->pool;
    gated->lesson = lesson;
    memcpy(gated->lagged + gated->filled, lesson->lagged, lesson->rows * sizeof *gated->lagged);
    for_each_node((struct node_loop){gated, read_node});
    pool_run(pool, predict_group, gated, gated->var_count, gated->var_count * lesson->rows * 500);
    pool_run(pool, learn_tile, gated, gated->tile_count,
             lesson->rows * gated->tile_count * gated->tile_size / gated->lanes / 2);
    if (ends_period(gated))
        end_period(gated);
    gated->filled = (gated->filled + lesson->rows) % PERIOD;
    return lesson->rows;
}
