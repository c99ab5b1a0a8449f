#include "output/report/history.h"

#include "base/utf8.h"

#include <math.h>
#include <stdlib.h>

/* The default mode's batches end at multiples of this, so the model is current there. */
enum { FIRST_INTERVAL = 16 };

static int by_ends(const void *left, const void *right)
{
    const struct track *a = left, *b = right;
    if (a->target != b->target)
        return a->target < b->target ? -1 : 1;
    return (a->source > b->source) - (a->source < b->source);
}

static const struct track *find(const struct track *tracks, size_t count, const struct edge *edge)
{
    struct track key;
    key.source = edge->source;
    key.target = edge->target;
    return bsearch(&key, tracks, count, sizeof key, by_ends);
}

const struct track *history_track(const struct history *history, const struct edge *edge)
{
    return find(history->tracks, history->track_count, edge);
}

static void follow_edges(struct history *history, const struct view *view, bool all)
{
    const size_t known = history->track_count;
    graph_collect(&history->graph, view, all);
    for (size_t i = 0; i < history->graph.count && history->track_count < HISTORY_EDGES; i++) {
        const struct edge *edge = &history->graph.edges[i];
        if (find(history->tracks, known, edge))
            continue;
        struct track *track = &history->tracks[history->track_count++];
        track->source = edge->source;
        track->target = edge->target;
        for (size_t point = 0; point < HISTORY_POINTS; point++)
            track->norms[point] = NAN;
    }
    if (history->track_count > known)
        qsort(history->tracks, history->track_count, sizeof *history->tracks, by_ends);
}

void history_create(struct history *history, const struct view *view)
{
    history->interval = FIRST_INTERVAL;
    history->points[0].score = NAN;
    history->tracks = allocate(HISTORY_EDGES, sizeof *history->tracks);
    follow_edges(history, view,
                 view->settings->target_count * (view->settings->nodes - 1) <= HISTORY_EDGES);
}

static void take_score(struct point *point, double score, size_t culprit)
{
    if (score > point->score || isnan(point->score)) {
        point->score = score;
        point->culprit = culprit;
    }
}

static void halve(struct history *history)
{
    history->count = HISTORY_POINTS / 2;
    history->interval *= 2;
    for (size_t i = 0; i < history->count; i++) {
        const struct point dropped = history->points[2 * i];
        history->points[i] = history->points[2 * i + 1];
        take_score(&history->points[i], dropped.score, dropped.culprit);
        for (size_t j = 0; j < history->track_count; j++)
            history->tracks[j].norms[i] = history->tracks[j].norms[2 * i + 1];
    }
}

void history_close_point(struct history *history, const struct view *view,
                         const struct moment *moment)
{
    if (history->count && history->points[history->count - 1].row == moment->number)
        return;
    struct point *point = &history->points[history->count];
    point->row = moment->number;
    utf8_make_printable(point->time, sizeof point->time, moment->time);
    follow_edges(history, view, false);
    const struct edge *edges = NULL;
    for (size_t i = 0; i < history->track_count; i++) {
        struct track *track = &history->tracks[i];
        if (!edges || track->target != track[-1].target)
            edges = model_edges(view->model, track->target);
        track->norms[history->count] = (float)edges[track->source].norm;
    }
    if (++history->count == HISTORY_POINTS)
        halve(history);
    history->points[history->count].score = NAN;
}

void history_observe(struct history *history, const struct view *view, const struct moment *moment)
{
    take_score(&history->points[history->count], moment->batch->scores[moment->row],
               moment->batch->culprits[moment->row]);
    if (moment->number % history->interval == 0)
        history_close_point(history, view, moment);
}

void history_free(struct history *history)
{
    free(history->tracks);
    graph_free(&history->graph);
}
