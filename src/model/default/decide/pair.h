/* What is known of one source and one target, and when that makes an edge. */
#ifndef MODEL_DEFAULT_PAIR_H
#define MODEL_DEFAULT_PAIR_H

#include "model/core/archive.h"

struct pair {
    float surprise;
    float norm;
    float inflation, unevenness; /* as in its finding */
    float screened;              /* the screen's surprise, */
    float comovement;            /* and its evidence that their steps go together */
    float news;                  /* a CUSUM of the screen's surprise at the latest rows, */
    uint16_t news_runs;          /* and the runs of rows since that left zero */
    uint16_t lag;                /* 0 until it has been looked at */
    uint16_t reported_lag;       /* as reported with `appear`; 0 while it is not announced */
    bool present, announced;
    bool predicts; /* it is present, or cuts the error on held-out rows all the same */
    bool has_held; /* it was present under the design before this one */
};

/* With a memory longer than the window: fading sums over the windows that have passed. */
struct ledger {
    float surprise, energy;
    float best, lag; /* the most surprise of any one window, and its lag */
};

/* What a review has found for a pair. */
struct finding {
    double surprise, share;
    double margin; /* the least, over the rules for an edge, of what it has over what it needs */
    double proof;  /* the same for its held-out share */
    size_t lag;
    double unproven; /* the surprise before the checks; it ranks a pair that is no edge */
    double inflation, unevenness; /* of its proof; 0 without one */
    bool is_new;                  /* its effect began within the rows */
    bool is_known;                /* to the user, which is enough */
};

/* A margin of 1 makes an edge. */
static inline bool finding_holds(const struct finding *finding, double margin)
{
    return finding->margin > margin && finding->proof > margin;
}

/* What a target's pairs are held to. */
struct standard {
    double threshold, rows;
    double least_share; /* that reaches the threshold in so many rows */
};

struct standard standard_for(double threshold, double rows);

/* Sets the pair's evidence, norm and decisions. The norm of an edge is the root of its share. That
 * of another pair is smaller, and ranks it. */
void pair_decide(struct pair *pair, const struct finding *finding, const struct standard *standard);

/* Adds a window to the ledger, which keeps so much of those before. */
void ledger_add(struct ledger *ledger, const struct pair *pair, double keep);

/* The better of a window's finding and that of the ledger, which holds so many windows. */
struct finding ledger_consult(const struct ledger *ledger, double windows, struct finding finding,
                              double threshold);

void pairs_transfer(struct pair *pairs, size_t count, struct archive *archive);

/* Nothing for NULL. */
void ledger_transfer(struct ledger *ledger, size_t count, struct archive *archive);

#endif
