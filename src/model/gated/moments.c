#include "model/gated/moments.h"

#include <math.h>
#include <string.h>

double *moments_place(struct moments *moments, double *memory, size_t kept, size_t stride)
{
    *moments = (struct moments){kept, stride, 0, memory, memory + stride};
    return memory + moments_size(kept, stride);
}

static inline void add_to(double *restrict row, const double *restrict other, double factor,
                          size_t count)
{
    for (size_t i = 0; i < count; i += KERNEL_PAD)
        for (size_t j = 0; j < KERNEL_PAD; j++)
            row[i + j] += factor * other[i + j];
}

void moments_add(struct moments *moments, const struct plan *plan, double *rows, size_t count)
{
    if (!count)
        return;
    const size_t stride = moments->stride;
    const double added = (double)count, keep = 1 - added / plan->settings->memory;
    const double old = keep * moments->weight;
    moments->weight = old + added;

    /* Sums of differences from a mean keep a constant exact, and a large offset harmless. */
    if (!(old > 0))
        memcpy(moments->mean, rows, stride * sizeof *rows);
    double *shift = memset(rows + count * stride, 0, stride * sizeof *rows);
    for (size_t row = 0; row < count; row++) {
        add_to(rows + row * stride, moments->mean, -1, stride);
        add_to(shift, rows + row * stride, 1 / added, stride);
    }
    for (size_t row = 0; row < count; row++)
        add_to(rows + row * stride, shift, -1, stride);
    add_to(moments->mean, shift, added / moments->weight, stride);

    /* The move of the mean counts as one more row. */
    const struct kernel *kernel = plan->mode.kernel;
    kernel->mix(shift, sqrt(old * added / moments->weight), shift, 0, stride);
    kernel->mix(moments->sums, keep, moments->sums, 0, moments->kept * stride);
    kernel->multiply(moments->sums, (struct strided){rows, 1, stride}, rows, stride, moments->kept,
                     count + 1, stride);
}

void moments_transfer(struct moments *moments, struct archive *archive)
{
    archive_doubles(archive, &moments->weight, 1);
    archive_doubles(archive, moments->mean, moments_size(moments->kept, moments->stride));
}
