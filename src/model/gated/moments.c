#include "model/gated/moments.h"

#include <math.h>
#include <string.h>

double *moments_place(struct moments *moments, double *memory, size_t kept, size_t stride)
{
    *moments = (struct moments){kept, stride, 0, memory, memory + stride};
    return memory + moments_size(kept, stride);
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
    const struct kernel *kernel = plan->mode.kernel;
    double *shift = rows + count * stride;
    kernel->centre(rows, count, stride, moments->mean);
    kernel->mix(moments->mean, 1, shift, added / moments->weight, stride);

    /* The move of the mean counts as one more row. */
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
