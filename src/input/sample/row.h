/* What passes from one stage of the reader to the next. */
#ifndef INPUT_SAMPLE_ROW_H
#define INPUT_SAMPLE_ROW_H

#include "input/value/cell.h"
#include "input/value/timestamp.h"

/* Valid until the next row is read. */
struct row {
    const double *values; /* [count]; NaN is missing. Only the last stage gives no LABEL */
    size_t count;
    const size_t *tags; /* [count]: whose each value is; NULL if they are the nodes', in order */
    struct cell time;   /* as it is carried to the output; empty without such a column */
    struct timestamp stamp;
    struct cell segment;
    bool starts;   /* the segment differs from that of the row before */
    size_t layout; /* from 1; it goes up when a file has other nodes */
    uint32_t sum;  /* its checksum, if there is a state */
    bool has_news; /* with this row, a node has turned out to be no sensor */
    const char *file;
    unsigned long long line;
};

/* The stage before. `next` is false at the end, early or not. */
struct source {
    bool (*next)(void *stage, struct row *row);
    void *stage;
};

#endif
