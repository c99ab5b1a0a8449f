#include "cli/notices.h"

#include "base/message.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOOK_ROWS = 64,
    PATIENT_ROWS = 256, /* a valve may rest for a while */
    ENOUGH_ROWS = 500,
    MOST_WARNINGS = 20,
};

static void warn_of_column(struct notices *notices, const struct view *view, size_t node,
                           bool is_flat)
{
    char *const *names = view->nodes->name;
    const struct condition condition = model_condition(view->model, node);
    const enum message_level level =
        ++notices->count <= MOST_WARNINGS ? MESSAGE_WARNING : MESSAGE_DETAIL;
    if (notices->count == MOST_WARNINGS + 1 && !message_shows(MESSAGE_DETAIL))
        message(MESSAGE_WARNING, "more columns are empty, constant or copies; -v names them all");
    if (is_flat)
        message(level, "'%s' is %s in the first %llu rows, and has no edges while it stays so",
                names[node], condition.empty ? "empty" : "constant",
                (unsigned long long)model_rows(view->model));
    else
        message(level, "'%s' is a copy of '%s', which gets the outgoing edges of both", names[node],
                names[condition.copy_of]);
}

static void look(struct notices *notices, const struct view *view, bool is_settled)
{
    struct buffer others = {0};
    if (!notices->warned)
        notices->warned = allocate(view->nodes->count, sizeof *notices->warned);
    for (size_t node = 0; node < view->nodes->count; node++) {
        const struct condition condition = model_condition(view->model, node);
        const bool is_flat = is_settled && (condition.empty || condition.constant);
        /* Over a few rows, any smooth function of a column passes for a copy of it. */
        const bool is_copy = is_settled && condition.copy_of != NONE;
        if (notices->warned[node] || (!is_flat && !is_copy && !condition.is_no_sensor))
            continue;
        notices->warned[node] = true;
        if (condition.is_no_sensor)
            buffer_printf(&others, "%s'%.60s'", others.length ? ", " : "", view->nodes->name[node]);
        else
            warn_of_column(notices, view, node, is_flat);
    }
    if (others.length)
        message(MESSAGE_WARNING,
                "no sensors, but counters or clocks: %.1500s; they take no part in edges, links or "
                "incidents, unless -c names them",
                others.data);
    buffer_free(&others);
}

static void tell_rhythm(struct notices *notices, const struct view *view)
{
    const struct outline outline = model_outline(view->model);
    const struct duration rhythm = duration_of_rhythms(&outline);
    if (strcmp(rhythm.text, notices->rhythm.text) != 0)
        message(MESSAGE_DETAIL, "rhythm at row %llu: %s",
                (unsigned long long)model_rows(view->model), rhythm.text);
    notices->rhythm = rhythm;
}

/* What the final graph does not say about the log. */
static void qualify_graph(const struct notices *notices, const struct view *view)
{
    const struct outline outline = model_outline(view->model);
    const unsigned long long rows = model_rows(view->model);
    const char *advice = "for the graph of a whole recording, give --memory all";
    if (!notices->is_continued && outline.remembered > 0 && (double)rows > 2 * outline.remembered)
        message(MESSAGE_WARNING, "this is the graph of about the last %.0f of %llu rows; %s",
                outline.remembered, rows, advice);
    else if (!notices->is_continued && outline.remembered > 0 && outline.ended &&
             notices->has_vanished)
        message(MESSAGE_WARNING,
                "this is the graph at the last row, and edges have vanished before it; %s", advice);
    if (2 * outline.linked > view->settings->target_count && outline.edges < outline.linked)
        message(
            MESSAGE_WARNING,
            "there are few edges, but %zu of %zu nodes move with others within one row: the log "
            "is sampled too slowly to show directions; -e links lists those pairs",
            outline.linked, view->settings->target_count);
}

void notices_update(struct notices *notices, const struct view *view)
{
    const uint64_t rows = model_rows(view->model);
    if (rows < notices->next_row || !settings_decide_edges(view->settings))
        return;
    notices->next_row = rows - rows % LOOK_ROWS + LOOK_ROWS;
    look(notices, view, rows >= PATIENT_ROWS);
    if (message_shows(MESSAGE_DETAIL))
        tell_rhythm(notices, view);
}

void notices_pass_over(struct notices *notices, const struct view *view, size_t node)
{
    if (!notices->warned)
        notices->warned = allocate(view->nodes->count, sizeof *notices->warned);
    notices->warned[node] = true;
}

void notices_forget_nodes(struct notices *notices)
{
    free(notices->warned);
    notices->warned = NULL;
}

void notices_finish(struct notices *notices, const struct view *view)
{
    const struct view_options *options = view->options;
    const unsigned long long rows = model_rows(view->model);
    const bool shows_decisions = options->watch || options->format >= FORMAT_DOT ||
                                 options->emit == EMIT_EDGES || options->emit == EMIT_CHANGES ||
                                 options->emit == EMIT_CURVES;
    if (settings_decide_edges(view->settings)) {
        look(notices, view, rows >= LOOK_ROWS / 4);
        if (shows_decisions && rows < ENOUGH_ROWS)
            message(MESSAGE_WARNING,
                    "%llu rows are too little data to decide any but strong edges, "
                    "which takes about %d; '-e edges --all' ranks every pair",
                    rows, ENOUGH_ROWS);
        else if (shows_decisions && options->emit != EMIT_CHANGES)
            qualify_graph(notices, view);
    }
    free(notices->warned);
}
