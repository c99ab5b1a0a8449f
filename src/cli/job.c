#include "cli/job.h"

#include "base/message.h"
#include "cli/notices.h"
#include "cli/progress.h"
#include "cli/seen.h"
#include "cli/setup.h"
#include "cli/signals.h"
#include "cli/state_file.h"
#include "input/option_files.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For norms more often than this, the model keeps each row's; else batches end at the rows due. */
enum { DENSE_EVERY = 16 };

struct job {
    const struct options *options;
    struct sink *sink;
    struct failure *failure;
    struct run_mode mode;
    struct reader *reader;
    struct state_file file;
    struct state_header header;
    struct model *model;
    struct view view; /* has a type once it has begun */

    struct buffer *times; /* [capacity]: the time cells of the batch */
    size_t capacity, pending, room;
    struct moment now; /* the last row that has run */
    struct buffer last_time, last_segment;
    struct timestamp last_stamp;
    uint64_t first_row, written_row, saved_row;
    bool started; /* a row has been read */
    bool broken;  /* the model or its file has failed, so nothing more is saved */
    struct seen seen;
    struct notices notices;
    struct progress progress;
};

static void on_change(void *context, const struct edge *edge)
{
    struct job *job = context;
    const size_t row = model_batch(job->model)->rows - 1;
    const struct moment moment = {model_rows(job->model), buffer_string(&job->times[row]), NULL,
                                  row};
    job->notices.has_vanished |= !edge->present;
    if (job->view.type->change)
        job->view.type->change(&job->view, &moment, edge);
}

static void on_incident(void *context, size_t row, const struct incident *incident)
{
    struct job *job = context;
    const struct moment moment = {model_rows(job->model) + row + 1, buffer_string(&job->times[row]),
                                  NULL, row};
    if (job->view.type->incident)
        job->view.type->incident(&job->view, &moment, incident);
}

static void replace(char **string, const char *text)
{
    free(*string);
    *string = copy_string(text);
}

/* Output goes first, so the state never covers a row whose output could still be lost. */
static void save(struct job *job, struct failure *failure)
{
    if (!job->file.locked || job->broken || job->now.number == job->saved_row ||
        (!sink_flush(job->sink) && job->sink->error != EPIPE))
        return;
    replace(&job->header.last_time, buffer_string(&job->last_time));
    replace(&job->header.last_segment, buffer_string(&job->last_segment));
    job->broken = !state_file_save(&job->file, &job->header, job->model, failure);
    job->saved_row = job->now.number;
}

static void write_view(struct job *job)
{
    if (job->view.type->write)
        job->view.type->write(&job->view, &job->now);
    job->written_row = job->now.number;
}

static bool is_due(uint64_t row, uint64_t every)
{
    return every == 1 || (every && row % every == 0);
}

static void run_batch(struct job *job)
{
    if (!job->pending)
        return;
    struct batch *batch = model_batch(job->model);
    batch->rows = job->pending;
    job->pending = 0;
    job->broken |= !model_run(job->model, job->failure);
    for (size_t row = 0; row < batch->rows; row++) {
        job->now =
            (struct moment){job->now.number + 1, buffer_string(&job->times[row]), batch, row};
        if (job->view.type->observe)
            job->view.type->observe(&job->view, &job->now);
        if (is_due(job->now.number, job->options->view.every))
            write_view(job);
    }
    notices_update(&job->notices, &job->view);
    if (is_due(job->now.number, job->options->checkpoint))
        save(job, job->failure);
}

/* Returns the milliseconds until the view wants another turn, or -1. */
static int show_progress(struct job *job)
{
    progress_update(&job->progress, job->now.number - job->first_row, reader_progress(job->reader));
    const struct view_type *type = job->view.type;
    return type && type->refresh ? type->refresh(&job->view, &job->now, signals_take_resize()) : -1;
}

static bool goes_on(const struct job *job)
{
    return !job->broken && !job->sink->error;
}

static bool wait_for_input(void *context, int fd)
{
    struct job *job = context;
    for (int milliseconds = 0; goes_on(job) && !signals_stop();) {
        const enum wake wake = signals_wait(fd, milliseconds);
        /* Ctrl-C ends the writer too, and half of its last line must not pass for a row. */
        if (wake == WAKE_INPUT)
            return !signals_stop();
        if (wake == WAKE_OUTPUT_CLOSED)
            job->sink->error = EPIPE;
        run_batch(job);
        milliseconds = show_progress(job);
        sink_flush(job->sink);
    }
    return false;
}

static bool load(struct job *job)
{
    const struct options *options = job->options;
    const char *name = options->given[OPTION_STATE];
    if (name && state_file_open(&job->file, name, !job->mode.frozen, job->failure))
        job->model = state_file_load(&job->file, &job->header, &job->mode, job->failure);
    if (!job->model && job->mode.frozen)
        return fail_data(job->failure, "%s: there is no such state; make one without --freeze",
                         name);
    if (!job->model)
        return !job->failure->status && setup_fresh(&job->header.settings, options, job->failure);
    buffer_add_string(&job->last_time, job->header.last_time);
    buffer_add_string(&job->last_segment, job->header.last_segment);
    job->now.number = job->first_row = job->saved_row = model_rows(job->model);
    job->now.time = job->header.last_time;
    if (options->given[OPTION_SKIP_SEEN])
        seen_start(&job->seen, &job->header, job->first_row);
    message(MESSAGE_DETAIL, "%s: going on after row %llu", name,
            (unsigned long long)job->first_row);
    job->last_stamp = timestamp_of_cell(job->header.last_time, strlen(job->header.last_time));
    return setup_check_saved(&job->header.settings, options, job->failure) &&
           setup_check_shard(&job->header.settings, options, job->failure);
}

struct job *job_create(const struct options *options, struct sink *sink, struct failure *failure)
{
    const struct view_options *view = &options->view;
    struct job *job = allocate(1, sizeof *job);
    *job = (struct job){options,        sink,
                        failure,        .mode = options->mode,
                        .now.time = "", .last_stamp = timestamp_of_cell("", 0)};
    job->mode.row_norms = view->emit == EMIT_NORMS && view->every && view->every < DENSE_EVERY;
    job->mode.skips_scores = view->emit != EMIT_ANOMALY && view->emit != EMIT_INCIDENTS &&
                             !view->watch && view->format != FORMAT_HTML &&
                             !options->given[OPTION_STATE];
    job->notices.is_continued = options->given[OPTION_STATE];
    job->mode.on_change = on_change;
    job->mode.on_incident = on_incident;
    job->mode.context = job;
    progress_start(&job->progress,
                   !options->given[OPTION_QUIET] && !view->watch &&
                       !(sink->is_terminal && (view->every || view->emit == EMIT_CHANGES ||
                                               view->emit == EMIT_INCIDENTS)));
    job->broken = !load(job) || !setup_check_view(&job->header.settings, options, failure);
    job->reader = reader_create(
        &(struct reader_setup){&options->input, options->files, options->file_count,
                               job->model ? &job->header.names : NULL, job->header.last_segment,
                               wait_for_input, job, .failure = failure});
    return job;
}

struct reader *job_reader(struct job *job)
{
    return job->reader;
}

static bool begin_view(struct job *job)
{
    const struct options *options = job->options;
    const struct settings *settings = &job->header.settings;
    const char *slash = strrchr(options->files[0], '/');
    job->view = (struct view){&options->view,
                              job->model,
                              settings,
                              &job->header.names,
                              job->header.time_name,
                              slash ? slash + 1 : options->files[0],
                              .sink = job->sink};
    if (options->given[OPTION_TRUTH]) {
        job->view.truth = truth_create(settings);
        if (!read_truth(options->given[OPTION_TRUTH], job->view.nodes, job->view.truth,
                        job->failure))
            return false;
    }
    struct buffer text = {0};
    setup_describe(settings, " ", ", ", &text);
    message(MESSAGE_DETAIL, "%s%s kernel, %.3g MiB", text.data, job->mode.kernel->name,
            model_bytes(job->model) / (1 << 20));
    buffer_free(&text);
    view_begin(&job->view);
    return true;
}

/* The first row tells the nodes. */
static bool start(struct job *job)
{
    const struct layout *layout = reader_layout(job->reader);
    struct state_header *header = &job->header;
    if (!setup_nodes(&header->settings, job->options, layout, job->failure))
        return false;
    if (!job->model) {
        for (size_t node = 0; node < layout->nodes.count; node++)
            names_add(&header->names, layout->nodes.name[node]);
        job->model = model_create(&header->settings, &job->mode, job->failure);
    }
    if (!job->model)
        return false;
    if (job->seen.active && !*layout->time_name != !*header->time_name)
        return fail_data(job->failure,
                         "--skip-seen: only one of the state and the input has a time "
                         "column; give the same -t or --no-time as before");
    replace(&header->time_name, layout->time_name);
    job->capacity = model_capacity(job->model);
    job->times = allocate(job->capacity, sizeof *job->times);
    return begin_view(job);
}

static size_t rows_until(uint64_t row, uint64_t every, size_t most)
{
    return every && every - row % every < most ? (size_t)(every - row % every) : most;
}

static size_t room_in_batch(const struct job *job)
{
    const size_t room =
        rows_until(job->now.number, job->options->checkpoint, model_room(job->model));
    const bool ends_when_due = job->view.type->reads_model && !job->mode.row_norms;
    return rows_until(job->now.number, ends_when_due ? job->options->view.every : 0, room);
}

/* Keeps what a state needs to know about its last row. */
static void note_last_row(struct job *job, const struct row *row)
{
    const struct cell time = row->time;
    if (time.length && buffer_update(&job->last_time, time.text, time.length))
        job->header.same_time = 0;
    job->header.same_time++;
    buffer_set(&job->last_segment, row->segment.text, row->segment.length);
}

static struct tick tick_to(struct job *job, const struct row *row)
{
    struct tick tick = {false, 0, 0};
    if (!isnan(timestamp_seconds(&row->stamp))) {
        tick.known = timestamp_elapsed(job->last_stamp, row->stamp, &tick.seconds);
        tick.zone_change = tick.known ? row->stamp.zone - job->last_stamp.zone : 0;
        job->last_stamp = row->stamp;
    }
    return tick;
}

bool job_take(struct job *job, const struct row *row)
{
    if (!job->started) {
        job->started = true;
        job->broken = !start(job);
    }
    if (job->broken || seen_skips(&job->seen, row, job->failure))
        return !job->failure->status;
    const size_t nodes = job->header.settings.nodes;
    struct batch *batch = model_batch(job->model);
    if (!job->pending)
        job->room = room_in_batch(job);
    memcpy(batch->values + job->pending * nodes, row->values, nodes * sizeof *row->values);
    batch->starts[job->pending] = row->starts;
    batch->ticks[job->pending] = tick_to(job, row);
    buffer_set(&job->times[job->pending], row->time.text, row->time.length);
    note_last_row(job, row);
    if (++job->pending == job->room) {
        run_batch(job);
        show_progress(job);
    }
    /* Rows already taken from a pipe exist nowhere else, so a signal lets them through. */
    return goes_on(job) && !(signals_stop() && reader_origin(job->reader)->size);
}

static void finish_view(struct job *job)
{
    run_batch(job);
    progress_end(&job->progress);
    if (!job->broken && job->written_row != job->now.number)
        write_view(job);
    view_end(&job->view);
    sink_flush(job->sink);
    notices_finish(&job->notices, &job->view);
    /* A failed save is reported even after bad input, which has taken the first place. */
    struct failure second = {0};
    save(job, job->failure->status ? &second : job->failure);
    if (second.status)
        message(MESSAGE_ERROR, "%s", second.text);
    message(MESSAGE_DETAIL, "%llu rows; threads used: %zu",
            (unsigned long long)(job->now.number - job->first_row), model_threads_used(job->model));
    if (job->seen.active && job->seen.skipped)
        message(MESSAGE_WARNING, "the state has seen all %llu rows of the input",
                (unsigned long long)job->seen.skipped);
}

void job_finish(struct job *job)
{
    if (!job->started && !job->failure->status) {
        if (job->model)
            begin_view(job);
        else if (!signals_stop() && !job->sink->error)
            failure_set(job->failure, EXIT_DATA, "%s: no rows of numbers; is it the right file?",
                        reader_origin(job->reader)->name);
    }
    if (job->view.type)
        finish_view(job);
    reader_finish(job->reader);
    for (size_t i = 0; i < job->capacity; i++)
        buffer_free(&job->times[i]);
    free(job->times);
    buffer_free(&job->last_time);
    buffer_free(&job->last_segment);
    truth_destroy(job->view.truth);
    model_destroy(job->model);
    state_header_free(&job->header);
    state_file_close(&job->file);
    free(job);
}
