/* RF-NLTISO as published. kernel/fourier.h explains the windows.
 *
 * A *group* is a few tiles that go through the windows together, as one task.
 *
 * A *crew* is a run of tiles with its own copy of the features. A large model has one, and its
 * threads share the features. In a small one, moving them between processors costs more than making
 * them again, so each thread has a crew. */
#include "model/core/estimator.h"

#include <math.h>
#include <string.h>

enum {
    MAX_WINDOWS = 16,
    MAX_GROUP = 4, /* tiles; more are no faster */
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
    size_t lanes, tile_count, group_size;
    double *tiles;    /* [tile][tile_size] */
    size_t tile_size; /* in doubles */
    double *dots;     /* [worker][group_size][FOURIER_ROWS][fourier_row_stride] vectors */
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

/* Threads that share a crew get two groups each at least, to even out their work. */
static size_t choose_group_size(const struct paper *paper)
{
    const size_t threads = paper->plan->mode.threads;
    const size_t groups = paper->crew_count > 1 || threads == 1 ? paper->crew_count : 2 * threads;
    return min_size(max_size(paper->tile_count / groups, 1), MAX_GROUP);
}

static void create_crews(struct paper *paper)
{
    const struct fourier_shape *shape = &paper->shape;
    struct arena *arena = paper->plan->arena;
    const size_t window_size = shape->sources * shape->features * shape->span;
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
            crew->windows[i].products = arena_take(
                arena, shape->sources * fourier_partners(shape) * shape->span, sizeof(double));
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
    paper->crew_count = choose_crew_count(paper);
    paper->group_size = choose_group_size(paper);
    paper->dots =
        arena_take(plan->arena, plan->mode.threads * paper->group_size * row_block, sizeof(double));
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

/* Takes a tile through the rows from..to - 1 of the crew's part, which lie in one window. Only the
 * last of them gets its norms. */
static void learn_rows(const struct crew *crew, size_t index, const struct fourier_tile *tile,
                       size_t from, size_t to)
{
    const struct paper *paper = crew->paper;
    const struct settings *settings = paper->plan->settings;
    const struct fourier_shape *shape = &paper->shape;
    const struct lesson *part = &crew->part;
    const struct fourier_window *window = &crew->windows[(crew->filled + from) / shape->rows];
    const size_t first = index * paper->lanes;
    const size_t used = min_size(paper->lanes, settings->target_count - first);
    const size_t at = (crew->filled + from) % shape->rows, lanes = paper->lanes;
    double observed[FOURIER_ROWS * KERNEL_PAD] = {0}, predicted[FOURIER_ROWS * KERNEL_PAD];
    for (size_t row = from; row < to; row++)
        for (size_t lane = 0; lane < lanes; lane++)
            observed[(row - from) * lanes + lane] =
                lane < used ? part->observed[row * settings->target_count + first + lane] : NAN;
    paper->plan->mode.kernel->fourier_learn(shape, tile, window, at, at + to - from, observed,
                                            paper->step, settings->lambda, predicted);
    for (size_t row = from; row < to; row++)
        for (size_t lane = 0; lane < used; lane++)
            part->predictions[row * settings->target_count + first + lane] =
                predicted[(row - from) * lanes + lane];
    for (size_t lane = 0; lane < used && part->norms; lane++)
        norms(paper, first + lane, lesson_norms(part, settings, to - 1, first + lane));
}

static void learn_group(void *context, size_t group, size_t worker)
{
    const struct crew *crew = context;
    const struct paper *paper = crew->paper;
    const struct fourier_shape *shape = &paper->shape;
    fourier_visit_fn *visit = paper->plan->mode.kernel->fourier_visit;
    const size_t first = crew->first_tile + group * paper->group_size;
    const size_t count = min_size(paper->group_size, crew->first_tile + crew->tile_count - first);
    const size_t dots_size = FOURIER_ROWS * fourier_row_stride(shape) * paper->lanes;
    struct fourier_tile tiles[MAX_GROUP];
    for (size_t i = 0; i < count; i++) {
        tiles[i] = tile_at(paper, first + i);
        tiles[i].dots = paper->dots + ((crew->worker + worker) * paper->group_size + i) * dots_size;
    }

    const struct fourier_window *window = crew->windows;
    const size_t rows = crew->part.rows;
    visit(shape, tiles, count, NULL, window);
    for (size_t from = 0, end = shape->rows - crew->filled; from < rows;
         from = end, end += shape->rows, window++) {
        const size_t to = min_size(end, rows), together = crew->part.norms ? 1 : to - from;
        for (size_t i = 0; i < count; i++)
            for (size_t row = from; row < to; row += together)
                learn_rows(crew, first + i, &tiles[i], row, row + together);
        if (end <= rows)
            visit(shape, tiles, count, window, end < rows ? window + 1 : NULL);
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
        pool_run(paper->plan->pool, learn_group, crew,
                 divide_up(crew->tile_count, paper->group_size),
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
