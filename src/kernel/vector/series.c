/* Row-by-row arithmetic on series; kernel/series.h has the contracts. */
#include "kernel/vector/vector.h"

#define EACH_VECTOR(at, count) \
    for (size_t at = 0; (at) < round_up(count, SERIES_PAD); (at) += FLOAT_LANES)

#define LARGEST_STANDARD 1e6

ALWAYS_INLINE void combine_vectors(float *out, struct series_list terms, const float *weights,
                                   size_t at, size_t vectors)
{
    floats sum[4] = {0};
    for (size_t i = 0; i < terms.count; i++) {
        UNROLLED for (size_t j = 0; j < vectors; j++) sum[j] =
            fusedf(allf(weights[i]), loadf(terms.at[i] + at + j * FLOAT_LANES), sum[j]);
    }
    UNROLLED for (size_t j = 0; j < vectors; j++) storef(out + at + j * FLOAT_LANES, sum[j]);
}

void VERSIONED(combine)(float *out, struct series_list terms, const float *weights, size_t count)
{
    size_t at = 0;
    for (count = round_up(count, SERIES_PAD); at + 4 * FLOAT_LANES <= count; at += 4 * FLOAT_LANES)
        combine_vectors(out, terms, weights, at, 4);
    for (; at < count; at += FLOAT_LANES)
        combine_vectors(out, terms, weights, at, 1);
}

void VERSIONED(times)(float *out, const float *a, const float *b, size_t count)
{
    EACH_VECTOR (at, count)
        storef(out + at, loadf(a + at) * loadf(b + at));
}

void VERSIONED(standardize)(float *out, const double *x, double centre, double scale, size_t count)
{
    for (size_t at = 0; at < round_up(count, SERIES_PAD); at += DOUBLE_LANES) {
        const doubles z = at_least((load(x + at) - centre) * scale, all(-LARGEST_STANDARD));
        store_narrowed(out + at, at_most(z, all(LARGEST_STANDARD)));
    }
}

void VERSIONED(halve)(float *out, const float *x, size_t count)
{
    EACH_VECTOR (at, count)
        storef(out + at, pair_sums(loadf(x + 2 * at), loadf(x + 2 * at + FLOAT_LANES)));
}

/* The cosine and sine of 2 pi turns, to about 3e-7: Taylor series of half the angle, doubled. */
static inline void turn(floats turns, floats *cosine, floats *sine)
{
    static const float odd[] = {-1.0F / 39916800.0F, 1.0F / 362880, -1.0F / 5040,
                                1.0F / 120,          -1.0F / 6,     1};
    static const float even[] = {-1.0F / 3628800, 1.0F / 40320, -1.0F / 720, 1.0F / 24, -0.5F, 1};
    const floats shifted = turns + FLOAT_ROUNDER, whole = shifted - FLOAT_ROUNDER;
    const floats half = (turns - whole) * (float)M_PI, square = half * half;
    floats s = allf(odd[0]), c = allf(even[0]);
    UNROLLED for (size_t i = 1; i < COUNT_OF(odd); i++)
    {
        s = fusedf(s, square, allf(odd[i]));
        c = fusedf(c, square, allf(even[i]));
    }
    s *= half;
    *sine = (s + s) * c;
    *cosine = fusedf(s * -2, s, allf(1));
}

ALWAYS_INLINE void curves_of(float *const *out, size_t curves, const struct curve_set *set,
                             const float *z, size_t count)
{
    EACH_VECTOR (at, count) {
        const floats x = at_mostf(at_leastf(loadf(z + at), allf(-set->limit)), allf(set->limit));
        const floats turns = x * (float)(0.5 / M_PI);
        const float *weights = set->weights;
        floats sum[MOST_CURVES] = {0}, cosine, sine;
        UNROLLED for (size_t i = 0; i < curves; i++) sum[i] =
            fusedf(x, allf(weights[MOST_CURVES + i]), allf(weights[i]));
        for (size_t frequency = 0; frequency < set->frequency_count; frequency++) {
            weights += 2 * MOST_CURVES;
            turn(turns * (float)set->frequencies[frequency], &cosine, &sine);
            UNROLLED for (size_t i = 0; i < curves; i++) sum[i] = fusedf(
                sine, allf(weights[MOST_CURVES + i]), fusedf(cosine, allf(weights[i]), sum[i]));
        }
        UNROLLED for (size_t i = 0; i < curves; i++) storef(out[i] + at, sum[i]);
    }
}

void VERSIONED(curves)(float *const *out, size_t curves, const struct curve_set *set,
                       const float *z, size_t count)
{
    /* With the default sizes known, the sums stay in registers. */
    if (curves == 2)
        curves_of(out, 2, set, z, count);
    else if (curves == 5)
        curves_of(out, 5, set, z, count);
    else
        curves_of(out, min_size(curves, MOST_CURVES), set, z, count);
}

void VERSIONED(waves)(float *const *out, size_t harmonics, const float *turns, size_t count)
{
    EACH_VECTOR (at, count) {
        floats cosine, sine;
        turn(loadf(turns + at), &cosine, &sine);
        floats real = cosine, imaginary = sine;
        for (size_t k = 0; k < harmonics; k++) {
            storef(out[2 * k] + at, real);
            storef(out[2 * k + 1] + at, imaginary);
            const floats next = real * cosine - imaginary * sine;
            imaginary = fusedf(real, sine, imaginary * cosine);
            real = next;
        }
    }
}

void VERSIONED(bumps)(float *even, float *odd, const float *z, size_t count)
{
    EACH_VECTOR (at, count) {
        const floats x = loadf(z + at), root_of_bump = 1 / fusedf(x * (1 / 1.5F), x, allf(1));
        storef(even + at, root_of_bump * root_of_bump);
        storef(odd + at, root_of_bump * root_of_bump * x);
    }
}

void VERSIONED(squash)(float *out, const float *z, float reach, size_t count)
{
    EACH_VECTOR (at, count) {
        const floats x = loadf(z + at);
        storef(out + at, x / rootf(fusedf(x * (1 / (reach * reach)), x, allf(1))));
    }
}
