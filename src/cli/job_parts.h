/* A job's inside: job.c runs it from its start to its end, feed.c takes rows to the model and the
 * view, explain.c serves --explain, and resume.c loads, adapts and saves the state. */
#ifndef CLI_JOB_PARTS_H
#define CLI_JOB_PARTS_H

#include "cli/notices.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/row_range.h"
#include "cli/state_file.h"
#include "input/reader.h"

struct explanation {
    enum { EXPLAIN_DONE, EXPLAIN_WAITING, EXPLAIN_INSIDE } stage; /* done if none is asked for */
    struct row_range range;
};

struct job {
    const struct options *options;
    struct sink *sink;
    struct failure *failure;
    struct run_mode mode;
    struct reader *reader;
    struct state_file file;
    struct state_header *header;
    struct model *model;
    struct view view; /* has a type once it has begun */

    struct buffer *times; /* [capacity]: the time cells of the batch */
    size_t capacity, pending, room;
    size_t pace;              /* rows wanted in a batch, so that signals do not wait long */
    struct moment now;        /* the last row that has run */
    struct buffer first_time; /* its time, until a batch has run */
    struct buffer last_time;  /* of the last row that had one */
    struct timestamp last_stamp;
    uint64_t first_row, written_row, saved_row;
    bool *holds_labels; /* [node]; NULL if none does */
    size_t fitted;      /* the reader's layout, from 1, that the model is for */
    bool broken;        /* the model or its file has failed, so nothing more is saved */
    struct explanation explanation;
    struct notices notices;
    struct progress progress;
};

void feed_connect(struct job *job);
void feed_resize(struct job *job);
void feed_row(struct job *job, const struct row *row);
void feed_run_batch(struct job *job);
void feed_write_view(struct job *job);
bool feed_wait(void *context, int fd);

/* In place of feed_row until the explanation is done, and after the last row has run. */
void explain_take(struct job *job, const struct row *row);
void explain_finish(struct job *job);

static inline bool job_goes_on(const struct job *job)
{
    return !job->broken && !job->sink->error;
}

/* Gives the model what --inputs and --known say of its nodes. */
bool knowledge_take(struct job *job);

/* Loads the state, or sets up the settings of a new one. */
bool resume_load(struct job *job);

/* Replaces the model by one for the reader's nodes, which knows what it knew of those that stay. */
bool resume_adapt(struct job *job);

/* Output goes first, so the state never covers a row whose output could still be lost.
 * `with_last_row` says that the reader's last row has run. */
void resume_save(struct job *job, bool with_last_row, struct failure *failure);

#endif
