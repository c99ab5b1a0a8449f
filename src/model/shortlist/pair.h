/* What is known of one source and one target. */
#ifndef MODEL_SHORTLIST_PAIR_H
#define MODEL_SHORTLIST_PAIR_H

#include "base/common.h"

struct pair {
    float surprise; /* net of the costs of its terms */
    float norm;
    float promise;         /* a fading sum of the glances' surprises */
    uint16_t lag;          /* 0 until it has been looked at */
    uint16_t reported_lag; /* as reported with `appear`; 0 while it is not announced */
    bool present, announced;
};

/* With a memory longer than the window: fading sums over the windows that have passed. */
struct ledger {
    float surprise, energy;
    float best, lag; /* the most surprise of any one window, and its lag */
};

/* Sets the surprise and the norm. Above the `price` of an edge the norm is the root of the `share`
 * of the variance that the source explains. Below it, it shrinks with the evidence. */
void pair_rate(struct pair *pair, double surprise, double share, double price, double rows);

/* Ranks a pair that is no edge as if it had shown more, but still below every edge. */
void pair_favour(struct pair *pair, double surprise, double price, double rows);

#endif
