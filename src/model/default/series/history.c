#include "model/default/series/history.h"

#include "base/order.h"

#include <math.h>
#include <string.h>

enum { STEP_SAMPLE = 255 };

void history_create(struct history *history, const struct plan *plan, size_t kept)
{
    /* The slack makes sliding cheap, and the odd multiple spreads the nodes over the cache. */
    const size_t capacity = (round_up(kept + kept / 8, BLOCK_ROWS) + 2 * BLOCK_ROWS) | KERNEL_PAD;
    const size_t nodes = plan->settings->nodes;
    *history = (struct history){.nodes = nodes, .kept = kept, .capacity = capacity};
    history->values = arena_take_sparse(plan->arena, nodes, capacity * sizeof *history->values);
    history->sound = arena_take_sparse(plan->arena, nodes, capacity);
    history->ages = arena_take(plan->arena, capacity, sizeof *history->ages);
    for (size_t i = 0; i < COUNT_OF(history->seconds); i++)
        history->seconds[i] = arena_take(plan->arena, capacity, sizeof(double));
}

static void drop_front(void *array, size_t dropped, size_t kept, size_t size)
{
    memmove(array, (char *)array + dropped * size, kept * size);
}

static void slide(struct history *history)
{
    const size_t kept = history->kept, dropped = (size_t)(history->end - history->first) - kept;
    for (size_t node = 0; node < history->nodes; node++) {
        drop_front(history_values(history, node, history->first), dropped, kept, sizeof(double));
        drop_front(history_sound(history, node, history->first), dropped, kept, 1);
    }
    drop_front(history->ages, dropped, kept, sizeof *history->ages);
    for (size_t i = 0; i < COUNT_OF(history->seconds); i++)
        drop_front(history->seconds[i], dropped, kept, sizeof(double));
    history->first += dropped;
}

/* Stamps with a zone say when summer time changes. Without one, it shows as a step that is an
 * hour off. */
static double summer_shift(struct tick tick, double elapsed, double step)
{
    if (tick.zone_change != 0)
        return tick.zone_change;
    return step > 0 && fabs(fabs(elapsed - step) - HOUR) < smaller(step, HOUR) / 2
               ? copysign(HOUR, step - elapsed)
               : 0;
}

void history_extend(struct history *history, const struct lesson *lesson)
{
    if (history->end - history->first + lesson->rows + SERIES_PAD > history->capacity)
        slide(history);
    double *stamped = history->seconds[CLOCK_STAMPED], *shifted = history->seconds[CLOCK_SHIFTED];
    for (size_t i = 0; i < lesson->rows; i++, history->end++) {
        const size_t at = (size_t)(history->end - history->first);
        if (!at)
            continue;
        const struct tick tick = lesson->ticks[i];
        const double elapsed = tick.known ? tick.seconds : history->step;
        const uint32_t age = history->ages[at - 1];
        history->ages[at] = lesson->starts[i] ? 0 : age + (age < UINT32_MAX);
        history->longest += history->ages[at] >= history->longest;
        stamped[at] = stamped[at - 1] + elapsed;
        shifted[at] = shifted[at - 1] + elapsed + summer_shift(tick, elapsed, history->step);
    }
}

void history_shift_clock(struct history *history, uint64_t row, double seconds)
{
    history->summer_row = row;
    history->summer_shift = seconds;
    for (; row < history->end; row++)
        history->seconds[CLOCK_SHIFTED][row - history->first] += seconds;
}

void history_measure_step(struct history *history)
{
    const struct rows rows = history_latest(history, STEP_SAMPLE + 1);
    const double *seconds = history->seconds[CLOCK_STAMPED] + (rows.first - history->first);
    double steps[STEP_SAMPLE];
    if (rows.count < 2)
        return;
    const size_t count = rows.count - 1;
    for (size_t i = 0; i < count; i++)
        steps[i] = seconds[i + 1] - seconds[i];
    const double median = order_statistic(steps, count, count / 2);
    /* Where stamps are coarser than the rows, most steps are zero. */
    const bool coarse = !(order_statistic(steps, count, count / 4) > 0);
    history->step = larger(coarse ? (seconds[count] - seconds[0]) / (double)count : median, 0);
}

size_t history_piece(const struct history *history, struct rows rows)
{
    const uint32_t *ages = history->ages + (rows.first - history->first);
    if (ages[rows.count - 1] >= rows.count - 1)
        return rows.count;
    size_t count = 1;
    while (count < rows.count && ages[count])
        count++;
    return count;
}

void history_load(const struct history *history, const struct kernel *kernel,
                  const struct scaling *scaling, uint64_t row, size_t back, size_t age,
                  size_t count, float *out)
{
    const size_t taken =
        min_size(min_size(back, age), (size_t)(row - history_latest(history, SIZE_MAX).first));
    const size_t repeats = min_size(back - taken, count);
    kernel->standardize(out + repeats, history_values(history, scaling->node, row - taken),
                        scaling->centre, scaling->scale, max_size(count - repeats, 1));
    for (size_t i = 0; i < repeats; i++)
        out[i] = out[repeats];
}

void switch_steps(const float *values, const float *before, size_t count, float *rises,
                  float *falls)
{
    for (size_t i = 0; i < count; i++) {
        const float step = values[i] - before[i];
        rises[i] = larger_float(step, 0);
        falls[i] = larger_float(-step, 0);
    }
}

size_t history_mask(const struct history *history, size_t node, struct rows rows, size_t least_age,
                    float *mask)
{
    static const unsigned char all_sound[SERIES_PAD] = {1, 1, 1, 1, 1, 1, 1, 1,
                                                        1, 1, 1, 1, 1, 1, 1, 1};
    const unsigned char *sound = history_sound(history, node, rows.first);
    const uint32_t *ages = history->ages + (rows.first - history->first);
    size_t count = 0;
    for (size_t done = 0; done < rows.count; done += SERIES_PAD) {
        const size_t end = min_size(done + SERIES_PAD, rows.count);
        /* Most runs are whole, which takes few steps to see. */
        if (end == done + SERIES_PAD && ages[end - 1] >= least_age + SERIES_PAD &&
            *(sound + done - 1) && !memcmp(sound + done, all_sound, SERIES_PAD)) {
            series_fill(mask + done, 1, SERIES_PAD);
            count += SERIES_PAD;
            continue;
        }
        for (size_t i = done; i < end; i++) {
            const bool counts = ages[i] >= least_age && sound[i] && *(sound + i - 1);
            mask[i] = counts;
            count += counts;
        }
    }
    memset(mask + rows.count, 0, SERIES_PAD * sizeof *mask);
    return count;
}

void history_adopt(struct history *history, const struct history *old, const size_t *old_nodes)
{
    const struct rows rows = history_latest(old, history->kept);
    const size_t at = (size_t)(rows.first - old->first);
    history->first = rows.first;
    history->end = old->end;
    history->longest = old->longest;
    history->step = old->step;
    history->summer_row = old->summer_row;
    history->summer_shift = old->summer_shift;
    memcpy(history->ages, old->ages + at, rows.count * sizeof *old->ages);
    for (size_t i = 0; i < COUNT_OF(old->seconds); i++)
        memcpy(history->seconds[i], old->seconds[i] + at, rows.count * sizeof(double));
    for (size_t node = 0; node < history->nodes; node++) {
        if (old_nodes[node] == NONE)
            continue;
        memcpy(history_values(history, node, rows.first),
               history_values(old, old_nodes[node], rows.first), rows.count * sizeof(double));
        memcpy(history_sound(history, node, rows.first),
               history_sound(old, old_nodes[node], rows.first), rows.count);
    }
}

void history_transfer(struct history *history, struct archive *archive)
{
    archive_u64(archive, &history->end);
    archive_u64(archive, &history->longest);
    archive_doubles(archive, &history->step, 1);
    if (archive->version > 2) {
        archive_u64(archive, &history->summer_row);
        archive_doubles(archive, &history->summer_shift, 1);
    }
    struct rows rows = history_latest(history, history->kept);
    archive_size(archive, &rows.count, history->kept);
    archive->failed |=
        history->end > INT64_MAX || rows.count > history->end || (history->end && !rows.count);
    rows.first = archive->failed ? history->end : history->end - rows.count;
    rows.count = archive->failed ? 0 : rows.count;
    if (archive->loading)
        history->first = rows.first;
    const size_t at = (size_t)(rows.first - history->first);
    archive_numbers(archive, history->ages + at, sizeof *history->ages, rows.count, 1);
    for (size_t i = 0; i < COUNT_OF(history->seconds); i++)
        archive_doubles(archive, history->seconds[i] + at, rows.count);
    for (size_t node = 0; node < history->nodes; node++) {
        archive_doubles(archive, history_values(history, node, rows.first), rows.count);
        archive_bytes(archive, history_sound(history, node, rows.first), rows.count);
    }
}
