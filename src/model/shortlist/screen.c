/* On each level a source's series starts NEAR_DELAYS sums before the rows. The residual has that
 * many zeros on both sides, so a delay is a shift of the residual, and the source stays aligned. */
#include "model/shortlist/screen.h"

#include "model/shortlist/term.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { COLUMNS = SCREEN_SOURCES * SCREEN_FEATURES };

#define LEAST_VARIANCE 1e-4 /* of a feature beside the earlier ones, over its mean square */

static size_t levels_for(size_t reach)
{
    size_t levels = 1;
    while (levels < MOST_LEVELS && (size_t)NEAR_DELAYS << (levels - 1) < reach)
        levels++;
    return levels;
}

/* A level holds all that the levels above it need. */
static size_t lead_in(const struct pyramid *pyramid, size_t level)
{
    return (size_t)NEAR_DELAYS << (pyramid->levels - 1 - level);
}

static size_t first_delay(size_t level, size_t shift)
{
    return (shift << level) - ((size_t)1 << level) / 2;
}

void pyramid_plan(struct pyramid *pyramid, struct span_of_rows rows, size_t reach, size_t order)
{
    pyramid->rows = rows;
    pyramid->reach = reach;
    pyramid->near_lags = min_size(min_size(order, reach), NEAR_DELAYS);
    pyramid->levels = levels_for(reach);
    pyramid->at[0] = 0;
    for (size_t level = 0; level < pyramid->levels; level++) {
        const size_t width = (size_t)1 << level;
        pyramid->counts[level] = divide_up(rows.count, width);
        pyramid->at[level + 1] =
            pyramid->at[level] +
            round_up(lead_in(pyramid, level) + pyramid->counts[level], SERIES_PAD) + 5 * SERIES_PAD;
        for (size_t shift = first_shift(level); shift <= NEAR_DELAYS; shift++) {
            const size_t first = first_delay(level, shift);
            pyramid->costs[level][shift] =
                first <= reach ? (float)tap_cost(first, width, order) : INFINITY;
        }
    }
}

size_t pyramid_size(size_t rows, size_t reach)
{
    struct pyramid pyramid;
    pyramid_plan(&pyramid, (struct span_of_rows){0, rows}, reach, 1);
    return pyramid.at[pyramid.levels] + SERIES_PAD;
}

float *level_at(const struct pyramid *pyramid, float *values, size_t level)
{
    const size_t lead = lead_in(pyramid, level);
    return values + pyramid->at[level] + round_up(lead, SERIES_PAD) + NEAR_DELAYS;
}

static void clear_tail(float *end)
{
    memset(end, 0, 2 * SERIES_PAD * sizeof *end);
}

static double sum_of(const float *series, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += series[i];
    return sum;
}

void residuals_prepare(struct residuals *residuals, const struct pyramid *pyramid,
                       const struct kernel *kernel, const float *series, bool sizes)
{
    const size_t rows = pyramid->rows.count;
    float *values = level_at(pyramid, residuals->values, 0);
    /* A row that does not count is zero, and stays so. */
    double sum = 0, count = 0;
    for (size_t row = 0; row < rows; row++) {
        values[row] = sizes ? fabsf(series[row]) : series[row];
        sum += values[row];
        count += series[row] != 0;
    }
    const float mean = count > 0 ? (float)(sum / count) : 0;
    for (size_t row = 0; row < rows; row++)
        values[row] -= series[row] != 0 ? mean : 0;
    for (size_t level = 0; level < pyramid->levels; level++) {
        float *here = level_at(pyramid, residuals->values, level);
        if (level)
            kernel->halve(here, values, pyramid->counts[level]);
        values = here;
        memset(here - NEAR_DELAYS, 0, NEAR_DELAYS * sizeof *here);
        clear_tail(here + pyramid->counts[level]);
        const struct series_list list = {(const float *const *)&here, 1};
        double squares = 0;
        kernel->dots(list, list, pyramid->counts[level], NONE, &squares, 0);
        residuals->precisions[level] =
            squares > 1e-30 ? (float)((double)pyramid->counts[level] / squares) : 0;
    }
}

void sources_create(struct sources *sources, const struct plan *plan, size_t size)
{
    for (size_t i = 0; i < COLUMNS; i++)
        sources->values[i] = arena_take(plan->arena, size, sizeof(float));
}

static double inverse_root(double variance, double squares)
{
    return variance > LEAST_VARIANCE * squares && variance > 1e-20 ? 1 / sqrt(variance) : 0;
}

/* Cholesky's method on the features' sums of products about their means. */
static struct whitening whiten(const struct kernel *kernel, const float *const *features,
                               const double *sums, size_t count)
{
    const float *left[] = {features[0], features[1], features[2], features[0] + 1};
    double raw[4][SCREEN_FEATURES], sum[SCREEN_FEATURES][SCREEN_FEATURES];
    kernel->dots((struct series_list){left, 4}, (struct series_list){features, SCREEN_FEATURES},
                 count, NONE, raw[0], SCREEN_FEATURES);
    for (size_t i = 0; i < SCREEN_FEATURES; i++)
        for (size_t j = 0; j < SCREEN_FEATURES; j++)
            sum[i][j] = raw[i][j] - sums[i] * sums[j] / (double)count;
    const double line = inverse_root(sum[0][0], raw[0][0]);
    const double even_by_line = sum[1][0] * line, odd_by_line = sum[2][0] * line;
    const double even = inverse_root(sum[1][1] - even_by_line * even_by_line, raw[1][1]);
    const double odd_by_even = (sum[2][1] - odd_by_line * even_by_line) * even;
    const double odd =
        inverse_root(sum[2][2] - odd_by_line * odd_by_line - odd_by_even * odd_by_even, raw[2][2]);
    const double first = features[0][0], last = features[0][count - 1];
    const double steps = 2 * (raw[0][0] - raw[3][0]) - first * first - last * last;
    return (struct whitening){(float)line,
                              (float)even,
                              (float)even_by_line,
                              (float)odd,
                              (float)odd_by_line,
                              (float)odd_by_even,
                              (float)inverse_root(larger(steps, 2 * LEAST_VARIANCE * raw[0][0]), 0),
                              (float)clamp(1 - steps * line * line / 2, -1, 1)};
}

static void prepare_source(float *const *values, struct whitening *whitenings,
                           const struct pyramid *pyramid, const struct history *history,
                           const struct kernel *kernel, const struct gauge *gauge)
{
    float *features[SCREEN_FEATURES];
    double sums[SCREEN_FEATURES];
    assert(pyramid->levels > 0);
    for (size_t level = 0; level < pyramid->levels; level++) {
        const size_t lead = lead_in(pyramid, level), count = pyramid->counts[level];
        for (size_t i = 0; i < SCREEN_FEATURES; i++) {
            float *here = level_at(pyramid, values[i], level);
            if (level)
                kernel->halve(here - lead, features[i] - 2 * lead, lead + count);
            features[i] = here;
        }
        if (!level) {
            history_load(history, kernel, gauge, pyramid->rows.first, lead, lead, lead + count,
                         features[0] - lead);
            kernel->bumps(features[1] - lead, features[2] - lead, features[0] - lead, lead + count);
        }
        for (size_t i = 0; i < SCREEN_FEATURES; i++)
            clear_tail(features[i] + count);
    }
    /* The sums are the same on every level, and the top one is the shortest. */
    for (size_t i = 0; i < SCREEN_FEATURES; i++)
        sums[i] = sum_of(features[i], pyramid->counts[pyramid->levels - 1]);
    /* The sums before the rows count too. A long delay meets them, and on a short level they can be
     * quite unlike the rest. */
    for (size_t level = 0; level < pyramid->levels; level++) {
        double all[SCREEN_FEATURES];
        for (size_t i = 0; i < SCREEN_FEATURES; i++) {
            features[i] = level_at(pyramid, values[i], level) - NEAR_DELAYS;
            all[i] = sums[i] + sum_of(features[i], NEAR_DELAYS);
        }
        whitenings[level] = whiten(kernel, (const float *const *)features, all,
                                   NEAR_DELAYS + pyramid->counts[level]);
    }
}

void sources_prepare(struct sources *sources, const struct pyramid *pyramid,
                     const struct history *history, const struct kernel *kernel,
                     const struct gauge *gauges, size_t count)
{
    sources->count = count;
    for (size_t i = 0; i < count; i++)
        prepare_source(sources->values + i * SCREEN_FEATURES, sources->whitenings[i], pyramid,
                       history, kernel, &gauges[i]);
}

/* Writes sums[shift - first][column] for the shifts first..last, and for `features` of each
 * source's features from the one numbered `feature`. */
static void correlate(const struct pyramid *pyramid, const struct kernel *kernel,
                      const struct residuals *residuals, const struct sources *sources,
                      size_t level, size_t first, size_t last, size_t feature, size_t features,
                      double (*sums)[COLUMNS])
{
    const float *left[NEAR_DELAYS], *right[COLUMNS];
    for (size_t shift = first; shift <= last; shift++)
        left[shift - first] = level_at(pyramid, residuals->values, level) - NEAR_DELAYS + shift;
    for (size_t source = 0, at = 0; source < sources->count; source++)
        for (size_t i = feature; i < feature + features; i++)
            right[at++] = level_at(pyramid, sources->values[source * SCREEN_FEATURES + i], level) -
                          NEAR_DELAYS;
    kernel->dots((struct series_list){left, last + 1 - first},
                 (struct series_list){right, sources->count * features},
                 NEAR_DELAYS + pyramid->counts[level], NONE, sums[0], COLUMNS);
}

static inline void offer(struct lead *lead, const struct pyramid *pyramid, size_t level,
                         size_t shift, float surprise, bool curved)
{
    surprise -= pyramid->costs[level][shift];
    if (!(surprise > lead->surprise))
        return;
    const size_t width = (size_t)1 << level;
    const size_t first = min_size(first_delay(level, shift), pyramid->reach + 1 - width);
    *lead = (struct lead){surprise, (uint16_t)first, (uint16_t)width, curved, lead->near};
}

static void start_leads(struct lead *leads, size_t count)
{
    for (size_t i = 0; i < count; i++)
        leads[i] = (struct lead){NO_LEAD, 1, 1, false, 0};
}

/* `sums` are a source's at the delay 1. */
static float near_square(const struct whitening *by, const double *sums, size_t lags)
{
    const float fresh = larger_float(1 - by->carry * by->carry, (float)LEAST_VARIANCE);
    float last = (float)sums[0] * by->line, square = last * last;
    for (size_t lag = 1; lag < lags; lag++) {
        const float before = (float)sums[lag * COLUMNS] * by->line;
        square += (before - by->carry * last) * (before - by->carry * last) / fresh;
        last = before;
    }
    return square;
}

void screen_match(const struct pyramid *pyramid, const struct kernel *kernel,
                  const struct residuals *residuals, const struct sources *sources,
                  struct lead *leads)
{
    start_leads(leads, sources->count);
    for (size_t level = 0; level < pyramid->levels; level++) {
        const size_t first = first_shift(level);
        const float precision = residuals->precisions[level];
        double sums[NEAR_DELAYS][COLUMNS];
        correlate(pyramid, kernel, residuals, sources, level, first, NEAR_DELAYS, 0,
                  SCREEN_FEATURES, sums);
        for (size_t source = 0; source < sources->count; source++) {
            const struct whitening *by = &sources->whitenings[source][level];
            if (!level)
                leads[source].near = precision * near_square(by, sums[0] + source * SCREEN_FEATURES,
                                                             pyramid->near_lags);
            for (size_t shift = first; shift <= NEAR_DELAYS; shift++) {
                const double *sum = sums[shift - first] + source * SCREEN_FEATURES;
                const float line = (float)sum[0] * by->line;
                const float even = ((float)sum[1] - by->even_by_line * line) * by->even;
                const float odd =
                    ((float)sum[2] - by->odd_by_line * line - by->odd_by_even * even) * by->odd;
                /* A slow source hides behind the target's own past, but its steps do not. */
                const float step =
                    shift < NEAR_DELAYS ? (float)(sum[0] - sum[COLUMNS]) * by->step : 0;
                const float straight =
                    larger_float(LINE_SLOPE * precision * line * line + LINE_OFFSET,
                                 LINE_SLOPE * precision * step * step + STEP_OFFSET);
                const float bent =
                    CURVE_SLOPE * precision * (line * line + even * even + odd * odd) +
                    CURVE_OFFSET;
                offer(&leads[source], pyramid, level, shift, larger_float(straight, bent),
                      bent > straight);
            }
        }
    }
}

void screen_match_sizes(const struct pyramid *pyramid, const struct kernel *kernel,
                        const struct residuals *sizes, const struct sources *sources,
                        struct lead *leads)
{
    start_leads(leads, sources->count);
    for (size_t level = 0; level < pyramid->levels; level++) {
        const size_t first = first_shift(level);
        double sums[NEAR_DELAYS][COLUMNS];
        correlate(pyramid, kernel, sizes, sources, level, first, NEAR_DELAYS, 1, 1, sums);
        for (size_t source = 0; source < sources->count; source++) {
            for (size_t shift = first; shift <= NEAR_DELAYS; shift++) {
                const float match = smaller_float((float)sums[shift - first][source], 0) *
                                    sources->whitenings[source][level].even;
                offer(&leads[source], pyramid, level, shift,
                      LINE_SLOPE * sizes->precisions[level] * match * match, false);
            }
        }
    }
}

void screen_match_same_row(const struct pyramid *pyramid, const struct kernel *kernel,
                           const struct residuals *residuals, const struct sources *sources,
                           float *squares)
{
    double sums[2][COLUMNS];
    correlate(pyramid, kernel, residuals, sources, 0, 0, 1, 0, 1, sums);
    for (size_t source = 0; source < sources->count; source++) {
        const struct whitening *by = &sources->whitenings[source][0];
        const double news = (sums[0][source] - by->carry * sums[1][source]) * by->line;
        squares[source] = (float)(news * news / larger(1 - by->carry * by->carry, LEAST_VARIANCE) *
                                  residuals->precisions[0] / (double)pyramid->rows.count);
    }
}
