/* A stream's past in bounded memory: whenever it fills up, its resolution is halved. */
#ifndef OUTPUT_REPORT_TIMELINE_H
#define OUTPUT_REPORT_TIMELINE_H

#include "output/graph.h"
#include "output/recent.h"

enum { TIMELINE_POINTS = 256, TIMELINE_EDGES = 4096 };

/* The rows since the point before. */
struct point {
    uint64_t row; /* the last of them */
    char time[LABEL_SIZE];
    double score; /* the highest anomaly score; NaN without one */
};

struct track {
    size_t source, target;
    float norms[TIMELINE_POINTS]; /* NaN before the edge was followed */
};

struct timeline {
    uint64_t interval; /* rows from point to point */
    size_t count;      /* points that are complete; the next is under way */
    struct point points[TIMELINE_POINTS + 1];
    size_t track_count;
    struct track *tracks; /* [TIMELINE_EDGES], by target and then source */
    struct graph graph;
};

/* Follows every edge if they fit, and otherwise those that have been present. */
void timeline_create(struct timeline *timeline, const struct view *view);

void timeline_observe(struct timeline *timeline, const struct view *view,
                      const struct moment *moment);

/* Completes the point under way, if it has rows. */
void timeline_close_point(struct timeline *timeline, const struct view *view,
                          const struct moment *moment);

/* NULL if the edge is not followed. */
const struct track *timeline_track(const struct timeline *timeline, const struct edge *edge);

void timeline_free(struct timeline *timeline);

#endif
