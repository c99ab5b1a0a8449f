/* Rows from readings that come one or a few to a line.
 *
 * The nodes are the sensors that have come by the time each has come twice. A row then ends when a
 * sensor comes again, when time has moved on by half of a round, or when it is full. Where the
 * readings are staggered, each sensor's usual offset is first taken off its time. */
#ifndef INPUT_SAMPLE_GATHER_H
#define INPUT_SAMPLE_GATHER_H

#include "input/columns/layout.h"
#include "input/sample/row_store.h"
#include "input/sample/tags.h"
#include "input/setup/reader_setup.h"

struct gather_node {
    double value, offset;
    bool is_filled;
};

/* The row in hand, and what has been learned to make it. A state holds this. */
struct gather_progress {
    struct gather_node *nodes; /* NULL until they are chosen */
    uint64_t varying;          /* as in tag_naming */
    double tolerance;          /* seconds */
    struct kept_row open;      /* the row in hand, or the last */
    double open_offset;        /* of its first reading */
    double direction;          /* the sign of the last step in time */
    uint64_t rows, readings;
    struct row_store lines; /* read, but from `taken` on not yet taken */
    size_t taken;
};

/* Zeroed, with the first four set, is the start. */
struct gather {
    struct source source;
    const struct reader_setup *setup;
    const struct tags *tags;
    const struct layout *table; /* of the lines */

    struct gather_progress progress;
    struct layout layout; /* of the rows, once it has begun */
    bool has_ended, has_failed;
    struct tag_naming naming;
    struct names left_out;     /* by the options */
    size_t *tag_nodes, mapped; /* [mapped]: each tag's node, or NONE, or UNTOLD */
    size_t late;               /* tags that have come too late */
    size_t idle;               /* lines of such tags at the start of the run; NONE once past them */
    double *values;            /* [node] */
    size_t filled;
    struct buffer name;
};

/* Reads as far as it must to choose the nodes. If the progress is a state's, `saved_nodes` are its
 * nodes, and it knew `saved_tags` tags. False on failure, and if more lines must be awaited. */
bool gather_begin(struct gather *gather, const struct names *saved_nodes, size_t saved_tags);

/* A source's `next`. */
bool gather_next(void *stage, struct row *row);

/* True if it holds readings that no row has had. */
bool gather_holds_readings(const struct gather_progress *progress, size_t nodes);

void gather_forget(struct gather_progress *progress);
void gather_free(struct gather *gather);

#endif
