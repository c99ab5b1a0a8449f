/* What a column's name says about its role. time_name.h has the names of clocks. */
#ifndef INPUT_VALUE_COLUMN_NAME_H
#define INPUT_VALUE_COLUMN_NAME_H

#include "input/value/cell.h"

/* In a long table: of the column that names the sensor, of that with its reading, and of one that
 * says something else about the reading. */
bool name_means_tag(struct cell name);
bool name_means_value(struct cell name);
bool name_means_remark(struct cell name);

/* Of a column that numbers the rows, or is a field of the calendar or a second clock. */
bool name_means_no_sensor(struct cell name, struct cell value);

#endif
