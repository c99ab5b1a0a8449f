#include "model/default/rhythm/rhythm.h"

#include <math.h>

void rhythm_phases(const struct rhythm *rhythm, const struct history *history,
                   const struct kernel *kernel, struct rows rows, float *phases)
{
    const struct phase_clock clock = {
        rhythm->clock == CLOCK_ROWS ? NULL : history_seconds(history, rhythm->clock, rows.first),
        (double)rows.first, INFINITY, rhythm->origin, 1 / rhythm->period};
    kernel->phases(phases, &clock, rows.count);
}

/* The delay if the `even` one spans so many seconds more than the cycles do. */
static size_t delay_for(const struct rhythm *rhythm, size_t even, double excess,
                        double stamped_excess)
{
    /* The day on which summer time ends has an hour more. */
    if (rhythm->clock == CLOCK_SHIFTED && excess < -HOUR / 2 && stamped_excess > excess + HOUR / 2)
        return even + (size_t)smaller(HOUR * rhythm->rows / rhythm->period + 0.5, (double)even);
    if (excess * rhythm->rows < rhythm->period)
        return even;
    return (size_t)clamp((double)even + 0.5 - excess * rhythm->rows / rhythm->period, 1,
                         (double)even);
}

struct rhythm_run rhythm_run(const struct rhythm *rhythm, const struct history *history,
                             uint64_t oldest, struct rows rows, size_t cycles)
{
    const size_t even = (size_t)((double)cycles * rhythm->rows + 0.5);
    if (rhythm->clock == CLOCK_ROWS)
        return (struct rhythm_run){even, rows.count};
    if (rows.first <= oldest + even)
        return (struct rhythm_run){
            even, (size_t)smaller((double)(oldest + even + 1 - rows.first), (double)rows.count)};
    const double *own = history_seconds(history, rhythm->clock, rows.first - 1),
                 *stamped = history_seconds(history, CLOCK_STAMPED, rows.first - 1),
                 span = (double)cycles * rhythm->period;
    struct rhythm_run run = {0, 0};
    for (double last = NAN; run.count < rows.count; run.count++, own++, stamped++) {
        const double elapsed = *own - *(own - even);
        if (elapsed == last && elapsed >= span - HOUR / 2)
            continue;
        const size_t delay =
            delay_for(rhythm, even, elapsed - span, *stamped - *(stamped - even) - span);
        if (run.count && delay != run.delay)
            break;
        run.delay = delay;
        last = elapsed;
    }
    return run;
}

size_t rhythm_harmonics(const struct rhythm *rhythm)
{
    /* A week's seventh harmonic is the day. */
    return (size_t)clamp(rhythm->rows / 2 + 0.01, 1,
                         rhythm->is_week ? WEEK_DAYS - 1 : MOST_HARMONICS);
}

void rhythm_transfer(struct rhythm *rhythm, struct archive *archive)
{
    size_t clock = rhythm->clock;
    archive_size(archive, &clock, CLOCKS - 1);
    rhythm->clock = (enum clock)clock;
    archive_doubles(archive, &rhythm->period, 1);
    archive_doubles(archive, &rhythm->origin, 1);
    archive_doubles(archive, &rhythm->rows, 1);
    archive_flags(archive, &rhythm->is_week, 1);
    archive->failed |= !(rhythm->period > 0 && rhythm->rows >= 1 && rhythm->rows < 1e30);
}

void rhythms_transfer(struct rhythms *rhythms, struct archive *archive)
{
    archive_size(archive, &rhythms->count, MOST_RHYTHMS);
    for (size_t i = 0; i < rhythms->count; i++)
        rhythm_transfer(&rhythms->at[i], archive);
}
