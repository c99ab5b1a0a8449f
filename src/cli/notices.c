#include "cli/notices.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOOK_ROWS = 64,
    PATIENT_ROWS = 256, /* a valve may rest for a while */
    ENOUGH_ROWS = 500,
    MOST_WARNINGS = 20,
};

static enum message_level next_level(struct notices *notices)
{
    if (++notices->count == MOST_WARNINGS + 1 && !message_shows(MESSAGE_DETAIL))
        message(MESSAGE_WARNING, "more columns are empty, constant or copies; -v names them all");
    return notices->count <= MOST_WARNINGS ? MESSAGE_WARNING : MESSAGE_DETAIL;
}

static void look_at_column(struct notices *notices, const struct view *view, size_t node)
{
    char *const *names = view->nodes->name;
    const struct condition condition = model_condition(view->model, node);
    const unsigned long long rows = model_rows(view->model);
    struct column_said *said = &notices->columns[node];
    if (!said->was_flat && (condition.empty || condition.constant) && !condition.is_no_sensor) {
        said->was_flat = true;
        message(next_level(notices),
                "'%s' is %s in the first %llu rows, and has no edges while it stays so",
                names[node], condition.empty ? "empty" : "constant", rows);
    }
    if (said->is_copy == (condition.copy_of != NONE))
        return;
    said->is_copy = !said->is_copy;
    if (said->is_copy) {
        said->copy_level = said->was_copy ? MESSAGE_DETAIL : next_level(notices);
        said->was_copy = true;
        message(said->copy_level, "'%s' is a copy of '%s', which gets the outgoing edges of both",
                names[node], names[condition.copy_of]);
    } else {
        message(said->copy_level,
                "'%s' is no longer a copy at row %llu, and has its own edges again", names[node],
                rows);
    }
}

static void know_nodes(struct notices *notices, const struct view *view)
{
    if (notices->columns)
        return;
    notices->columns = allocate(view->nodes->count, sizeof *notices->columns);
    notices->verdicts = allocate(view->nodes->count, sizeof *notices->verdicts);
}

/* Over a few rows, any smooth function of a column passes for a copy of it, and so the log must be
 * settled. */
static void look(struct notices *notices, const struct view *view, bool is_settled)
{
    know_nodes(notices, view);
    for (size_t node = 0; node < view->nodes->count && is_settled; node++)
        look_at_column(notices, view, node);
    verdicts_tell(notices->verdicts, view, is_settled);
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

static void tell_summer(struct notices *notices, const struct view *view)
{
    const struct summer_change change = model_summer_change(view->model);
    if (change.row != notices->summer_row)
        message(MESSAGE_WARNING,
                "from about row %llu the day runs an hour %s against the time stamps, as when "
                "summer time %s; its rhythm follows",
                (unsigned long long)change.row + 1, change.begins ? "early" : "late",
                change.begins ? "begins" : "ends");
    notices->summer_row = change.row;
}

/* True for a view that has edges and links together. */
static bool shows_links(const struct view_options *options)
{
    return options->watch || options->format >= FORMAT_DOT || options->emit == EMIT_GRAPH ||
           options->emit == EMIT_RESPONSES;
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
    if (!shows_links(view->options) && 2 * outline.linked > view->settings->target_count &&
        outline.edges < outline.linked)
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
    tell_summer(notices, view);
    if (message_shows(MESSAGE_DETAIL))
        tell_rhythm(notices, view);
}

void notices_pass_over(struct notices *notices, const struct view *view, size_t node)
{
    know_nodes(notices, view);
    notices->columns[node].was_flat = true;
    verdicts_pass_over(&notices->verdicts[node]);
}

void notices_forget_nodes(struct notices *notices)
{
    free(notices->columns);
    free(notices->verdicts);
    notices->columns = NULL;
    notices->verdicts = NULL;
}

void notices_finish(struct notices *notices, const struct view *view)
{
    const struct view_options *options = view->options;
    const unsigned long long rows = model_rows(view->model);
    const bool shows_decisions = shows_links(options) || options->emit == EMIT_EDGES ||
                                 options->emit == EMIT_CHANGES || options->emit == EMIT_CURVES;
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
    notices_forget_nodes(notices);
}
