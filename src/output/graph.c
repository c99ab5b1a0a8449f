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

static int by_evidence(const void *left, const void *right)
{
    const struct link *a = left, *b = right;
    int order = descending(a->evidence, b->evidence);
    order = order ? order : descending((double)b->a, (double)a->a);
    return order ? order : descending((double)b->b, (double)a->b);
}

size_t graph_links(const struct view *view, struct link **links)
{
    const struct settings *settings = view->settings;
    *links = NULL;
    if (!settings_decide_edges(settings) || settings->target_count < settings->nodes)
        return 0;
    const size_t count = model_links(view->model, links);
    if (count)
        qsort(*links, count, sizeof **links, by_evidence);
    return count;
}

void graph_free(struct graph *graph)
{
    free(graph->edges);
    *graph = (struct graph){0};
}
