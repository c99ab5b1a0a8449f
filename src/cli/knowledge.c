/* --inputs and --known. Each replaces its own part of what a state knew. */
#include "cli/job_parts.h"

#include "base/message.h"
#include "input/columns/selection.h"
#include "input/option_files.h"

#include <stdlib.h>

/* Without an input, and in a long table, the list is of the nodes. */
static void add_inputs(struct job *job, const char *list, struct knowledge *knowledge)
{
    const struct names *nodes = &job->header->names;
    const struct layout *layout =
        reader_knows_nodes(job->reader) ? reader_layout(job->reader) : NULL;
    const struct names *columns = layout && !layout->is_long ? &layout->columns : nodes;
    bool *is_listed = selection_of_nodes(list, columns, nodes, "--inputs", job->failure);
    for (size_t node = 0; node < nodes->count; node++)
        if (is_listed[node])
            knowledge_add(knowledge, (struct fact){NONE, node, PRIOR_FORBIDDEN});
    free(is_listed);
}

static void keep_saved(const struct knowledge *saved, bool of_inputs, struct knowledge *knowledge)
{
    for (size_t i = 0; i < saved->count; i++)
        if ((saved->facts[i].source == NONE) == of_inputs)
            knowledge_add(knowledge, saved->facts[i]);
}

static void check_saved_edges(const struct job *job, const struct knowledge *knowledge)
{
    char *const *names = job->header->names.name;
    for (size_t i = 0; i < knowledge->count; i++) {
        const struct fact *fact = &knowledge->facts[i];
        if (fact->prior == PRIOR_KNOWN &&
            knowledge_of(knowledge, NONE, fact->target) == PRIOR_FORBIDDEN)
            failure_set(job->failure, EXIT_USAGE,
                        "--inputs: the state knows that '%s' drives '%s'; give --known anew",
                        names[fact->source], names[fact->target]);
    }
}

static bool read_knowledge(struct job *job, struct knowledge *knowledge)
{
    const char *list = job->options->given[OPTION_INPUTS],
               *path = job->options->given[OPTION_KNOWN];
    const struct knowledge *saved = &job->header->settings.knowledge;
    if (!list)
        keep_saved(saved, true, knowledge);
    else if (*list)
        add_inputs(job, list, knowledge);
    if (!path)
        keep_saved(saved, false, knowledge);
    knowledge_sort(knowledge);
    check_saved_edges(job, knowledge);
    return !job->failure->status &&
           (!path || read_known(path, &job->header->names, knowledge, job->failure));
}

bool knowledge_take(struct job *job)
{
    struct settings *settings = &job->header->settings;
    struct knowledge knowledge = {0};
    if (!read_knowledge(job, &knowledge) || knowledge_equals(&knowledge, &settings->knowledge)) {
        knowledge_free(&knowledge);
        return !job->failure->status;
    }
    knowledge_free(&settings->knowledge);
    settings->knowledge = knowledge;
    if (!model_rows(job->model))
        return true;
    const char *obstacle = model_cannot_adapt(job->model);
    if (obstacle)
        return fail_data(job->failure, "--inputs, --known: %s", obstacle);
    message(MESSAGE_WARNING, "the state goes on with other inputs or known edges");
    model_revise(job->model);
    return true;
}
