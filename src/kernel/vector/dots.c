/* Sums of products of series in single precision, for a few series at a time. */
#include "kernel/vector/vector.h"

enum {
    CHUNK = 1024, /* rows that are summed in single precision, while they are in the cache */
    WIDE = 4,     /* a patch of sums in registers is this many right series */
    TALL = 6,     /* by at most this many left ones */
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
        floats held[TALL];
        UNROLLED for (size_t i = 0; i < tall; i++) held[i] = loadf(left[i] + at);
        UNROLLED for (size_t j = 0; j < wide; j++)
        {
            floats factor = loadf(right[j] + at);
            KEEP_IN_REGISTER(factor);
            UNROLLED for (size_t i = 0; i < tall; i++) sum[i][j] =
                fusedf(factor, held[i], sum[i][j]);
        }
    }
    UNROLLED for (size_t i = 0; i < tall; i++)
    {
        if (wide == WIDE)
            add_four_sums(out + i * stride, sum[i]);
        UNROLLED for (size_t j = 0; j < wide % WIDE; j++) out[i * stride + j] +=
            sum_of_floats(sum[i][j]);
    }
}

/* The few right series stay in the nearest cache while the left ones pass. */
ALWAYS_INLINE void add_band(struct series_list left, size_t i, const float *const *right,
                            size_t from, size_t to, double *out, size_t stride, size_t wide)
{
    for (; ACCUMULATORS > 8 && i + TALL <= left.count; i += TALL)
        add_patch(left.at + i, right, from, to, out + i * stride, stride, TALL, wide);
    for (; i + 3 <= left.count; i += 3)
        add_patch(left.at + i, right, from, to, out + i * stride, stride, 3, wide);
    if (i + 2 == left.count)
        add_patch(left.at + i, right, from, to, out + i * stride, stride, 2, wide);
    else if (i < left.count)
        add_patch(left.at + i, right, from, to, out + i * stride, stride, 1, wide);
}

void VERSIONED(dots)(struct series_list left, struct series_list right, size_t count,
                     size_t diagonal, double *out, size_t stride)
{
    if (stride == right.count)
        memset(out, 0, left.count * stride * sizeof *out);
    for (size_t i = 0; i < left.count && stride != right.count; i++)
        memset(out + i * stride, 0, right.count * sizeof *out);
    count = round_up(count, SERIES_PAD);
    for (size_t from = 0; from < count; from += CHUNK) {
        const size_t to = min_size(from + CHUNK, count);
        for (size_t j = 0, wide = 0; j < right.count; j += wide) {
            const size_t first = j > diagonal ? j - diagonal : 0;
            wide = j + WIDE <= right.count ? WIDE : j + 2 <= right.count ? 2 : 1;
            if (wide == WIDE)
                add_band(left, first, right.at + j, from, to, out + j, stride, WIDE);
            else if (wide == 2)
                add_band(left, first, right.at + j, from, to, out + j, stride, 2);
            else
                add_band(left, first, right.at + j, from, to, out + j, stride, 1);
        }
    }
}

double VERSIONED(inner)(const float *a, const float *b, size_t count)
{
    double total = 0;
    count = round_up(count, SERIES_PAD);
    for (size_t at = 0; at < count;) {
        const size_t to = min_size(at + CHUNK, count);
        floats sum[4] = {0};
        for (; at + 4 * FLOAT_LANES <= to; at += 4 * FLOAT_LANES) {
            UNROLLED for (size_t j = 0; j < 4; j++) sum[j] =
                fusedf(loadf(a + at + j * FLOAT_LANES), loadf(b + at + j * FLOAT_LANES), sum[j]);
        }
        for (; at < to; at += FLOAT_LANES)
            sum[0] = fusedf(loadf(a + at), loadf(b + at), sum[0]);
        total += sum_of_floats((sum[0] + sum[1]) + (sum[2] + sum[3]));
    }
    return total;
}
