/* The state's part in a job. */
#include "cli/job_parts.h"

#include "base/message.h"
#include "cli/setup.h"
#include "input/resume/mark.h"

#include <stdlib.h>

bool resume_load(struct job *job)
{
    const struct options *options = job->options;
    const char *name = options->given[OPTION_STATE];
    struct state_header *header = job->header;
    if (name && state_file_open(&job->file, name, !job->mode.frozen, job->failure))
        job->model = state_file_load(&job->file, header, &job->mode, job->failure);
    if (!job->model && job->mode.frozen)
        return fail_data(job->failure, "%s: there is no such state; make one without --freeze",
                         name);
    if (!job->model)
        return !job->failure->status && setup_fresh(&header->settings, options, job->failure);
    buffer_add_string(&job->last_time, header->last_time);
    job->now.number = job->first_row = job->saved_row = model_rows(job->model);
    message(MESSAGE_DETAIL, "%s: going on after row %llu", name,
            (unsigned long long)job->first_row);
    return setup_check_saved(&header->settings, options, job->failure) &&
           setup_check_shard(&header->settings, options, job->failure);
}

/* Returns the old node of each new one, or NONE. */
static size_t *match_nodes(const struct names *old, const struct names *now)
{
    size_t *origins = allocate(now->count, sizeof *origins);
    struct buffer added = {0}, lost = {0};
    for (size_t node = 0; node < now->count; node++)
        if ((origins[node] = names_find(old, now->name[node])) == NONE)
            list_name(&added, now->name[node]);
    for (size_t node = 0; node < old->count; node++)
        if (names_find(now, old->name[node]) == NONE)
            list_name(&lost, old->name[node]);
    if (added.length || lost.length)
        message(MESSAGE_WARNING, "the state goes on with other sensors (dropped: %s; new: %s)",
                lost.length ? lost.data : "none", added.length ? added.data : "none");
    buffer_free(&added);
    buffer_free(&lost);
    return origins;
}

bool resume_adapt(struct job *job)
{
    const struct layout *layout = reader_layout(job->reader);
    struct state_header *header = job->header;
    const char *obstacle = model_cannot_adapt(job->model);
    if (obstacle)
        return fail_data(job->failure, "--adapt-columns: %s", obstacle);
    struct settings old = header->settings, now = old;
    size_t *origins = match_nodes(&header->names, &layout->nodes);
    now.frequencies = memcpy(allocate(old.frequency_count, sizeof(double)), old.frequencies,
                             old.frequency_count * sizeof(double));
    struct model *model = NULL;
    if (setup_other_nodes(&now, &old, origins, job->options, layout, job->failure)) {
        header->settings = now;
        model = model_adapt(job->model, &old, &header->settings, origins, &job->mode, job->failure);
    }
    free(origins);
    if (!model) {
        header->settings = old;
        settings_free(&now);
        return false;
    }
    model_destroy(job->model);
    settings_free(&old);
    job->model = model;
    names_set(&header->names, &layout->nodes);
    return true;
}

void resume_save(struct job *job, bool with_last_row, struct failure *failure)
{
    struct state_header *header = job->header;
    if (!job->file.locked || job->broken ||
        (job->now.number == job->saved_row && !reader_has_moved(job->reader)) ||
        (!sink_flush(job->sink) && !sink_has_no_reader(job->sink)) ||
        !reader_mark(job->reader, with_last_row))
        return;
    free(header->last_time);
    header->last_time = copy_string(buffer_string(&job->last_time));
    header->last_stamp = trail_time_of(&job->last_stamp);
    job->broken = !state_file_save(&job->file, header, job->model, failure);
    job->saved_row = job->now.number;
}
