/* RF-NLTISO as published. kernel/fourier.h explains the windows; a lesson spans a few of them. */
#include "model/estimator.h"

#include <math.h>
#include <string.h>

enum {
    MAX_WINDOWS = 16,
    LEAST_WINDOW_BYTES = 2 << 20, /* the features of a lesson may always take this much */
};

struct paper {
    const struct plan *plan;
    struct fourier_shape shape;
    double step;
    size_t lanes, tile_count;
    double *tiles;    /* [tile][tile_size] */
    size_t tile_size; /* in doubles */
    double *dots;     /* [worker][FOURIER_ROWS][fourier_row_stride] vectors */
    size_t window_count;
    struct fourier_window windows[MAX_WINDOWS];
    double *history; /* [source][history_size]: inputs by position, from the first window on */
    size_t history_size;
    size_t filled;               /* rows of the first window that are done */
    size_t featured;             /* positions of the first window that have their features */
    const struct lesson *lesson; /* during a run */
};

static struct fourier_tile tile_at(const struct paper *paper, size_t index)
{
    const size_t blocks = block_count(paper->plan->settings), lanes = paper->lanes;
    struct fourier_tile tile = {.weights = paper->tiles + index * paper->tile_size};
    tile.energy = tile.weights + blocks * paper->shape.features * lanes;
    tile.norms = tile.energy + blocks * lanes;
    tile.shrinks = tile.norms + blocks * lanes;
    tile.gains = tile.shrinks + FOURIER_ROWS * fourier_row_stride(&paper->shape) * lanes;
    return tile;
}

static double *take_with_margins(struct arena *arena, size_t count)
{
    double *memory = arena_take(arena, count + 2 * (size_t)FOURIER_ROWS, sizeof *memory);
    return memory ? memory + FOURIER_ROWS : NULL;
}

static void *create(const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    struct paper *paper = arena_take(plan->arena, 1, sizeof *paper);
    if (!paper)
        return NULL;
    const size_t order = settings->order, blocks = block_count(settings);
    /* With few lags, a window's positions fill two of the widest vectors exactly. */
    const size_t rows = order <= 5 ? FOURIER_ROWS + 1 - order : FOURIER_ROWS;
    const struct fourier_shape shape = {settings->nodes, order, 2 * settings->frequency_count, rows,
                                        round_up(rows + order - 1, KERNEL_PAD)};
    const size_t lanes = plan->mode.kernel->double_lanes;
    const size_t row_block = FOURIER_ROWS * fourier_row_stride(&shape) * lanes;
    paper->plan = plan;
    paper->shape = shape;
    paper->step = settings->step > 0 ? settings->step : settings_step_bound(settings) / 4;
    paper->lanes = lanes;
    paper->tile_count = divide_up(settings->target_count, lanes);
    paper->tile_size = (blocks * (shape.features + 2) + FOURIER_ROWS) * lanes + row_block;
    paper->tiles = arena_take(plan->arena, paper->tile_count * paper->tile_size, sizeof(double));
    paper->dots = arena_take(plan->arena, plan->mode.threads * row_block, sizeof(double));

    const size_t window_size = shape.sources * shape.features * shape.span;
    const size_t allowance =
        max_size(LEAST_WINDOW_BYTES / sizeof(double), paper->tile_count * paper->tile_size / 8);
    paper->window_count =
        plan->mode.row_norms ? 1 : min_size(max_size(allowance / window_size, 1), MAX_WINDOWS);
    for (size_t i = 0; i < paper->window_count; i++) {
        paper->windows[i].features = take_with_margins(plan->arena, window_size);
        paper->windows[i].products =
            take_with_margins(plan->arena, shape.sources * FOURIER_ROWS * shape.span);
    }
    paper->history_size = paper->window_count * rows + shape.span;
    paper->history = arena_take(plan->arena, shape.sources * paper->history_size, sizeof(double));
    return paper;
}

static size_t room(const void *self)
{
    const struct paper *paper = self;
    return paper->window_count * paper->shape.rows - paper->filled;
}

static void make_features(void *self, size_t source, size_t worker)
{
    (void)worker;
    const struct paper *paper = self;
    const struct fourier_shape *shape = &paper->shape;
    const struct lesson *lesson = paper->lesson;
    double *history = paper->history + source * paper->history_size;
    for (size_t row = 0; row < lesson->rows; row++)
        history[shape->order + paper->filled + row] = lesson->inputs[row * shape->sources + source];

    const size_t end = paper->filled + lesson->rows;
    for (size_t window = 0; window * shape->rows < end; window++) {
        size_t first = window * shape->rows;
        paper->plan->mode.kernel->fourier_features(
            shape, paper->plan->settings->frequencies, history + first, source,
            window ? 0 : paper->featured, min_size(end - first, shape->rows) + shape->order - 1,
            &paper->windows[window]);
    }
}

static void norms(const void *self, size_t target, double *out)
{
    const struct paper *paper = self;
    const size_t order = paper->shape.order, sources = paper->shape.sources;
    const double *lane = tile_at(paper, target / paper->lanes).norms + target % paper->lanes;
    for (size_t lag = 0; lag < order; lag++)
        for (size_t source = 0; source < sources; source++)
            out[lag * sources + source] = lane[(source * order + lag) * paper->lanes];
}

static void learn_tile(void *self, size_t index, size_t worker)
{
    const struct paper *paper = self;
    const struct settings *settings = paper->plan->settings;
    const struct kernel *kernel = paper->plan->mode.kernel;
    const struct fourier_shape *shape = &paper->shape;
    const struct lesson *lesson = paper->lesson;
    const struct fourier_tile tile = tile_at(paper, index);
    const struct fourier_window *window = paper->windows;
    const size_t first = index * paper->lanes;
    const size_t used = min_size(paper->lanes, settings->target_count - first);
    double *dots = paper->dots + worker * FOURIER_ROWS * fourier_row_stride(shape) * paper->lanes;
    double observed[KERNEL_MAX_LANES], predicted[KERNEL_MAX_LANES];
    for (size_t lane = used; lane < paper->lanes; lane++)
        observed[lane] = NAN;

    kernel->fourier_visit(shape, &tile, NULL, window, dots);
    for (size_t row = 0, at = paper->filled; row < lesson->rows; row++) {
        const size_t cell = row * settings->target_count + first;
        memcpy(observed, lesson->observed + cell, used * sizeof(double));
        kernel->fourier_learn(shape, &tile, window, dots, at, observed, paper->step,
                              settings->lambda, predicted);
        memcpy(lesson->predictions + cell, predicted, used * sizeof(double));
        for (size_t lane = 0; lane < used && lesson->norms; lane++)
            norms(paper, first + lane, lesson_norms(lesson, settings, row, first + lane));
        if (++at == shape->rows) {
            kernel->fourier_visit(shape, &tile, window, row + 1 < lesson->rows ? window + 1 : NULL,
                                  dots);
            window++;
            at = 0;
        }
    }
}

/* Makes the unfinished window the first. */
static void advance(struct paper *paper, size_t rows)
{
    const struct fourier_shape *shape = &paper->shape;
    const size_t ended = (paper->filled + rows) / shape->rows;
    paper->filled = (paper->filled + rows) % shape->rows;
    paper->featured = paper->filled ? paper->filled + shape->order - 1 : 0;
    if (paper->filled) {
        struct fourier_window unfinished = paper->windows[ended];
        paper->windows[ended] = paper->windows[0];
        paper->windows[0] = unfinished;
    }
    for (size_t source = 0; source < shape->sources && ended; source++) {
        double *history = paper->history + source * paper->history_size;
        memmove(history, history + ended * shape->rows,
                (shape->order + paper->filled) * sizeof *history);
    }
}

static size_t run(void *self, const struct lesson *lesson)
{
    struct paper *paper = self;
    const size_t features = lesson->rows * paper->shape.sources * paper->shape.features;
    paper->lesson = lesson;
    pool_run(paper->plan->pool, make_features, paper, paper->shape.sources, features);
    pool_run(paper->plan->pool, learn_tile, paper, paper->tile_count,
             features * paper->shape.order * paper->tile_count / 3);
    advance(paper, lesson->rows);
    return lesson->rows;
}

static void transfer(void *self, struct archive *archive)
{
    struct paper *paper = self;
    const struct fourier_shape *shape = &paper->shape;
    const size_t blocks = block_count(paper->plan->settings), lanes = paper->lanes;
    archive_size(archive, &paper->filled, shape->rows - 1);
    for (size_t source = 0; source < shape->sources; source++)
        archive_doubles(archive, paper->history + source * paper->history_size,
                        shape->order + paper->filled);
    for (size_t target = 0; target < paper->plan->settings->target_count; target++) {
        const struct fourier_tile tile = tile_at(paper, target / lanes);
        const size_t lane = target % lanes;
        /* The weights, energies and norms lie in one run. */
        archive_numbers(archive, tile.weights + lane, sizeof(double),
                        blocks * (shape->features + 2), lanes);
        archive_numbers(archive, tile.gains + lane, sizeof(double), paper->filled, lanes);
        for (size_t row = 0; row < paper->filled; row++)
            archive_numbers(archive, tile.shrinks + row * fourier_row_stride(shape) * lanes + lane,
                            sizeof(double), blocks, lanes);
    }
}

const struct estimator paper_estimator = {create, room, run, norms, transfer};
