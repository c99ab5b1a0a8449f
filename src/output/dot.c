/* The graph for Graphviz. */
#include "output/escape.h"
#include "output/graph.h"

#include <stdlib.h>

/* Links take no part in the ranking, so that the edges still flow one way. They are written without
 * spaces, so that a search for " -> " finds the edges alone. */
static void write_links(struct view *view)
{
    struct link *links = NULL;
    const size_t count = graph_links(view, &links);
    for (const struct link *link = links; link < links + count; link++) {
        buffer_printf(&view->sink->pending,
                      "    n%zu->n%zu [dir=none, style=dashed, color=\"#3a9478\", "
                      "constraint=false];\n",
                      link->a + 1, link->b + 1);
        sink_spill(view->sink);
    }
    free(links);
}

static void write_dot(struct view *view, const struct moment *moment)
{
    (void)moment;
    struct buffer *out = &view->sink->pending;
    struct graph graph = {0};
    graph_collect(&graph, view, false);
    buffer_add_string(out, "digraph rfnltiso {\n"
                           "    rankdir=LR;\n"
                           "    node [shape=box, style=rounded, fontname=Helvetica];\n"
                           "    edge [color=\"#2b6cb0\", fontname=Helvetica, fontsize=10];\n");
    for (size_t node = 0; node < view->nodes->count; node++) {
        buffer_printf(out, "    n%zu [label=", node + 1);
        escape_dot(out, view->nodes->name[node]);
        buffer_add_string(out, "];\n");
        sink_spill(view->sink);
    }
    for (size_t i = 0; i < graph.count; i++) {
        const struct edge *edge = &graph.edges[i];
        buffer_printf(out, "    n%zu -> n%zu [label=\"%zu\", penwidth=%.2f];\n", edge->source + 1,
                      view->settings->targets[edge->target] + 1, edge->lag,
                      0.5 + 3.5 * clamp(edge->norm / graph.largest, 0, 1));
        sink_spill(view->sink);
    }
    write_links(view);
    buffer_add_string(out, "}\n");
    graph_free(&graph);
}

const struct view_type dot_view = {.write = write_dot, .reads_model = true};
