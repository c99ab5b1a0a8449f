/* A window's random Fourier features and their products; see kernel/fourier.h. */
#include "kernel/vector/vector.h"

/* Pi in two parts. The first has 33 bits, so its multiples are exact up to LARGEST_PHASE. */
#define PI_HIGH 0x1.921fb544p1
#define PI_LOW 0x1.0b4611a626331p-33
#define LARGEST_PHASE 0x1p21
/* Adding this leaves no bits for a fraction, and the parity in the lowest. */
#define ROUNDER 0x1.8p52

enum {
    TERMS = 8,
    VECTORS = KERNEL_PAD / DOUBLE_LANES,
};

/* (sin(r) / r - 1) / r^2 and (cos(r) - 1) / r^2 in powers of r^2, interpolated at the Chebyshev
 * points of [0, (pi / 2)^2]. Their error is below that of rounding. */
static const double sine_terms[TERMS] = {-0.16666666666666666,    0.008333333333333316,
                                         -0.00019841269841254974, 2.7557319219163234e-06,
                                         -2.5052107616996182e-08, 1.6058977312464087e-10,
                                         -7.643970296798572e-13,  2.7314447669863995e-15};
static const double cosine_terms[TERMS] = {-0.5,
                                           0.04166666666666634,
                                           -0.0013888888888860709,
                                           2.4801587292446213e-05,
                                           -2.755731776732053e-07,
                                           2.0876630867422994e-09,
                                           -1.1464689885720029e-11,
                                           4.6276759850181716e-14};

/* `scale`, negated after an odd number of half turns; `shifted` is that number plus ROUNDER. */
static inline doubles with_sign(doubles scale, doubles shifted)
{
#ifdef KERNEL_SCALAR
    uint64_t bits, parity;
#else
    uint64_t __attribute__((vector_size(sizeof(doubles)))) bits, parity;
#endif
    memcpy(&bits, &scale, sizeof bits);
    memcpy(&parity, &shifted, sizeof parity);
    bits ^= parity << 63;
    memcpy(&scale, &bits, sizeof scale);
    return scale;
}

/* KERNEL_PAD of each, from one reduction of the phase, which the library would do twice. */
ALWAYS_INLINE void sincos_by_series(const double *x, double frequency, double scale, double *sines,
                                    double *cosines)
{
    doubles rest[VECTORS], square[VECTORS], factor[VECTORS], sine[VECTORS], cosine[VECTORS];
    UNROLLED for (size_t j = 0; j < VECTORS; j++)
    {
        const doubles phase = load(x + j * DOUBLE_LANES) * frequency;
        const doubles shifted = fused(phase, all(M_1_PI), all(ROUNDER));
        const doubles half_turns = shifted - ROUNDER;
        rest[j] = fused(half_turns, all(-PI_LOW), fused(half_turns, all(-PI_HIGH), phase));
        square[j] = rest[j] * rest[j];
        factor[j] = with_sign(all(scale), shifted);
        sine[j] = all(sine_terms[TERMS - 1]);
        cosine[j] = all(cosine_terms[TERMS - 1]);
    }
    UNROLLED for (size_t term = 2; term <= TERMS; term++)
    {
        UNROLLED for (size_t j = 0; j < VECTORS; j++)
        {
            sine[j] = fused(sine[j], square[j], all(sine_terms[TERMS - term]));
            cosine[j] = fused(cosine[j], square[j], all(cosine_terms[TERMS - term]));
        }
    }
    UNROLLED for (size_t j = 0; j < VECTORS; j++)
    {
        store(sines + j * DOUBLE_LANES, fused(sine[j], square[j], all(1)) * (rest[j] * factor[j]));
        store(cosines + j * DOUBLE_LANES, fused(cosine[j], square[j] * factor[j], factor[j]));
    }
}

/* Only the positions with a large phase change, so none depends on its neighbours. */
static void mend_large_phases(const double *x, double frequency, double scale, double *sines,
                              double *cosines)
{
    double true_sines[KERNEL_PAD], true_cosines[KERNEL_PAD];
    VERSIONED(sincos)(x, frequency, scale, KERNEL_PAD, true_sines, true_cosines);
    for (size_t i = 0; i < KERNEL_PAD; i++) {
        if (fabs(x[i] * frequency) > LARGEST_PHASE) {
            sines[i] = true_sines[i];
            cosines[i] = true_cosines[i];
        }
    }
}

/* The features of KERNEL_PAD positions. */
static void fill_positions(const struct fourier_shape *shape, const double *frequencies,
                           const double *x, double *z)
{
    const size_t span = shape->span, half = shape->features / 2;
    const double scale = 1 / sqrt((double)half);
    double largest = 0;
    for (size_t i = 0; i < KERNEL_PAD; i++)
        largest = larger(fabs(x[i]), largest);
    for (size_t i = 0; i < half; i++)
        sincos_by_series(x, frequencies[i], scale, z + i * span, z + (half + i) * span);
    for (size_t i = 0; i < half; i++)
        if (fabs(largest * frequencies[i]) > LARGEST_PHASE)
            mend_large_phases(x, frequencies[i], scale, z + i * span, z + (half + i) * span);
}

/* The products of KERNEL_PAD positions from `earlier` on with `count` positions from `later` on. */
ALWAYS_INLINE void multiply_positions(const struct fourier_shape *shape, const double *z,
                                      size_t earlier, size_t later, size_t count, double *products)
{
    doubles sum[KERNEL_PAD][VECTORS];
    UNROLLED for (size_t j = 0; j < count; j++)
    {
        UNROLLED for (size_t k = 0; k < VECTORS; k++) sum[j][k] = all(0);
    }
    for (size_t i = 0; i < shape->features; i++, z += shape->span)
        UNROLLED for (size_t j = 0; j < count; j++)
        {
            UNROLLED for (size_t k = 0; k < VECTORS; k++) sum[j][k] =
                fused(load(z + earlier + k * DOUBLE_LANES), all(z[later + j]), sum[j][k]);
        }
    const size_t partners = fourier_partners(shape);
    products += earlier & (partners - 1);
    UNROLLED for (size_t j = 0; j < count; j++)
    {
        UNROLLED for (size_t k = 0; k < VECTORS; k++)
            store(products + (later + j) * shape->sources * partners + k * DOUBLE_LANES, sum[j][k]);
    }
}

void VERSIONED(fourier_features)(const struct fourier_shape *shape, const double *frequencies,
                                 const double *inputs, size_t source, size_t from, size_t to,
                                 const struct fourier_window *window)
{
    double *features = window->features + source * shape->features * shape->span;
    double *products = window->products + source * fourier_partners(shape);
    for (size_t at = from - from % KERNEL_PAD; at < to; at += KERNEL_PAD) {
        fill_positions(shape, frequencies, inputs + at, features + at);
        for (size_t later = at; later < at + KERNEL_PAD; later += DOUBLE_LANES)
            for (size_t first = at - min_size(at, FOURIER_ROWS); first <= at; first += KERNEL_PAD)
                multiply_positions(shape, features, first, later, DOUBLE_LANES, products);
    }
}
