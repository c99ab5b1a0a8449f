/* A beginning that is not typical: zeros before a plant starts, a mark for no reading, or a count.
 */
#ifndef MODEL_DEFAULT_STARTUP_H
#define MODEL_DEFAULT_STARTUP_H

#include "model/default/series/history.h"

/* Zeroed is none. */
struct startup {
    double rows;  /* that are left out, from the log's first */
    double value; /* the first reading among them */
};

/* The rows from `first` on that lie far from all later values, and end quickly; or none. */
struct startup startup_find(const struct history *history, size_t node, uint64_t first);

/* The rows from `first` on in which the node counted by its first step, before it ceased to. */
struct startup startup_of_counter(const struct history *history, size_t node, uint64_t first);

#endif
