/* RF-NLTISO as published. kernel/fourier.h explains the windows.
 *
 * A *group* is a few tiles that go through a lesson's windows together, as one task. */
#include "model/core/estimator.h"

#include <math.h>
#include <string.h>

enum {
    MAX_WINDOWS = 16,
    MAX_GROUP = 4,          /* tiles; more are no faster */
    SHARED_BYTES = 4 << 20, /* of features in a lesson for threads; more fall out of the cache */
    SHARED_NANOSECONDS = 200000, /* the least work in such a lesson; with less, two gain nothing */
};

struct paper {
    const struct plan *plan;
    struct fourier_shape shape;
    double step;
    size_t lanes, tile_count, group_size;
    double *tiles;    /* [tile][tile_size] */
    size_t tile_size; /* in doubles */
    double *dots;     /* [worker][group_size][FOURIER_ROWS][fourier_row_stride] vectors */
    size_t window_count, history_size;
    struct fourier_window windows[MAX_WINDOWS];
    double *history; /* [source][history_size]: inputs by position, from the first window on */
    size_t filled;   /* rows of the first window that are done */
    size_t featured; /* positions of the first window that have their features */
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

/* Roughly, for pool_run. */
static size_t nanoseconds(const struct paper *paper, size_t rows)
{
    return rows * block_count(paper->plan->settings) * paper->shape.features * paper->tile_count /
           3;
}

/* Threads get two groups each at least, to even out their work. */
static size_t choose_group_size(const struct paper *paper)
{
    const size_t threads = paper->plan->mode.threads, groups = threads == 1 ? 1 : 2 * threads;
    return min_size(max_size(paper->tile_count / groups, 1), MAX_GROUP);
}

/* Several windows in a lesson keep a large tile in the cache, for an eighth more memory. In a small
 * model they make the lesson long enough to pay for waking threads. */
static size_t choose_window_count(const struct paper *paper, size_t window_size)
{
    if (paper->plan->mode.row_norms)
        return 1;
    const bool is_shared =
        paper->plan->mode.threads > 1 &&
        nanoseconds(paper, MAX_WINDOWS * paper->shape.rows) >= SHARED_NANOSECONDS;
    const size_t doubles = max_size(paper->tile_count * paper->tile_size / 8,
                                    is_shared ? SHARED_BYTES / sizeof(double) : 0);
    return min_size(max_size(doubles / window_size, 1), MAX_WINDOWS);
}

static void create_windows(struct paper *paper)
{
    const struct fourier_shape *shape = &paper->shape;
    struct arena *arena = paper->plan->arena;
    const size_t window_size = shape->sources * shape->features * shape->span;
    paper->window_count = choose_window_count(paper, window_size);
    for (size_t i = 0; i < paper->window_count; i++) {
        paper->windows[i].features = arena_take(arena, window_size + FOURIER_ROWS, sizeof(double));
        paper->windows[i].products = arena_take(
            arena, shape->sources * fourier_partners(shape) * shape->span, sizeof(double));
    }
    paper->history_size = paper->window_count * shape->rows + shape->span;
    paper->history = arena_take(arena, shape->sources * paper->history_size, sizeof(double));
}

static void *create(const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    struct paper *paper = arena_take(plan->arena, 1, sizeof *paper);
    if (!paper)
        return NULL;
    const size_t blocks = block_count(settings);
    const struct fourier_shape shape =
        fourier_shape_for(settings->nodes, settings->order, 2 * settings->frequency_count);
    const size_t lanes = plan->mode.kernel->double_lanes;
    const size_t row_block = FOURIER_ROWS * fourier_row_stride(&shape) * lanes;
    paper->plan = plan;
    paper->shape = shape;
    paper->step = settings_paper_step(settings);
    paper->lanes = lanes;
    paper->tile_count = divide_up(settings->target_count, lanes);
    paper->tile_size = (blocks * (shape.features + 2) + FOURIER_ROWS) * lanes + row_block;
    paper->tiles = arena_take(plan->arena, paper->tile_count * paper->tile_size, sizeof(double));
    paper->group_size = choose_group_size(paper);
    paper->dots =
        arena_take(plan->arena, plan->mode.threads * paper->group_size * row_block, sizeof(double));
    create_windows(paper);
    return paper;
}

static size_t room(const void *self)
{
    const struct paper *paper = self;
    return paper->window_count * paper->shape.rows - paper->filled;
}

/* Each lesson in a window passes over all the weights, however few its rows. */
static size_t round_rows(const void *self, size_t rows)
{
    const struct paper *paper = self;
    return round_up(paper->filled + rows, paper->shape.rows) - paper->filled;
}

static void make_features(void *context, size_t source, size_t worker)
{
    (void)worker;
    const struct paper *paper = context;
    const struct fourier_shape *shape = &paper->shape;
    double *history = paper->history + source * paper->history_size;
    for (size_t row = 0; row < paper->lesson->rows; row++)
        history[shape->order + paper->filled + row] =
            paper->lesson->inputs[row * shape->sources + source];

    const size_t end = paper->filled + paper->lesson->rows;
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

/* Takes a tile through the rows from..to - 1 of the lesson, which lie in one window. Only the
 * last of them gets its norms. */
static void learn_rows(const struct paper *paper, size_t index, const struct fourier_tile *tile,
                       size_t from, size_t to)
{
    const struct settings *settings = paper->plan->settings;
    const struct fourier_shape *shape = &paper->shape;
    const struct lesson *lesson = paper->lesson;
    const struct fourier_window *window = &paper->windows[(paper->filled + from) / shape->rows];
    const size_t first = index * paper->lanes;
    const size_t used = min_size(paper->lanes, settings->target_count - first);
    const size_t at = (paper->filled + from) % shape->rows, lanes = paper->lanes;
    double observed[FOURIER_ROWS * KERNEL_PAD] = {0}, predicted[FOURIER_ROWS * KERNEL_PAD];
    for (size_t row = from; row < to; row++)
        for (size_t lane = 0; lane < lanes; lane++)
            observed[(row - from) * lanes + lane] =
                lane < used ? lesson->observed[row * settings->target_count + first + lane] : NAN;
    paper->plan->mode.kernel->fourier_learn(shape, tile, window, at, at + to - from, observed,
                                            paper->step, settings->lambda, predicted);
    for (size_t row = from; row < to; row++)
        for (size_t lane = 0; lane < used; lane++)
            lesson->predictions[row * settings->target_count + first + lane] =
                predicted[(row - from) * lanes + lane];
    for (size_t lane = 0; lane < used && lesson->norms; lane++)
        norms(paper, first + lane, lesson_norms(lesson, settings, to - 1, first + lane));
}

static void learn_group(void *context, size_t group, size_t worker)
{
    const struct paper *paper = context;
    const struct fourier_shape *shape = &paper->shape;
    fourier_visit_fn *visit = paper->plan->mode.kernel->fourier_visit;
    const size_t first = group * paper->group_size;
    const size_t count = min_size(paper->group_size, paper->tile_count - first);
    const size_t dots_size = FOURIER_ROWS * fourier_row_stride(shape) * paper->lanes;
    struct fourier_tile tiles[MAX_GROUP];
    for (size_t i = 0; i < count; i++) {
        tiles[i] = tile_at(paper, first + i);
        tiles[i].dots = paper->dots + (worker * paper->group_size + i) * dots_size;
    }

    const struct fourier_window *window = paper->windows;
    const size_t rows = paper->lesson->rows;
    visit(shape, tiles, count, NULL, window);
    for (size_t from = 0, end = shape->rows - paper->filled; from < rows;
         from = end, end += shape->rows, window++) {
        const size_t to = min_size(end, rows), together = paper->lesson->norms ? 1 : to - from;
        for (size_t i = 0; i < count; i++)
            for (size_t row = from; row < to; row += together)
                learn_rows(paper, first + i, &tiles[i], row, row + together);
        if (end <= rows)
            visit(shape, tiles, count, window, end < rows ? window + 1 : NULL);
    }
}

/* Makes the unfinished window the first. */
static void advance(struct paper *paper)
{
    const struct fourier_shape *shape = &paper->shape;
    const size_t ended = (paper->filled + paper->lesson->rows) / shape->rows;
    paper->filled = (paper->filled + paper->lesson->rows) % shape->rows;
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
    const struct fourier_shape *shape = &paper->shape;
    paper->lesson = lesson;
    pool_run(paper->plan->pool, make_features, paper, shape->sources,
             lesson->rows * shape->sources * shape->features);
    pool_run(paper->plan->pool, learn_group, paper, divide_up(paper->tile_count, paper->group_size),
             nanoseconds(paper, lesson->rows));
    advance(paper);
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

const struct estimator paper_estimator = {create, room, run, norms, transfer, NULL, 0, round_rows};
