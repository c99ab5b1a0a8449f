/* The kernel's Fourier transform, with its table of sines and cosines. */
#ifndef KERNEL_TRANSFORM_H
#define KERNEL_TRANSFORM_H

#include "base/arena.h"
#include "kernel/kernel.h"

struct transform {
    const struct kernel *kernel;
    float *real, *imaginary; /* the values, and then the bins in bit-reversed order */
    float *cosines, *sines;  /* made as far as they have been needed, */
    size_t prepared;         /* which is for this many points */
};

/* For up to `count` values. */
void transform_create(struct transform *transform, const struct kernel *kernel, struct arena *arena,
                      size_t count);

/* Transforms the first `count` values, with zeros after them. Returns the points. */
size_t transform_run(struct transform *transform, size_t count);

#endif
