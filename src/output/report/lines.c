/* The lines of `-e graph` and `-e responses` as the page's data, with the evidence for each. */
#include "output/duration.h"
#include "output/line.h"
#include "output/report/data.h"
#include "output/report/parts.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TIES = 5000, MOST_DETAILED = 1000 };

static const char *truth_of(bool holds)
{
    return holds ? "true" : "false";
}

static struct edge edge_of(struct view *view, const struct tie *tie)
{
    size_t target = 0;
    while (view->settings->targets[target] != tie->target)
        target++;
    return model_edges(view->model, target)[tie->source];
}

static void put_response(struct buffer *out, const struct outline *outline,
                         const struct response *response, bool is_detailed)
{
    data_number(out, ",\"response\":{\"gain\":", response->gain, 6);
    data_number(out, ",\"deadRows\":", response->dead_time, 9);
    data_number(out, ",\"responseRows\":", response->response_time, 9);
    data_string(out, ",\"deadTime\":", duration_of_rows(outline, response->dead_time).text);
    data_string(out, ",\"responseTime\":", duration_of_rows(outline, response->response_time).text);
    data_number(out, ",\"spacing\":", response->spacing, 9);
    data_numbers(out, ",\"shares\":", response->shares, is_detailed ? CURVE_POINTS : 0, 3);
    buffer_add_char(out, '}');
}

static void put_evidence(struct buffer *out, const struct latest *latest, const struct tie *tie,
                         const struct curve *curve)
{
    struct evidence evidence;
    evidence_gather(&evidence, latest, tie, curve);
    if (!evidence.point_count)
        return;
    buffer_printf(out, ",\"sample\":{\"delayStep\":%zu", evidence.delay_step);
    data_numbers(out, ",\"strengths\":", evidence.strengths, evidence.delay_count, 2);
    data_numbers(out, ",\"source\":", evidence.source, evidence.point_count, 6);
    data_numbers(out, ",\"target\":", evidence.target, evidence.point_count, 6);
    data_moment(out, ",\"first\":", evidence.first_row, evidence.first_time);
    data_moment(out,
                ",\"last\":", evidence.first_row + (evidence.point_count - 1) * evidence.row_step,
                evidence.last_time);
    buffer_add_char(out, '}');
}

static void put_fit(struct buffer *out, const struct timeline *timeline, const struct edge *edge,
                    const struct curve *curve)
{
    const struct track *track = timeline_track(timeline, edge);
    double norms[TIMELINE_POINTS];
    for (size_t i = 0; i < timeline->count; i++)
        norms[i] = track ? track->norms[i] : NAN;
    data_numbers(out, ",\"fit\":{\"range\":", (double[]){curve->x[0], curve->x[CURVE_POINTS - 1]},
                 2, 12);
    data_numbers(out, ",\"curve\":", curve->effect, CURVE_POINTS, 4);
    data_numbers(out, ",\"history\":", norms, timeline->count, 2);
    buffer_add_char(out, '}');
}

/* A line within one row has no curve. */
static void put_support(struct view *view, const struct report *report, const struct tie *tie,
                        bool is_detailed)
{
    struct buffer *out = &view->sink->pending;
    struct curve curve;
    if (tie->lag) {
        const struct edge edge = edge_of(view, tie);
        model_curve(view->model, &edge, &curve);
        data_number(out, ",\"trend\":", curve_trend(&curve), 2);
        if (is_detailed)
            put_fit(out, &report->timeline, &edge, &curve);
    }
    if (is_detailed)
        put_evidence(out, &report->latest, tie, tie->lag ? &curve : NULL);
}

void report_put_lines(struct view *view, const struct report *report)
{
    const struct outline outline = model_outline(view->model);
    struct buffer *out = &view->sink->pending;
    struct tie *ties = NULL;
    const size_t count = graph_ties(view, &ties);
    struct response *responses = graph_responses(view, ties, count);
    buffer_printf(out, ",\"tieCount\":%zu,\"ties\":[", count);
    for (size_t i = 0; i < min_size(count, MOST_TIES); i++) {
        const struct tie *tie = &ties[i];
        buffer_printf(out, "%s\n{\"source\":%zu,\"target\":%zu,\"lag\":%zu", i ? "," : "",
                      tie->source, tie->target, tie->lag);
        buffer_printf(out, ",\"isEdge\":%s,\"isDirected\":%s,\"isAssumed\":%s,\"isInstant\":%s",
                      truth_of(tie_is_edge(tie)), truth_of(tie->is_directed),
                      truth_of(tie->is_assumed), truth_of(tie->is_instant));
        data_string(out, ",\"delay\":", duration_of_rows(&outline, (double)tie->lag).text);
        data_number(out, ",\"strength\":", tie->strength, 2);
        data_number(out, ",\"evidence\":", tie->evidence, 3);
        if (isfinite(responses[i].gain))
            put_response(out, &outline, &responses[i], i < MOST_DETAILED);
        put_support(view, report, tie, i < MOST_DETAILED);
        buffer_add_char(out, '}');
        sink_spill(view->sink);
    }
    buffer_add_string(out, "],\"ranges\":[");
    for (size_t node = 0; node < view->nodes->count; node++)
        data_number(out, node ? "," : "", latest_range(&report->latest, node), 3);
    buffer_add_char(out, ']');
    free(responses);
    free(ties);
}
