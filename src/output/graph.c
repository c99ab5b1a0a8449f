#include "output/graph.h"

#include <stdlib.h>

static int descending(double a, double b)
{
    return (a < b) - (a > b);
}

static int by_strength(const void *left, const void *right)
{
    const struct edge *a = left, *b = right;
    int order = descending(a->evidence, b->evidence);
    order = order ? order : descending(a->norm, b->norm);
    order = order ? order : descending((double)b->target, (double)a->target);
    return order ? order : descending((double)b->source, (double)a->source);
}

void graph_collect(struct graph *graph, const struct view *view, bool all)
{
    const struct settings *settings = view->settings;
    graph->count = 0;
    graph->largest = 0;
    for (size_t target = 0; target < settings->target_count; target++) {
        const struct edge *edges = model_edges(view->model, target);
        for (size_t source = 0; source < settings->nodes; source++) {
            if (source == settings->targets[target] || !(all || edges[source].present))
                continue;
            if (graph->count == graph->capacity) {
                graph->capacity += graph->capacity / 2 + 64;
                graph->edges = reallocate(graph->edges, graph->capacity, sizeof *graph->edges);
            }
            graph->edges[graph->count++] = edges[source];
            graph->largest = larger(edges[source].norm, graph->largest);
        }
    }
    if (graph->count)
        qsort(graph->edges, graph->count, sizeof *graph->edges, by_strength);
}

void graph_free(struct graph *graph)
{
    free(graph->edges);
    *graph = (struct graph){0};
}
