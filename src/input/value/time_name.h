/* What a column's name says about time. */
#ifndef INPUT_VALUE_TIME_NAME_H
#define INPUT_VALUE_TIME_NAME_H

#include "input/value/cell.h"

/* True for the usual names of a time column. The first column gets the benefit of the doubt: there
 * "t" and "elapsed" count too. */
bool name_means_time(struct cell name, bool is_first);

/* True if it names a clock and nothing else, such as "Time (msec)", "elapsed_s" or "TimeUS". */
bool name_is_clock(struct cell name);

/* True if any of its words is about time. It may be a clock then, or a duration. */
bool name_mentions_time(struct cell name);

/* The seconds that its unit stands for, or 0 if it has none. */
double name_time_unit(struct cell name);

#endif
