#include "kernel/transform.h"

#include <string.h>

/* The least number of points that holds `count` values. */
static size_t transform_points(size_t count)
{
    size_t points = SERIES_PAD;
    while (points < count)
        points *= 2;
    return points;
}

void transform_create(struct transform *transform, const struct kernel *kernel, struct arena *arena,
                      size_t count)
{
    /* The odd padding keeps the four arrays out of each other's cache lines. */
    const size_t length = transform_points(count) + 5 * SERIES_PAD;
    float *memory = arena_take(arena, 4, length * sizeof *memory);
    if (memory)
        *transform = (struct transform){
            kernel, memory, memory + length, memory + 2 * length, memory + 3 * length, 1};
}

size_t transform_run(struct transform *transform, size_t count)
{
    const size_t points = transform_points(count);
    for (; transform->prepared < points; transform->prepared *= 2) {
        const size_t half = transform->prepared;
        float *waves[] = {transform->cosines + half, transform->sines + half};
        for (size_t k = 0; k < half; k++)
            waves[0][k] = (float)k / (float)(2 * half);
        transform->kernel->waves(waves, 1, waves[0], half);
    }
    memset(transform->real + count, 0, (points - count) * sizeof(float));
    memset(transform->imaginary + count, 0, (points - count) * sizeof(float));
    transform->kernel->fft(transform->real, transform->imaginary, transform->cosines,
                           transform->sines, points);
    return points;
}
