/* What happened when, as the page's data. */
#include "output/report/data.h"
#include "output/report/parts.h"
#include "output/symptom.h"

#include <math.h>

static void put_points(struct view *view, const struct timeline *timeline)
{
    struct buffer *out = &view->sink->pending;
    buffer_add_string(out, ",\"points\":[");
    for (size_t i = 0; i < timeline->count; i++) {
        const struct point *point = &timeline->points[i];
        buffer_printf(out, "%s\n{\"row\":%llu", i ? "," : "", (unsigned long long)point->row);
        data_string(out, ",\"time\":", point->time);
        data_number(out, ",\"score\":", point->score, 3);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void put_changes(struct view *view, const struct recent *recent)
{
    struct buffer *out = &view->sink->pending;
    const struct change *change = NULL;
    buffer_printf(out, ",\"changeCount\":%llu,\"changes\":[", (unsigned long long)recent->total);
    for (size_t age = 0; (change = recent_at(recent, age)); age++) {
        buffer_printf(out, "%s\n{\"source\":%zu,\"target\":%zu", age ? "," : "",
                      change->edge.source, view->settings->targets[change->edge.target]);
        data_moment(out, ",\"at\":", change->row, change->time);
        buffer_printf(out, ",\"appeared\":%s}", change->edge.present ? "true" : "false");
    }
    buffer_add_char(out, ']');
}

/* Leaves its object open. */
static void put_episode(struct view *view, const char *before, const struct episode *episode)
{
    struct buffer *out = &view->sink->pending;
    const struct shortlist *causes = &episode->causes;
    buffer_printf(out, "%s\n{\"number\":%llu", before, (unsigned long long)episode->number);
    data_moment(out, ",\"first\":", episode->first_row, episode->first_time);
    if (episode->last_row)
        data_moment(out, ",\"last\":", episode->last_row, episode->last_time);
    buffer_printf(out, ",\"joined\":%zu,\"outcome\":\"%s\",\"suspectCount\":%zu,\"suspects\":[",
                  episode->joined, outcome_name(causes->outcome), causes->count);
    for (size_t i = 0; i < min_size(causes->count, MOST_SUSPECTS); i++) {
        const struct suspect *suspect = &causes->suspects[i];
        buffer_printf(out, "%s{\"node\":%zu,\"sign\":\"%s\"", i ? "," : "",
                      view->settings->targets[suspect->target], symptom_name(suspect->symptom));
        data_number(out, ",\"score\":", suspect->score, 3);
        data_number(out, ",\"value\":", suspect->value, 12);
        data_number(out, ",\"usual\":", suspect->usual, 12);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

void report_put_events(struct view *view, const struct report *report)
{
    struct buffer *out = &view->sink->pending;
    const struct episode *episode = NULL;
    put_points(view, &report->timeline);
    put_changes(view, &report->recent);
    buffer_printf(out, ",\"incidentCount\":%llu,\"incidents\":[",
                  (unsigned long long)report->recent.episode_total);
    for (size_t age = 0; (episode = recent_episode(&report->recent, age)); age++) {
        put_episode(view, age ? "," : "", episode);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
    if (!report->explained.last_row)
        return;
    put_episode(view, ",\"explained\":", &report->explained);
    data_string(out, ",\"asked\":", view->options->explain);
    buffer_add_char(out, '}');
}
