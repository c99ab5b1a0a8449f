/* What a cell or a column's name says, judged on its own. */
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

/* The first column gets the benefit of the doubt: there "t" and "elapsed" count too. */
bool name_means_time(struct cell name, bool is_first);

/* In a long table: of the column that names the sensor, of that with its reading, and of one that
 * says something else about the reading. */
bool name_means_tag(struct cell name);
bool name_means_value(struct cell name);
bool name_means_remark(struct cell name);

/* Of a column that numbers the rows, or is a field of the calendar or a second clock. */
bool name_means_no_sensor(struct cell name, struct cell value);

#endif
