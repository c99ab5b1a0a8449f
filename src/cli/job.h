/* One run of the filter: rows go to the model in batches, and each batch on to the view. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/options.h"
#include "input/reader.h"

struct job;

/* Loads the state, if there is one, and checks the options. It must be finished either way. */
struct job *job_create(const struct options *options, struct sink *sink, struct failure *failure);

/* The reader of the job's input. */
struct reader *job_reader(struct job *job);

/* False once the job wants no more rows. */
bool job_take(struct job *job, const struct row *row);

/* Runs the rows in hand, writes the final view, saves the state, and frees the job. */
void job_finish(struct job *job);

#endif
