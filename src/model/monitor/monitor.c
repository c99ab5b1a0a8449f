#include "model/monitor/monitor.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK_ROWS = 16,     /* what is usual is learned one or two of these late */
    CALM_ROWS = 8,       /* that end an incident */
    WARMING_ROWS = 256,  /* during which learning is never held */
    STUCK_ROWS = 500,    /* after which a stuck sensor is taken to be out of service, */
    MOST_STEPS = 6,      /* up the graph */
    LASTING_ROWS = 1000, /* after which a change is the new normal */
};

#define ORDINARY_SCORE 4.0 /* above it, learning is held */
#define OPENING_SCORE 5.0
#define CALM_SCORE 3.5 /* below it, learning goes on */
#define LARGEST_SCORE 1000.0
#define ORDINARY_ROWS \
    100.0 /* among all signs of so many rows, chance brings about one above the knee */
#define JOINING_SCORE 4.5 /* of a node on its own */
#define SUSPECT_SCORE 2.5 /* of a node beside one that has joined */
#define RECURRENCES 2.5   /* what a node has done three times in its memory is normal for it */
#define GAP_STEPS 5.0     /* after a gap in time this long, a residual means nothing */

void monitor_create(struct monitor *monitor, const struct plan *plan, const struct judge *judge,
                    const void *estimator)
{
    const size_t targets = plan->settings->target_count;
    const double signs = ORDINARY_ROWS * SIGNS * (double)plan->settings->nodes;
    *monitor = (struct monitor){
        plan, judge, estimator,
        .knee = larger(sqrt(2 * log(signs) - log(2 * M_PI * log(signs))), ORDINARY_SCORE)};
    monitor->signs = arena_take(plan->arena, targets, sizeof *monitor->signs);
    monitor->readings = arena_take(plan->arena, targets, sizeof *monitor->readings);
    monitor->joined = arena_take(plan->arena, targets, sizeof *monitor->joined);
    monitor->ignored = arena_take(plan->arena, targets, sizeof *monitor->ignored);
}

static double score_of(const struct monitor *monitor, double square)
{
    return smaller(sqrt(square) * ORDINARY_SCORE / monitor->knee, LARGEST_SCORE);
}

static void tell(const struct monitor *monitor, enum incident_event event, size_t row,
                 size_t target, double score)
{
    const struct run_mode *mode = &monitor->plan->mode;
    if (mode->on_incident)
        mode->on_incident(mode->context, row,
                          &(struct incident){monitor->peak.number, event, target, score});
}

/* The target with the largest sign among those that have not joined, if that is above `least`. */
static size_t loudest(const struct monitor *monitor, double least)
{
    size_t best = NONE;
    double most = pow(least * monitor->knee / ORDINARY_SCORE, 2);
    for (size_t target = 0; target < monitor->plan->settings->target_count; target++) {
        if (!monitor->joined[target] && monitor->readings[target].largest > most) {
            most = monitor->readings[target].largest;
            best = target;
        }
    }
    return best;
}

/* Goes up the graph for as long as a source is out of the ordinary too. */
static size_t origin_of(const struct monitor *monitor, size_t target)
{
    const struct settings *settings = monitor->plan->settings;
    for (size_t steps = 0; monitor->judge && steps < MOST_STEPS; steps++) {
        size_t best = target;
        double most = pow(SUSPECT_SCORE * monitor->knee / ORDINARY_SCORE, 2);
        for (size_t other = 0; other < settings->target_count; other++) {
            struct edge edge = {.source = settings->targets[other], .target = target};
            struct edge back = {.source = settings->targets[target], .target = other};
            if (other == target || !(monitor->readings[other].largest > most))
                continue;
            monitor->judge->decide(monitor->estimator, &edge);
            monitor->judge->decide(monitor->estimator, &back);
            if (edge.present && !back.present) {
                most = monitor->readings[other].largest;
                best = other;
            }
        }
        target = best;
    }
    return target;
}

static void follow_incident(struct monitor *monitor, size_t row, double score, size_t culprit)
{
    if (!monitor->is_open) {
        const size_t origin = origin_of(monitor, culprit);
        monitor->is_open = monitor->joined[origin] = true;
        monitor->peak = (struct incident){monitor->peak.number + 1, INCIDENT_END, culprit, score};
        tell(monitor, INCIDENT_START, row, origin, score);
    }
    for (size_t target = 0; (target = loudest(monitor, JOINING_SCORE)) != NONE;) {
        monitor->joined[target] = true;
        tell(monitor, INCIDENT_SPREAD, row, target,
             score_of(monitor, monitor->readings[target].largest));
    }
}

static void release(struct monitor *monitor, size_t row, bool lasts)
{
    for (size_t target = 0; target < monitor->plan->settings->target_count; target++) {
        struct signs *signs = &monitor->signs[target];
        const bool was_in = monitor->joined[target];
        signs->recurrences += was_in;
        /* The model has learned the fault, and needs as long to unlearn it. */
        if (was_in && !lasts && !monitor->plan->mode.frozen) {
            signs->excused = (double)monitor->held;
            signs->bias = signs->energy = 0;
        }
        if (!monitor->plan->mode.frozen &&
            (lasts ? was_in || score_of(monitor, monitor->readings[target].largest) > SUSPECT_SCORE
                   : signs->recurrences > RECURRENCES))
            signs_accept(signs, lasts);
        monitor->joined[target] = false;
    }
    if (monitor->is_open)
        tell(monitor, INCIDENT_END, row, monitor->peak.target, monitor->peak.score);
    monitor->is_open = false;
    monitor->held = 0;
}

/* Returns the score of all that takes some rows to show, and sets the batch's. */
static double score_row(struct monitor *monitor, struct batch *batch, size_t row, size_t *culprit)
{
    const struct settings *settings = monitor->plan->settings;
    const struct tick tick = batch->ticks[row];
    const bool follows_gap =
        tick.known && monitor->last_step > 0 && tick.seconds > GAP_STEPS * monitor->last_step;
    monitor->last_step =
        tick.known ? larger(tick.seconds, monitor->last_step / 2) : monitor->last_step;
    double eased = -1, largest = 0, excess = 0;
    batch->culprits[row] = NONE;
    for (size_t target = 0; target < settings->target_count; target++) {
        const double value = monitor->ignored[target]
                                 ? NAN
                                 : batch->values[row * settings->nodes + settings->targets[target]];
        const double residual =
            follows_gap ? NAN : value - batch->predictions[row * settings->target_count + target];
        const struct reading reading = monitor->readings[target] =
            signs_read(&monitor->signs[target], value, residual, monitor->knee);
        excess += reading.excess;
        batch->culprits[row] = reading.eased > eased ? target : batch->culprits[row];
        eased = larger(reading.eased, eased);
        *culprit = reading.largest > largest ? target : *culprit;
        largest = larger(reading.largest, largest);
    }
    batch->scores[row] = eased < 0 ? NAN : score_of(monitor, eased);
    return smaller(smaller(score_of(monitor, largest), ORDINARY_SCORE) + ORDINARY_SCORE * excess,
                   LARGEST_SCORE);
}

/* One that starts far from the usual levels is of another set point, where nothing is usual yet. */
static void start_recording(struct monitor *monitor, const struct batch *batch, size_t row)
{
    const struct settings *settings = monitor->plan->settings;
    bool is_other = false;
    release(monitor, row, false);
    for (size_t target = 0; target < settings->target_count; target++) {
        is_other |=
            signs_are_far_from(&monitor->signs[target],
                               batch->values[row * settings->nodes + settings->targets[target]]);
        signs_start_recording(&monitor->signs[target]);
    }
    if (!is_other || monitor->plan->mode.frozen)
        return;
    for (size_t target = 0; target < settings->target_count; target++)
        monitor->signs[target] = (struct signs){.excused = WARMING_ROWS / 2.0};
    monitor->warmed = 0;
}

static void take_row(struct monitor *monitor, struct batch *batch, size_t row, uint64_t number)
{
    const size_t targets = monitor->plan->settings->target_count;
    const bool frozen = monitor->plan->mode.frozen;
    if (batch->starts[row])
        start_recording(monitor, batch, row);
    size_t culprit = NONE;
    const double score = score_row(monitor, batch, row, &culprit);
    monitor->calm = score < CALM_SCORE ? monitor->calm + 1 : 0;
    if (++monitor->warmed > WARMING_ROWS || frozen)
        monitor->held += monitor->held || score > ORDINARY_SCORE;
    if (monitor->held && (monitor->is_open || score > OPENING_SCORE))
        follow_incident(monitor, row, score, culprit);
    if (monitor->is_open && score > monitor->peak.score)
        monitor->peak = (struct incident){monitor->peak.number, INCIDENT_END, culprit, score};
    monitor->clear = monitor->is_open ? 0 : monitor->clear + 1;
    if (monitor->held && (monitor->calm >= (monitor->is_open ? CALM_ROWS : 1) ||
                          (monitor->held >= LASTING_ROWS && !frozen)))
        release(monitor, row, monitor->held >= LASTING_ROWS && !monitor->calm);
    const bool is_normal = monitor->clear >= 2 * BLOCK_ROWS && !monitor->held;
    for (size_t target = 0; target < targets && number % BLOCK_ROWS == 0 && !frozen; target++) {
        signs_learn(&monitor->signs[target], is_normal);
        if (monitor->held >= STUCK_ROWS)
            signs_accept_rest(&monitor->signs[target]);
    }
}

void monitor_run(struct monitor *monitor, struct batch *batch, uint64_t rows)
{
    const struct settings *settings = monitor->plan->settings;
    for (size_t target = 0; target < settings->target_count; target++) {
        const size_t node = settings->targets[target];
        const struct condition condition = monitor->judge
                                               ? monitor->judge->condition(monitor->estimator, node)
                                               : (struct condition){.copy_of = NONE};
        monitor->ignored[target] =
            condition.is_no_sensor || settings_kind(settings, node) == NODE_NO_SENSOR;
    }
    for (size_t row = 0; row < batch->rows; row++)
        take_row(monitor, batch, row, rows + row + 1);
}

void monitor_adopt(struct monitor *monitor, const struct monitor *old,
                   const struct succession *succession)
{
    monitor->last_step = old->last_step;
    monitor->warmed = old->warmed;
    monitor->held = old->held;
    monitor->calm = old->calm;
    monitor->clear = old->clear;
    monitor->is_open = old->is_open;
    monitor->peak = (struct incident){old->peak.number, INCIDENT_END, 0, old->peak.score};
    for (size_t target = 0; target < monitor->plan->settings->target_count; target++) {
        const size_t before = succession->old_targets[target];
        monitor->signs[target] =
            before == NONE ? (struct signs){.excused = WARMING_ROWS / 2.0} : old->signs[before];
        monitor->joined[target] = before != NONE && old->joined[before];
        monitor->peak.target = before == old->peak.target ? target : monitor->peak.target;
    }
}

void monitor_transfer(struct monitor *monitor, struct archive *archive)
{
    const size_t targets = monitor->plan->settings->target_count;
    for (size_t target = 0; target < targets; target++)
        signs_transfer(&monitor->signs[target], archive);
    if (archive->version == 1)
        return;
    archive_flags(archive, monitor->joined, targets);
    archive_doubles(archive, &monitor->last_step, 1);
    archive_u64(archive, &monitor->warmed);
    archive_u64(archive, &monitor->held);
    archive_u64(archive, &monitor->calm);
    archive_u64(archive, &monitor->clear);
    archive_flags(archive, &monitor->is_open, 1);
    archive_u64(archive, &monitor->peak.number);
    archive_size(archive, &monitor->peak.target, targets - 1);
    archive_doubles(archive, &monitor->peak.score, 1);
}
