/* Rows go to the model in batches, and each batch on to the view. */
#include "cli/job_parts.h"

#include "base/clock.h"
#include "cli/signals.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

/* For norms more often than this, the model keeps each row's; else batches end at the rows due. */
enum { DENSE_EVERY = 16 };

#define LONG_BATCH 0.25 /* seconds */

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

void feed_connect(struct job *job)
{
    const struct view_options *view = &job->options->view;
    job->mode.row_norms = view->emit == EMIT_NORMS && view->every && view->every < DENSE_EVERY;
    job->mode.skips_scores = view->emit != EMIT_ANOMALY && view->emit != EMIT_INCIDENTS &&
                             view->emit != EMIT_CAUSES && !view->watch &&
                             view->format != FORMAT_HTML && !job->options->given[OPTION_STATE];
    job->mode.skips_predictions =
        job->mode.skips_scores && view->emit != EMIT_PREDICTIONS && view->emit != EMIT_RESIDUALS;
    job->mode.on_change = on_change;
    job->mode.on_incident = on_incident;
    job->mode.context = job;
    job->pace = 1;
}

void feed_resize(struct job *job)
{
    for (size_t i = 0; i < job->capacity; i++)
        buffer_free(&job->times[i]);
    free(job->times);
    job->capacity = job->model ? model_capacity(job->model) : 0;
    job->times = job->model ? allocate(job->capacity, sizeof *job->times) : NULL;
    buffer_set(&job->first_time, buffer_string(&job->last_time), job->last_time.length);
    job->now = (struct moment){job->now.number, buffer_string(&job->first_time), NULL, 0};
}

void feed_write_view(struct job *job)
{
    if (job->view.type->write)
        job->view.type->write(&job->view, &job->now);
    job->written_row = job->now.number;
}

static bool is_due(uint64_t row, uint64_t every)
{
    return every == 1 || (every && row % every == 0);
}

static void blank_labels(const struct job *job, struct batch *batch)
{
    const struct settings *settings = &job->header->settings;
    for (size_t target = 0; job->holds_labels && target < settings->target_count; target++)
        for (size_t row = 0; job->holds_labels[settings->targets[target]] && row < batch->rows;
             row++)
            batch->predictions[row * settings->target_count + target] = NAN;
}

void feed_run_batch(struct job *job)
{
    if (!job->pending)
        return;
    struct batch *batch = model_batch(job->model);
    batch->rows = job->pending;
    job->pending = 0;
    const double start = clock_seconds();
    job->broken |= !model_run(job->model, job->failure);
    blank_labels(job, batch);
    job->pace = clock_seconds() - start > LONG_BATCH ? max_size(batch->rows / 2, 1)
                                                     : min_size(2 * job->pace, job->capacity);
    for (size_t row = 0; row < batch->rows; row++) {
        job->now =
            (struct moment){job->now.number + 1, buffer_string(&job->times[row]), batch, row};
        if (job->view.type->observe)
            job->view.type->observe(&job->view, &job->now);
        if (is_due(job->now.number, job->options->view.every))
            feed_write_view(job);
    }
    notices_update(&job->notices, &job->view);
    if (is_due(job->now.number, job->options->checkpoint))
        resume_save(job, true, job->failure);
}

/* Returns the milliseconds until the view wants another turn, or -1. */
static int show_progress(struct job *job)
{
    progress_update(&job->progress, job->now.number - job->first_row, reader_progress(job->reader));
    const struct view_type *type = job->view.type;
    return type && type->refresh ? type->refresh(&job->view, &job->now, signals_take_resize()) : -1;
}

bool feed_wait(void *context, int fd)
{
    struct job *job = context;
    for (int milliseconds = 0; job_goes_on(job) && !signals_stop();) {
        const enum wake wake = signals_wait(fd, milliseconds);
        /* Ctrl-C ends the writer too, and half of its last line must not pass for a row. */
        if (wake == WAKE_INPUT)
            return !signals_stop();
        if (wake == WAKE_OUTPUT_CLOSED)
            job->sink->error = EPIPE;
        feed_run_batch(job);
        milliseconds = show_progress(job);
        sink_flush(job->sink);
    }
    return false;
}

static size_t rows_until(uint64_t row, uint64_t every, size_t most)
{
    return every && every - row % every < most ? (size_t)(every - row % every) : most;
}

static size_t room_in_batch(const struct job *job)
{
    const size_t room = rows_until(job->now.number, job->options->checkpoint,
                                   model_rows_near(job->model, job->pace));
    const bool ends_when_due = job->view.type->reads_model && !job->mode.row_norms;
    return rows_until(job->now.number, ends_when_due ? job->options->view.every : 0, room);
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

void feed_row(struct job *job, const struct row *row)
{
    const size_t nodes = job->header->settings.nodes;
    struct batch *batch = model_batch(job->model);
    if (!job->pending)
        job->room = room_in_batch(job);
    memcpy(batch->values + job->pending * nodes, row->values, nodes * sizeof *row->values);
    batch->starts[job->pending] = row->starts;
    batch->ticks[job->pending] = tick_to(job, row);
    buffer_set(&job->times[job->pending], row->time.text, row->time.length);
    if (row->time.length && job->options->given[OPTION_STATE])
        buffer_set(&job->last_time, row->time.text, row->time.length);
    if (++job->pending == job->room) {
        feed_run_batch(job);
        show_progress(job);
    }
}
