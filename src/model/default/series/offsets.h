/* A level that has an offset of its own in each recording, which is taken out. Else every node
 * would help to guess the offset of every other. */
#ifndef MODEL_DEFAULT_OFFSETS_H
#define MODEL_DEFAULT_OFFSETS_H

#include "model/default/series/history.h"

/* Zeroed is none. */
struct offsets {
    double are_taken; /* 1 once they have shown */
    double level;     /* the mean that every recording is given */
    double current;   /* what is taken from the readings of this one */
    double centred;   /* the rows that its mean was last taken from end here */
};

/* True in the block of `fresh` rows in which a later recording grows long enough to judge. */
bool offsets_are_due(const struct history *history, size_t fresh);

/* True if the means of the latest recordings differ far more than those of their parts. */
bool offsets_show(const struct history *history, size_t node);

/* Moves the stored recordings that have ended, or have grown enough, to the common level. Returns
 * what it has taken from the latest value. */
double offsets_centre(struct offsets *offsets, struct history *history, size_t node);

#endif
