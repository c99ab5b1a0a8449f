/* One node's readings, cleaned on their way into the history. */
#ifndef MODEL_DEFAULT_SENSOR_H
#define MODEL_DEFAULT_SENSOR_H

#include "model/default/series/history.h"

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
};

/* Writes the node's part of the lesson into the history, which has been extended. */
void sensor_read(struct sensor *sensor, struct history *history, size_t node,
                 const struct lesson *lesson);

/* Takes the latest `count` rows into the moments, which fade over `memory` rows. */
void sensor_learn(struct sensor *sensor, struct history *history, size_t node, size_t count,
                  double memory);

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

struct scaling sensor_scaling(const struct sensor *sensor, size_t node);

void sensor_transfer(struct sensor *sensor, size_t node, struct archive *archive);

#endif
