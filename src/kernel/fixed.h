/* Sums of products in 16-bit fixed point, of which a processor makes twice as many as of floats.
 *
 * A series is scaled so that its norm, and not only each value, fits in 16 bits. By Cauchy and
 * Schwarz no sum of products then overflows 32 bits, so the sums are exact in any order. Rounding
 * adds less than 1.5e-10 of the sum of squares for each row. The padding is as in series.h. */
#ifndef KERNEL_FIXED_H
#define KERNEL_FIXED_H

#include "kernel/series.h"

struct quantized {
    double unit;    /* what 1 stands for */
    double squares; /* the sum of squares of the values */
};

/* Writes x times the mask, which is 0 or 1 on each row. NULL is a mask of ones. */
typedef struct quantized quantize_fn(int16_t *out, const float *x, const float *mask, size_t count);

struct fixed_list {
    const int16_t *const *at;
    const double *units;
    size_t count;
};

/* out[i * stride + j] += the sum of left[i] * right[j], in their units. Sums with j > i + diagonal
 * may be left out; NONE asks for all. It is quickest if the right series are aligned. */
typedef void fixed_dots_fn(struct fixed_list left, struct fixed_list right, size_t count,
                           size_t diagonal, double *out, size_t stride);

#endif
