#include "bench/bench.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <time.h>

enum {
    CHAINS = 12, /* enough to hide the latency of two FMA units */
    ROUNDS = 100000,
    FAR_DOUBLES = 1 << 26,
};

static double processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double best_rate(double (*step)(void *context), void *context)
{
    double best = 0;
    step(context); /* takes the page faults */
    for (const double first = processor_seconds(); processor_seconds() < first + 0.8;) {
        const double start = processor_seconds();
        double work = 0;
        while (processor_seconds() < start + 0.2)
            work += step(context);
        best = larger(best, work / (processor_seconds() - start));
    }
    return best;
}

/* Returns the FMAs done. The context takes the result, so that it must be worked out. */
#define DEFINE_CHAINS(name, bytes, fma)                                  \
    static double name(void *context)                                    \
    {                                                                    \
        typedef double vector __attribute__((vector_size(bytes)));       \
        double *result = context;                                        \
        const vector half = *result * 0 + 0.5 - (vector){0};             \
        vector sums[CHAINS];                                             \
        for (size_t i = 0; i < CHAINS; i++)                              \
            sums[i] = half + (double)i;                                  \
        for (size_t round = 0; round < ROUNDS; round++) {                \
            _Pragma("GCC unroll 12") for (size_t i = 0; i < CHAINS; i++) \
            {                                                            \
                sums[i] = fma(sums[i], half, half);                      \
            }                                                            \
        }                                                                \
        for (size_t i = 0; i < CHAINS; i++)                              \
            *result += sums[i][0] * sums[i][1];                          \
        return (double)ROUNDS * CHAINS * (bytes) / sizeof(double);       \
    }

#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
DEFINE_CHAINS(chains_portable, 16, MULTIPLY_ADD)

#ifdef __x86_64__
#include <immintrin.h>
__attribute__((target("avx512f"))) static double chains_avx512(void *context);
__attribute__((target("avx2,fma"))) static double chains_avx2(void *context);
DEFINE_CHAINS(chains_avx512, 64, _mm512_fmadd_pd)
DEFINE_CHAINS(chains_avx2, 32, _mm256_fmadd_pd)
#endif

double peak_fma_rate(size_t double_lanes)
{
    double result = 0;
#ifdef __x86_64__
    if (double_lanes >= 4)
        return best_rate(double_lanes == 8 ? chains_avx512 : chains_avx2, &result);
#endif
    return best_rate(chains_portable, &result);
}

/* One double in each line of the cache moves the whole line. */
static double sweep(void *context)
{
    double *values = context;
    for (size_t i = 0; i < FAR_DOUBLES; i += 8)
        values[i] += 1;
    return 2.0 * FAR_DOUBLES * sizeof *values;
}

double memory_bandwidth(void)
{
    double *values = allocate(FAR_DOUBLES, sizeof *values);
    const double rate = best_rate(sweep, values);
    free(values);
    return rate;
}
