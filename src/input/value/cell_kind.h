/* What a cell holds, judged on its own. */
#ifndef INPUT_VALUE_CELL_KIND_H
#define INPUT_VALUE_CELL_KIND_H

#include "input/setup/input_options.h"
#include "input/value/cell.h"

enum cell_kind {
    CELL_EMPTY,
    CELL_MISSING, /* NA, null and the like */
    CELL_STATUS,  /* what a historian writes in place of a reading, such as "Bad" */
    CELL_NUMBER,  /* with either decimal mark */
    CELL_TIME,
    CELL_TEXT,
    CELL_KINDS
};

enum cell_kind cell_kind(struct cell cell, const struct input_options *options);

/* Empty, a usual spelling of a missing value, or one given with --na. */
bool cell_is_missing(struct cell cell, const struct input_options *options);

/* Text that loggers write for a missing reading, but that may be a name too, such as MM. */
bool cell_is_marker(struct cell cell);

bool cell_is_unit(struct cell cell);

/* Seconds since 1970, or their milli-, micro- or nanoseconds, between 2005 and 2100. */
bool cell_is_epoch(struct cell cell);

#endif
