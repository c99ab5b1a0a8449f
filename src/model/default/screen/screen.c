/* Level l of a pyramid holds sums over 2^l rows. Matching it at offsets 3 and 4 covers an octave of
 * delays for the work of 2 / 2^l lags. */
#include "model/default/screen/screen.h"

#include <math.h>
#include <string.h>

enum {
    LAST_OFFSET = 4,
    LONG_RESPONSES = 12,    /* over the most rows, at least, */
    NODES_PER_RESPONSE = 2, /* and more in a large model, whose sources are loaded for each group */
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
    source_create(&screen->source, dictionary, arena, length + most_reach + 2 * GAP);
    const size_t responses = max_size(
        min_size(dictionary->history->nodes / NODES_PER_RESPONSE, MOST_RESPONSES), LONG_RESPONSES);
    screen->room =
        max_size(responses * pyramid_size(most_rows), MOST_RESPONSES * pyramid_size(SHORT_ROWS));
    screen->responses = arena_take(arena, screen->room, sizeof(int16_t));
    for (size_t i = 0; i < FEATURES; i++)
        screen->past[i] = arena_take(arena, pyramid_size(length), sizeof(int16_t));
    screen->shifted = arena_take(arena, length + most_reach + 2 * GAP, sizeof(int16_t));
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

/* Turns a series into its next level. */
static void halve(const struct screen *screen, float *series, size_t length, size_t level)
{
    screen->source.dictionary->kernel->halve(series, series, level_length(length, level + 1));
    memset(series + level_length(length, level + 1), 0, 2 * SERIES_PAD * sizeof *series);
}

static int16_t *response_at(const struct screen *screen, size_t number)
{
    return screen->responses + number * pyramid_size(screen->source.rows.count);
}

void screen_response(const struct screen *screen, size_t number, float *series)
{
    const int16_t *response = response_at(screen, number);
    const float unit = (float)screen->units[0][number];
    for (size_t i = 0; i < round_up(screen->source.rows.count, SERIES_PAD); i++)
        series[i] = unit * (float)response[i];
}

/* A level whose sums vary more than white noise's is scaled down, which allows for residuals that
 * come in runs. */
size_t screen_add(struct screen *screen, const float *residuals, bool of_size)
{
    const struct kernel *kernel = screen->source.dictionary->kernel;
    const size_t count = screen->source.rows.count, number = screen->response_count++;
    float *series = screen->source.features[0];
    int16_t *out = response_at(screen, number);
    source_response(&screen->source, residuals, count, of_size, series);
    for (size_t level = 0; level < screen->levels; level++) {
        const size_t length = level_length(count, level);
        const struct quantized fixed = kernel->quantize(out, series, NULL, length);
        screen->units[level][number] =
            fixed.unit / sqrt(larger(fixed.squares / (double)length, (double)((size_t)1 << level)));
        halve(screen, series, count, level);
        out += level_room(count, level);
    }
    return number;
}

/* Each level begins LAST_OFFSET of its values before the first row. */
void screen_load(struct screen *screen, struct scaling source)
{
    const struct kernel *kernel = screen->source.dictionary->kernel;
    const size_t rows = screen->source.rows.count, back = screen->source.back;
    source_load(&screen->source, source);
    for (size_t i = 0; i < FEATURES; i++) {
        float *series = screen->source.features[i];
        int16_t *out = screen->past[i];
        for (size_t level = 0; level < screen->levels; level++) {
            const struct quantized fixed =
                kernel->quantize(out, series + (back >> level) - LAST_OFFSET, NULL,
                                 level_length(rows, level) + LAST_OFFSET);
            screen->past_units[level][i] = fixed.unit / sqrt(fixed.squares + 1e-30);
            if (level + 1 < screen->levels)
                halve(screen, series, back + rows, level);
            out += level_room(rows, level);
        }
    }
}

/* The level begins at `start` in each pyramid. */
static void match_level(const struct screen *screen, size_t level, size_t start,
                        struct fixed_list responses, struct match *matches)
{
    const size_t first = level ? LAST_OFFSET - 1 : 1, offsets = LAST_OFFSET + 1 - first,
                 count = responses.count;
    const int16_t *past[LAST_OFFSET * FEATURES];
    double sums[COUNT_OF(past) * MOST_RESPONSES], units[COUNT_OF(past)];
    for (size_t offset = 0; offset < offsets; offset++) {
        for (size_t k = 0; k < FEATURES; k++) {
            past[offset * FEATURES + k] = screen->past[k] + start + LAST_OFFSET - first - offset;
            units[offset * FEATURES + k] = screen->past_units[level][k];
        }
    }
    memset(sums, 0, offsets * FEATURES * count * sizeof *sums);
    screen->source.dictionary->kernel->fixed_dots(
        (struct fixed_list){past, units, offsets * FEATURES}, responses,
        level_length(screen->source.rows.count, level), NONE, sums, count);
    for (size_t offset = 0; offset < offsets; offset++) {
        const size_t delay = (first + offset) << level;
        const double cost = delay > 2 ? FAR_SCALE_COST : NEAR_COST * (double)delay;
        for (size_t i = 0; i < count; i++) {
            const double surprise =
                shape_surprise(sums + offset * FEATURES * count + i, count) - cost;
            if (surprise > matches[i].surprise)
                matches[i] = (struct match){surprise, min_size(delay, screen->reach)};
        }
    }
}

void screen_match(const struct screen *screen, const size_t *numbers, size_t count,
                  struct match *matches)
{
    const int16_t *responses[MOST_RESPONSES];
    double units[MOST_RESPONSES];
    for (size_t i = 0; i < count; i++)
        matches[i] = (struct match){-INFINITY, 1};
    for (size_t level = 0, start = 0; level < screen->levels; level++) {
        for (size_t i = 0; i < count; i++) {
            responses[i] = response_at(screen, numbers ? numbers[i] : i) + start;
            units[i] = screen->units[level][numbers ? numbers[i] : i];
        }
        match_level(screen, level, start, (struct fixed_list){responses, units, count}, matches);
        start += level_room(screen->source.rows.count, level);
    }
}

double screen_same_row(const struct screen *screen, size_t number)
{
    const int16_t *step = screen->past[STEP] + LAST_OFFSET, *response = response_at(screen, number);
    double sum = 0;
    screen->source.dictionary->kernel->fixed_dots(
        (struct fixed_list){&step, &screen->past_units[0][STEP], 1},
        (struct fixed_list){&response, &screen->units[0][number], 1}, screen->source.rows.count,
        NONE, &sum, 1);
    return sum * sum;
}
