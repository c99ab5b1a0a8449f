/* The graph for Graphviz. */
#include "output/escape.h"
#include "output/graph.h"
#include "output/line.h"

#include <stdlib.h>

/* Links are written without spaces, so that a search for " -> " finds the edges alone. One without
 * a leader takes no part in the ranking, so that the arrows still flow one way. */
static void write_tie(struct buffer *out, const struct tie *tie, double share)
{
    if (tie_is_edge(tie))
        buffer_printf(out, "    n%zu -> n%zu [label=\"%zu\"", tie->source + 1, tie->target + 1,
                      tie->lag);
    else
        buffer_printf(out, "    n%zu->n%zu [%s, style=dashed, color=\"#3a9478\"", tie->source + 1,
                      tie->target + 1,
                      tie->is_directed ? "dir=forward" : "dir=none, constraint=false");
    buffer_printf(out, ", penwidth=%.2f];\n", 0.5 + 3.5 * share);
}

static void write_dot(struct view *view, const struct moment *moment)
{
    (void)moment;
    struct buffer *out = &view->sink->pending;
    struct tie *ties = NULL;
    const size_t count = graph_ties(view, &ties);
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
    for (const struct tie *tie = ties; tie < ties + count; tie++) {
        write_tie(out, tie, tie_share(tie, ties));
        sink_spill(view->sink);
    }
    buffer_add_string(out, "}\n");
    free(ties);
}

const struct view_type dot_view = {.write = write_dot, .reads_model = true};
