#include "cli/job.h"

#include "base/message.h"
#include "cli/job_parts.h"
#include "cli/setup.h"
#include "cli/signals.h"
#include "input/option_files.h"
#include "input/resume/mark.h"

#include <stdlib.h>

struct job *job_create(const struct options *options, struct sink *sink, struct failure *failure)
{
    const struct view_options *view = &options->view;
    struct job *job = allocate(1, sizeof *job);
    struct state_header *header = allocate(1, sizeof *header);
    *job = (struct job){options, sink, failure, options->mode, .header = header, .now.time = ""};
    job->notices.is_continued = options->given[OPTION_STATE];
    feed_connect(job);
    if (view->explain && row_range_parse(&job->explanation.range, view->explain, failure))
        job->explanation.stage = EXPLAIN_WAITING;
    const bool scrolls = view->every || view->emit == EMIT_CHANGES ||
                         view->emit == EMIT_INCIDENTS || view->emit == EMIT_CAUSES;
    progress_start(&job->progress, !options->given[OPTION_QUIET] && !view->watch &&
                                       !(sink->is_terminal && scrolls));
    job->broken = !resume_load(job) || !setup_check_view(&header->settings, options, failure);
    feed_resize(job);
    job->reader = reader_create(&(struct reader_setup){
        &options->input, options->files, options->file_count, job->model ? &header->names : NULL,
        options->given[OPTION_STATE] ? header : NULL, feed_wait, job, .failure = failure,
        .adapts = options->given[OPTION_ADAPT_COLUMNS],
        .is_growing = options->given[OPTION_SKIP_SEEN],
        .stands_alone = job->mode.frozen && !options->given[OPTION_SKIP_SEEN]});
    job->broken |= failure->status != 0;
    job->last_stamp = timestamp_of_trail(&header->last_stamp);
    return job;
}

struct reader *job_reader(struct job *job)
{
    return job->reader;
}

static bool begin_view(struct job *job)
{
    const struct options *options = job->options;
    const struct state_header *header = job->header;
    const char *slash = strrchr(options->files[0], '/');
    job->view =
        (struct view){&options->view,      job->model,        &header->settings,
                      &header->names,      header->time_name, slash ? slash + 1 : options->files[0],
                      options->file_count, .sink = job->sink, .guard_screen = signals_guard_screen};
    if (!knowledge_take(job))
        return false;
    if (options->given[OPTION_TRUTH]) {
        job->view.truth = truth_create(&header->settings);
        if (!read_truth(options->given[OPTION_TRUTH], job->view.nodes, job->view.truth,
                        job->failure))
            return false;
    }
    struct buffer text = {0};
    setup_describe(&header->settings, " ", ", ", &text);
    message(MESSAGE_DETAIL, "%s%s kernel, %.3g MiB", text.data, job->mode.kernel->name,
            model_bytes(job->model) / (1 << 20));
    buffer_free(&text);
    view_begin(&job->view);
    return true;
}

static bool has_the_nodes(const struct names *names, const struct layout *layout)
{
    bool same = names->count == layout->nodes.count;
    for (size_t node = 0; node < names->count && same; node++)
        same = strcmp(names->name[node], layout->nodes.name[node]) == 0;
    return same;
}

/* Within one run, only a view whose columns are not the nodes can go on with others. */
static bool adapt(struct job *job, const struct row *row)
{
    feed_run_batch(job);
    if (job->now.number != job->saved_row)
        resume_save(job, false, job->failure);
    if (job->view.type && !view_takes_other_nodes(&job->view))
        return fail_data(job->failure,
                         "%s:%llu: the sensors change here, and with them this view's columns; run "
                         "again with --skip-seen to go on",
                         row->file, row->line);
    if (job->broken || !resume_adapt(job))
        return false;
    job->view.model = job->model;
    notices_forget_nodes(&job->notices);
    feed_resize(job);
    return true;
}

/* Makes the model and the view fit the layout of this row. */
static bool fit_layout(struct job *job, const struct row *row)
{
    const struct layout *layout = reader_layout(job->reader);
    struct state_header *header = job->header;
    job->fitted = row->layout;
    if (job->model && !has_the_nodes(&header->names, layout) && !adapt(job, row))
        return false;
    if (job->view.type)
        return true;
    if (!setup_nodes(&header->settings, job->options, layout, job->failure))
        return false;
    if (!job->model) {
        names_set(&header->names, &layout->nodes);
        job->model = model_create(&header->settings, &job->mode, job->failure);
        feed_resize(job);
    }
    free(header->time_name);
    header->time_name = copy_string(layout->time_name);
    return job->model && begin_view(job);
}

/* The model goes by settings.kinds from its next row on. */
static void take_findings(struct job *job)
{
    struct settings *settings = &job->header->settings;
    feed_run_batch(job);
    free(job->holds_labels);
    job->holds_labels = NULL;
    for (size_t node = 0; node < settings->nodes; node++) {
        const enum finding finding = reader_finding(job->reader, node);
        if (finding != FOUND_NOTHING)
            settings->kinds[node] = NODE_NO_SENSOR;
        if (finding != FOUND_LABELS)
            continue;
        if (!job->holds_labels)
            job->holds_labels = allocate(settings->nodes, sizeof *job->holds_labels);
        job->holds_labels[node] = true;
        notices_pass_over(&job->notices, &job->view, node);
    }
}

bool job_take(struct job *job, const struct row *row)
{
    if (job->fitted != row->layout && !job->broken)
        job->broken = !fit_layout(job, row);
    if (job->broken)
        return false;
    if (row->has_news)
        take_findings(job);
    if (job->explanation.stage == EXPLAIN_DONE)
        feed_row(job, row);
    else
        explain_take(job, row);
    /* Rows already taken from a pipe may exist nowhere else, so a signal lets them through. */
    const bool can_be_read_again =
        reader_origin(job->reader)->size || job->options->given[OPTION_SKIP_SEEN];
    return job_goes_on(job) && !job->failure->status && !(signals_stop() && can_be_read_again);
}

/* A failed save is reported even after bad input, which has taken the first place. */
static void save_at_end(struct job *job)
{
    struct failure second = {0};
    resume_save(job, true, job->failure->status ? &second : job->failure);
    if (second.status)
        message(MESSAGE_ERROR, "%s", second.text);
}

static void find_left_out(struct job *job)
{
    const struct layout *layout = reader_layout(job->reader);
    for (size_t i = 0; layout->roles && i < layout->columns.count; i++)
        if (layout->roles[i] == ROLE_NONE || layout->roles[i] == ROLE_TEXT)
            names_add(&job->view.left_out, layout->columns.name[i]);
}

static void finish_view(struct job *job)
{
    feed_run_batch(job);
    progress_end(&job->progress);
    explain_finish(job);
    find_left_out(job);
    /* The page quotes the warnings. On a terminal they are seen best below the view. */
    const bool quotes_warnings = job->options->view.format == FORMAT_HTML;
    if (quotes_warnings) {
        notices_finish(&job->notices, &job->view);
        reader_report(job->reader);
    }
    if (!job->broken && job->written_row != job->now.number)
        feed_write_view(job);
    view_end(&job->view);
    names_free(&job->view.left_out);
    sink_flush(job->sink);
    if (!quotes_warnings)
        notices_finish(&job->notices, &job->view);
    const bool has_moved = reader_has_moved(job->reader) || job->now.number != job->first_row;
    save_at_end(job);
    message(MESSAGE_DETAIL, "%llu rows; threads used: %zu",
            (unsigned long long)(job->now.number - job->first_row), model_threads_used(job->model));
    if (reader_skipped(job->reader) && !has_moved && !job->failure->status)
        message(MESSAGE_WARNING, "the state has seen all %llu rows of the input",
                (unsigned long long)reader_skipped(job->reader));
}

/* After an input that gave no row. */
static void begin_without_rows(struct job *job)
{
    const struct options *options = job->options;
    if (job->model) {
        if (reader_knows_nodes(job->reader) &&
            has_the_nodes(&job->header->names, reader_layout(job->reader)))
            job->broken = !setup_nodes(&job->header->settings, options, reader_layout(job->reader),
                                       job->failure);
        job->broken = job->broken || !begin_view(job);
    } else if (options->given[OPTION_SKIP_SEEN] && job->header->mark.rows) {
        save_at_end(job);
        message(MESSAGE_WARNING,
                "the first row is not complete yet; its readings wait in the state");
    } else if (!signals_stop() && !job->sink->error) {
        failure_set(job->failure, EXIT_DATA, "%s: no rows of numbers; is it the right file?",
                    reader_origin(job->reader)->name);
    }
}

void job_finish(struct job *job)
{
    if (!job->view.type && !job->failure->status)
        begin_without_rows(job);
    if (job->view.type)
        finish_view(job);
    reader_finish(job->reader);
    truth_destroy(job->view.truth);
    model_destroy(job->model);
    job->model = NULL;
    feed_resize(job);
    buffer_free(&job->first_time);
    buffer_free(&job->last_time);
    state_header_free(job->header);
    state_file_close(&job->file);
    free(job->header);
    free(job->holds_labels);
    free(job);
}
