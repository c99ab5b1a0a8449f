/* --interval: one row for each interval, with the mean of each sensor's readings in it. */
#ifndef INPUT_SAMPLE_GRID_H
#define INPUT_SAMPLE_GRID_H

#include "input/columns/layout.h"
#include "input/sample/row_store.h"
#include "input/setup/reader_setup.h"

enum { HELD_INTERVALS = 100 }; /* for which a sensor's last reading stands in */

/* All doubles, as a state holds it. */
struct grid_node {
    double sum, count; /* in the interval in hand */
    double last;
    double age;     /* intervals since that reading */
    double waiting; /* its value in the row that waits to be taken */
};

/* The interval in hand, and what has been learned to make it. A state holds this. */
struct grid_progress {
    struct span interval;
    struct grid_node *nodes; /* NULL until it has begun */
    struct kept_row waiting; /* read, but not yet taken */
    double waiting_index;
    struct kept_row open; /* the interval in hand or the last, */
    double index;         /* and its number */
    bool has_waiting, has_opened, is_open;
    uint64_t idle; /* empty intervals since the last reading */
    uint64_t rows;
    size_t reading;   /* of the dates */
    bool keeps_order; /* of their fields, since one was ambiguous */
    struct timestamp last;
    double seconds; /* of `last` on its own clock, counted on across midnight */
};

/* Zeroed, with the first two set, is the start. */
struct grid {
    struct source source;
    const struct reader_setup *setup;

    struct grid_progress progress;
    double time_unit; /* seconds */
    size_t count;
    double *values; /* [count] */
    bool has_ended;
};

/* If the progress is a state's, `saved_nodes` are its nodes. */
void grid_begin(struct grid *grid, const struct layout *layout, const struct names *saved_nodes);

/* A source's `next`. The last interval of a growing log is not given. */
bool grid_next(void *stage, struct row *row);

void grid_forget(struct grid_progress *progress);
void grid_free(struct grid *grid);

#endif
