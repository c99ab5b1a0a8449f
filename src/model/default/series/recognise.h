/* Decides, between blocks, what kind of signal a node is, and rewrites its stored past to match. */
#ifndef MODEL_DEFAULT_RECOGNISE_H
#define MODEL_DEFAULT_RECOGNISE_H

#include "model/default/series/sensor.h"

/* What has happened to a node's stored past. */
struct revision {
    bool is_new;     /* it is another signal, of which nothing is known yet */
    bool is_unusual; /* and what was usual for it no longer is */
    double shift;    /* what has been taken from its latest value */
};

struct occasion {
    size_t fresh;     /* the rows of the block, which the sensor has not learned yet */
    double memory;    /* as for sensor_learn */
    bool is_thorough; /* the checks that read many rows are due */
};

/* Takes the place of sensor_learn at the end of a block. */
struct revision recognise(struct sensor *sensor, struct history *history, size_t node,
                          struct occasion occasion);

/* Makes the node what the user has told, before a lesson. True if its signal is new. */
bool recognise_told(struct sensor *sensor, struct history *history, size_t node,
                    struct told_kind told, double memory);

#endif
