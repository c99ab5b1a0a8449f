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

/* NULL if so many have begun since that it is no longer kept. */
static struct episode *find_episode(struct recent *recent, uint64_t number)
{
    for (size_t i = 0; i < RECENT_INCIDENTS; i++)
        if (recent->episodes[i].number == number)
            return &recent->episodes[i];
    return NULL;
}

struct shortlist shortlist_of(const struct ranking *ranking)
{
    struct shortlist shortlist = {.count = ranking->count, .outcome = ranking->outcome};
    for (size_t i = 0; i < min_size(ranking->count, MOST_SUSPECTS); i++)
        shortlist.suspects[i] = ranking->suspects[i];
    return shortlist;
}

static void rank(struct episode *episode, struct model *model)
{
    const struct ranking ranking = monitor_rank_incident(model_monitor(model), episode->number);
    episode->causes = shortlist_of(&ranking);
}

void recent_rank_open(struct recent *recent, struct model *model)
{
    const struct incidents *incidents = &model_monitor(model)->incidents;
    for (const struct open_incident *open = incidents_after(incidents, 0); open;
         open = incidents_after(incidents, open->peak.number)) {
        struct episode *episode = find_episode(recent, open->peak.number);
        if (episode)
            rank(episode, model);
    }
}

void recent_add_incident(struct recent *recent, struct model *model, const struct moment *moment,
                         const struct incident *incident)
{
    const bool is_new = incident->event == INCIDENT_START;
    struct episode *episode = is_new ? &recent->episodes[recent->episode_total++ % RECENT_INCIDENTS]
                                     : find_episode(recent, incident->number);
    if (!episode)
        return;
    if (is_new) {
        *episode = (struct episode){.number = incident->number, .first_row = moment->number};
        utf8_make_printable(episode->first_time, LABEL_SIZE, moment->time);
    }
    if (incident->event == INCIDENT_END) {
        episode->last_row = moment->number;
        utf8_make_printable(episode->last_time, LABEL_SIZE, moment->time);
        rank(episode, model);
    } else {
        episode->joined++;
    }
}

void recent_take_over(struct recent *recent, struct model *model)
{
    const struct incidents *incidents = &model_monitor(model)->incidents;
    for (const struct open_incident *open = incidents_after(incidents, 0); open;
         open = incidents_after(incidents, open->peak.number))
        recent_add_incident(
            recent, model, &(struct moment){.number = model_rows(model), .time = ""},
            &(struct incident){open->peak.number, INCIDENT_START, open->peak.target, 0});
}

const struct episode *recent_episode(const struct recent *recent, size_t age)
{
    if (age >= recent->episode_total || age >= RECENT_INCIDENTS)
        return NULL;
    return &recent->episodes[(recent->episode_total - 1 - age) % RECENT_INCIDENTS];
}

const struct episode *recent_foremost_episode(const struct recent *recent)
{
    const struct episode *episode = NULL;
    for (size_t age = 0; (episode = recent_episode(recent, age)); age++)
        if (!episode->last_row)
            return episode;
    return recent_episode(recent, 0);
}
