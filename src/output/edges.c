/* The tables that describe the graph. */
#include "output/graph.h"

#include <stdlib.h>

static void write_edge(struct view *view, const struct edge *edge)
{
    table_string(&view->table, view->nodes->name[edge->source]);
    table_string(&view->table, target_name(view, edge->target));
    table_integer(&view->table, edge->lag);
}

static void end_with_graph(struct view *view)
{
    graph_free(view->self);
    free(view->self);
}

static void begin_edges(struct view *view)
{
    view_write_header(view, "source,target,lag,norm,evidence,present");
    view->self = allocate(1, sizeof(struct graph));
}

static void write_edges(struct view *view, const struct moment *moment)
{
    struct graph *graph = view->self;
    graph_collect(graph, view, view->options->all);
    const double unit = view->options->normalize && graph->largest > 0 ? graph->largest : 1;
    for (size_t i = 0; i < graph->count; i++) {
        const struct edge *edge = &graph->edges[i];
        view_start_line(view, moment);
        write_edge(view, edge);
        table_number(&view->table, edge->norm / unit);
        table_number(&view->table, edge->evidence);
        if (settings_decide_edges(view->settings))
            table_integer(&view->table, edge->present);
        else
            table_string(&view->table, NULL);
        table_end_line(&view->table);
    }
}

const struct view_type edges_view = {begin_edges, .write = write_edges, .end = end_with_graph,
                                     .reads_model = true};

static void begin_curves(struct view *view)
{
    view_write_header(view, "source,target,lag,x,effect");
    view->self = allocate(1, sizeof(struct graph));
}

static void write_curves(struct view *view, const struct moment *moment)
{
    struct graph *graph = view->self;
    graph_collect(graph, view, view->options->all);
    for (size_t i = 0; i < graph->count; i++) {
        struct curve curve;
        model_curve(view->model, &graph->edges[i], &curve);
        for (size_t point = 0; point < CURVE_POINTS; point++) {
            view_start_line(view, moment);
            write_edge(view, &graph->edges[i]);
            table_number(&view->table, curve.x[point]);
            table_number(&view->table, curve.effect[point]);
            table_end_line(&view->table);
        }
    }
}

const struct view_type curves_view = {begin_curves, .write = write_curves, .end = end_with_graph,
                                      .reads_model = true};

static void begin_links(struct view *view)
{
    view_write_header(view, "a,b,strength,evidence,leads");
}

static void write_links(struct view *view, const struct moment *moment)
{
    char *const *names = view->nodes->name;
    struct link *links = NULL;
    const size_t count = graph_links(view, &links);
    for (size_t i = 0; i < count; i++) {
        view_start_line(view, moment);
        table_string(&view->table, names[links[i].a]);
        table_string(&view->table, names[links[i].b]);
        table_number(&view->table, links[i].strength);
        table_number(&view->table, links[i].evidence);
        table_string(&view->table, links[i].leads == NONE ? NULL : names[links[i].leads]);
        table_end_line(&view->table);
    }
    free(links);
}

const struct view_type links_view = {begin_links, .write = write_links, .reads_model = true};

static void begin_matrix(struct view *view)
{
    view_start_header(view);
    table_column(&view->table, "target");
    for (size_t source = 0; source < view->nodes->count; source++)
        table_column(&view->table, view->nodes->name[source]);
    table_end_header(&view->table);
}

static void write_matrix(struct view *view, const struct moment *moment)
{
    const struct settings *settings = view->settings;
    double largest = 0;
    for (size_t target = 0; target < settings->target_count && view->options->normalize; target++) {
        const struct edge *edges = model_edges(view->model, target);
        for (size_t source = 0; source < settings->nodes; source++)
            largest = larger(edges[source].norm, largest);
    }
    for (size_t target = 0; target < settings->target_count; target++) {
        const struct edge *edges = model_edges(view->model, target);
        view_start_line(view, moment);
        table_string(&view->table, target_name(view, target));
        for (size_t source = 0; source < settings->nodes; source++)
            table_number(&view->table, edges[source].norm / (largest > 0 ? largest : 1));
        table_end_line(&view->table);
    }
}

const struct view_type matrix_view = {begin_matrix, .write = write_matrix, .reads_model = true};

static void begin_changes(struct view *view)
{
    view_write_header(view, "event,source,target,lag,evidence");
}

static void write_change(struct view *view, const struct moment *moment, const struct edge *edge)
{
    view_start_line(view, moment);
    table_string(&view->table, edge->present ? "appear" : "vanish");
    write_edge(view, edge);
    table_number(&view->table, edge->evidence);
    table_end_line(&view->table);
}

const struct view_type changes_view = {begin_changes, .change = write_change};

static void begin_score(struct view *view)
{
    view_write_header(view, "auroc,p_md,p_fa");
}

static void write_score(struct view *view, const struct moment *moment)
{
    const struct settings *settings = view->settings;
    const size_t blocks = settings->nodes * settings->order;
    double largest = 0;
    for (size_t target = 0; target < settings->target_count && view->options->normalize; target++)
        largest = larger(largest_of(model_norms(view->model, target), blocks), largest);
    truth_start(view->truth, moment->number);
    for (size_t target = 0; target < settings->target_count; target++)
        truth_compare(view->truth, target, model_norms(view->model, target),
                      largest > 0 ? largest : 1, view->options->delta);
    const struct accuracy accuracy = truth_accuracy(view->truth);
    view_start_line(view, moment);
    table_numbers(&view->table, (double[]){accuracy.auroc, accuracy.missed, accuracy.false_alarms},
                  3);
    table_end_line(&view->table);
}

const struct view_type score_view = {begin_score, .write = write_score, .reads_model = true};
