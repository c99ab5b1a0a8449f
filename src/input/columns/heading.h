/* The top of a table, as the choice of its layout needs it. */
#ifndef INPUT_COLUMNS_HEADING_H
#define INPUT_COLUMNS_HEADING_H

#include "input/table/cells.h"

struct heading {
    const char *place; /* "FILE:LINE", for messages */
    size_t columns;
    const struct cells *header; /* or NULL */
    size_t header_shift;        /* columns before the header's first cell */
    const struct cells *sample; /* an early row that holds a number */
    /* The line so many after that, or NULL; valid until the next call. It may wait for input. */
    const struct cells *(*peek)(void *context, size_t count);
    void *context;
    bool was_long; /* the sample is that of an earlier run, which found a long table */
};

#endif
