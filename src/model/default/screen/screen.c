/* Level l of a pyramid holds sums over 2^l rows. Matching it at offsets 3 and 4 covers an octave of
 * delays for the work of 2 / 2^l lags. */
#include "model/default/screen/screen.h"

#include <math.h>
#include <string.h>

enum {
    LAST_OFFSET = 4,
    MOST_LEVELS = 16,
    LONG_RESPONSES = 6, /* over the most rows */
};

/* Minus the logarithms of prior chances: of the first two delays, of a further one beyond 1 /
 * delay, and of one of the screen's fifteen further scales. */
#define NEAR_COST 0.7
#define FAR_COST 2.0
#define FAR_SCALE_COST 3.0

static size_t levels_within(size_t reach)
{
    size_t levels = 1;
    while ((size_t)LAST_OFFSET << (levels - 1) < reach)
        levels++;
    return levels;
}

static size_t back_of(size_t reach)
{
    return (size_t)LAST_OFFSET << (levels_within(reach) - 1);
}

static size_t pyramid_size(size_t length)
{
    return 2 * round_up(length, SERIES_PAD) + MOST_LEVELS * (GAP + SERIES_PAD) + SERIES_PAD;
}

static size_t level_length(size_t length, size_t level)
{
    return divide_up(length, (size_t)1 << level);
}

static size_t level_room(size_t length, size_t level)
{
    return round_up(level_length(length, level), SERIES_PAD) + GAP;
}

void screen_create(struct screen *screen, const struct dictionary *dictionary, struct arena *arena,
                   size_t most_rows, size_t most_reach)
{
    const size_t length = max_size(most_rows, SHORT_ROWS) + back_of(most_reach);
    source_create(&screen->source, dictionary, arena, pyramid_size(length));
    screen->room = max_size(LONG_RESPONSES * pyramid_size(most_rows),
                            MOST_RESPONSES * pyramid_size(SHORT_ROWS));
    screen->responses = arena_take(arena, screen->room, sizeof(float));
    screen->shifted = arena_take(arena, length + most_reach + 2 * GAP, sizeof(float));
}

size_t screen_room(const struct screen *screen, size_t rows)
{
    return min_size(screen->room / pyramid_size(rows), MOST_RESPONSES);
}

void screen_start(struct screen *screen, struct rows rows, size_t reach)
{
    screen->reach = reach;
    screen->levels = levels_within(reach);
    screen->response_count = 0;
    source_set_rows(&screen->source, rows, back_of(reach));
}

double delay_cost(size_t delay)
{
    return log((double)delay) + (delay > 2 ? FAR_COST : NEAR_COST);
}

/* Writes the next level after this one, and returns it. */
static float *next_level(const struct screen *screen, float *series, size_t length, size_t level)
{
    float *next = series + level_room(length, level);
    screen->source.dictionary->kernel->halve(next, series, level_length(length, level + 1));
    memset(next + level_length(length, level + 1), 0, 2 * SERIES_PAD * sizeof *next);
    return next;
}

const float *screen_response(const struct screen *screen, size_t number)
{
    return screen->responses + number * pyramid_size(screen->source.rows.count);
}

/* A level whose sums vary more than white noise's is scaled down, which allows for residuals that
 * come in runs. */
size_t screen_add(struct screen *screen, const float *residuals, bool of_size)
{
    const struct kernel *kernel = screen->source.dictionary->kernel;
    const size_t count = screen->source.rows.count;
    float *series = screen->responses + screen->response_count * pyramid_size(count);
    source_response(&screen->source, residuals, count, of_size, series);
    for (size_t level = 0; level < screen->levels; level++) {
        const size_t length = level_length(count, level);
        float *next = next_level(screen, series, count, level);
        const double variance = kernel->inner(series, series, length) / (double)length;
        const float scale = (float)(1 / sqrt(larger(variance, (double)((size_t)1 << level))));
        kernel->combine(series, (struct series_list){(const float *[]){series}, 1}, &scale, length);
        series = next;
    }
    return screen->response_count++;
}

static void match_level(const struct screen *screen, float *const *features, size_t level,
                        struct series_list responses, struct match *matches)
{
    const struct source *source = &screen->source;
    const struct kernel *kernel = source->dictionary->kernel;
    const size_t length = level_length(source->rows.count, level), back = source->back >> level;
    const size_t first = level ? LAST_OFFSET - 1 : 1, offsets = LAST_OFFSET + 1 - first,
                 width = offsets * FEATURES + !level;
    const float *past[LAST_OFFSET * FEATURES + 1];
    double sums[MOST_RESPONSES * COUNT_OF(past)], scales[FEATURES];
    for (size_t i = 0; i < offsets * FEATURES; i++)
        past[i] = features[i % FEATURES] + back - first - i / FEATURES;
    past[offsets * FEATURES] = features[STEP] + back;
    for (size_t i = 0; i < FEATURES; i++) {
        const float *oldest = features[i] + back - LAST_OFFSET;
        scales[i] = 1 / (kernel->inner(oldest, oldest, length + LAST_OFFSET) + 1e-30);
    }
    kernel->dots(responses, (struct series_list){past, width}, length, NONE, sums, width);
    for (size_t offset = 0; offset < offsets; offset++) {
        const size_t delay = (first + offset) << level;
        const double cost = delay > 2 ? FAR_SCALE_COST : NEAR_COST * (double)delay;
        for (size_t i = 0; i < responses.count; i++) {
            const double *own = sums + i * width + offset * FEATURES;
            double squares[FEATURES];
            for (size_t k = 0; k < FEATURES; k++)
                squares[k] = own[k] * own[k] * scales[k];
            const double surprise = shape_surprise(squares) - cost;
            if (surprise > matches[i].surprise)
                matches[i] =
                    (struct match){surprise, min_size(delay, screen->reach), matches[i].same_row};
        }
    }
    for (size_t i = 0; i < responses.count && !level; i++)
        matches[i].same_row = pow(sums[i * width + width - 1], 2) * scales[STEP];
}

void screen_match(struct screen *screen, struct scaling source, const size_t *numbers, size_t count,
                  struct match *matches)
{
    const size_t rows = screen->source.rows.count;
    const float *responses[MOST_RESPONSES];
    float *features[FEATURES];
    source_load(&screen->source, source);
    memcpy((void *)features, (void *)screen->source.features, sizeof features);
    for (size_t i = 0; i < count; i++) {
        responses[i] = screen_response(screen, numbers ? numbers[i] : i);
        matches[i] = (struct match){-INFINITY, 1, 0};
    }
    for (size_t level = 0;; level++) {
        match_level(screen, features, level, (struct series_list){responses, count}, matches);
        if (level + 1 == screen->levels)
            return;
        for (size_t i = 0; i < count; i++)
            responses[i] += level_room(rows, level);
        for (size_t i = 0; i < FEATURES; i++)
            features[i] = next_level(screen, features[i], screen->source.back + rows, level);
    }
}
