#include "model/trail.h"

#include "base/buffer.h"

#include <stdlib.h>

static void prepare(struct trail *trail)
{
    if (trail->sums)
        return;
    trail->sums = allocate(TRAIL_ROWS + TRAIL_ANCHORS, sizeof *trail->sums);
    trail->anchors = trail->sums + TRAIL_ROWS;
}

uint64_t trail_stride(const struct trail *trail)
{
    uint64_t stride = 1;
    while (stride < trail->end / TRAIL_ANCHORS + (trail->end % TRAIL_ANCHORS > 0))
        stride *= 2;
    return stride;
}

uint32_t trail_sum(const struct trail *trail, uint64_t row)
{
    if (row >= trail->end)
        return 0;
    if (row >= trail->first)
        return trail->sums[row % TRAIL_ROWS];
    const uint64_t stride = trail_stride(trail);
    return row % stride ? 0 : trail->anchors[row / stride];
}

void trail_add(struct trail *trail, uint64_t row, uint32_t sum)
{
    prepare(trail);
    if (row != trail->end)
        trail->first = trail->end = row;
    const uint64_t before = trail_stride(trail);
    trail->sums[trail->end++ % TRAIL_ROWS] = sum;
    trail->first += trail->end - trail->first > TRAIL_ROWS;
    const uint64_t stride = trail_stride(trail);
    for (size_t i = 0; i < TRAIL_ANCHORS && stride != before; i++)
        trail->anchors[i] = 2 * i < TRAIL_ANCHORS ? trail->anchors[2 * i] : 0;
    if (row % stride == 0)
        trail->anchors[row / stride] = sum;
}

void trail_set_first(struct trail *trail, uint32_t sum)
{
    prepare(trail);
    trail->anchors[0] = sum;
}

void trail_transfer(struct trail *trail, struct archive *archive)
{
    archive_u64(archive, &trail->first);
    archive_u64(archive, &trail->end);
    archive->failed |= trail->first > trail->end || trail->end - trail->first > TRAIL_ROWS ||
                       trail->end > INT64_MAX;
    prepare(trail);
    for (uint64_t row = trail->first; row < trail->end && !archive->failed;) {
        const size_t at = (size_t)(row % TRAIL_ROWS),
                     count = min_size((size_t)(trail->end - row), TRAIL_ROWS - at);
        archive_numbers(archive, trail->sums + at, sizeof *trail->sums, count, 1);
        row += count;
    }
    const uint64_t stride = archive->failed ? 1 : trail_stride(trail);
    archive_numbers(archive, trail->anchors, sizeof *trail->anchors,
                    (size_t)((trail->end + stride - 1) / stride), 1);
    archive_record(archive, trail->times, sizeof trail->times);
}

void trail_free(struct trail *trail)
{
    free(trail->sums);
}
