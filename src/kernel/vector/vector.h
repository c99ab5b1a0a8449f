/* Vector types for the files in this folder, which are compiled once per instruction set with
 * -DKERNEL=NAME and that set's flags. With KERNEL_SCALAR a vector is one plain C number. */
#ifndef KERNEL_VECTOR_VECTOR_H
#define KERNEL_VECTOR_VECTOR_H

#include "kernel/kernel.h"

#include <math.h>
#include <string.h>

#ifndef KERNEL
#define KERNEL portable
#endif
#define JOIN_(a, b) a##_##b
#define JOIN(a, b) JOIN_(a, b)
#define VERSIONED(name) JOIN(name, KERNEL)

/* Instrumented for fuzzing, the unrolled loops take minutes to compile. */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define UNROLLED
#define ALWAYS_INLINE static inline
#else
#define UNROLLED _Pragma("GCC unroll 16")
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#endif

#if defined KERNEL_SCALAR
#define fused(a, b, c) ((a) * (b) + (c))
#define fusedf(a, b, c) ((a) * (b) + (c))
#define root sqrt
#define rootf sqrtf
#elif defined __AVX512F__
#include <immintrin.h>
#define VECTOR_BYTES 64
#define LIBMVEC(name) _ZGVeN8v_##name
#define fused _mm512_fmadd_pd
#define fusedf _mm512_fmadd_ps
#define root _mm512_sqrt_pd
#define rootf _mm512_sqrt_ps
#define INTRINSIC(name) _mm512_##name
#elif defined __AVX2__
#include <immintrin.h>
#define VECTOR_BYTES 32
#define LIBMVEC(name) _ZGVdN4v_##name
#define fused _mm256_fmadd_pd
#define fusedf _mm256_fmadd_ps
#define root _mm256_sqrt_pd
#define rootf _mm256_sqrt_ps
#define INTRINSIC(name) _mm256_##name
#elif defined __aarch64__
#include <arm_neon.h>
#define VECTOR_BYTES 16
#define fused(a, b, c) vfmaq_f64(c, a, b)
#define fusedf(a, b, c) vfmaq_f32(c, a, b)
#define root vsqrtq_f64
#define rootf vsqrtq_f32
#else
#define VECTOR_BYTES 16
#define fused(a, b, c) ((a) * (b) + (c))
#define fusedf(a, b, c) ((a) * (b) + (c))
#ifdef __x86_64__
#include <emmintrin.h>
#define LIBMVEC(name) _ZGVbN2v_##name
#define root _mm_sqrt_pd
#define rootf _mm_sqrt_ps
#else
#define root(x) ((doubles){sqrt((x)[0]), sqrt((x)[1])})
#define rootf(x) ((floats){sqrtf((x)[0]), sqrtf((x)[1]), sqrtf((x)[2]), sqrtf((x)[3])})
#endif
#endif

/* choose(a > b, x, y) is a > b ? x : y in each lane. */
#ifdef KERNEL_SCALAR
typedef double doubles;
typedef float floats;
typedef int double_mask, float_mask;
#define choose(mask, yes, no) ((mask) ? (yes) : (no))
#define choosef(mask, yes, no) ((mask) ? (yes) : (no))
#else
typedef double doubles __attribute__((vector_size(VECTOR_BYTES)));
typedef float floats __attribute__((vector_size(VECTOR_BYTES)));
typedef int64_t double_mask __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t float_mask __attribute__((vector_size(VECTOR_BYTES)));

static inline doubles choose(double_mask mask, doubles yes, doubles no)
{
    return (doubles)((mask & (double_mask)yes) | (~mask & (double_mask)no));
}

static inline floats choosef(float_mask mask, floats yes, floats no)
{
    return (floats)((mask & (float_mask)yes) | (~mask & (float_mask)no));
}
#endif

#define DOUBLE_LANES (sizeof(doubles) / sizeof(double))
#define FLOAT_LANES (sizeof(floats) / sizeof(float))

/* Sums to keep in registers at once: AVX-512 has 32 of them, the others as few as 16. */
#define ACCUMULATORS ((size_t)(DOUBLE_LANES == 8 ? 16 : 8))

#define FLOAT_ROUNDER 0x1.8p23F /* adding this leaves no bits for a fraction */

/* The same value in every lane. */
static inline doubles all(double value)
{
    return value - (doubles){0};
}

static inline floats allf(float value)
{
    return value - (floats){0};
}

/* A NaN in `a` gives `b`. The compiler does not see that x86 has one instruction for each. */
#ifdef INTRINSIC
#define at_least INTRINSIC(max_pd)
#define at_most INTRINSIC(min_pd)
#define at_leastf INTRINSIC(max_ps)
#define at_mostf INTRINSIC(min_ps)
#else
static inline doubles at_least(doubles a, doubles b)
{
    return choose(a > b, a, b);
}

static inline doubles at_most(doubles a, doubles b)
{
    return choose(a < b, a, b);
}

static inline floats at_leastf(floats a, floats b)
{
    return choosef(a > b, a, b);
}

static inline floats at_mostf(floats a, floats b)
{
    return choosef(a < b, a, b);
}
#endif

/* The sums of neighbouring lanes: first those of `a`, and then those of `b`. */
static inline floats pair_sums(floats a, floats b)
{
#if defined KERNEL_SCALAR
    return a + b;
#elif defined __AVX512F__
    const __m512i even =
        _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    return _mm512_permutex2var_ps(a, even, b) +
           _mm512_permutex2var_ps(a, _mm512_or_si512(even, _mm512_set1_epi32(1)), b);
#elif defined __AVX2__
    return (floats)_mm256_permute4x64_pd(
        (doubles)(_mm256_shuffle_ps(a, b, 0x88) + _mm256_shuffle_ps(a, b, 0xdd)), 0xd8);
#else
    return (floats){a[0], a[2], b[0], b[2]} + (floats){a[1], a[3], b[1], b[3]};
#endif
}

/* Loads and stores at any alignment. */
static inline doubles load(const double *from)
{
    doubles value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store(double *to, doubles value)
{
    memcpy(to, &value, sizeof value);
}

static inline floats loadf(const float *from)
{
    floats value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void storef(float *to, floats value)
{
    memcpy(to, &value, sizeof value);
}

/* The lanes of both, in single precision. Where a vector is one number, that is `low`. */
static inline floats narrowed(doubles low, doubles high)
{
#if defined KERNEL_SCALAR
    (void)high;
    return (float)low;
#elif defined __AVX512F__
    return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(low)), _mm512_cvtpd_ps(high),
                              1);
#elif defined __AVX2__
    return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
#else
    return (floats){(float)low[0], (float)low[1], (float)high[0], (float)high[1]};
#endif
}

static inline float sum_of_floats(floats vector)
{
#if defined KERNEL_SCALAR
    return vector;
#elif defined __AVX512F__
    return _mm512_reduce_add_ps(vector);
#elif defined __AVX2__
    return ((vector[0] + vector[1]) + (vector[2] + vector[3])) +
           ((vector[4] + vector[5]) + (vector[6] + vector[7]));
#else
    return (vector[0] + vector[2]) + (vector[1] + vector[3]);
#endif
}

/* out[i] += sum_of_floats(vectors[i]), for four vectors. */
ALWAYS_INLINE void add_four_sums(double *out, const floats *vectors)
{
#if defined __AVX2__ && !defined __AVX512F__ && !defined KERNEL_SCALAR
#define NEIGHBOUR_SUMS(a, b) (_mm256_shuffle_ps(a, b, 0x88) + _mm256_shuffle_ps(a, b, 0xdd))
    const floats low = NEIGHBOUR_SUMS(vectors[0], vectors[1]),
                 high = NEIGHBOUR_SUMS(vectors[2], vectors[3]), halves = NEIGHBOUR_SUMS(low, high);
    store(out, load(out) + _mm256_cvtps_pd(_mm256_castps256_ps128(halves) +
                                           _mm256_extractf128_ps(halves, 1)));
#else
    UNROLLED for (size_t i = 0; i < 4; i++) out[i] += sum_of_floats(vectors[i]);
#endif
}

/* Keeps the compiler from loading a vector again for each of its uses. */
#if defined __AVX2__ && !defined KERNEL_SCALAR && !defined EMULATE_AVX512
#define KEEP_IN_REGISTER(vector) __asm__("" : "+v"(vector))
#else
#define KEEP_IN_REGISTER(vector) (void)(vector)
#endif

/* sines[i] and cosines[i] of frequency * x[i], times `scale`; `count` is a multiple of KERNEL_PAD.
 */
void VERSIONED(sincos)(const double *x, double frequency, double scale, size_t count, double *sines,
                       double *cosines);

multiply_fn VERSIONED(multiply);
gaussian_fn VERSIONED(gaussian);
dot_fn VERSIONED(dot);
mix_fn VERSIONED(mix);
centre_fn VERSIONED(centre);
rank_update_fn VERSIONED(rank_update);
fraction_digits_fn VERSIONED(fraction_digits);
fourier_features_fn VERSIONED(fourier_features);
fourier_visit_fn VERSIONED(fourier_visit);
fourier_learn_fn VERSIONED(fourier_learn);
dots_fn VERSIONED(dots);
quantize_fn VERSIONED(quantize);
fixed_dots_fn VERSIONED(fixed_dots);
inner_fn VERSIONED(inner);
combine_fn VERSIONED(combine);
combine_many_fn VERSIONED(combine_many);
times_fn VERSIONED(times);
standardize_fn VERSIONED(standardize);
halve_fn VERSIONED(halve);
curves_fn VERSIONED(curves);
phases_fn VERSIONED(phases);
waves_fn VERSIONED(waves);
bumps_fn VERSIONED(bumps);
squash_fn VERSIONED(squash);
fft_fn VERSIONED(fft);

#endif
