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

/* Writes each row's phase, in turns, as a series. */
void rhythm_phases(const struct rhythm *rhythm, const struct history *history,
                   const struct kernel *kernel, struct rows rows, float *phases);

/* The first `count` of some rows, which have one delay. */
struct rhythm_run {
    size_t delay, count;
};

/* A row's delay goes back from the row before it to the same phase so many cycles earlier: fewer
 * rows after a gap in time. The clock is not read before the row `oldest`. */
struct rhythm_run rhythm_run(const struct rhythm *rhythm, const struct history *history,
                             uint64_t oldest, struct rows rows, size_t cycles);

/* The harmonics that a target's base takes. */
size_t rhythm_harmonics(const struct rhythm *rhythm);

void rhythm_transfer(struct rhythm *rhythm, struct archive *archive);
void rhythms_transfer(struct rhythms *rhythms, struct archive *archive);

#endif
