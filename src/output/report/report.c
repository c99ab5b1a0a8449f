/* The HTML page: page.html, with its style, its script and the data put in at their marks.
 * page.js describes the data. */
#include "output/escape.h"
#include "output/format.h"
#include "output/report/timeline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The Makefile turns the three files into these. */
extern const unsigned char page_html[], page_css[], page_js[];

enum { MAX_EDGES = 1000 };

struct report {
    struct timeline timeline;
    struct recent recent;
};

static void begin(struct view *view)
{
    struct report *report = view->self = allocate(1, sizeof *report);
    timeline_create(&report->timeline, view);
}

static void observe(struct view *view, const struct moment *moment)
{
    timeline_observe(&((struct report *)view->self)->timeline, view, moment);
}

static void change(struct view *view, const struct moment *moment, const struct edge *edge)
{
    recent_add(&((struct report *)view->self)->recent, moment, edge);
}

/* Each of these writes `before`, and then a JSON value. */
static void put_string(struct buffer *out, const char *before, const char *string)
{
    buffer_add_string(out, before);
    escape_json(out, string, strlen(string));
}

static void put_number(struct buffer *out, const char *before, double value, int digits)
{
    char text[FORMAT_ROOM];
    buffer_add_string(out, before);
    if (isfinite(value))
        buffer_add(out, text, (size_t)(format_number(text, value, digits) - text));
    else
        buffer_add_string(out, "null");
}

static void put_numbers(struct buffer *out, const char *before, const double *values, size_t count,
                        int digits)
{
    buffer_printf(out, "%s[", before);
    for (size_t i = 0; i < count; i++)
        put_number(out, i ? "," : "", values[i], digits);
    buffer_add_char(out, ']');
}

static void open_edge(const struct view *view, const struct edge *edge, bool is_first)
{
    buffer_printf(&view->sink->pending, "%s\n{\"source\":%zu,\"target\":%zu,\"lag\":%zu",
                  is_first ? "" : ",", edge->source, view->settings->targets[edge->target],
                  edge->lag);
}

static void put_edge(struct view *view, const struct edge *edge, bool is_first)
{
    const struct timeline *timeline = &((struct report *)view->self)->timeline;
    const struct track *track = timeline_track(timeline, edge);
    struct buffer *out = &view->sink->pending;
    struct curve curve;
    double norms[TIMELINE_POINTS];
    model_curve(view->model, edge, &curve);
    for (size_t i = 0; i < timeline->count; i++)
        norms[i] = track ? track->norms[i] : NAN;
    open_edge(view, edge, is_first);
    put_number(out, ",\"norm\":", edge->norm, 3);
    put_number(out, ",\"evidence\":", edge->evidence, 3);
    put_numbers(out, ",\"range\":", (double[]){curve.x[0], curve.x[CURVE_POINTS - 1]}, 2, 12);
    put_numbers(out, ",\"curve\":", curve.effect, CURVE_POINTS, 4);
    put_numbers(out, ",\"history\":", norms, timeline->count, 3);
    buffer_add_char(out, '}');
    sink_spill(view->sink);
}

static void put_past(struct view *view)
{
    const struct report *report = view->self;
    struct buffer *out = &view->sink->pending;
    buffer_add_string(out, ",\"points\":[");
    for (size_t i = 0; i < report->timeline.count; i++) {
        const struct point *point = &report->timeline.points[i];
        buffer_printf(out, "%s\n{\"row\":%llu", i ? "," : "", (unsigned long long)point->row);
        put_string(out, ",\"time\":", point->time);
        put_number(out, ",\"score\":", point->score, 3);
        buffer_printf(out, ",\"node\":%zu}",
                      isnan(point->score) ? 0 : view->settings->targets[point->culprit]);
    }
    buffer_printf(out, "],\"changeCount\":%llu,\"changes\":[",
                  (unsigned long long)report->recent.total);
    const struct change *change = NULL;
    for (size_t age = 0; (change = recent_at(&report->recent, age)); age++) {
        open_edge(view, &change->edge, age == 0);
        put_string(out, ",\"time\":", change->time);
        buffer_printf(out, ",\"row\":%llu,\"appeared\":%s}", (unsigned long long)change->row,
                      change->edge.present ? "true" : "false");
    }
    buffer_add_char(out, ']');
}

static void put_data(struct view *view, const struct moment *moment)
{
    struct buffer *out = &view->sink->pending;
    struct graph graph = {0};
    graph_collect(&graph, view, false);
    put_string(out, "{\"title\":", view->title);
    buffer_printf(out, ",\"rows\":%llu,\"nodes\":[", (unsigned long long)moment->number);
    for (size_t node = 0; node < view->nodes->count; node++)
        put_string(out, node ? "," : "", view->nodes->name[node]);
    buffer_printf(out, "],\"edgeCount\":%zu,\"edges\":[", graph.count);
    for (size_t i = 0; i < min_size(graph.count, MAX_EDGES); i++)
        put_edge(view, &graph.edges[i], i == 0);
    buffer_add_char(out, ']');
    put_past(view);
    buffer_add_char(out, '}');
    graph_free(&graph);
}

/* Copies the page up to a mark, and returns what follows the mark. */
static const char *copy_until(struct buffer *out, const char *page, const char *mark)
{
    const char *found = strstr(page, mark);
    buffer_add(out, page, (size_t)(found - page));
    return found + strlen(mark);
}

static void write_page(struct view *view, const struct moment *moment)
{
    struct buffer *out = &view->sink->pending;
    timeline_close_point(&((struct report *)view->self)->timeline, view, moment);
    const char *rest = copy_until(out, (const char *)page_html, "/* page.css */");
    buffer_add_string(out, (const char *)page_css);
    rest = copy_until(out, rest, "\"the data\"");
    put_data(view, moment);
    rest = copy_until(out, rest, "/* page.js */");
    buffer_add_string(out, (const char *)page_js);
    buffer_add_string(out, rest);
}

static void end(struct view *view)
{
    timeline_free(&((struct report *)view->self)->timeline);
    free(view->self);
}

const struct view_type report_view = {begin, observe, write_page,         change,
                                      NULL,  end,     .reads_model = true};
