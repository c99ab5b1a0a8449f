/* One node's readings, cleaned on their way into the history. */
#ifndef MODEL_DEFAULT_SENSOR_H
#define MODEL_DEFAULT_SENSOR_H

#include "model/default/series/kind.h"

struct sensor {
    double seen;           /* readings */
    double low, high;      /* the range of the accepted ones */
    double wild_run;       /* wild values in a row */
    double last_read;      /* the latest reading, accepted or not */
    double same_run;       /* repeats of it in a row */
    double repeats;        /* the running share of readings that repeat the one before */
    double weight;         /* the fading count of the sound values, */
    double mean, variance; /* their moments, */
    double roughness;      /* and the mean square of their steps */
    double copy_of;        /* the earlier node that it copies, from 1; or 0 */
    double is_no_sensor;   /* 1 for a counter, a clock or a field of the calendar */
    double begins;         /* the rows before the first reading */
    struct kind kind;      /* whose signals are what is cleaned, and are called readings above */
    struct kind before;    /* the same before the lesson in hand; not saved */
};

/* Writes the node's signals into the lesson. */
void sensor_convert(struct sensor *sensor, const struct lesson *lesson, size_t nodes, size_t node);

/* Then writes them into the history, which has been extended. A zero is not believed in the rows
 * that are `stopped`. */
void sensor_read(struct sensor *sensor, struct history *history, size_t node,
                 const struct lesson *lesson, const bool *stopped);

/* Takes the latest `count` rows into the moments, which fade over `memory` rows. */
void sensor_learn(struct sensor *sensor, struct history *history, size_t node, size_t count,
                  double memory);

/* To rewrite a node's past, sensor_recall turns its kept rows back into readings, with NaN for all
 * before the row `first`, and returns those rows. sensor_replay then starts afresh from them. */
struct rows sensor_recall(struct history *history, size_t node, uint64_t first);
void sensor_replay(struct sensor *sensor, struct history *history, size_t node, double memory);

/* True for a node that drives nothing. */
static inline bool sensor_is_muted(const struct sensor *sensor)
{
    return sensor->copy_of > 0 || sensor->is_no_sensor > 0;
}

/* True if the first node may drive the second, which is another one. */
static inline bool sensor_may_drive(const struct sensor *sensors, size_t source, size_t target)
{
    return source != target && sensors[source].variance > 0 && !sensor_is_muted(&sensors[source]) &&
           sensors[target].is_no_sensor == 0 && sensors[target].copy_of != (double)(source + 1);
}

/* True if an effect at this lag may only seem so, from how the two nodes are logged. */
static inline bool sensor_lag_misleads(const struct sensor *sensors, size_t source, size_t target,
                                       size_t lag)
{
    return (double)lag <
           sampling_least_lag(sensors[source].kind.sampling, sensors[target].kind.sampling);
}

/* The delay at which a node's own features are taken. A switch on a timer is foretold by its own
 * last move, and else by anything that follows it. */
static inline size_t sensor_own_delay(const struct sensor *sensor, size_t reach)
{
    const double dwell = sensor->kind.is == KIND_SWITCH ? sensor->kind.sampling.dwell : 0;
    return dwell >= 1 && dwell <= (double)reach ? (size_t)dwell : 1;
}

struct scaling sensor_scaling(const struct sensor *sensor, size_t node);

void sensor_transfer(struct sensor *sensor, size_t node, struct archive *archive);

#endif
