/* What follows from the settings. */
#include "model/default/target.h"

enum {
    ROWS_PER_DELAY = 8, /* that it takes to look for a delay */
    WATCH_ROWS = 128,   /* a new edge is announced after about two such runs */
};

size_t default_window(const struct default_model *model)
{
    const double memory = span_rows(model->plan->settings->memory, model->history.step);
    return memory > 0 ? (size_t)clamp(2 * memory, 2 * LEAST_MEMORY, (double)model->most_window)
                      : model->most_window;
}

struct rows default_rows(const struct default_model *model)
{
    return history_latest(&model->history, default_window(model));
}

size_t default_reach(const struct default_model *model)
{
    const struct settings *settings = model->plan->settings;
    const double wanted = span_rows(settings->max_delay, model->history.step);
    const double most = settings->max_delay.amount > 0
                            ? clamp(wanted, 1, (double)model->most_reach)
                            : (double)max_size(DEFAULT_REACH, settings->order);
    /* No delay is found in recordings that are shorter than it. */
    const size_t allowed = min_size(default_rows(model).count / ROWS_PER_DELAY,
                                    (size_t)smaller((double)model->history.longest / 4, 1e9));
    return (size_t)smaller((double)max_size(allowed, max_size(settings->order, 2)), most);
}

bool default_keeps_ledger(const struct default_model *model)
{
    const struct span memory = model->plan->settings->memory;
    return memory.amount == 0 || span_rows(memory, model->history.step) > DEFAULT_MEMORY;
}

enum prior default_prior(const struct default_model *model, size_t source, size_t target)
{
    return knowledge_of(&model->plan->settings->knowledge, source, target);
}

bool default_may_drive(const struct default_model *model, size_t source, size_t target)
{
    const struct sensor *sensor = &model->sensors[source];
    const enum prior prior = default_prior(model, source, target);
    /* A copy stands in for an original that is forbidden. */
    if (prior == PRIOR_KNOWN ||
        (prior == PRIOR_OPEN && source != target && sensor->copy_of > 0 &&
         default_prior(model, (size_t)sensor->copy_of - 1, target) == PRIOR_FORBIDDEN))
        return sensor->variance > 0;
    return prior == PRIOR_OPEN && sensor_may_drive(model->sensors, source, target);
}

size_t default_watch_rows(const struct default_model *model)
{
    return model->history.nodes <= MOST_POOL ? WATCH_ROWS : SHORT_ROWS;
}
