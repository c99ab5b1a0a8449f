#include "cli/notices.h"

#include "cli/message.h"

#include <stdlib.h>

enum {
    LOOK_ROWS = 64,
    PATIENT_ROWS = 256, /* a valve may rest for a while */
    ENOUGH_ROWS = 500,
    MOST_WARNINGS = 20,
};

static void look(struct notices *notices, const struct view *view, bool is_settled)
{
    const unsigned long long rows = model_rows(view->model);
    char *const *names = view->nodes->name;
    if (!notices->warned)
        notices->warned = allocate(view->nodes->count, sizeof *notices->warned);
    for (size_t node = 0; node < view->nodes->count; node++) {
        const struct condition condition = model_condition(view->model, node);
        const bool is_flat = is_settled && (condition.empty || condition.constant);
        if (notices->warned[node] || (!is_flat && condition.copy_of == NONE))
            continue;
        notices->warned[node] = true;
        const enum message_level level =
            ++notices->count <= MOST_WARNINGS ? MESSAGE_WARNING : MESSAGE_DETAIL;
        if (is_flat)
            message(level, "'%s' is %s in the first %llu rows, and has no edges while it stays so",
                    names[node], condition.empty ? "empty" : "constant", rows);
        else
            message(level, "'%s' is a copy of '%s', which gets the outgoing edges of both",
                    names[node], names[condition.copy_of]);
        if (notices->count == MOST_WARNINGS + 1)
            message(MESSAGE_WARNING,
                    "more columns are empty, constant or copies; -v names them all");
    }
}

void notices_update(struct notices *notices, const struct view *view)
{
    const uint64_t rows = model_rows(view->model);
    if (rows < notices->next_row || !settings_decide_edges(view->settings))
        return;
    notices->next_row = rows - rows % LOOK_ROWS + LOOK_ROWS;
    look(notices, view, rows >= PATIENT_ROWS);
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
    }
    free(notices->warned);
}
