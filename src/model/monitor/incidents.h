/* Targets that are out of the ordinary, gathered into incidents. Several may be open at once. */
#ifndef MODEL_MONITOR_INCIDENTS_H
#define MODEL_MONITOR_INCIDENTS_H

#include "model/monitor/suspects.h"

enum { MOST_OPEN = 16 };

struct open_incident {
    struct incident peak;      /* its number is 0 in a free place */
    uint64_t rows;             /* since it began, */
    uint64_t since_spread;     /* since it last drew in a target, */
    uint64_t calm;             /* and since its score was last high */
    uint64_t joined;           /* the targets that have been in it, */
    struct tally *tallies;     /* [target]: which are those that have rows here */
    bool has_settled;          /* one of them has left it at a new normal */
    enum outcome_kind outcome; /* open, except while its end is told */
};

/* A target's part in the incidents. Zeroed is none. */
struct member {
    size_t place;  /* of its incident, from 1 */
    uint64_t rows; /* since it joined, */
    uint64_t calm; /* and since its score was last high */
    uint64_t held; /* the coming blocks of rows that it does not learn as usual */
    double peak;   /* its largest squared sign since it joined */
};

struct incidents {
    struct targets *targets;
    struct member *members; /* [target] */
    struct open_incident places[MOST_OPEN];
    size_t open;      /* places in use */
    uint64_t count;   /* since the first run of all */
    uint64_t settled; /* how often in this run a target has reached a new normal */
};

void incidents_create(struct incidents *incidents, struct targets *targets);

/* Opens, spreads and ends incidents by the readings of a batch's row, and calls on_incident. */
void incidents_follow(struct incidents *incidents, size_t row);

/* Ends them all at the end of a recording; how they would have turned out stays open. */
void incidents_cut_off(struct incidents *incidents, size_t row);

/* Of the open incidents with a number above this one, the first; NULL if there is none. */
const struct open_incident *incidents_after(const struct incidents *incidents, uint64_t number);

#endif
