/* Sums of products of series: the matrix product behind the screen and the exact fits. */
#include "kernel/vector/vector.h"

enum {
    CHUNK = 2048, /* rows that are summed in single precision, while they are in the cache */
    TALL = 4,     /* a patch of sums in registers is this many left series */
    WIDE = 6,     /* by at most this many right ones */
};

/* Adds to out[tall][wide] the sums over the rows from..to - 1. */
ALWAYS_INLINE void add_patch(const float *const *left, const float *const *right, size_t from,
                             size_t to, double *out, size_t stride, size_t tall, size_t wide)
{
    floats sum[TALL][WIDE];
    UNROLLED for (size_t i = 0; i < tall; i++)
    {
        UNROLLED for (size_t j = 0; j < wide; j++) sum[i][j] = allf(0);
    }
    for (size_t at = from; at < to; at += FLOAT_LANES) {
        floats held[WIDE];
        UNROLLED for (size_t j = 0; j < wide; j++) held[j] = loadf(right[j] + at);
        UNROLLED for (size_t i = 0; i < tall; i++)
        {
            floats factor = loadf(left[i] + at);
            KEEP_IN_REGISTER(factor);
            UNROLLED for (size_t j = 0; j < wide; j++) sum[i][j] =
                fusedf(factor, held[j], sum[i][j]);
        }
    }
    UNROLLED for (size_t i = 0; i < tall; i++)
    {
        UNROLLED for (size_t j = 0; j < wide; j++) out[i * stride + j] += sum_of_floats(sum[i][j]);
    }
}

ALWAYS_INLINE void add_band(const float *const *left, const float *const *right, size_t columns,
                            size_t from, size_t to, double *out, size_t stride, size_t tall)
{
    size_t j = 0;
    for (; ACCUMULATORS > 8 && j + WIDE <= columns; j += WIDE)
        add_patch(left, right + j, from, to, out + j, stride, tall, WIDE);
    for (; j + 3 <= columns; j += 3)
        add_patch(left, right + j, from, to, out + j, stride, tall, 3);
    if (j + 2 == columns)
        add_patch(left, right + j, from, to, out + j, stride, tall, 2);
    else if (j < columns)
        add_patch(left, right + j, from, to, out + j, stride, tall, 1);
}

void VERSIONED(dots)(struct series_list left, struct series_list right, size_t count,
                     size_t diagonal, double *out, size_t stride)
{
    for (size_t i = 0; i < left.count; i++)
        memset(out + i * stride, 0, right.count * sizeof *out);
    count = round_up(count, SERIES_PAD);
    for (size_t from = 0; from < count; from += CHUNK) {
        const size_t to = min_size(from + CHUNK, count);
        for (size_t i = 0, tall = 0; i < left.count; i += tall) {
            tall = i + TALL <= left.count ? TALL : i + 2 <= left.count ? 2 : 1;
            const size_t columns =
                diagonal == NONE ? right.count : min_size(i + tall + diagonal, right.count);
            if (tall == TALL)
                add_band(left.at + i, right.at, columns, from, to, out + i * stride, stride, TALL);
            else if (tall == 2)
                add_band(left.at + i, right.at, columns, from, to, out + i * stride, stride, 2);
            else
                add_band(left.at + i, right.at, columns, from, to, out + i * stride, stride, 1);
        }
    }
}
