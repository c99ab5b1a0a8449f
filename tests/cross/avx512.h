/* Included ahead of every file, this lets the AVX-512 kernel run on a processor with AVX2: its
 * intrinsics become loops over the lanes. */
#ifndef TESTS_CROSS_AVX512_H
#define TESTS_CROSS_AVX512_H

#define __builtin_cpu_supports(feature) 1

#ifdef EMULATE_AVX512
#include <immintrin.h>

#define __AVX512F__ 1

/* A function whose result has `lane` in each lane i. */
#define LANEWISE(type, name, parameters, lane)                          \
    static inline type name parameters                                  \
    {                                                                   \
        type result;                                                    \
        for (unsigned i = 0; i < sizeof result / sizeof result[0]; i++) \
            result[i] = (lane);                                         \
        return result;                                                  \
    }

LANEWISE(__m512d, fmadd_pd, (__m512d a, __m512d b, __m512d c), __builtin_fma(a[i], b[i], c[i]))
LANEWISE(__m512, fmadd_ps, (__m512 a, __m512 b, __m512 c), __builtin_fmaf(a[i], b[i], c[i]))
LANEWISE(__m512d, sqrt_pd, (__m512d a), __builtin_sqrt(a[i]))
LANEWISE(__m512, sqrt_ps, (__m512 a), __builtin_sqrtf(a[i]))
LANEWISE(__m512d, max_pd, (__m512d a, __m512d b), a[i] > b[i] ? a[i] : b[i])
LANEWISE(__m512d, min_pd, (__m512d a, __m512d b), a[i] < b[i] ? a[i] : b[i])
LANEWISE(__m512, max_ps, (__m512 a, __m512 b), a[i] > b[i] ? a[i] : b[i])
LANEWISE(__m512, min_ps, (__m512 a, __m512 b), a[i] < b[i] ? a[i] : b[i])
LANEWISE(__m512, permute_ps, (__m512 a, __v16si from, __m512 b),
         (from[i] & 16 ? b : a)[from[i] & 15])
LANEWISE(__m512, insert_ps, (__m512 a, __m256 b, unsigned half), i / 8 == half ? b[i % 8] : a[i])
LANEWISE(__m512, widen_ps, (__m256 a), i < 8 ? a[i] : __builtin_nanf(""))
LANEWISE(__m256i, half_of, (__m512i a, unsigned half), a[4 * half + i])
LANEWISE(__v16si, madd_epi16, (__v32hi a, __v32hi b),
         a[2 * i] * b[2 * i] + a[2 * i + 1] * b[2 * i + 1])

static inline float reduce_add_ps(__m512 a)
{
    for (unsigned half = 8; half; half /= 2)
        for (unsigned i = 0; i < half; i++)
            a[i] += a[i + half];
    return a[0];
}

#undef _mm512_setr_epi32
#undef _mm512_insertf32x8
#undef _mm512_extracti64x4_epi64
#define _mm512_fmadd_pd fmadd_pd
#define _mm512_fmadd_ps fmadd_ps
#define _mm512_sqrt_pd sqrt_pd
#define _mm512_sqrt_ps sqrt_ps
#define _mm512_max_pd max_pd
#define _mm512_min_pd min_pd
#define _mm512_max_ps max_ps
#define _mm512_min_ps min_ps
#define _mm512_insertf32x8 insert_ps
#define _mm512_castps256_ps512 widen_ps
#define _mm512_extracti64x4_epi64 half_of
#define _mm512_reduce_add_ps reduce_add_ps
#define _mm512_castsi512_si256(a) half_of(a, 0)
#define _mm512_permutex2var_ps(a, from, b) permute_ps(a, (__v16si)(from), b)
#define _mm512_madd_epi16(a, b) ((__m512i)madd_epi16((__v32hi)(a), (__v32hi)(b)))
#define _mm512_cvtpd_ps(a) __builtin_convertvector(a, __m256)
#define _mm512_setr_epi32(...) ((__m512i)(__v16si){__VA_ARGS__})
#define _mm512_set1_epi32(a) ((__m512i)((__v16si){0} + (a)))
#define _mm512_or_si512(a, b) ((a) | (b))
#endif

#endif
