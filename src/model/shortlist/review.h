/* A review of one target: its regression over the window, and the terms on trial. */
#ifndef MODEL_SHORTLIST_REVIEW_H
#define MODEL_SHORTLIST_REVIEW_H

#include "model/shortlist/shortlist.h"

/* What a term must earn, beyond its cost, if its sources are on the list anyway. */
#define DETAIL_PRICE 2.0

enum { SETTLED_REST = 2 }; /* reviews for which a block that has not moved is left as it is */

/* A term with its columns in the fit. The target's own lags are not counted there, as they stay. */
struct entry {
    struct term term;
    uint16_t columns[2 * MOST_HARMONICS];
};

struct review {
    const struct shortlist *model;
    struct target *target;
    struct workshop *shop;
    struct fit *fit;
    struct span_of_rows rows;
    size_t reach, order;
    double first_work; /* of its first fit */
    double base_noise; /* the variance that the base alone leaves */
    struct term own;   /* its columns follow the fit's fixed ones */
    size_t count;
    struct entry entries[MOST_TERMS - 1];
    size_t pool_count;
    size_t pool[MOST_POOL + MOST_DRIVERS + 1]; /* the sources that are screened; the target too */
    struct lead leads[MOST_POOL + MOST_DRIVERS + 1], hints[MOST_POOL + MOST_DRIVERS + 1];
    /* Squared correlations with what is new in a source: of the residual, and of the whole step. */
    float same_row[MOST_POOL + MOST_DRIVERS + 1], together[MOST_POOL + MOST_DRIVERS + 1];
    float tested[MOST_POOL + MOST_DRIVERS + 1]; /* a nominee's exact surprise; else NaN */
};

/* Refits a target, and decides its edges. */
void review_target(const struct shortlist *model, struct target *target, struct workshop *shop);

/* False once the review has done that `share` of its work. What it leaves
 * undone waits for the next. */
bool review_can_afford(const struct review *review, double share);

/* Drops the terms that no longer earn their cost, the weakest first. */
void review_prune(struct review *review);

/* change.c: follows up the alarms that an effect has begun or ended. */
void review_follow_news(struct review *review);

/* entries.c: the shortlist as it stands. */

static inline struct column_set entry_columns(const struct entry *entry)
{
    return (struct column_set){entry->columns, entry->term.size};
}

/* Writes a term's columns, to be entered. False if there is no room. */
bool entry_make(struct review *review, struct entry *entry, const struct term *term);

/* The surprise of an entry's columns, less its cost; by the plain test. */
double entry_surprise(const struct review *review, const struct entry *entry);

/* True if the list can take the term. */
bool review_has_room(const struct review *review, const struct term *term);

/* Puts an entered term on the list, and returns it there. */
struct entry *review_admit(struct review *review, const struct entry *entry);
void review_drop(struct review *review, size_t index);

bool review_lists(const struct review *review, size_t source);

/* The sources on the list, other than the target; returns their count. */
size_t review_drivers(const struct review *review, size_t *sources);

/* Writes the columns of a source's terms, MOST_TESTED at most, and adds up their costs. */
struct column_set review_columns(const struct review *review, size_t source, uint16_t *columns,
                                 double *cost);

/* What all of a source's terms add, by the wary test. Unless it `is_strict`, an edge that has
 * stood that test, or that has one clear term, gets the benefit of the doubt. */
struct verdict {
    double share, surprise;
};

struct verdict review_judge(struct review *review, size_t source, bool is_strict);

/* The cost of a block, with its tap and its size. */
double block_cost(const struct review *review, const struct term *term);

/* What a source must earn to come onto the list. */
double review_entry_price(const struct review *review, size_t source);

/* nominate.c: screens the rows from `since` on, and admits the nominees that earn their price.
 * They act from that row on, unless it is 0. Returns how many there were. */
size_t review_nominate(struct review *review, uint64_t since);

/* A source that was chosen on few rows hides a better one that is much like it. This nominates
 * those that match the `unexplained` rest of the base alone. */
size_t review_nominate_rivals(struct review *review, const float *unexplained);

/* tune.c: gives a block, which is in the regression, the delay and the size that fit best. */
void review_tune(struct review *review, struct entry *entry);

/* decide.c: sets the target's pairs. It spoils the regression. */
void review_decide(struct review *review);

#endif
