/* The latest changes of the graph and the latest incidents, in bounded memory. */
#ifndef OUTPUT_RECENT_H
#define OUTPUT_RECENT_H

#include "model/monitor/suspects.h"
#include "output/view.h"

enum { RECENT_CHANGES = 500, RECENT_INCIDENTS = 100, MOST_SUSPECTS = 12, LABEL_SIZE = 48 };

struct change {
    struct edge edge; /* present if it appeared */
    uint64_t row;
    char time[LABEL_SIZE];
};

/* The head of a ranking. */
struct shortlist {
    size_t count;                           /* of the whole ranking */
    struct suspect suspects[MOST_SUSPECTS]; /* the likeliest first */
    enum outcome_kind outcome;
};

struct shortlist shortlist_of(const struct ranking *ranking);

/* An incident, from where this run first saw it. */
struct episode {
    uint64_t number;
    uint64_t first_row, last_row; /* the last is 0 while it is open */
    char first_time[LABEL_SIZE], last_time[LABEL_SIZE];
    size_t joined;           /* how many targets did */
    struct shortlist causes; /* at its end, or as recent_rank_open left them */
};

/* Zeroed is empty. */
struct recent {
    uint64_t total;
    struct change ring[RECENT_CHANGES];
    uint64_t episode_total;
    struct episode episodes[RECENT_INCIDENTS];
};

void recent_add(struct recent *recent, const struct moment *moment, const struct edge *edge);

/* 0 is the newest. NULL past the oldest that is kept. */
const struct change *recent_at(const struct recent *recent, size_t age);

void recent_add_incident(struct recent *recent, struct model *model, const struct moment *moment,
                         const struct incident *incident);

/* Adds the incidents that a resumed model has open. */
void recent_take_over(struct recent *recent, struct model *model);

/* Brings the causes of the open incidents up to date. */
void recent_rank_open(struct recent *recent, struct model *model);

/* As recent_at. */
const struct episode *recent_episode(const struct recent *recent, size_t age);

/* The latest that is open, or else the latest; NULL if there is none. */
const struct episode *recent_foremost_episode(const struct recent *recent);

#endif
