/* The views of the rows: a line for each, or for those at which something happens. */
#include "output/graph.h"

#include <stdlib.h>

static void free_scratch(struct view *view)
{
    free(view->self);
}

static void begin_norms(struct view *view)
{
    const struct settings *settings = view->settings;
    struct buffer name = {0};
    view_start_header(view);
    for (size_t target = 0; target < settings->target_count; target++) {
        for (size_t lag = 1; lag <= settings->order; lag++) {
            for (size_t source = 0; source < settings->nodes; source++) {
                name.length = 0;
                buffer_printf(&name, "%s->%s@%zu", view->nodes->name[source],
                              target_name(view, target), lag);
                table_column(&view->table, name.data);
            }
        }
    }
    table_end_header(&view->table);
    buffer_free(&name);
    view->self = allocate(settings->nodes * settings->order, sizeof(double));
}

static const double *norms_at(struct view *view, const struct moment *moment, size_t target)
{
    const struct settings *settings = view->settings;
    if (!moment->batch->norms)
        return model_norms(view->model, target);
    return moment->batch->norms +
           (moment->row * settings->target_count + target) * settings->nodes * settings->order;
}

static void write_norms(struct view *view, const struct moment *moment)
{
    if (!moment->batch)
        return;
    const size_t targets = view->settings->target_count;
    const size_t blocks = view->settings->nodes * view->settings->order;
    double largest = 0, *scaled = view->self;
    for (size_t target = 0; target < targets && view->options->normalize; target++)
        largest = larger(largest_of(norms_at(view, moment, target), blocks), largest);
    view_start_line(view, moment);
    for (size_t target = 0; target < targets; target++) {
        const double *norms = norms_at(view, moment, target);
        for (size_t i = 0; i < blocks && largest > 0; i++)
            scaled[i] = norms[i] / largest;
        table_numbers(&view->table, largest > 0 ? scaled : norms, blocks);
    }
    table_end_line(&view->table);
}

const struct view_type norms_view = {begin_norms, .write = write_norms, .end = free_scratch,
                                     .reads_model = true};

static void begin_targets(struct view *view)
{
    view_start_header(view);
    for (size_t target = 0; target < view->settings->target_count; target++)
        table_column(&view->table, target_name(view, target));
    table_end_header(&view->table);
    view->self = allocate(view->settings->target_count, sizeof(double));
}

static void write_targets(struct view *view, const struct moment *moment)
{
    if (!moment->batch)
        return;
    const struct settings *settings = view->settings;
    const double *values = moment->batch->signals + moment->row * settings->nodes;
    const double *forecasts = moment->batch->forecasts + moment->row * settings->target_count;
    const double *predictions = moment->batch->predictions + moment->row * settings->target_count;
    double *residuals = view->self;
    for (size_t target = 0; target < settings->target_count; target++)
        residuals[target] = values[settings->targets[target]] - forecasts[target];
    view_start_line(view, moment);
    table_numbers(&view->table, view->type == &residuals_view ? residuals : predictions,
                  settings->target_count);
    table_end_line(&view->table);
}

const struct view_type residuals_view = {begin_targets, .write = write_targets,
                                         .end = free_scratch};
const struct view_type predictions_view = {begin_targets, .write = write_targets,
                                           .end = free_scratch};

static void begin_anomaly(struct view *view)
{
    view_write_header(view, "score,node");
}

static void write_anomaly(struct view *view, const struct moment *moment)
{
    if (!moment->batch)
        return;
    const size_t culprit = moment->batch->culprits[moment->row];
    view_start_line(view, moment);
    table_number(&view->table, moment->batch->scores[moment->row]);
    table_string(&view->table, culprit == NONE ? NULL : target_name(view, culprit));
    table_end_line(&view->table);
}

const struct view_type anomaly_view = {begin_anomaly, .write = write_anomaly};

static void begin_incidents(struct view *view)
{
    view_write_header(view, "incident,event,node,score");
}

static void write_incident(struct view *view, const struct moment *moment,
                           const struct incident *incident)
{
    static const char *const events[] = {"start", "spread", "end"};
    view_start_line(view, moment);
    table_integer(&view->table, incident->number);
    table_string(&view->table, events[incident->event]);
    table_string(&view->table, target_name(view, incident->target));
    table_number(&view->table, incident->score);
    table_end_line(&view->table);
}

const struct view_type incidents_view = {begin_incidents, .incident = write_incident};
