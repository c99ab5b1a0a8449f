#include "bench/bench.h"

#define DEFINE_PASS(name, bytes, fma)                                                   \
    static void name(double *values, size_t count)                                      \
    {                                                                                   \
        typedef double vector __attribute__((vector_size(bytes)));                      \
        const vector half = 0.5 - (vector){0};                                          \
        for (vector *at = (vector *)values; at < (vector *)(values + count); at += 4) { \
            at[0] = fma(at[0], half, half);                                             \
            at[1] = fma(at[1], half, half);                                             \
            at[2] = fma(at[2], half, half);                                             \
            at[3] = fma(at[3], half, half);                                             \
        }                                                                               \
    }

#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
DEFINE_PASS(pass_portable, 16, MULTIPLY_ADD)

#ifdef __x86_64__
#include <immintrin.h>
__attribute__((target("avx512f"))) DEFINE_PASS(pass_avx512, 64, _mm512_fmadd_pd)
    __attribute__((target("avx2,fma"))) DEFINE_PASS(pass_avx2, 32, _mm256_fmadd_pd)
#endif

        void limit_pass(double *values, size_t count)
{
    void (*pass)(double *, size_t) = pass_portable;
#ifdef __x86_64__
    if (__builtin_cpu_supports("fma") && __builtin_cpu_supports("avx2"))
        pass = __builtin_cpu_supports("avx512f") ? pass_avx512 : pass_avx2;
#endif
    pass(values, count);
}
