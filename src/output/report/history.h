/* A stream's past in bounded memory: whenever it fills up, its resolution is halved. */
#ifndef OUTPUT_REPORT_HISTORY_H
#define OUTPUT_REPORT_HISTORY_H

#include "output/graph.h"
#include "output/recent.h"

enum { HISTORY_POINTS = 256, HISTORY_EDGES = 4096 };

/* The rows since the point before. */
struct point {
    uint64_t row; /* the last of them */
    char time[LABEL_SIZE];
    double score;   /* the highest anomaly score; NaN without one */
    size_t culprit; /* the target behind it */
};

struct track {
    size_t source, target;
    float norms[HISTORY_POINTS]; /* NaN before the edge was followed */
};

struct history {
    uint64_t interval; /* rows from point to point */
    size_t count;      /* points that are complete; the next is under way */
    struct point points[HISTORY_POINTS + 1];
    size_t track_count;
    struct track *tracks; /* [HISTORY_EDGES], by target and then source */
    struct graph graph;
};

/* Follows every edge if they fit, and otherwise those that have been present. */
void history_create(struct history *history, const struct view *view);

void history_observe(struct history *history, const struct view *view, const struct moment *moment);

/* Completes the point under way, if it has rows. */
void history_close_point(struct history *history, const struct view *view,
                         const struct moment *moment);

/* NULL if the edge is not followed. */
const struct track *history_track(const struct history *history, const struct edge *edge);

void history_free(struct history *history);

#endif
