#include "output/report/timeline.h"

#include "base/utf8.h"

#include <math.h>
#include <stdlib.h>

/* The default mode's batches end at multiples of this, so the model is current there. */
enum { FIRST_INTERVAL = 64 };

static int by_pair(const void *left, const void *right)
{
    const struct track *a = left, *b = right;
    return pair_order(a->source, a->target, b->source, b->target);
}

static const struct track *find(const struct track *tracks, size_t count, const struct edge *edge)
{
    struct track key;
    key.source = edge->source;
    key.target = edge->target;
    return bsearch(&key, tracks, count, sizeof key, by_pair);
}

const struct track *timeline_track(const struct timeline *timeline, const struct edge *edge)
{
    return find(timeline->tracks, timeline->track_count, edge);
}

static void follow_edges(struct timeline *timeline, const struct view *view, bool all)
{
    const size_t known = timeline->track_count;
    graph_collect(&timeline->graph, view, all);
    for (size_t i = 0; i < timeline->graph.count && timeline->track_count < TIMELINE_EDGES; i++) {
        const struct edge *edge = &timeline->graph.edges[i];
        if (find(timeline->tracks, known, edge))
            continue;
        struct track *track = &timeline->tracks[timeline->track_count++];
        track->source = edge->source;
        track->target = edge->target;
        for (size_t point = 0; point < TIMELINE_POINTS; point++)
            track->norms[point] = NAN;
    }
    if (timeline->track_count > known)
        qsort(timeline->tracks, timeline->track_count, sizeof *timeline->tracks, by_pair);
}

void timeline_create(struct timeline *timeline, const struct view *view)
{
    timeline->interval = FIRST_INTERVAL;
    timeline->points[0].score = NAN;
    timeline->tracks = allocate(TIMELINE_EDGES, sizeof *timeline->tracks);
    follow_edges(timeline, view,
                 view->settings->target_count * (view->settings->nodes - 1) <= TIMELINE_EDGES);
}

static void take_score(struct point *point, double score)
{
    if (score > point->score || isnan(point->score))
        point->score = score;
}

static void halve(struct timeline *timeline)
{
    timeline->count = TIMELINE_POINTS / 2;
    timeline->interval *= 2;
    for (size_t i = 0; i < timeline->count; i++) {
        const struct point dropped = timeline->points[2 * i];
        timeline->points[i] = timeline->points[2 * i + 1];
        take_score(&timeline->points[i], dropped.score);
        for (size_t j = 0; j < timeline->track_count; j++)
            timeline->tracks[j].norms[i] = timeline->tracks[j].norms[2 * i + 1];
    }
}

void timeline_close_point(struct timeline *timeline, const struct view *view,
                          const struct moment *moment)
{
    if (timeline->count && timeline->points[timeline->count - 1].row == moment->number)
        return;
    struct point *point = &timeline->points[timeline->count];
    point->row = moment->number;
    utf8_make_printable(point->time, sizeof point->time, moment->time);
    follow_edges(timeline, view, false);
    const struct edge *edges = NULL;
    for (size_t i = 0; i < timeline->track_count; i++) {
        struct track *track = &timeline->tracks[i];
        if (!edges || track->target != track[-1].target)
            edges = model_edges(view->model, track->target);
        track->norms[timeline->count] = (float)edges[track->source].norm;
    }
    if (++timeline->count == TIMELINE_POINTS)
        halve(timeline);
    timeline->points[timeline->count].score = NAN;
}

void timeline_observe(struct timeline *timeline, const struct view *view,
                      const struct moment *moment)
{
    take_score(&timeline->points[timeline->count], moment->batch->scores[moment->row]);
    if (moment->number % timeline->interval == 0)
        timeline_close_point(timeline, view, moment);
}

void timeline_free(struct timeline *timeline)
{
    free(timeline->tracks);
    graph_free(&timeline->graph);
}
