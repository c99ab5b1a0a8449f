/* --sort: the whole input in order of time, each recording on its own. Equal times keep their
 * order. */
#ifndef INPUT_SAMPLE_SORTER_H
#define INPUT_SAMPLE_SORTER_H

#include "input/bytes/stream.h"
#include "input/sample/row_store.h"

/* Zeroed, with the first three set, is the start. */
struct sorter {
    struct source source;
    const struct origin *origin;
    double limit; /* bytes */
    struct row_store store;
    bool is_loaded;
    size_t next;
};

/* A source's `next`. After a failure or a stop, it gives no row at all. */
bool sorter_next(void *stage, struct row *row);

#endif
