/* Edges and links in one list, and the responses of its arrows. */
#include "output/graph.h"

#include <math.h>
#include <stdlib.h>

static int by_pair(const void *left, const void *right)
{
    const struct tie *a = left, *b = right;
    return pair_order(a->source, a->target, b->source, b->target);
}

static int by_strength(const void *left, const void *right)
{
    const struct tie *a = left, *b = right;
    const int order =
        (fabs(a->strength) < fabs(b->strength)) - (fabs(a->strength) > fabs(b->strength));
    return order ? order : by_pair(a, b);
}

static struct tie *find(struct tie *ties, size_t count, size_t source, size_t target)
{
    const struct tie key = {.source = source, .target = target};
    return bsearch(&key, ties, count, sizeof key, by_pair);
}

/* Returns their count. */
static size_t add_edges(const struct view *view, const struct graph *graph, struct tie *ties)
{
    for (size_t i = 0; i < graph->count; i++) {
        const struct edge *edge = &graph->edges[i];
        ties[i] = (struct tie){edge->source,
                               view->settings->targets[edge->target],
                               edge->lag,
                               edge->strength,
                               edge->evidence,
                               .is_directed = true,
                               .is_assumed = edge->is_assumed};
    }
    qsort(ties, graph->count, sizeof *ties, by_pair);
    return graph->count;
}

/* An edge that covers a link speaks for both, and so has the strength of the stronger. False if
 * there is none. */
static bool cover(struct tie *edges, size_t count, const struct tie *link)
{
    struct tie *edge = find(edges, count, link->source, link->target),
               *reverse = link->is_directed ? NULL : find(edges, count, link->target, link->source);
    if (reverse && (!edge || fabs(reverse->strength) > fabs(edge->strength)))
        edge = reverse;
    if (!edge)
        return false;
    edge->is_instant = link->is_directed;
    edge->lag = edge->is_assumed ? 0 : edge->lag;
    if (edge->is_assumed || fabs(link->strength) > fabs(edge->strength)) {
        edge->strength = link->strength;
        edge->evidence = larger(link->evidence, edge->evidence);
    }
    return true;
}

size_t graph_ties(const struct view *view, struct tie **ties)
{
    struct graph graph = {0};
    struct link *links = NULL;
    graph_collect(&graph, view, false);
    const size_t link_count = graph_links(view, &links);
    *ties = allocate(graph.count + link_count + 1, sizeof **ties);
    const size_t edge_count = add_edges(view, &graph, *ties);
    size_t count = edge_count;
    for (size_t i = 0; i < link_count; i++) {
        const struct tie link = tie_of_link(&links[i]);
        if (!cover(*ties, edge_count, &link))
            (*ties)[count++] = link;
    }
    qsort(*ties, count, sizeof **ties, by_strength);
    graph_free(&graph);
    free(links);
    return count;
}

struct response *graph_responses(const struct view *view, const struct tie *ties, size_t count)
{
    struct response *responses = allocate(count + 1, sizeof *responses),
                    *found = allocate(count + 1, sizeof *found);
    struct tie *arrows = allocate(count + 1, sizeof *arrows);
    size_t *places = allocate(count + 1, sizeof *places);
    for (size_t i = 0; i < count; i++)
        responses[i] = response_unknown();
    for (size_t target = 0; target < view->settings->target_count; target++) {
        size_t used = 0;
        for (size_t i = 0; i < count; i++) {
            if (ties[i].is_directed && ties[i].target == view->settings->targets[target]) {
                places[used] = i;
                arrows[used++] = ties[i];
            }
        }
        if (used)
            model_respond(view->model, target, arrows, used, found);
        for (size_t i = 0; i < used; i++)
            responses[places[i]] = found[i];
    }
    free(found);
    free(arrows);
    free(places);
    return responses;
}
