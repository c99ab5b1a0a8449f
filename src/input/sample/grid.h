/* --interval: one row for each interval, with the mean of each sensor's readings in it. */
#ifndef INPUT_SAMPLE_GRID_H
#define INPUT_SAMPLE_GRID_H

#include "base/failure.h"
#include "input/sample/row.h"
#include "input/setup/input_options.h"

enum { HELD_INTERVALS = 100 }; /* for which a sensor's last reading stands in */

/* Zeroed, with the first four set, is the start. */
struct grid {
    struct source source;
    const struct input_options *options;
    struct failure *failure;
    bool holds_tail; /* the last interval may still grow, so it is not given */

    struct grid_node *nodes;
    double *values;     /* [node] */
    struct row waiting; /* read, but not yet taken */
    bool has_waiting, has_ended;
    double waiting_index;
    struct row open; /* the interval in hand, */
    double index;    /* its number, */
    bool is_open;
    size_t idle; /* and the empty ones since the last reading */
    uint64_t rows;
    size_t reading;   /* of the dates */
    bool keeps_order; /* of their fields, since one was ambiguous */
    struct timestamp last;
    double seconds; /* of `last` on its own clock, counted on across midnight */
    struct buffer time, segment;
};

/* A source's `next`. */
bool grid_next(void *stage, struct row *row);

void grid_free(struct grid *grid);

#endif
