/* The suspects of each incident, or of the rows that the user has named. */
#include "model/monitor/monitor.h"
#include "output/symptom.h"
#include "output/view.h"

static void begin(struct view *view)
{
    view_write_header(view, "incident,rank,node,score,sign,value,usual,outcome");
}

/* The `number` is 0 for rows that the user has named. */
static void write_ranking(struct view *view, const struct moment *moment, uint64_t number,
                          struct ranking ranking)
{
    struct table *table = &view->table;
    for (size_t i = 0; i < ranking.count; i++) {
        const struct suspect *suspect = &ranking.suspects[i];
        view_start_line(view, moment);
        if (number)
            table_integer(table, number);
        else
            table_string(table, NULL);
        table_integer(table, i + 1);
        table_string(table, target_name(view, suspect->target));
        table_number(table, suspect->score);
        table_string(table, symptom_name(suspect->symptom));
        table_number(table, suspect->value);
        table_number(table, suspect->usual);
        table_string(table, outcome_name(ranking.outcome));
        table_end_line(table);
    }
}

static void write_incident(struct view *view, const struct moment *moment, uint64_t number)
{
    if (!view->options->explain)
        write_ranking(view, moment, number,
                      monitor_rank_incident(model_monitor(view->model), number));
}

static void write_ended(struct view *view, const struct moment *moment,
                        const struct incident *incident)
{
    if (incident->event == INCIDENT_END)
        write_incident(view, moment, incident->number);
}

static void write_open(struct view *view, const struct moment *moment)
{
    const struct incidents *incidents = &model_monitor(view->model)->incidents;
    for (const struct open_incident *open = incidents_after(incidents, 0); open;
         open = incidents_after(incidents, open->peak.number))
        write_incident(view, moment, open->peak.number);
}

static void write_explanation(struct view *view, const struct moment *moment,
                              const struct ranking *ranking)
{
    write_ranking(view, moment, 0, *ranking);
}

const struct view_type causes_view = {begin, .write = write_open, .incident = write_ended,
                                      .explanation = write_explanation};
