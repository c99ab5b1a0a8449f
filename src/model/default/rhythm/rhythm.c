#include "model/default/rhythm/rhythm.h"

#include <math.h>

void rhythm_phases(const struct rhythm *rhythm, const struct history *history, struct rows rows,
                   float *phases)
{
    const double frequency = 1 / rhythm->period;
    for (size_t i = 0; i < rows.count; i++) {
        const double clock = history_clock(history, rhythm->clock, rows.first + i);
        const double turns = clamp((clock - rhythm->origin) * frequency, -1e15, 1e15);
        const double phase = turns - (double)(int64_t)turns;
        phases[i] = (float)(phase < 0 ? phase + 1 : phase);
    }
    for (size_t i = rows.count; i < round_up(rows.count, SERIES_PAD); i++)
        phases[i] = 0;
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
