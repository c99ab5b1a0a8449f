/* The rhythms that the nodes follow: the day, the week, a machine's cycle. */
#ifndef MODEL_SHORTLIST_RHYTHM_H
#define MODEL_SHORTLIST_RHYTHM_H

#include "model/shortlist/history.h"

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
void rhythm_phases(const struct rhythm *rhythm, const struct history *history,
                   struct span_of_rows rows, float *phases);

/* The harmonics that a target's base takes. */
size_t rhythm_harmonics(const struct rhythm *rhythm);

/* The phases at which a habit is kept, at most `most`; those of more cycles can be finer. */
size_t rhythm_bins(const struct rhythm *rhythm, size_t habit, size_t most);

void rhythms_transfer(struct rhythms *rhythms, struct archive *archive);

#endif
