/* The rhythms that the nodes follow: the day, the week, a machine's cycle. */
#ifndef MODEL_DEFAULT_RHYTHM_H
#define MODEL_DEFAULT_RHYTHM_H

#include "model/default/series/history.h"

enum { MOST_HARMONICS = 12 };

#define DAY_SECONDS 86400.0
#define WEEK_DAYS 7

struct rhythm {
    enum clock clock;
    bool is_week;          /* it is seven of another rhythm */
    double period, origin; /* in the clock's units; the phase is zero at the origin */
    double rows;           /* the period in rows */
};

struct rhythms {
    size_t count;
    struct rhythm at[MOST_RHYTHMS];
};

/* Writes each row's phase, from 0 to 1, as a series. */
void rhythm_phases(const struct rhythm *rhythm, const struct history *history, struct rows rows,
                   float *phases);

/* The rows back from the one before `next` to the same phase so many cycles earlier: fewer after a
 * gap in time. The clock is not read before the row `oldest`. */
static inline size_t rhythm_delay(const struct rhythm *rhythm, const struct history *history,
                                  uint64_t oldest, uint64_t next, size_t cycles)
{
    const size_t even = (size_t)((double)cycles * rhythm->rows + 0.5);
    if (rhythm->clock == CLOCK_ROWS || next <= oldest + even)
        return even;
    const double excess = history_clock(history, rhythm->clock, next - 1) -
                          history_clock(history, rhythm->clock, next - 1 - even) -
                          (double)cycles * rhythm->period;
    /* The day on which summer time ends has an hour more. */
    if (rhythm->clock == CLOCK_SHIFTED && excess < -HOUR / 2 &&
        history_clock(history, CLOCK_STAMPED, next - 1) -
                history_clock(history, CLOCK_STAMPED, next - 1 - even) >
            (double)cycles * rhythm->period + excess + HOUR / 2)
        return even + (size_t)smaller(HOUR * rhythm->rows / rhythm->period + 0.5, (double)even);
    if (excess * rhythm->rows < rhythm->period)
        return even;
    return (size_t)clamp((double)even + 0.5 - excess * rhythm->rows / rhythm->period, 1,
                         (double)even);
}

/* The harmonics that a target's base takes. */
size_t rhythm_harmonics(const struct rhythm *rhythm);

void rhythm_transfer(struct rhythm *rhythm, struct archive *archive);
void rhythms_transfer(struct rhythms *rhythms, struct archive *archive);

#endif
