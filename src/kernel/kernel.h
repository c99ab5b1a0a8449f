/* The hot loops, as a table of functions for each instruction set.
 *
 * In the published update, vector lanes run across targets, and a *tile* is one vector's worth of
 * them. No lane affects another, so a target's numbers do not depend on its tile, thread or shard.
 * Arrays of vectors are aligned to 64 bytes. */
#ifndef KERNEL_KERNEL_H
#define KERNEL_KERNEL_H

#include "kernel/fixed.h"
#include "kernel/fourier.h"
#include "kernel/series.h"

enum { KERNEL_PAD = 8 }; /* row lengths in doubles are multiples of this */

/* A matrix of doubles in any layout: element (i, k) is at[i * row_step + k * column_step]. */
struct strided {
    const double *at;
    size_t row_step, column_step;
};

/* out[rows][columns] += left[rows][inner] * right[inner][columns]. The rows of `out` and `right`
 * are `stride` apart, and `columns` is a multiple of KERNEL_PAD. Each element is summed in the
 * order of the inner index, whatever the shape. */
typedef void multiply_fn(double *out, struct strided left, const double *right, size_t stride,
                         size_t rows, size_t inner, size_t columns);

/* out[i] = exp(-rate * (x[i] - centre)^2); `count` is a multiple of KERNEL_PAD. */
typedef void gaussian_fn(const double *x, double centre, double rate, size_t count, double *out);

/* The sum of a[i] * b[i]; `count` is a multiple of KERNEL_PAD. */
typedef double dot_fn(const double *a, const double *b, size_t count);

/* a[i] = keep * a[i] + gain * b[i]; returns the sum of the new a[i]^2. `count` as above. */
typedef double mix_fn(double *a, double keep, const double *b, double gain, size_t count);

/* Centres rows[count][stride] on their own mean, and writes that mean minus `origin` as one more
 * row. `stride` is a multiple of KERNEL_PAD. */
typedef void centre_fn(double *rows, size_t count, size_t stride, const double *origin);

enum { MOST_RANK = 4 };

/* cells[i * stride + j] += the sum of factors[k] * v[k * stride + i] * v[k * stride + j], for
 * j <= i < size and k < rank. Other cells may change too, up to a size that is a multiple of
 * KERNEL_PAD, as `stride` is. With a rank of 1, `v` may be the row after the last. */
typedef void rank_update_fn(double *cells, size_t stride, size_t size, const double *v,
                            const double *factors, size_t rank);

/* For a value of size 1e-4 to 1, rounded to six significant digits: those digits in the low six
 * bytes of packed[i], the first lowest, and the zeros after the point in the next two bits. The six
 * bytes are zero for other values, and where the rounding is too close to call. `count` is a
 * multiple of KERNEL_PAD. */
typedef void fraction_digits_fn(const double *values, size_t count, uint64_t *packed);

struct kernel {
    const char *name;
    size_t double_lanes;
    multiply_fn *multiply;
    gaussian_fn *gaussian;
    dot_fn *dot;
    mix_fn *mix;
    centre_fn *centre;
    rank_update_fn *rank_update;
    fraction_digits_fn *fraction_digits;
    fourier_features_fn *fourier_features;
    fourier_visit_fn *fourier_visit;
    fourier_learn_fn *fourier_learn;
    dots_fn *dots;
    quantize_fn *quantize;
    fixed_dots_fn *fixed_dots;
    inner_fn *inner;
    combine_fn *combine;
    combine_many_fn *combine_many;
    times_fn *times;
    standardize_fn *standardize;
    halve_fn *halve;
    curves_fn *curves;
    phases_fn *phases;
    waves_fn *waves;
    bumps_fn *bumps;
    squash_fn *squash;
    fft_fn *fft;
};

/* The versions that this processor can run, fastest first; NULL past the last. */
const struct kernel *kernel_at(size_t index);

/* Makes this thread treat denormal numbers as zero, as they are slow on many processors.
 * Returns the mode to give to kernel_leave. */
uint64_t kernel_enter(void);
void kernel_leave(uint64_t mode);

#endif
