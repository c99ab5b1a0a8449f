#include "model/shortlist/rhythm.h"

#include <math.h>

void rhythm_phases(const struct rhythm *rhythm, const struct history *history,
                   struct span_of_rows rows, float *phases)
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

size_t rhythm_bins(const struct rhythm *rhythm, size_t habit, size_t most)
{
    static const double bins[] = {24, 48, 288};
    const double wanted = smaller(bins[habit] * (rhythm->is_week ? WEEK_DAYS : 1), (double)most);
    return (size_t)clamp(rhythm->rows + 0.5, 2, wanted);
}

void rhythms_transfer(struct rhythms *rhythms, struct archive *archive)
{
    archive_size(archive, &rhythms->count, MOST_RHYTHMS);
    for (struct rhythm *rhythm = rhythms->at; rhythm < rhythms->at + rhythms->count; rhythm++) {
        size_t clock = rhythm->clock;
        archive_size(archive, &clock, CLOCKS - 1);
        rhythm->clock = (enum clock)clock;
        archive_doubles(archive, &rhythm->period, 1);
        archive_doubles(archive, &rhythm->origin, 1);
        archive_doubles(archive, &rhythm->rows, 1);
        archive_flags(archive, &rhythm->is_week, 1);
        archive->failed |= !(rhythm->period > 0 && rhythm->rows >= 1 && rhythm->rows < 1e30);
    }
}
