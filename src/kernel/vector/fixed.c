/* Series in fixed point; kernel/fixed.h has the contracts. */
#include "kernel/vector/vector.h"

enum {
    CHUNK = 1024,   /* rows at once, */
    CACHED = 12288, /* and values of the right series that stay in the nearest cache */
    WIDE = 4,       /* a patch of sums in registers is this many right series */
    TALL = 6,       /* by at most this many left ones */
};

#define LARGEST_NORM 32000.0F /* short of 2^15, for the rounding */
#define LEAST_SQUARES 1e-30F  /* a series with less is zero */

#ifdef KERNEL_SCALAR
typedef int16_t shorts;
typedef int32_t ints;
#else
typedef int16_t shorts __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t ints __attribute__((vector_size(VECTOR_BYTES)));
#endif

#define SHORT_LANES (sizeof(shorts) / sizeof(int16_t))

/* Stores SERIES_PAD values, rounded to the nearest. */
ALWAYS_INLINE void store_rounded(int16_t *out, const floats *values)
{
#if defined KERNEL_SCALAR
    for (size_t i = 0; i < SERIES_PAD; i++) {
        const float shifted = values[i] + FLOAT_ROUNDER;
        out[i] = (int16_t)(shifted - FLOAT_ROUNDER);
    }
#elif defined __AVX2__ && !defined __AVX512F__
    const __m256i packed = _mm256_permute4x64_epi64(
        _mm256_packs_epi32(_mm256_cvtps_epi32(values[0]), _mm256_cvtps_epi32(values[1])), 0xd8);
    memcpy(out, &packed, sizeof packed);
#else
    typedef int16_t half_vector __attribute__((vector_size(VECTOR_BYTES / 2)));
    UNROLLED for (size_t i = 0; i < SERIES_PAD / FLOAT_LANES; i++)
    {
        const half_vector rounded =
            __builtin_convertvector((ints)(values[i] + FLOAT_ROUNDER), half_vector);
        memcpy(out + i * FLOAT_LANES, &rounded, sizeof rounded);
    }
#endif
}

/* Which lane gets which product does not matter. */
ALWAYS_INLINE ints add_products(ints sum, shorts a, shorts b)
{
#if defined KERNEL_SCALAR
    return sum + a * b;
#elif defined __AVX512F__
    return sum + (ints)_mm512_madd_epi16((__m512i)a, (__m512i)b);
#elif defined __AVX2__
    return sum + (ints)_mm256_madd_epi16((__m256i)a, (__m256i)b);
#elif defined __x86_64__
    return sum + (ints)_mm_madd_epi16((__m128i)a, (__m128i)b);
#elif defined __aarch64__
    return vmlal_high_s16(vmlal_s16(sum, vget_low_s16(a), vget_low_s16(b)), a, b);
#else
    for (size_t i = 0; i < SHORT_LANES; i++)
        sum[i / 2] += a[i] * b[i];
    return sum;
#endif
}

static inline int32_t sum_of_ints(ints vector)
{
    int32_t lanes[FLOAT_LANES], sum = 0;
    memcpy(lanes, &vector, sizeof vector);
    UNROLLED for (size_t i = 0; i < FLOAT_LANES; i++) sum += lanes[i];
    return sum;
}

/* out[i] += unit * units[i] * sum_of_ints(sums[i]), for `count` of them. */
ALWAYS_INLINE void add_sums(double *out, const ints *sums, double unit, const double *units,
                            size_t count)
{
#if defined __AVX2__ && !defined KERNEL_SCALAR
    if (count == WIDE) {
        __m256i parts[WIDE];
        UNROLLED for (size_t i = 0; i < WIDE; i++)
        {
#ifdef __AVX512F__
            parts[i] = _mm256_add_epi32(_mm512_castsi512_si256((__m512i)sums[i]),
                                        _mm512_extracti64x4_epi64((__m512i)sums[i], 1));
#else
            parts[i] = (__m256i)sums[i];
#endif
        }
#define PAIR_SUMS(bits, a, b) \
    _mm256_add_epi32(_mm256_unpacklo_epi##bits(a, b), _mm256_unpackhi_epi##bits(a, b))
        const __m256i low = PAIR_SUMS(32, parts[0], parts[1]),
                      high = PAIR_SUMS(32, parts[2], parts[3]), halves = PAIR_SUMS(64, low, high);
        const __m256d totals = _mm256_cvtepi32_pd(
            _mm_add_epi32(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1)));
        _mm256_storeu_pd(out, _mm256_loadu_pd(out) + unit * _mm256_loadu_pd(units) * totals);
        return;
    }
#endif
    UNROLLED for (size_t i = 0; i < count; i++) out[i] += unit * units[i] * sum_of_ints(sums[i]);
}

ALWAYS_INLINE floats load_masked(const float *x, const float *mask, size_t at)
{
    return mask ? loadf(x + at) * loadf(mask + at) : loadf(x + at);
}

/* With only four bits to it, a scale seldom hangs on how the squares were summed. */
static inline float scale_for(float squares)
{
    float scale = squares > LEAST_SQUARES ? LARGEST_NORM / sqrtf(squares) : 0;
    uint32_t bits = 0;
    memcpy(&bits, &scale, sizeof bits);
    bits &= 0xfff00000U;
    memcpy(&scale, &bits, sizeof bits);
    return scale;
}

ALWAYS_INLINE struct quantized quantize_masked(int16_t *out, const float *x, const float *mask,
                                               size_t count)
{
    floats sum[8] = {0};
    size_t at = 0;
    for (; at + COUNT_OF(sum) * FLOAT_LANES <= count; at += COUNT_OF(sum) * FLOAT_LANES) {
        UNROLLED for (size_t i = 0; i < COUNT_OF(sum); i++)
        {
            const floats value = load_masked(x, mask, at + i * FLOAT_LANES);
            sum[i] = fusedf(value, value, sum[i]);
        }
    }
    for (; at < count; at += FLOAT_LANES)
        sum[0] += load_masked(x, mask, at) * load_masked(x, mask, at);
    const float squares = sum_of_floats(((sum[0] + sum[1]) + (sum[2] + sum[3])) +
                                        ((sum[4] + sum[5]) + (sum[6] + sum[7])));
    const float scale = scale_for(squares);
    for (at = 0; at < count; at += SERIES_PAD) {
        floats values[SERIES_PAD / FLOAT_LANES];
        UNROLLED for (size_t i = 0; i < COUNT_OF(values); i++) values[i] =
            load_masked(x, mask, at + i * FLOAT_LANES) * scale;
        store_rounded(out + at, values);
    }
    return (struct quantized){scale > 0 ? 1.0 / scale : 0, squares};
}

struct quantized VERSIONED(quantize)(int16_t *out, const float *x, const float *mask, size_t count)
{
    count = round_up(count, SERIES_PAD);
    return mask ? quantize_masked(out, x, mask, count) : quantize_masked(out, x, NULL, count);
}

/* One call's series, and the rows in hand. */
struct job {
    struct fixed_list left, right;
    size_t from, to;
    double *out;
    size_t stride;
};

ALWAYS_INLINE shorts load_shorts(const int16_t *from, size_t lanes)
{
    shorts value = {0};
    memcpy(&value, from, lanes * sizeof *from);
    return value;
}

ALWAYS_INLINE void add_rows(ints sum[TALL][WIDE], const int16_t *const *left,
                            const int16_t *const *right, size_t at, size_t lanes, size_t tall,
                            size_t wide)
{
    shorts held[TALL];
    UNROLLED for (size_t i = 0; i < tall; i++) held[i] = load_shorts(left[i] + at, lanes);
    UNROLLED for (size_t j = 0; j < wide; j++)
    {
        shorts factor = load_shorts(right[j] + at, lanes);
        KEEP_IN_REGISTER(factor);
        UNROLLED for (size_t i = 0; i < tall; i++)
        {
            sum[i][j] = add_products(sum[i][j], factor, held[i]);
            KEEP_IN_REGISTER(sum[i][j]);
        }
    }
}

ALWAYS_INLINE void add_patch(const struct job *job, size_t i, size_t j, size_t tall, size_t wide)
{
    const int16_t *const *left = job->left.at + i, *const *right = job->right.at + j;
    ints sum[TALL][WIDE];
    size_t at = job->from;
    UNROLLED for (size_t k = 0; k < tall * wide; k++) sum[k / wide][k % wide] = (ints){0};
    for (; at + SHORT_LANES <= job->to; at += SHORT_LANES)
        add_rows(sum, left, right, at, SHORT_LANES, tall, wide);
    if (SHORT_LANES > SERIES_PAD && at < job->to)
        add_rows(sum, left, right, at, SHORT_LANES / 2, tall, wide);
    UNROLLED for (size_t k = 0; k < tall; k++)
        add_sums(job->out + (i + k) * job->stride + j, sum[k], job->left.units[i + k],
                 job->right.units + j, wide);
}

/* A few left series against the right ones from j to `end`. */
ALWAYS_INLINE void add_band(const struct job *job, size_t i, size_t j, size_t end, size_t tall)
{
    for (; j + WIDE <= end; j += WIDE)
        add_patch(job, i, j, tall, WIDE);
    if (j + 2 <= end)
        add_patch(job, i, j, tall, 2);
    if (j < end && (end - j) % 2)
        add_patch(job, i, end - 1, tall, 1);
}

static void add_block(const struct job *job, size_t first, size_t last, size_t diagonal)
{
    for (size_t i = first > diagonal ? first - diagonal : 0, tall = 0; i < job->left.count;
         i += tall) {
        const size_t rest = job->left.count - i;
        tall = ACCUMULATORS > 8 && rest >= TALL ? TALL : min_size(rest, 3);
        const size_t end = diagonal == NONE ? last : min_size(i + tall + diagonal, last);
        if (tall == TALL)
            add_band(job, i, first, end, TALL);
        else if (tall == 3)
            add_band(job, i, first, end, 3);
        else if (tall == 2)
            add_band(job, i, first, end, 2);
        else
            add_band(job, i, first, end, 1);
    }
}

void VERSIONED(fixed_dots)(struct fixed_list left, struct fixed_list right, size_t count,
                           size_t diagonal, double *out, size_t stride)
{
    struct job job = {left, right, .stride = stride};
    job.out = out;
    count = round_up(count, SERIES_PAD);
    for (; job.from < count; job.from = job.to) {
        job.to = min_size(job.from + CHUNK, count);
        const size_t block = CACHED / (job.to - job.from) / WIDE * WIDE;
        for (size_t first = 0; first < right.count; first += block)
            add_block(&job, first, min_size(first + block, right.count), diagonal);
    }
}
