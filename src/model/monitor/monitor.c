#include "model/monitor/monitor.h"

enum {
    WARMING_ROWS = 160, /* that open no incident: a level's first 128, and two blocks */
    LEAST_SUSPECTS = 3, /* of an inquiry */
};

/* Among so many signs of each node, six for each of 100 rows, chance brings one above the knee. */
#define ORDINARY_SIGNS 600.0
#define GAP_STEPS 5.0    /* after a gap in time this long, an error means nothing */
#define LISTED_SCORE 2.0 /* of an inquiry's further suspects */
#define NEW_EXCUSE 128.0 /* rows in which the model learns another signal */

void monitor_create(struct monitor *monitor, const struct plan *plan, const struct judge *judge,
                    const void *estimator)
{
    struct arena *arena = plan->arena;
    const size_t count = plan->settings->target_count;
    const double signs = ORDINARY_SIGNS * (double)plan->settings->nodes;
    const double knee = larger(sqrt(2 * log(signs) - log(2 * M_PI * log(signs))), ORDINARY_SCORE);
    *monitor = (struct monitor){.targets = {plan, judge, estimator, count, .knee = knee}};
    monitor->targets.signs = arena_take(arena, count, sizeof(struct signs));
    monitor->targets.readings = arena_take(arena, count, sizeof(struct reading));
    incidents_create(&monitor->incidents, &monitor->targets);
    monitor->inquiry.tallies = arena_take(arena, count, sizeof(struct tally));
    monitor->ignored = arena_take(arena, count, sizeof *monitor->ignored);
    monitor->suspects = arena_take(arena, count, sizeof *monitor->suspects);
}

static void forget(struct signs *signs)
{
    *signs = (struct signs){.excused = NEW_EXCUSE};
}

void monitor_restart(struct monitor *monitor, size_t target)
{
    forget(&monitor->targets.signs[target]);
    monitor->inquiry.tallies[target] = (struct tally){0};
}

static void score_row(struct monitor *monitor, struct batch *batch, size_t row)
{
    const struct targets *targets = &monitor->targets;
    const struct settings *settings = targets->plan->settings;
    const struct tick tick = batch->ticks[row];
    const bool follows_gap =
        tick.known && monitor->last_step > 0 && tick.seconds > GAP_STEPS * monitor->last_step;
    monitor->last_step =
        tick.known ? larger(tick.seconds, monitor->last_step / 2) : monitor->last_step;
    double largest = -1;
    size_t culprit = NONE;
    for (size_t target = 0; target < targets->count; target++) {
        struct reading *reading = &targets->readings[target];
        if (monitor->ignored[target]) {
            *reading = (struct reading){.observation = {NAN, NAN, NAN}};
            continue;
        }
        const size_t at = row * targets->count + target;
        const double value = batch->values[row * settings->nodes + settings->targets[target]];
        const double compared = follows_gap ? NAN : value;
        signs_read(&targets->signs[target],
                   (struct observation){value, compared - batch->predictions[at],
                                        compared - batch->expected[at]},
                   targets->knee, reading);
        culprit = reading->anomaly > largest ? target : culprit;
        largest = larger(reading->anomaly, largest);
    }
    batch->culprits[row] = culprit;
    batch->scores[row] = culprit == NONE ? NAN : score_of(targets, largest);
}

/* One that starts far from the usual levels is of another set point, where nothing is usual yet.
 * A constant with another value is a setting of the recording, and says nothing about the rest. */
static void start_recording(struct monitor *monitor, const struct batch *batch, size_t row)
{
    const struct targets *targets = &monitor->targets;
    const struct settings *settings = targets->plan->settings;
    bool is_other = false;
    incidents_cut_off(&monitor->incidents, row);
    for (size_t target = 0; target < targets->count; target++) {
        struct signs *signs = &targets->signs[target];
        const double value = batch->values[row * settings->nodes + settings->targets[target]];
        signs->running = (struct running){0};
        if (targets->plan->mode.frozen || !signs_are_far_from(signs, value))
            continue;
        is_other |= !baseline_is_constant(&signs->baseline);
        forget(signs);
    }
    for (size_t target = 0; target < targets->count && is_other; target++)
        forget(&targets->signs[target]);
    monitor->warmed = is_other ? 0 : monitor->warmed;
}

static void learn(struct monitor *monitor)
{
    for (size_t target = 0; target < monitor->targets.count; target++) {
        struct signs *signs = &monitor->targets.signs[target];
        struct member *member = &monitor->incidents.members[target];
        baseline_learn(&signs->baseline, !member->held);
        signs_rescale(signs);
        member->held -= member->held > 0;
    }
}

static void take_row(struct monitor *monitor, struct batch *batch, size_t row, uint64_t number)
{
    const struct targets *targets = &monitor->targets;
    const bool is_frozen = targets->plan->mode.frozen;
    if (batch->starts[row])
        start_recording(monitor, batch, row);
    score_row(monitor, batch, row);
    monitor->inquiry.rows += monitor->inquiry.is_open;
    for (size_t target = 0; monitor->inquiry.is_open && target < targets->count; target++)
        if (!monitor->ignored[target] && tally_can_judge(&monitor->inquiry.tallies[target]))
            tally_add(&monitor->inquiry.tallies[target], targets, target);
    if (++monitor->warmed > WARMING_ROWS || is_frozen)
        incidents_follow(&monitor->incidents, row);
    if (number % LEARNING_ROWS == 0 && !is_frozen)
        learn(monitor);
}

void monitor_run(struct monitor *monitor, struct batch *batch, uint64_t rows)
{
    const struct targets *targets = &monitor->targets;
    const struct settings *settings = targets->plan->settings;
    for (size_t target = 0; target < targets->count; target++) {
        const size_t node = settings->targets[target];
        monitor->ignored[target] =
            settings_kind(settings, node) == NODE_NO_SENSOR ||
            (targets->judge && targets->judge->condition(targets->estimator, node).is_no_sensor);
    }
    for (size_t row = 0; row < batch->rows; row++)
        take_row(monitor, batch, row, rows + row + 1);
}

struct ranking monitor_rank_incident(struct monitor *monitor, uint64_t number)
{
    const struct open_incident *open = incidents_after(&monitor->incidents, number - 1);
    const size_t count =
        suspects_rank(&monitor->targets, open->tallies, (double)open->rows, monitor->suspects);
    return (struct ranking){monitor->suspects, count, open->outcome};
}

bool monitor_open_inquiry(struct monitor *monitor)
{
    struct inquiry *inquiry = &monitor->inquiry;
    *inquiry = (struct inquiry){false, 0, monitor->incidents.settled, inquiry->tallies};
    for (size_t target = 0; target < monitor->targets.count; target++) {
        tally_begin(&inquiry->tallies[target], &monitor->targets.signs[target], 0);
        inquiry->is_open |= tally_can_judge(&inquiry->tallies[target]);
    }
    return inquiry->is_open;
}

struct ranking monitor_close_inquiry(struct monitor *monitor)
{
    struct inquiry *inquiry = &monitor->inquiry;
    struct ranking ranking = {monitor->suspects, 0, OUTCOME_RECOVERED};
    inquiry->is_open = false;
    ranking.count =
        suspects_rank(&monitor->targets, inquiry->tallies, (double)inquiry->rows, ranking.suspects);
    while (ranking.count > LEAST_SUSPECTS &&
           ranking.suspects[ranking.count - 1].score < LISTED_SCORE)
        ranking.count--;
    const size_t first = ranking.count ? ranking.suspects[0].target : NONE;
    if (first != NONE && tally_is_out(&inquiry->tallies[first]))
        ranking.outcome = monitor->incidents.settled > inquiry->settled &&
                                  !monitor->incidents.members[first].place
                              ? OUTCOME_NEW_NORMAL
                              : OUTCOME_OPEN;
    return ranking;
}

static void adopt_incident(struct open_incident *open, const struct open_incident *old,
                           const size_t *old_targets, size_t count)
{
    struct tally *tallies = open->tallies;
    *open = *old;
    open->tallies = tallies;
    open->peak.target = 0;
    for (size_t target = 0; target < count && old->peak.number; target++) {
        if (old_targets[target] != NONE)
            tallies[target] = old->tallies[old_targets[target]];
        if (old_targets[target] == old->peak.target)
            open->peak.target = target;
    }
}

void monitor_adopt(struct monitor *monitor, const struct monitor *old,
                   const struct succession *succession)
{
    struct incidents *incidents = &monitor->incidents;
    monitor->last_step = old->last_step;
    monitor->warmed = old->warmed;
    monitor->inquiry = (struct inquiry){old->inquiry.is_open, old->inquiry.rows,
                                        old->inquiry.settled, monitor->inquiry.tallies};
    incidents->open = old->incidents.open;
    incidents->count = old->incidents.count;
    incidents->settled = old->incidents.settled;
    for (size_t i = 0; i < MOST_OPEN; i++)
        adopt_incident(&incidents->places[i], &old->incidents.places[i], succession->old_targets,
                       monitor->targets.count);
    for (size_t target = 0; target < monitor->targets.count; target++) {
        const size_t before = succession->old_targets[target];
        if (before == NONE) {
            monitor_restart(monitor, target);
            continue;
        }
        monitor->targets.signs[target] = old->targets.signs[before];
        monitor->inquiry.tallies[target] = old->inquiry.tallies[before];
        incidents->members[target] = old->incidents.members[before];
    }
}
