/* The screen over all pairs. With a source in each lane, no sum has to be taken across lanes. */
#include "kernel/vector/vector.h"

ALWAYS_INLINE void sum_features(float *sums, const float *const *series, const float *tile,
                                size_t features, size_t count)
{
    floats sum[TILE_SERIES][TILE_FEATURES] = {0};
    for (size_t row = 0; row < count; row++, tile += TILE_FEATURES * FLOAT_LANES) {
        floats held[TILE_FEATURES];
        UNROLLED for (size_t j = 0; j < features; j++) held[j] = loadf(tile + j * FLOAT_LANES);
        UNROLLED for (size_t i = 0; i < TILE_SERIES; i++)
        {
            floats factor = allf(series[i][row]);
            KEEP_IN_REGISTER(factor);
            UNROLLED for (size_t j = 0; j < features; j++) sum[i][j] =
                fusedf(factor, held[j], sum[i][j]);
        }
    }
    UNROLLED for (size_t i = 0; i < TILE_SERIES; i++)
    {
        UNROLLED for (size_t j = 0; j < features; j++)
            storef(sums + (i * TILE_FEATURES + j) * FLOAT_LANES, sum[i][j]);
    }
}

void VERSIONED(tile_sums)(float *sums, const float *const *series, const float *tile,
                          size_t features, size_t count)
{
    if (features == TILE_FEATURES)
        sum_features(sums, series, tile, TILE_FEATURES, count);
    else
        sum_features(sums, series, tile, 2, count);
}

void VERSIONED(tile_peaks)(float *peaks, const float *sums, size_t count,
                           const struct tile_figures *figures)
{
    floats peak = loadf(peaks);
    for (size_t i = 0; i < count; i++, sums += TILE_FEATURES * FLOAT_LANES) {
        const floats line = loadf(sums), even = loadf(sums + FLOAT_LANES),
                     odd = loadf(sums + 2 * FLOAT_LANES);
        const floats step = i + 1 < count ? (line - loadf(sums + TILE_FEATURES * FLOAT_LANES)) *
                                                loadf(figures->steps)
                                          : allf(0);
        const floats squares[] = {line * line, step * step, line * line + even * even + odd * odd};
        UNROLLED for (size_t j = 0; j < COUNT_OF(squares); j++) peak = at_leastf(
            squares[j] * figures->slopes[j] + (figures->offsets[j] - figures->costs[i]), peak);
    }
    storef(peaks, peak);
}
