#include "model/shortlist/tile.h"

#define HINT_COST 3.0F    /* so that hints rank below real matches */
#define LEAST_FRESH 1e-4F /* of a source's variance, that is new on each row */

void tile_create(struct tile *tile, const struct plan *plan, size_t size)
{
    tile->kernel = plan->mode.kernel;
    tile->values =
        arena_take(plan->arena, size * TILE_FEATURES, tile->kernel->float_lanes * sizeof(float));
}

static float *tile_level(const struct tile *tile, const struct pyramid *pyramid, size_t level)
{
    return tile->values + pyramid->at[level] * TILE_FEATURES * tile->kernel->float_lanes;
}

static void fill_lane(float *out, size_t lanes, const float *const *features,
                      const struct whitening by, size_t count)
{
    for (size_t row = 0; row < count; row++, out += TILE_FEATURES * lanes) {
        const float line = features[0][row] * by.line;
        const float even = (features[1][row] - by.even_by_line * line) * by.even;
        out[0] = line;
        out[lanes] = even;
        out[2 * lanes] =
            (features[2][row] - by.odd_by_line * line - by.odd_by_even * even) * by.odd;
    }
}

void tile_fill(struct tile *tile, const struct pyramid *pyramid, const struct sources *sources,
               size_t lane)
{
    for (size_t source = 0; source < sources->count; source++, lane++) {
        tile->carries[lane] = sources->whitenings[source][0].carry;
        for (size_t level = 0; level < pyramid->levels; level++) {
            const struct whitening *by = &sources->whitenings[source][level];
            const float *features[SCREEN_FEATURES];
            for (size_t i = 0; i < SCREEN_FEATURES; i++)
                features[i] =
                    level_at(pyramid, sources->values[source * SCREEN_FEATURES + i], level) -
                    NEAR_DELAYS;
            fill_lane(tile_level(tile, pyramid, level) + lane, tile->kernel->float_lanes, features,
                      *by, NEAR_DELAYS + pyramid->counts[level]);
            tile->steps[level][lane] = by->line > 0 ? by->step / by->line : 0;
        }
    }
}

/* `last` are the sums of the residuals at the delay 1. */
static void find_hints(const struct tile *tile, const struct pyramid *pyramid,
                       const struct residuals *residuals, const struct residuals *sizes,
                       const float *last, float *hints)
{
    const size_t lanes = tile->kernel->float_lanes;
    const float *size = level_at(pyramid, sizes->values, 0) - NEAR_DELAYS;
    const float *series[] = {level_at(pyramid, residuals->values, 0) - NEAR_DELAYS, size + 1,
                             size + 2, size + 3};
    float sums[TILE_SERIES * TILE_FEATURES * MOST_LANES];
    tile->kernel->tile_sums(sums, series, tile->values, 2, NEAR_DELAYS + pyramid->counts[0]);
    for (size_t lane = 0; lane < lanes; lane++) {
        const float carry = tile->carries[lane], fresh = sums[lane] - carry * last[lane];
        float match = 0;
        for (size_t i = 1; i < TILE_SERIES; i++)
            match = smaller_float(sums[(i * TILE_FEATURES + 1) * lanes + lane], match);
        hints[lane] = LINE_SLOPE * larger_float(sizes->precisions[0] * match * match,
                                                residuals->precisions[0] * fresh * fresh /
                                                    larger_float(1 - carry * carry, LEAST_FRESH)) -
                      HINT_COST;
    }
}

void tile_match(const struct tile *tile, const struct pyramid *pyramid,
                const struct residuals *residuals, const struct residuals *sizes, float *surprises,
                float *hints)
{
    const size_t lanes = tile->kernel->float_lanes;
    float sums[NEAR_DELAYS * TILE_FEATURES * MOST_LANES];
    for (size_t lane = 0; lane < lanes; lane++)
        surprises[lane] = NO_LEAD;
    for (size_t level = 0; level < pyramid->levels; level++) {
        const size_t first = first_shift(level);
        const float *residual = level_at(pyramid, residuals->values, level) - NEAR_DELAYS;
        const float precision = residuals->precisions[level];
        for (size_t shift = first; shift <= NEAR_DELAYS; shift += TILE_SERIES) {
            const float *series[] = {residual + shift, residual + shift + 1, residual + shift + 2,
                                     residual + shift + 3};
            tile->kernel->tile_sums(sums + (shift - first) * TILE_FEATURES * lanes, series,
                                    tile_level(tile, pyramid, level), TILE_FEATURES,
                                    NEAR_DELAYS + pyramid->counts[level]);
        }
        const struct tile_figures figures = {
            {LINE_SLOPE * precision, LINE_SLOPE * precision, CURVE_SLOPE * precision},
            {LINE_OFFSET, STEP_OFFSET, CURVE_OFFSET},
            tile->steps[level],
            pyramid->costs[level] + first};
        tile->kernel->tile_peaks(surprises, sums, NEAR_DELAYS + 1 - first, &figures);
        if (!level && sizes)
            find_hints(tile, pyramid, residuals, sizes, sums, hints);
    }
}
