/* The HTML page: page.html, with its style, its script and the data put in at their marks.
 * script/data.js describes the data. */
#include "base/message.h"
#include "output/duration.h"
#include "output/report/data.h"
#include "output/report/evidence.h"
#include "output/report/timeline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The Makefile turns the page's files into these. */
extern const unsigned char page_html[], page_css[], page_js[];

enum { MOST_EDGES = 5000, MOST_DETAILED = 1000, MOST_LINKS = 5000 };

struct report {
    struct timeline timeline;
    struct recent recent;
    struct latest latest;
};

static void begin(struct view *view)
{
    struct report *report = view->self = allocate(1, sizeof *report);
    timeline_create(&report->timeline, view);
    recent_take_over(&report->recent, view->model);
    report->latest.nodes = view->settings->nodes;
    report->latest.values = allocate(EVIDENCE_ROWS * view->settings->nodes, sizeof(double));
}

static void observe(struct view *view, const struct moment *moment)
{
    struct report *report = view->self;
    timeline_observe(&report->timeline, view, moment);
    latest_add(&report->latest, moment);
}

static void change(struct view *view, const struct moment *moment, const struct edge *edge)
{
    recent_add(&((struct report *)view->self)->recent, moment, edge);
}

static void incident(struct view *view, const struct moment *moment, const struct incident *event)
{
    recent_add_incident(&((struct report *)view->self)->recent, moment, event);
}

static void put_moment(struct buffer *out, const char *before, uint64_t row, const char *time)
{
    buffer_printf(out, "%s{\"row\":%llu", before, (unsigned long long)row);
    data_string(out, ",\"time\":", time);
    buffer_add_char(out, '}');
}

static void open_edge(struct view *view, const struct edge *edge, bool is_first)
{
    buffer_printf(&view->sink->pending, "%s\n{\"source\":%zu,\"target\":%zu,\"lag\":%zu",
                  is_first ? "" : ",", edge->source, view->settings->targets[edge->target],
                  edge->lag);
}

static void put_detail(struct view *view, const struct edge *edge, const struct curve *curve)
{
    const struct report *report = view->self;
    const struct track *track = timeline_track(&report->timeline, edge);
    struct buffer *out = &view->sink->pending;
    double norms[TIMELINE_POINTS];
    struct evidence evidence;
    for (size_t i = 0; i < report->timeline.count; i++)
        norms[i] = track ? track->norms[i] : NAN;
    evidence_gather(&evidence, &report->latest, edge, view->settings->targets[edge->target], curve);
    data_numbers(
        out, ",\"detail\":{\"range\":", (double[]){curve->x[0], curve->x[CURVE_POINTS - 1]}, 2, 12);
    data_numbers(out, ",\"curve\":", curve->effect, CURVE_POINTS, 4);
    data_numbers(out, ",\"history\":", norms, report->timeline.count, 2);
    buffer_printf(out, ",\"delayStep\":%zu", evidence.delay_step);
    data_numbers(out, ",\"strengths\":", evidence.strengths, evidence.delay_count, 2);
    data_numbers(out, ",\"source\":", evidence.source, evidence.point_count, 6);
    data_numbers(out, ",\"target\":", evidence.target, evidence.point_count, 6);
    put_moment(out, ",\"first\":", evidence.first_row, evidence.first_time);
    put_moment(out,
               ",\"last\":", evidence.first_row + (evidence.point_count - 1) * evidence.row_step,
               evidence.last_time);
    buffer_add_char(out, '}');
}

static void put_edges(struct view *view, const struct outline *outline)
{
    struct buffer *out = &view->sink->pending;
    struct graph graph = {0};
    graph_collect(&graph, view, false);
    buffer_printf(out, ",\"edgeCount\":%zu,\"edges\":[", graph.count);
    for (size_t i = 0; i < min_size(graph.count, MOST_EDGES); i++) {
        const struct edge *edge = &graph.edges[i];
        struct curve curve;
        model_curve(view->model, edge, &curve);
        open_edge(view, edge, i == 0);
        data_string(out, ",\"delay\":", duration_of_rows(outline, (double)edge->lag).text);
        data_number(out, ",\"norm\":", edge->norm, 2);
        data_number(out, ",\"evidence\":", edge->evidence, 3);
        data_number(out, ",\"trend\":", curve_trend(&curve), 2);
        if (i < MOST_DETAILED)
            put_detail(view, edge, &curve);
        buffer_add_char(out, '}');
        sink_spill(view->sink);
    }
    buffer_add_char(out, ']');
    graph_free(&graph);
}

static void put_links(struct view *view)
{
    struct buffer *out = &view->sink->pending;
    struct link *links = NULL;
    const size_t count = graph_links(view, &links);
    buffer_printf(out, ",\"linkCount\":%zu,\"links\":[", count);
    for (size_t i = 0; i < min_size(count, MOST_LINKS); i++) {
        const struct link *link = &links[i];
        const bool turned = link->leads == link->b;
        buffer_printf(out, "%s\n{\"source\":%zu,\"target\":%zu,\"leads\":%s", i ? "," : "",
                      turned ? link->b : link->a, turned ? link->a : link->b,
                      link->leads == NONE ? "false" : "true");
        data_number(out, ",\"strength\":", link->strength, 2);
        data_number(out, ",\"evidence\":", link->evidence, 3);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
    free(links);
}

static void put_points(struct view *view, const struct timeline *timeline)
{
    struct buffer *out = &view->sink->pending;
    buffer_add_string(out, ",\"points\":[");
    for (size_t i = 0; i < timeline->count; i++) {
        const struct point *point = &timeline->points[i];
        buffer_printf(out, "%s\n{\"row\":%llu", i ? "," : "", (unsigned long long)point->row);
        data_string(out, ",\"time\":", point->time);
        data_number(out, ",\"score\":", point->score, 3);
        buffer_printf(out, ",\"node\":%zu}",
                      isnan(point->score) ? 0 : view->settings->targets[point->culprit]);
    }
    buffer_add_char(out, ']');
}

static void put_changes(struct view *view, const struct recent *recent)
{
    struct buffer *out = &view->sink->pending;
    const struct change *change = NULL;
    buffer_printf(out, ",\"changeCount\":%llu,\"changes\":[", (unsigned long long)recent->total);
    for (size_t age = 0; (change = recent_at(recent, age)); age++) {
        open_edge(view, &change->edge, age == 0);
        put_moment(out, ",\"at\":", change->row, change->time);
        buffer_printf(out, ",\"appeared\":%s}", change->edge.present ? "true" : "false");
    }
    buffer_add_char(out, ']');
}

static void put_incidents(struct view *view, const struct recent *recent)
{
    struct buffer *out = &view->sink->pending;
    const struct episode *episode = NULL;
    buffer_printf(out, ",\"incidentCount\":%llu,\"incidents\":[",
                  (unsigned long long)recent->episode_total);
    for (size_t age = 0; (episode = recent_episode(recent, age)); age++) {
        buffer_printf(out, "%s\n{\"number\":%llu", age ? "," : "",
                      (unsigned long long)episode->number);
        put_moment(out, ",\"first\":", episode->first_row, episode->first_time);
        if (episode->last_row)
            put_moment(out, ",\"last\":", episode->last_row, episode->last_time);
        buffer_printf(out, ",\"joined\":%zu,\"nodes\":[", episode->joined);
        for (size_t i = 0; i < min_size(episode->joined, MOST_JOINED); i++)
            buffer_printf(out, "%s%zu", i ? "," : "", view->settings->targets[episode->targets[i]]);
        buffer_add_string(out, "]}");
    }
    buffer_add_char(out, ']');
}

static void put_data(struct view *view, const struct moment *moment)
{
    const struct report *report = view->self;
    const struct outline outline = model_outline(view->model);
    struct buffer *out = &view->sink->pending;
    data_string(out, "{\"title\":", view->title);
    buffer_printf(out, ",\"rows\":%llu,\"nodes\":[", (unsigned long long)moment->number);
    for (size_t node = 0; node < view->nodes->count; node++)
        data_string(out, node ? "," : "", view->nodes->name[node]);
    data_number(out, "],\"seconds\":", outline.step, 9);
    data_string(out, ",\"step\":", duration_of_rows(&outline, 1).text);
    data_string(out,
                ",\"rhythm\":", outline.period_count ? duration_of_rhythms(&outline).text : "");
    data_string(out, ",\"warnings\":", message_warnings());
    put_edges(view, &outline);
    put_links(view);
    put_points(view, &report->timeline);
    put_changes(view, &report->recent);
    put_incidents(view, &report->recent);
    buffer_add_char(out, '}');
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
    struct report *report = view->self;
    timeline_free(&report->timeline);
    free(report->latest.values);
    free(report);
}

const struct view_type report_view = {begin, observe, write_page, change,
                                      NULL,  end,     true,       .incident = incident};
