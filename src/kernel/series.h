/* The default mode's loops over series: runs of floats, one for each row.
 *
 * Here the lanes run along the rows. A series may start at any address. Each function works on
 * `count` rounded up to SERIES_PAD, so its arrays must have that room and be finite there. Apart
 * from the sums in `dots` and `inner`, no row affects another. */
#ifndef KERNEL_SERIES_H
#define KERNEL_SERIES_H

#include "base/common.h"

enum {
    SERIES_PAD = 16,
    MOST_CURVES = 16,
    MOST_COMBINED = 6,
};

/* In runs of a fixed length, which any compiler makes vectors of. */
static inline void series_fill(float *out, float value, size_t count)
{
    for (size_t at = 0; at < count; at += SERIES_PAD)
        for (size_t i = 0; i < SERIES_PAD; i++)
            out[at + i] = value;
}

struct series_list {
    const float *const *at;
    size_t count;
};

/* out[i * stride + j] = the sum of left[i] * right[j], which does not depend on the other series
 * in the lists. Sums with j > i + diagonal may be left out; NONE asks for all. */
typedef void dots_fn(struct series_list left, struct series_list right, size_t count,
                     size_t diagonal, double *out, size_t stride);

/* The sum of a[i] * b[i]; quicker than `dots` for one pair, and rounded otherwise. */
typedef double inner_fn(const float *a, const float *b, size_t count);

/* out = the sum of weights[i] * terms[i]. A term may be `out`, or start later within it. */
typedef void combine_fn(float *out, struct series_list terms, const float *weights, size_t count);

/* The same for up to MOST_COMBINED results in one pass, with weights[term][MOST_COMBINED]. A term
 * may be one of them. */
typedef void combine_many_fn(float *const *out, size_t results, struct series_list terms,
                             const float *weights, size_t count);

/* out = a * b; either may be `out`. */
typedef void times_fn(float *out, const float *a, const float *b, size_t count);

/* out = (x - centre) * scale, within a million of zero. */
typedef void standardize_fn(float *out, const double *x, double centre, double scale, size_t count);

/* out[i] = x[2 i] + x[2 i + 1], for `count` results. `out` may be `x`. */
typedef void halve_fn(float *out, const float *x, size_t count);

/* Functions of a standardized value: each is a constant, a slope, and a weighted sum of the sines
 * and cosines of the value times each frequency. Beyond `limit` they are flat. */
struct curve_set {
    size_t frequency_count;
    const double *frequencies;
    const float *weights; /* [1 + frequency][2][MOST_CURVES]: constant, slope; then cosine, sine */
    float limit;
};

/* Writes the first `curves` of the functions of z. */
typedef void curves_fn(float *const *out, size_t curves, const struct curve_set *set,
                       const float *z, size_t count);

/* A clock has the given readings, or with NULL counts from `first`. It stops at `last`. */
struct phase_clock {
    const double *readings;
    double first, last;
    double origin, frequency;
};

/* out = (clock - origin) * frequency, less the nearest whole number. */
typedef void phases_fn(float *out, const struct phase_clock *clock, size_t count);

/* out[2 k] and out[2 k + 1] = the cosine and sine of 2 pi (k + 1) turns, for k < harmonics. */
typedef void waves_fn(float *const *out, size_t harmonics, const float *turns, size_t count);

/* Cheap stand-ins for the curves: even = 1 / (1 + z^2 / 1.5)^2, and odd = z * even. */
typedef void bumps_fn(float *even, float *odd, const float *z, size_t count);

/* out = z / sqrt(1 + z^2 / reach^2), which levels off at `reach`. */
typedef void squash_fn(float *out, const float *z, float reach, size_t count);

/* The Fourier transform of `points` complex values in place, with the bins in bit-reversed order.
 * `points` is a power of two, at least SERIES_PAD. For each power of two h below it, cosines[h + k]
 * and sines[h + k] are those of pi k / h. */
typedef void fft_fn(float *real, float *imaginary, const float *cosines, const float *sines,
                    size_t points);

#endif
