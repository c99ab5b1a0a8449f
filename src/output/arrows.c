/* The tables of the one graph: its lines, and the responses of its arrows. */
#include "output/graph.h"

#include <stdlib.h>

static void start_line(struct view *view, const struct moment *moment, const struct tie *tie)
{
    view_start_line(view, moment);
    table_string(&view->table, view->nodes->name[tie->source]);
    table_string(&view->table, view->nodes->name[tie->target]);
}

static void begin_graph(struct view *view)
{
    view_write_header(view, "source,target,lag,strength,evidence,directed");
}

static void write_graph(struct view *view, const struct moment *moment)
{
    struct tie *ties = NULL;
    const size_t count = graph_ties(view, &ties);
    for (const struct tie *tie = ties; tie < ties + count; tie++) {
        start_line(view, moment, tie);
        table_integer(&view->table, tie->lag);
        table_numbers(&view->table, (double[]){tie->strength, tie->evidence}, 2);
        table_integer(&view->table, tie->is_directed);
        table_end_line(&view->table);
    }
    free(ties);
}

const struct view_type graph_view = {begin_graph, .write = write_graph, .reads_model = true};

static void begin_responses(struct view *view)
{
    view_write_header(view, "source,target,gain,dead_time,response_time");
}

static void write_responses(struct view *view, const struct moment *moment)
{
    struct tie *ties = NULL;
    const size_t count = graph_ties(view, &ties);
    struct response *responses = graph_responses(view, ties, count);
    for (size_t i = 0; i < count; i++) {
        if (!ties[i].is_directed)
            continue;
        start_line(view, moment, &ties[i]);
        table_number(&view->table, responses[i].gain);
        table_number(&view->table, responses[i].dead_time);
        table_number(&view->table, responses[i].response_time);
        table_end_line(&view->table);
    }
    free(ties);
    free(responses);
}

const struct view_type responses_view = {begin_responses, .write = write_responses,
                                         .reads_model = true};
