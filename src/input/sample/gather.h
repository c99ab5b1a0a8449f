/* Rows from readings that come one or a few to a line.
 *
 * The nodes are the sensors that have come by the time each has come twice. A row then ends when a
 * sensor comes again, when time has moved on by half of a round, or when it is full. */
#ifndef INPUT_SAMPLE_GATHER_H
#define INPUT_SAMPLE_GATHER_H

#include "input/columns/layout.h"
#include "input/sample/row_store.h"
#include "input/sample/tags.h"
#include "input/setup/reader_setup.h"

/* Zeroed, with the first four set, is the start. */
struct gather {
    struct source source;
    const struct reader_setup *setup;
    const struct tags *tags;
    const struct layout *table; /* of the lines */

    struct layout layout; /* of the rows; without nodes if the lines are rows already */
    bool has_ended;
    struct tag_naming naming;
    size_t *nodes, mapped; /* [mapped]: each tag's node, or NONE */
    size_t rare;           /* a tag, from 1, that came only once while others came often; or 0 */
    size_t late;           /* tags that have come too late */
    double tolerance;      /* seconds */
    struct row_store first_lines;
    size_t replayed;
    struct row waiting; /* read, but not yet taken */
    bool has_waiting;

    struct row open; /* the row in hand, or the last */
    double *values;  /* [node] */
    bool *filled;    /* [node] */
    size_t filled_count;
    double direction; /* the sign of the last step in time */
    uint64_t rows, readings;
    struct buffer time, segment, name;
};

/* A source's `next`. */
bool gather_next(void *stage, struct row *row);

void gather_free(struct gather *gather);

#endif
