#include "model/monitor/incidents.h"

#include <string.h>

enum {
    CALM_ROWS = 8,       /* that end an incident, */
    LEAVING_ROWS = 64,   /* and a target's part in one that goes on */
    STUCK_ROWS = 500,    /* after which a stuck or silent sensor is taken to be out of service, */
    LASTING_ROWS = 1000, /* and any other change for the new normal */
    ONSET_ROWS = 4,      /* in which all that goes wrong is one incident */
    SPREAD_ROWS = 32,    /* for each of its targets, that an incident may take to reach the next */
    MOST_STEPS = 6,      /* up the graph */
};

#define EXCESS_SCORE 3.0 /* for each unit of excess, so one sign opens an incident at 1.4 knees */
#define OPENING_SCORE 5.0
#define JOINING_SCORE 4.5
#define CALM_SCORE 3.5
#define SUSPECT_SCORE 2.5 /* of a target beside one that is out */

/* A fault spreads by degrees. What comes with this many times the score of an incident is another
 * one, and that score counts up to GROSS_SCORE only, except downstream or at the start. */
#define LOUDER 1.5
#define GROSS_SCORE 10.0

void incidents_create(struct incidents *incidents, struct targets *targets)
{
    struct arena *arena = targets->plan->arena;
    *incidents = (struct incidents){.targets = targets};
    incidents->members = arena_take(arena, targets->count, sizeof *incidents->members);
    for (size_t i = 0; i < MOST_OPEN; i++)
        incidents->places[i].tallies = arena_take(arena, targets->count, sizeof(struct tally));
}

const struct open_incident *incidents_after(const struct incidents *incidents, uint64_t number)
{
    const struct open_incident *next = NULL;
    for (const struct open_incident *open = incidents->places; open < incidents->places + MOST_OPEN;
         open++)
        if (open->peak.number > number && (!next || open->peak.number < next->peak.number))
            next = open;
    return next;
}

static void tell(const struct incidents *incidents, size_t row, struct incident incident)
{
    const struct run_mode *mode = &incidents->targets->plan->mode;
    if (mode->on_incident)
        mode->on_incident(mode->context, row, &incident);
}

/* The targets of one incident, or those of none. */
struct group {
    size_t loudest;
    double score; /* its score up to the ordinary one, and the excess of all their signs */
};

static struct group group_at(const struct incidents *incidents, size_t place)
{
    const struct targets *targets = incidents->targets;
    double largest = 0, excess = 0;
    size_t loudest = NONE;
    for (size_t target = 0; target < targets->count; target++) {
        const struct reading *reading = &targets->readings[target];
        if (incidents->members[target].place != place)
            continue;
        excess += reading->excess;
        loudest = reading->largest > largest ? target : loudest;
        largest = larger(reading->largest, largest);
    }
    const double score = smaller(score_of(targets, largest), ORDINARY_SCORE);
    return (struct group){loudest, smaller(score + EXCESS_SCORE * excess, LARGEST_SCORE)};
}

/* Goes up the graph for as long as a source is out of the ordinary too. */
static size_t origin_of(const struct incidents *incidents, size_t target)
{
    const struct targets *targets = incidents->targets;
    for (size_t steps = 0; steps < MOST_STEPS; steps++) {
        size_t best = target;
        double most = square_of(targets, SUSPECT_SCORE);
        for (size_t other = 0; other < targets->count; other++) {
            if (!incidents->members[other].place && targets->readings[other].largest > most &&
                drives(targets, other, target) && !drives(targets, target, other)) {
                most = targets->readings[other].largest;
                best = other;
            }
        }
        target = best;
    }
    return target;
}

static bool can_have_spread(const struct incidents *incidents, size_t place, struct group group)
{
    const struct targets *targets = incidents->targets;
    const struct open_incident *open = &incidents->places[place - 1];
    if (open->rows < ONSET_ROWS)
        return true;
    bool is_downstream = false, is_near = open->tallies[group.loudest].rows > 0 ||
                                          open->since_spread < SPREAD_ROWS * open->joined;
    for (size_t other = 0; other < targets->count && !is_downstream; other++) {
        if (incidents->members[other].place == place) {
            is_downstream = drives(targets, other, group.loudest);
            is_near = is_near || drives(targets, group.loudest, other);
        }
    }
    const double most = is_downstream || open->rows < SPREAD_ROWS ? LARGEST_SCORE : GROSS_SCORE;
    return (is_downstream || is_near) &&
           group.score < LOUDER * clamp(group_at(incidents, place).score, OPENING_SCORE, most);
}

/* The place of the latest incident that a group's loudest can belong to, or 0. When no place is
 * free it can belong to any. */
static size_t place_for(const struct incidents *incidents, struct group group)
{
    size_t best = 0;
    uint64_t latest = 0;
    for (size_t place = 1; place <= MOST_OPEN; place++) {
        const uint64_t number = incidents->places[place - 1].peak.number;
        if (number > latest &&
            (incidents->open == MOST_OPEN || can_have_spread(incidents, place, group))) {
            best = place;
            latest = number;
        }
    }
    return best;
}

/* True if the target has not been in that incident before. */
static bool join(struct incidents *incidents, size_t place, size_t target)
{
    struct open_incident *open = &incidents->places[place - 1];
    const bool was_in = incidents->members[target].place || open->tallies[target].rows > 0;
    incidents->members[target] = (struct member){.place = place};
    if (was_in)
        return false;
    tally_begin(&open->tallies[target], &incidents->targets->signs[target], (double)open->rows);
    tally_add_earlier(&open->tallies[target], &incidents->targets->signs[target]);
    open->joined++;
    open->since_spread = 0;
    return true;
}

static size_t start(struct incidents *incidents, size_t row, struct group group)
{
    size_t place = 1;
    while (incidents->places[place - 1].peak.number)
        place++;
    struct open_incident *open = &incidents->places[place - 1];
    const size_t origin = origin_of(incidents, group.loudest);
    *open = (struct open_incident){
        .peak = {++incidents->count, INCIDENT_END, group.loudest, group.score},
        .tallies = open->tallies};
    memset(open->tallies, 0, incidents->targets->count * sizeof *open->tallies);
    incidents->open++;
    join(incidents, place, origin);
    open->tallies[origin].has_shown = 1;
    tell(incidents, row, (struct incident){incidents->count, INCIDENT_START, origin, group.score});
    return place;
}

/* Takes the targets that are in no incident into one, the loudest first, until the rest are calm.
 */
static void gather(struct incidents *incidents, size_t row)
{
    const struct targets *targets = incidents->targets;
    for (struct group group; (group = group_at(incidents, 0)).score > JOINING_SCORE;) {
        const double own = score_of(targets, targets->readings[group.loudest].largest);
        size_t place = place_for(incidents, group);
        if (group.score <= OPENING_SCORE && (!place || own < JOINING_SCORE))
            return;
        place = place ? place : start(incidents, row, group);
        if (!incidents->members[group.loudest].place && join(incidents, place, group.loudest))
            tell(incidents, row,
                 (struct incident){incidents->places[place - 1].peak.number, INCIDENT_SPREAD,
                                   group.loudest, own});
    }
}

enum exit { RECOVERS, SETTLES, RETIRES };

static void leave(struct incidents *incidents, size_t target, enum exit how)
{
    struct member *member = &incidents->members[target];
    struct signs *signs = &incidents->targets->signs[target];
    if (how != RECOVERS) {
        (how == SETTLES ? baseline_settle : baseline_retire)(&signs->baseline);
        signs->running = (struct running){0};
        incidents->places[member->place - 1].has_settled = true;
        incidents->settled++;
    } else if (!incidents->targets->plan->mode.frozen) {
        baseline_recover(&signs->baseline, member->peak);
    }
    signs_rescale(signs);
    *member = (struct member){.held = member->held};
}

static void follow_target(struct incidents *incidents, size_t target)
{
    const struct targets *targets = incidents->targets;
    const struct reading *reading = &targets->readings[target];
    struct member *member = &incidents->members[target];
    if (member->place || reading->largest > square_of(targets, SUSPECT_SCORE))
        member->held = 2;
    if (!member->place)
        return;
    member->rows++;
    member->peak = larger(reading->largest, member->peak);
    member->calm = reading->largest < square_of(targets, CALM_SCORE) ? member->calm + 1 : 0;
    if (!member->calm || member->rows == 1)
        tally_add(&incidents->places[member->place - 1].tallies[target], targets, target);
    if (member->calm >= LEAVING_ROWS)
        leave(incidents, target, RECOVERS);
    else if (member->rows >= STUCK_ROWS && !member->calm && !targets->plan->mode.frozen &&
             larger(reading->rest, reading->silence) >= reading->largest)
        leave(incidents, target, RETIRES);
}

static void end(struct incidents *incidents, size_t row, size_t place, enum outcome_kind outcome)
{
    struct open_incident *open = &incidents->places[place - 1];
    open->outcome =
        outcome == OUTCOME_RECOVERED && open->has_settled ? OUTCOME_NEW_NORMAL : outcome;
    tell(incidents, row, open->peak);
    for (size_t target = 0; target < incidents->targets->count; target++)
        if (incidents->members[target].place == place)
            leave(incidents, target, outcome == OUTCOME_NEW_NORMAL ? SETTLES : RECOVERS);
    open->peak.number = 0;
    incidents->open--;
}

static void follow_incident(struct incidents *incidents, size_t row, size_t place)
{
    struct open_incident *open = &incidents->places[place - 1];
    const struct group group = group_at(incidents, place);
    if (group.score > open->peak.score && group.loudest != NONE)
        open->peak = (struct incident){open->peak.number, INCIDENT_END, group.loudest, group.score};
    open->rows++;
    open->since_spread++;
    open->calm = group.score < CALM_SCORE ? open->calm + 1 : 0;
    if (open->calm >= CALM_ROWS)
        end(incidents, row, place, OUTCOME_RECOVERED);
    else if (open->rows >= LASTING_ROWS && !open->calm && !incidents->targets->plan->mode.frozen)
        end(incidents, row, place, OUTCOME_NEW_NORMAL);
}

void incidents_follow(struct incidents *incidents, size_t row)
{
    gather(incidents, row);
    if (!incidents->open)
        return;
    for (size_t target = 0; target < incidents->targets->count; target++)
        follow_target(incidents, target);
    for (size_t place = 1; place <= MOST_OPEN; place++)
        if (incidents->places[place - 1].peak.number)
            follow_incident(incidents, row, place);
}

void incidents_cut_off(struct incidents *incidents, size_t row)
{
    for (size_t place = 1; place <= MOST_OPEN; place++)
        if (incidents->places[place - 1].peak.number)
            end(incidents, row, place, OUTCOME_OPEN);
}
