/* Level l of a pyramid holds sums over 2^l rows. Matching it at offsets 3 and 4 covers an octave of
 * delays for the work of 2 / 2^l lags. */
#include "model/default/screen/screen.h"

#include <math.h>
#include <string.h>

enum feature { LINE, EVEN, ODD, NARROW_EVEN, NARROW_ODD, STEP, FEATURES };
enum { LAST_OFFSET = 4, GAP = 3 * SERIES_PAD, MOST_LEVELS = 16, DELAYS_AT_ONCE = 12 };

#define RESIDUAL_REACH 4.0F /* standard deviations, at which a residual levels off */
#define SIZE_REACH 2.0F     /* the same for one that is squared */
#define CURVED_SQUARE 7.0   /* of four curves: below it, they are not worth their columns */

/* Minus the logarithms of prior chances: of the first two delays, of a further one beyond 1 /
 * delay, and of one of the screen's fifteen further scales. */
#define NEAR_COST 0.7
#define FAR_COST 2.0
#define FAR_SCALE_COST 3.0

/* The search for a delay counts only so much of its cost, as the taps serve the near delays anyway.
 */
#define SEARCH_COST 0.3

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
    const size_t size = pyramid_size(max_size(most_rows, SHORT_ROWS) + back_of(most_reach));
    *screen = (struct screen){.dictionary = dictionary};
    screen->source = arena_take(arena, FEATURES * size, sizeof(float));
    screen->responses = arena_take(
        arena, max_size(3 * size, MOST_RESPONSES * pyramid_size(SHORT_ROWS)), sizeof(float));
    screen->ones = arena_take(arena, size, sizeof(float));
}

void screen_start(struct screen *screen, struct rows rows, size_t reach)
{
    screen->rows = rows;
    screen->reach = reach;
    screen->levels = levels_within(reach);
    screen->back = back_of(reach);
    screen->response_count = 0;
    for (size_t i = 0; i < screen->back + rows.count + GAP; i++)
        screen->ones[i] = i < screen->back + rows.count ? 1.0F : 0.0F;
}

double delay_cost(size_t delay)
{
    return log((double)delay) + (delay > 2 ? FAR_COST : NEAR_COST);
}

static double dot(const struct screen *screen, const float *a, const float *b, size_t count)
{
    double sum = 0;
    screen->dictionary->kernel->dots((struct series_list){&a, 1}, (struct series_list){&b, 1},
                                     count, NONE, &sum, 0);
    return sum;
}

static void mix(const struct screen *screen, float *out, const float *a, double a_weight,
                const float *b, double b_weight, size_t count)
{
    screen->dictionary->kernel->combine(out, (struct series_list){(const float *[]){a, b}, 2},
                                        (float[]){(float)a_weight, (float)b_weight}, count);
}

static void pad(float *series, size_t count)
{
    memset(series + count, 0, GAP * sizeof *series);
}

/* Writes the next level after this one, and returns it. */
static float *next_level(const struct screen *screen, float *series, size_t length, size_t level)
{
    float *next = series + level_room(length, level);
    screen->dictionary->kernel->halve(next, series, level_length(length, level + 1));
    pad(next, level_length(length, level + 1));
    return next;
}

/* Centred, with a mean square of about 1. */
static void standardize(const struct screen *screen, float *out, const float *series)
{
    const size_t count = screen->rows.count;
    const double mean = dot(screen, series, screen->ones, count) / (double)count;
    const double variance = dot(screen, series, series, count) / (double)count - mean * mean;
    const double scale = variance > 1e-30 ? 1 / sqrt(variance) : 0;
    mix(screen, out, series, scale, screen->ones, -mean * scale, count);
    pad(out, count);
}

/* A level whose sums vary more than white noise's is scaled down, which allows for residuals that
 * come in runs. */
void screen_add(struct screen *screen, const float *residuals, bool of_size)
{
    const struct kernel *kernel = screen->dictionary->kernel;
    const size_t count = screen->rows.count;
    float *series = screen->responses + screen->response_count++ * pyramid_size(count);
    standardize(screen, series, residuals);
    kernel->squash(series, series, of_size ? SIZE_REACH : RESIDUAL_REACH, count);
    if (of_size)
        kernel->times(series, series, series, count);
    standardize(screen, series, series);
    for (size_t level = 0; level < screen->levels; level++) {
        const size_t length = level_length(count, level);
        float *next = next_level(screen, series, count, level);
        const double variance = dot(screen, series, series, length) / (double)length;
        mix(screen, series, series, 1 / sqrt(larger(variance, ldexp(1, (int)level))), series, 0,
            length);
        series = next;
    }
}

/* Writes the first level of the source's features. The line and the curves are orthogonal. */
static void load_source(const struct screen *screen, struct scaling source, float **features)
{
    const struct dictionary *dictionary = screen->dictionary;
    const size_t length = screen->back + screen->rows.count;
    for (size_t i = 0; i < FEATURES; i++)
        features[i] = screen->source + i * pyramid_size(length);
    history_load(dictionary->history, dictionary->kernel, &source, screen->rows.first, screen->back,
                 SIZE_MAX, length, features[LINE]);
    dictionary->kernel->bumps(features[EVEN], features[ODD], features[LINE], length);
    dictionary->kernel->times(features[NARROW_EVEN], features[EVEN], features[EVEN], length);
    dictionary->kernel->times(features[NARROW_ODD], features[EVEN], features[ODD], length);
    features[STEP][0] = 0;
    mix(screen, features[STEP] + 1, features[LINE] + 1, 1, features[LINE], -1, length - 1);
    for (size_t i = 0; i < FEATURES; i++)
        pad(features[i], length);
    const float *given[] = {screen->ones,  features[LINE],        features[EVEN],
                            features[ODD], features[NARROW_EVEN], features[NARROW_ODD]};
    double squares[COUNT_OF(given)] = {(double)length};
    for (size_t i = 1; i < COUNT_OF(given); i++) {
        double sums[COUNT_OF(given)];
        float weights[COUNT_OF(given)];
        dictionary->kernel->dots((struct series_list){given, i + 1},
                                 (struct series_list){given + i, 1}, length, NONE, sums, 1);
        squares[i] = sums[i];
        for (size_t j = 0; j < i; j++) {
            weights[j] = (float)(-sums[j] / squares[j]);
            squares[i] -= sums[j] * sums[j] / squares[j];
        }
        weights[i] = 1;
        /* A switch has no curves, and what is left of them is rounding. */
        if (!(squares[i] > 1e-5 * sums[i])) {
            memset(weights, 0, sizeof weights);
            squares[i] = 1;
        }
        dictionary->kernel->combine(features[i - 1], (struct series_list){given, i + 1}, weights,
                                    length);
    }
}

/* Near the chi-square's tail: half the square, less about 1 for each further feature. */
static double shape_surprise(const double *squares)
{
    const double smooth = squares[LINE] + squares[EVEN] + squares[ODD];
    return larger(
        larger(squares[LINE], squares[STEP]) / 2,
        larger(smooth / 2 - 2, (smooth + squares[NARROW_EVEN] + squares[NARROW_ODD]) / 2 - 4));
}

static void match_level(const struct screen *screen, float *const *features, size_t level,
                        const float *const *responses, struct match *matches)
{
    const size_t length = level_length(screen->rows.count, level), back = screen->back >> level;
    const size_t first = level ? LAST_OFFSET - 1 : 1, offsets = LAST_OFFSET + 1 - first;
    const float *past[LAST_OFFSET * FEATURES + 1];
    double sums[MOST_RESPONSES][COUNT_OF(past)], scales[FEATURES];
    for (size_t i = 0; i < offsets * FEATURES; i++)
        past[i] = features[i % FEATURES] + back - first - i / FEATURES;
    past[offsets * FEATURES] = features[STEP] + back;
    for (size_t i = 0; i < FEATURES; i++) {
        const float *oldest = features[i] + back - LAST_OFFSET;
        scales[i] = 1 / (dot(screen, oldest, oldest, length + LAST_OFFSET) + 1e-30);
    }
    screen->dictionary->kernel->dots((struct series_list){responses, screen->response_count},
                                     (struct series_list){past, offsets * FEATURES + !level},
                                     length, NONE, sums[0], COUNT_OF(past));
    for (size_t offset = 0; offset < offsets; offset++) {
        const size_t delay = (first + offset) << level;
        const double cost = delay > 2 ? FAR_SCALE_COST : NEAR_COST * (double)delay;
        for (size_t i = 0; i < screen->response_count; i++) {
            double squares[FEATURES];
            for (size_t k = 0; k < FEATURES; k++)
                squares[k] = pow(sums[i][offset * FEATURES + k], 2) * scales[k];
            const double surprise = shape_surprise(squares) - cost;
            if (surprise > matches[i].surprise)
                matches[i] =
                    (struct match){surprise, min_size(delay, screen->reach), matches[i].same_row};
        }
    }
    for (size_t i = 0; i < screen->response_count && !level; i++)
        matches[i].same_row = pow(sums[i][offsets * FEATURES], 2) * scales[STEP];
}

void screen_match(struct screen *screen, struct scaling source, struct match *matches)
{
    const size_t count = screen->rows.count;
    const float *responses[MOST_RESPONSES];
    float *features[FEATURES];
    load_source(screen, source, features);
    for (size_t i = 0; i < screen->response_count; i++) {
        responses[i] = screen->responses + i * pyramid_size(count);
        matches[i] = (struct match){-INFINITY, 1, 0};
    }
    for (size_t level = 0; level < screen->levels; level++) {
        match_level(screen, features, level, responses, matches);
        for (size_t i = 0; i < screen->response_count; i++)
            responses[i] += level_room(count, level);
        for (size_t i = 0; i < FEATURES; i++)
            features[i] = next_level(screen, features[i], screen->back + count, level);
    }
}

/* Writes the sums of products of a series, which has zeros before it as far back as the source
 * goes, with the source at DELAYS_AT_ONCE delays. Shifting both covers them with one patch of
 * products. */
static void correlate(const struct screen *screen, const float *series, const float *source,
                      size_t first, double *sums)
{
    enum { FINE = 3, COARSE = DELAYS_AT_ONCE / FINE };
    const float *left[COARSE], *right[FINE];
    for (size_t i = 0; i < COARSE; i++)
        left[i] = series - screen->back + first + FINE - 1 + i * FINE;
    for (size_t j = 0; j < FINE; j++)
        right[j] = source + FINE - 1 - j;
    screen->dictionary->kernel->dots((struct series_list){left, COARSE},
                                     (struct series_list){right, FINE},
                                     screen->back + screen->rows.count, NONE, sums, FINE);
}

struct delay screen_delay(struct screen *screen, struct scaling source, const float *residuals,
                          size_t hint)
{
    const struct dictionary *dictionary = screen->dictionary;
    const size_t count = screen->rows.count, length = screen->back + count;
    float *features[FEATURES], *response = screen->responses + screen->back;
    screen->response_count = 0;
    memset(screen->responses, 0, (length + screen->reach + GAP) * sizeof *response);
    standardize(screen, response, residuals);
    dictionary->kernel->squash(response, response, RESIDUAL_REACH, count);
    standardize(screen, response, response);
    load_source(screen, source, features);
    double norms[STEP], most = -INFINITY;
    for (size_t k = 0; k < STEP; k++)
        norms[k] =
            dot(screen, features[k], features[k], length) * (double)count / (double)length + 1e-30;
    struct delay best = {1, false};
    for (size_t first = 1; first <= screen->reach; first += DELAYS_AT_ONCE) {
        const bool tries_curves =
            first == 1 || (3 * (first + DELAYS_AT_ONCE) > 2 * hint && 2 * first < 3 * hint);
        double sums[STEP][DELAYS_AT_ONCE] = {{0}};
        for (size_t k = 0; k < (tries_curves ? STEP : EVEN); k++)
            correlate(screen, response, features[k], first, sums[k]);
        for (size_t i = 0; i < DELAYS_AT_ONCE && first + i <= screen->reach; i++) {
            double squares[FEATURES] = {0}, curved = 0;
            for (size_t k = EVEN; k < STEP; k++)
                curved += squares[k] = pow(sums[k][i], 2) / norms[k];
            squares[LINE] = pow(sums[LINE][i], 2) / norms[LINE];
            const double surprise = shape_surprise(squares) - SEARCH_COST * delay_cost(first + i);
            if (surprise > most) {
                most = surprise;
                best = (struct delay){first + i, !tries_curves || curved > CURVED_SQUARE};
            }
        }
    }
    return best;
}
