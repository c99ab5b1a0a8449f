#include "output/recent.h"

#include "base/utf8.h"
#include "model/monitor/monitor.h"

void recent_add(struct recent *recent, const struct moment *moment, const struct edge *edge)
{
    struct change *change = &recent->ring[recent->total++ % RECENT_CHANGES];
    change->edge = *edge;
    change->row = moment->number;
    utf8_make_printable(change->time, sizeof change->time, moment->time);
}

const struct change *recent_at(const struct recent *recent, size_t age)
{
    if (age >= recent->total || age >= RECENT_CHANGES)
        return NULL;
    return &recent->ring[(recent->total - 1 - age) % RECENT_CHANGES];
}

void recent_add_incident(struct recent *recent, const struct moment *moment,
                         const struct incident *incident)
{
    const bool is_new = incident->event == INCIDENT_START || !recent->episode_total;
    recent->episode_total += is_new;
    struct episode *episode = &recent->episodes[(recent->episode_total - 1) % RECENT_INCIDENTS];
    if (is_new) {
        *episode = (struct episode){.number = incident->number, .first_row = moment->number};
        utf8_make_printable(episode->first_time, LABEL_SIZE, moment->time);
    }
    if (incident->event == INCIDENT_END) {
        episode->last_row = moment->number;
        utf8_make_printable(episode->last_time, LABEL_SIZE, moment->time);
    } else if (episode->joined++ < MOST_JOINED) {
        episode->targets[episode->joined - 1] = incident->target;
    }
}

void recent_take_over(struct recent *recent, struct model *model)
{
    const struct monitor *monitor = model_monitor(model);
    const struct incident *open = monitor->is_open ? &monitor->peak : NULL;
    if (open)
        recent_add_incident(recent, &(struct moment){.number = model_rows(model), .time = ""},
                            &(struct incident){open->number, INCIDENT_START, open->target, 0});
}

const struct episode *recent_episode(const struct recent *recent, size_t age)
{
    if (age >= recent->episode_total || age >= RECENT_INCIDENTS)
        return NULL;
    return &recent->episodes[(recent->episode_total - 1 - age) % RECENT_INCIDENTS];
}
