/* RF-NLTISO as published. kernel/fourier.h explains the windows.
 *
 * A *crew* is a run of tiles with its own copy of the features. A large model has one, and its
 * threads share the features. In a small one, moving them between processors costs more than making
 * them again, so each thread has a crew. */
#include "model/core/estimator.h"

#include <math.h>
#include <string.h>

enum {
    MAX_WINDOWS = 16,
    MAX_CREWS = 8,
    SMALL_MODEL = 64,          /* targets */
    CREW_WINDOWS = 32,         /* in a lesson for several crews */
    CREW_NANOSECONDS = 500000, /* the least work in such a lesson that pays for them */
};

struct crew {
    const struct paper *paper;
    size_t first_tile, tile_count;
    struct fourier_window windows[MAX_WINDOWS];
    double *history;    /* [source][history_size]: inputs by position, from the first window on */
    size_t filled;      /* rows of the first window that are done */
    size_t featured;    /* positions of the first window that have their features */
    struct lesson part; /* during a run: the rows that its windows cover */
    size_t worker;      /* and the thread that it is on */
};

struct paper {
    const struct plan *plan;
    struct fourier_shape shape;
    double step;
    size_t lanes, tile_count;
    double *tiles;    /* [tile][tile_size] */
    size_t tile_size; /* in doubles */
    double *dots;     /* [worker][FOURIER_ROWS][fourier_row_stride] vectors */
    size_t window_count, history_size, crew_count;
    struct crew *crews[MAX_CREWS];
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

static size_t choose_crew_count(const struct paper *paper)
{
    const struct plan *plan = paper->plan;
    if (plan->mode.row_norms || plan->settings->target_count > SMALL_MODEL ||
        nanoseconds(paper, CREW_WINDOWS * paper->shape.rows) < CREW_NANOSECONDS)
        return 1;
    const size_t tiles_each = divide_up(paper->tile_count, min_size(plan->mode.threads, MAX_CREWS));
    return divide_up(paper->tile_count, tiles_each);
}

static void create_crews(struct paper *paper)
{
    const struct fourier_shape *shape = &paper->shape;
    struct arena *arena = paper->plan->arena;
    const size_t window_size = shape->sources * shape->features * shape->span;
    paper->crew_count = choose_crew_count(paper);
    /* Several windows per visit keep a large tile in the cache, for an eighth more memory. */
    paper->window_count =
        paper->plan->mode.row_norms || paper->crew_count > 1
            ? 1
            : min_size(max_size(paper->tile_count * paper->tile_size / 8 / window_size, 1),
                       MAX_WINDOWS);
    paper->history_size = paper->window_count * shape->rows + shape->span;
    const size_t tiles_each = divide_up(paper->tile_count, paper->crew_count);
    for (size_t index = 0; index < paper->crew_count; index++) {
        struct crew *crew = paper->crews[index] = arena_take(arena, 1, sizeof *crew);
        if (!crew)
            return;
        crew->paper = paper;
        crew->first_tile = index * tiles_each;
        crew->tile_count = min_size(tiles_each, paper->tile_count - crew->first_tile);
        for (size_t i = 0; i < paper->window_count; i++) {
            crew->windows[i].features =
                arena_take(arena, window_size + FOURIER_ROWS, sizeof(double));
            crew->windows[i].products =
                arena_take(arena, shape->sources * FOURIER_PARTNERS * shape->span, sizeof(double));
        }
        crew->history = arena_take(arena, shape->sources * paper->history_size, sizeof(double));
    }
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
    create_crews(paper);
    return paper;
}

static size_t room(const void *self)
{
    const struct paper *paper = self;
    const size_t windows = paper->crew_count > 1 ? CREW_WINDOWS : paper->window_count;
    return windows * paper->shape.rows - paper->crews[0]->filled;
}

static void make_features(void *context, size_t source, size_t worker)
{
    (void)worker;
    const struct crew *crew = context;
    const struct paper *paper = crew->paper;
    const struct fourier_shape *shape = &paper->shape;
    double *history = crew->history + source * paper->history_size;
    for (size_t row = 0; row < crew->part.rows; row++)
        history[shape->order + crew->filled + row] =
            crew->part.inputs[row * shape->sources + source];

    const size_t end = crew->filled + crew->part.rows;
    for (size_t window = 0; window * shape->rows < end; window++) {
        size_t first = window * shape->rows;
        paper->plan->mode.kernel->fourier_features(
            shape, paper->plan->settings->frequencies, history + first, source,
            window ? 0 : crew->featured, min_size(end - first, shape->rows) + shape->order - 1,
            &crew->windows[window]);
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

static void learn_tile(void *context, size_t index, size_t worker)
{
    const struct crew *crew = context;
    const struct paper *paper = crew->paper;
    const struct settings *settings = paper->plan->settings;
    const struct kernel *kernel = paper->plan->mode.kernel;
    const struct fourier_shape *shape = &paper->shape;
    const struct lesson *part = &crew->part;
    const struct fourier_tile tile = tile_at(paper, crew->first_tile + index);
    const struct fourier_window *window = crew->windows;
    const size_t first = (crew->first_tile + index) * paper->lanes;
    const size_t used = min_size(paper->lanes, settings->target_count - first);
    double *dots = paper->dots + (crew->worker + worker) * FOURIER_ROWS *
                                     fourier_row_stride(shape) * paper->lanes;
    double observed[KERNEL_MAX_LANES], predicted[KERNEL_MAX_LANES];
    for (size_t lane = used; lane < paper->lanes; lane++)
        observed[lane] = NAN;

    kernel->fourier_visit(shape, &tile, NULL, window, dots);
    for (size_t row = 0, at = crew->filled; row < part->rows; row++) {
        const size_t cell = row * settings->target_count + first;
        memcpy(observed, part->observed + cell, used * sizeof(double));
        kernel->fourier_learn(shape, &tile, window, dots, at, observed, paper->step,
                              settings->lambda, predicted);
        memcpy(part->predictions + cell, predicted, used * sizeof(double));
        for (size_t lane = 0; lane < used && part->norms; lane++)
            norms(paper, first + lane, lesson_norms(part, settings, row, first + lane));
        if (++at == shape->rows) {
            kernel->fourier_visit(shape, &tile, window, row + 1 < part->rows ? window + 1 : NULL,
                                  dots);
            window++;
            at = 0;
        }
    }
}

/* Makes the unfinished window the first. */
static void advance(struct crew *crew)
{
    const struct fourier_shape *shape = &crew->paper->shape;
    const size_t ended = (crew->filled + crew->part.rows) / shape->rows;
    crew->filled = (crew->filled + crew->part.rows) % shape->rows;
    crew->featured = crew->filled ? crew->filled + shape->order - 1 : 0;
    if (crew->filled) {
        struct fourier_window unfinished = crew->windows[ended];
        crew->windows[ended] = crew->windows[0];
        crew->windows[0] = unfinished;
    }
    for (size_t source = 0; source < shape->sources && ended; source++) {
        double *history = crew->history + source * crew->paper->history_size;
        memmove(history, history + ended * shape->rows,
                (shape->order + crew->filled) * sizeof *history);
    }
}

static void run_crew(void *self, size_t index, size_t worker)
{
    const struct paper *paper = self;
    const struct fourier_shape *shape = &paper->shape;
    const struct lesson *lesson = paper->lesson;
    const size_t targets = paper->plan->settings->target_count;
    const bool shares = paper->crew_count == 1; /* else the threads are taken */
    struct crew *crew = paper->crews[index];
    crew->worker = worker;
    for (size_t done = 0; done < lesson->rows; done += crew->part.rows) {
        const size_t rows =
            min_size(lesson->rows - done, paper->window_count * shape->rows - crew->filled);
        crew->part = (struct lesson){
            rows, lesson->inputs + done * shape->sources, lesson->observed + done * targets,
            NULL, lesson->predictions + done * targets,   .norms = lesson->norms};
        pool_run(paper->plan->pool, make_features, crew, shape->sources,
                 shares ? rows * shape->sources * shape->features : 0);
        pool_run(paper->plan->pool, learn_tile, crew, crew->tile_count,
                 shares ? nanoseconds(paper, rows) : 0);
        advance(crew);
    }
}

static size_t run(void *self, const struct lesson *lesson)
{
    struct paper *paper = self;
    paper->lesson = lesson;
    pool_run(paper->plan->pool, run_crew, paper, paper->crew_count,
             nanoseconds(paper, lesson->rows));
    return lesson->rows;
}

static void transfer(void *self, struct archive *archive)
{
    struct paper *paper = self;
    const struct fourier_shape *shape = &paper->shape;
    const size_t blocks = block_count(paper->plan->settings), lanes = paper->lanes;
    struct crew *crew = paper->crews[0];
    archive_size(archive, &crew->filled, shape->rows - 1);
    for (size_t source = 0; source < shape->sources; source++)
        archive_doubles(archive, crew->history + source * paper->history_size,
                        shape->order + crew->filled);
    for (size_t i = 1; i < paper->crew_count && archive->loading; i++) {
        paper->crews[i]->filled = crew->filled;
        memcpy(paper->crews[i]->history, crew->history,
               shape->sources * paper->history_size * sizeof(double));
    }
    for (size_t target = 0; target < paper->plan->settings->target_count; target++) {
        const struct fourier_tile tile = tile_at(paper, target / lanes);
        const size_t lane = target % lanes;
        /* The weights, energies and norms lie in one run. */
        archive_numbers(archive, tile.weights + lane, sizeof(double),
                        blocks * (shape->features + 2), lanes);
        archive_numbers(archive, tile.gains + lane, sizeof(double), crew->filled, lanes);
        for (size_t row = 0; row < crew->filled; row++)
            archive_numbers(archive, tile.shrinks + row * fourier_row_stride(shape) * lanes + lane,
                            sizeof(double), blocks, lanes);
    }
}

const struct estimator paper_estimator = {create, room, run, norms, transfer, NULL, 0};
