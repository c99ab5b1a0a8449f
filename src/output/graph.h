/* The model's edges as a list, for the views of the graph as a whole. */
#ifndef OUTPUT_GRAPH_H
#define OUTPUT_GRAPH_H

#include "output/view.h"

/* Zeroed is empty; it keeps its memory from one collection to the next. */
struct graph {
    struct edge *edges; /* [count]: between different nodes, strongest evidence first */
    size_t count, capacity;
    double largest; /* norm among them */
};

/* Collects the present edges, or with `all` every ordered pair. */
void graph_collect(struct graph *graph, const struct view *view, bool all);

/* Sets an array of the links, strongest evidence first, for the caller to free, and returns their
 * count. A shard has none. */
size_t graph_links(const struct view *view, struct link **links);

/* The same for edges and links in one list, the strongest first. A shard has only its edges. */
size_t graph_ties(const struct view *view, struct tie **ties);

/* Returns the response of each of the ties, for the caller to free. A plain line has NaNs. */
struct response *graph_responses(const struct view *view, const struct tie *ties, size_t count);

void graph_free(struct graph *graph);

/* With its leader first, if it has one. */
static inline struct tie tie_of_link(const struct link *link)
{
    const bool turned = link->leads == link->b, is_directed = link->leads != NONE;
    return (struct tie){turned ? link->b : link->a,
                        turned ? link->a : link->b,
                        0,
                        link->strength,
                        link->evidence,
                        is_directed,
                        .is_instant = is_directed};
}

static inline double largest_of(const double *values, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = larger(values[i], largest);
    return largest;
}

#endif
