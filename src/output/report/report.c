/* The HTML page: page.html, with its style, its script and the data put in at their marks.
 * script/data.js describes the data. */
#include "base/message.h"
#include "model/monitor/monitor.h"
#include "output/duration.h"
#include "output/report/data.h"
#include "output/report/parts.h"

#include <stdlib.h>
#include <string.h>

/* The Makefile turns the page's files into these. */
extern const unsigned char page_html[], page_css[], page_js[];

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
    recent_add_incident(&((struct report *)view->self)->recent, view->model, moment, event);
}

static void explanation(struct view *view, const struct moment *moment,
                        const struct ranking *ranking)
{
    struct episode *explained = &((struct report *)view->self)->explained;
    explained->first_row = moment->number + 1 - model_monitor(view->model)->inquiry.rows;
    explained->last_row = moment->number;
    explained->causes = shortlist_of(ranking);
}

static void put_data(struct view *view, const struct moment *moment)
{
    struct report *report = view->self;
    const struct outline outline = model_outline(view->model);
    struct buffer *out = &view->sink->pending;
    data_string(out, "{\"title\":", view->title);
    buffer_printf(out, ",\"files\":%zu,\"rows\":%llu,\"nodes\":[", view->file_count,
                  (unsigned long long)moment->number);
    for (size_t node = 0; node < view->nodes->count; node++)
        data_string(out, node ? "," : "", view->nodes->name[node]);
    data_number(out, "],\"seconds\":", outline.step, 9);
    data_string(out, ",\"step\":", duration_of_rows(&outline, 1).text);
    data_string(out,
                ",\"rhythm\":", outline.period_count ? duration_of_rhythms(&outline).text : "");
    data_number(out, ",\"remembered\":", outline.remembered, 9);
    data_string(out, ",\"warnings\":", message_warnings());
    recent_rank_open(&report->recent, view->model);
    report_put_lines(view, report);
    report_put_events(view, report);
    report_put_assumptions(view);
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

const struct view_type report_view = {begin,
                                      observe,
                                      write_page,
                                      change,
                                      NULL,
                                      end,
                                      true,
                                      .incident = incident,
                                      .explanation = explanation};
