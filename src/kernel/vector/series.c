/* Row-by-row arithmetic on series; kernel/series.h has the contracts. */
#include "kernel/vector/vector.h"

#define EACH_VECTOR(at, count)                                                      \
    _Pragma("GCC unroll 2") for (size_t at = 0; (at) < round_up(count, SERIES_PAD); \
                                 (at) += FLOAT_LANES)

enum { CURVE_ROWS = 512 };

#define LARGEST_STANDARD 1e6F

#define LARGEST_TURNS 1e15
#define DOUBLE_ROUNDER 0x1.8p52

/* Of `results` sums, whose weights lie `step` apart from term to term. */
ALWAYS_INLINE void combine_vectors(float *const *out, size_t results, struct series_list terms,
                                   const float *weights, size_t step, size_t at, size_t vectors)
{
    floats sum[MOST_COMBINED][8];
    UNROLLED for (size_t k = 0; k < results * vectors; k++) sum[k / vectors][k % vectors] = allf(0);
    for (size_t i = 0; i < terms.count; i++) {
        const float *term = terms.at[i] + at;
        UNROLLED for (size_t k = 0; k < results * vectors; k++) sum[k / vectors][k % vectors] =
            fusedf(allf(weights[i * step + k / vectors]), loadf(term + k % vectors * FLOAT_LANES),
                   sum[k / vectors][k % vectors]);
    }
    UNROLLED for (size_t k = 0; k < results * vectors; k++)
        storef(out[k / vectors] + at + k % vectors * FLOAT_LANES, sum[k / vectors][k % vectors]);
}

ALWAYS_INLINE void combine_rows(float *const *out, size_t results, struct series_list terms,
                                const float *weights, size_t step, size_t count, size_t vectors)
{
    size_t at = 0;
    for (count = round_up(count, SERIES_PAD); at + vectors * FLOAT_LANES <= count;
         at += vectors * FLOAT_LANES)
        combine_vectors(out, results, terms, weights, step, at, vectors);
    for (; at < count; at += FLOAT_LANES)
        combine_vectors(out, results, terms, weights, step, at, 1);
}

static void combine_two(float *out, const float *a, const float *b, const float *weights,
                        size_t count)
{
    const floats first = allf(weights[0]), second = allf(weights[1]);
    EACH_VECTOR (at, count)
        storef(out + at, fusedf(second, loadf(b + at), first * loadf(a + at)));
}

void VERSIONED(combine)(float *out, struct series_list terms, const float *weights, size_t count)
{
    if (terms.count == 2)
        combine_two(out, terms.at[0], terms.at[1], weights, count);
    else
        combine_rows(&out, 1, terms, weights, 1, count, 8);
}

void VERSIONED(combine_many)(float *const *out, size_t results, struct series_list terms,
                             const float *weights, size_t count)
{
    if (results == 1)
        combine_rows(out, 1, terms, weights, MOST_COMBINED, count, 8);
    else if (results == 2)
        combine_rows(out, 2, terms, weights, MOST_COMBINED, count, 4);
    else if (results == 3)
        combine_rows(out, 3, terms, weights, MOST_COMBINED, count, 4);
    else if (results == 4)
        combine_rows(out, 4, terms, weights, MOST_COMBINED, count, 2);
    else if (results == 5)
        combine_rows(out, 5, terms, weights, MOST_COMBINED, count, 2);
    else if (results == MOST_COMBINED)
        combine_rows(out, MOST_COMBINED, terms, weights, MOST_COMBINED, count, 2);
}

void VERSIONED(times)(float *out, const float *a, const float *b, size_t count)
{
    EACH_VECTOR (at, count)
        storef(out + at, loadf(a + at) * loadf(b + at));
}

void VERSIONED(standardize)(float *out, const double *x, double centre, double scale, size_t count)
{
    EACH_VECTOR (at, count) {
        const floats z = narrowed((load(x + at) - centre) * scale,
                                  (load(x + at + FLOAT_LANES - DOUBLE_LANES) - centre) * scale);
        storef(out + at, at_mostf(at_leastf(z, allf(-LARGEST_STANDARD)), allf(LARGEST_STANDARD)));
    }
}

void VERSIONED(halve)(float *out, const float *x, size_t count)
{
    EACH_VECTOR (at, count)
        storef(out + at, pair_sums(loadf(x + 2 * at), loadf(x + 2 * at + FLOAT_LANES)));
}

/* The cosine and sine of 2 pi turns, to about 3e-7. The polynomials are the minimax ones for those
 * of half the angle, times the root of 2. */
ALWAYS_INLINE void turn(floats turns, floats *cosine, floats *sine)
{
    static const float odd[] = {0.109205741F, -0.84576359F, 3.60628896F, -7.30824115F, 4.44288283F};
    static const float even[] = {0.310698096F, -1.88356294F, 5.73946116F, -6.97885099F, 1.4142135F};
    const floats shifted = turns + FLOAT_ROUNDER, whole = shifted - FLOAT_ROUNDER;
    const floats part = turns - whole, square = part * part;
    floats s = allf(odd[0]), c = allf(even[0]);
    UNROLLED for (size_t i = 1; i < COUNT_OF(odd); i++)
    {
        s = fusedf(s, square, allf(odd[i]));
        c = fusedf(c, square, allf(even[i]));
    }
    s *= part;
    *sine = s * c;
    *cosine = fusedf(-s, s, allf(1));
}

/* Adds one frequency's part. A row's work is short, so that many rows' overlap. */
ALWAYS_INLINE void add_wave(float *const *out, size_t curves, const float *x, float frequency,
                            const float *weights, size_t from, size_t count)
{
    EACH_VECTOR (at, count) {
        floats cosine, sine;
        turn(loadf(x + at) * frequency, &cosine, &sine);
        UNROLLED for (size_t i = 0; i < curves; i++)
            storef(out[i] + from + at,
                   fusedf(sine, allf(weights[MOST_CURVES + i]),
                          fusedf(cosine, allf(weights[i]), loadf(out[i] + from + at))));
    }
}

ALWAYS_INLINE void curves_of(float *const *results, size_t curves, const struct curve_set *set,
                             const float *z, size_t count)
{
    float x[CURVE_ROWS], weights[2 * MOST_CURVES], *out[MOST_CURVES];
    memcpy((void *)out, (const void *)results, curves * sizeof *out);
    for (size_t from = 0; from < count; from += CURVE_ROWS) {
        const size_t rows = min_size(CURVE_ROWS, count - from);
        const floats limit = allf(set->limit);
        memcpy(weights, set->weights, sizeof weights);
        EACH_VECTOR (at, rows) {
            const floats held = at_mostf(at_leastf(loadf(z + from + at), -limit), limit);
            storef(x + at, held);
            UNROLLED for (size_t i = 0; i < curves; i++) storef(
                out[i] + from + at, fusedf(held, allf(weights[MOST_CURVES + i]), allf(weights[i])));
        }
        for (size_t k = 0; k < set->frequency_count; k++) {
            memcpy(weights, set->weights + (1 + k) * COUNT_OF(weights), sizeof weights);
            add_wave(out, curves, x, (float)(set->frequencies[k] * (0.5 / M_PI)), weights, from,
                     rows);
        }
    }
}

void VERSIONED(curves)(float *const *out, size_t curves, const struct curve_set *set,
                       const float *z, size_t count)
{
    /* With the default sizes known, the loops over them are unrolled. */
    if (curves == 2)
        curves_of(out, 2, set, z, count);
    else if (curves == 5)
        curves_of(out, 5, set, z, count);
    else
        curves_of(out, min_size(curves, MOST_CURVES), set, z, count);
}

ALWAYS_INLINE doubles phase_at(const struct phase_clock *clock, size_t at)
{
    static const double lanes[KERNEL_PAD] = {0, 1, 2, 3, 4, 5, 6, 7};
    const doubles now = clock->readings ? load(clock->readings + at)
                                        : load(lanes) + (clock->first + (double)(ptrdiff_t)at);
    const doubles turns =
        at_most(at_least((at_most(now, all(clock->last)) - clock->origin) * clock->frequency,
                         all(-LARGEST_TURNS)),
                all(LARGEST_TURNS));
    const doubles shifted = turns + DOUBLE_ROUNDER;
    return turns - (shifted - DOUBLE_ROUNDER);
}

void VERSIONED(phases)(float *out, const struct phase_clock *clock, size_t count)
{
    const struct phase_clock own = *clock;
    EACH_VECTOR (at, count)
        storef(out + at,
               narrowed(phase_at(&own, at), phase_at(&own, at + FLOAT_LANES - DOUBLE_LANES)));
}

void VERSIONED(waves)(float *const *out, size_t harmonics, const float *turns, size_t count)
{
    if (!harmonics)
        return;
    float *const cosines = out[0], *const sines = out[1];
    EACH_VECTOR (at, count) {
        floats cosine, sine;
        turn(loadf(turns + at), &cosine, &sine);
        storef(cosines + at, cosine);
        storef(sines + at, sine);
    }
    for (size_t k = 1; k < harmonics; k++) {
        float *const series[] = {out[2 * k - 2], out[2 * k - 1], out[2 * k], out[2 * k + 1]};
        EACH_VECTOR (at, count) {
            const floats cosine = loadf(cosines + at), sine = loadf(sines + at),
                         real = loadf(series[0] + at), imaginary = loadf(series[1] + at);
            storef(series[2] + at, real * cosine - imaginary * sine);
            storef(series[3] + at, fusedf(real, sine, imaginary * cosine));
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
