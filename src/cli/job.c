#include "cli/job.h"

#include "base/message.h"
#include "cli/job_parts.h"
#include "cli/setup.h"
#include "cli/signals.h"
#include "input/option_files.h"

#include <stdlib.h>

struct job *job_create(const struct options *options, struct sink *sink, struct failure *failure)
{
    const struct view_options *view = &options->view;
    struct job *job = allocate(1, sizeof *job);
    struct state_header *header = allocate(1, sizeof *header);
    *job = (struct job){options,
                        sink,
                        failure,
                        options->mode,
                        .header = header,
                        .now.time = "",
                        .last_stamp = timestamp_of_cell("", 0)};
    job->notices.is_continued = options->given[OPTION_STATE];
    feed_connect(job);
    const bool scrolls = view->every || view->emit == EMIT_CHANGES || view->emit == EMIT_INCIDENTS;
    progress_start(&job->progress, !options->given[OPTION_QUIET] && !view->watch &&
                                       !(sink->is_terminal && scrolls));
    job->broken = !resume_load(job) || !setup_check_view(&header->settings, options, failure);
    feed_resize(job);
    job->reader = reader_create(&(struct reader_setup){
        &options->input, options->files, options->file_count, job->model ? &header->names : NULL,
        header->last_segment, feed_wait, job, .failure = failure,
        .adapts = options->given[OPTION_ADAPT_COLUMNS],
        .holds_tail = options->given[OPTION_SKIP_SEEN], .known_top = header->top,
        .known_units = header->units});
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
    job->view = (struct view){&options->view,    job->model,
                              &header->settings, &header->names,
                              header->time_name, slash ? slash + 1 : options->files[0],
                              .sink = job->sink, .guard_screen = signals_guard_screen};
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
    resume_save(job, job->failure);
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
        for (size_t node = 0; node < layout->nodes.count; node++)
            names_add(&header->names, layout->nodes.name[node]);
        job->model = model_create(&header->settings, &job->mode, job->failure);
        feed_resize(job);
    }
    if (job->seen.active && !*layout->time_name != !*header->time_name)
        return fail_data(job->failure,
                         "--skip-seen: only one of the state and the input has a time "
                         "column; give the same -t or --no-time as before");
    free(header->time_name);
    header->time_name = copy_string(layout->time_name);
    return job->model && begin_view(job);
}

static uint32_t sum_of(struct job *job, const struct row *row)
{
    const struct names *nodes = &reader_layout(job->reader)->nodes;
    if (!job->options->given[OPTION_STATE])
        return 0;
    if (job->keyed != row->layout) {
        job->keys = reallocate(job->keys, nodes->count, sizeof *job->keys);
        for (size_t node = 0; node < nodes->count; node++)
            job->keys[node] = seen_key(nodes->name[node]);
        job->keyed = row->layout;
    }
    return seen_sum(row, job->keys);
}

static void learn(struct job *job, const struct row *row)
{
    if (job->fitted != row->layout && !job->broken)
        job->broken = !fit_layout(job, row);
    if (job->broken)
        return;
    const uint32_t sum = sum_of(job, row);
    if (job->seen.rows && !seen_check(&job->seen, row, sum)) {
        job->broken = true;
        return;
    }
    if (job->options->given[OPTION_STATE])
        resume_note_row(job, row, sum);
    feed_row(job, row);
}

static void search(struct job *job, const struct row *row)
{
    seen_take(&job->seen, row, row ? sum_of(job, row) : 0);
    for (struct row held; !job->failure->status && seen_release(&job->seen, &held);) {
        if (held.layout == job->keyed)
            learn(job, &held);
        else
            failure_set(job->failure, EXIT_DATA,
                        "%s:%llu: --skip-seen: the sensors change right after this row; run this "
                        "file on its own first",
                        held.file, held.line);
    }
}

bool job_take(struct job *job, const struct row *row)
{
    /* The sensors of the rows to be passed over must not change the state's. */
    if (!job->fitted && !job->broken && !job->options->given[OPTION_ADAPT_COLUMNS])
        job->broken = !fit_layout(job, row);
    if (job->broken)
        return false;
    if (job->seen.active)
        search(job, row);
    else
        learn(job, row);
    /* Rows already taken from a pipe may exist nowhere else, so a signal lets them through. */
    const bool can_be_read_again =
        reader_origin(job->reader)->size || job->options->given[OPTION_SKIP_SEEN];
    return job_goes_on(job) && !job->failure->status && !(signals_stop() && can_be_read_again);
}

static void finish_view(struct job *job)
{
    feed_run_batch(job);
    progress_end(&job->progress);
    /* The page quotes the warnings. On a terminal they are seen best below the view. */
    const bool quotes_warnings = job->options->view.format == FORMAT_HTML;
    if (quotes_warnings) {
        notices_finish(&job->notices, &job->view);
        reader_report(job->reader);
    }
    if (!job->broken && job->written_row != job->now.number)
        feed_write_view(job);
    view_end(&job->view);
    sink_flush(job->sink);
    if (!quotes_warnings)
        notices_finish(&job->notices, &job->view);
    /* A failed save is reported even after bad input, which has taken the first place. */
    struct failure second = {0};
    resume_save(job, job->failure->status ? &second : job->failure);
    if (second.status)
        message(MESSAGE_ERROR, "%s", second.text);
    message(MESSAGE_DETAIL, "%llu rows; threads used: %zu",
            (unsigned long long)(job->now.number - job->first_row), model_threads_used(job->model));
    if (job->seen.skipped && job->now.number == job->first_row && !job->failure->status)
        message(MESSAGE_WARNING, "the state has seen all %llu rows of the input",
                (unsigned long long)job->seen.skipped);
}

void job_finish(struct job *job)
{
    if (job->seen.active && !job->broken && !job->failure->status && !signals_stop() &&
        !job->sink->error)
        search(job, NULL);
    if (!job->view.type && !job->failure->status) {
        if (job->model)
            begin_view(job);
        else if (!signals_stop() && !job->sink->error)
            failure_set(job->failure, EXIT_DATA, "%s: no rows of numbers; is it the right file?",
                        reader_origin(job->reader)->name);
    }
    if (job->view.type)
        finish_view(job);
    reader_finish(job->reader);
    truth_destroy(job->view.truth);
    model_destroy(job->model);
    job->model = NULL;
    feed_resize(job);
    buffer_free(&job->first_time);
    buffer_free(&job->last_time);
    buffer_free(&job->last_segment);
    seen_free(&job->seen);
    state_header_free(job->header);
    state_file_close(&job->file);
    free(job->header);
    free(job->keys);
    free(job);
}
