/* Tells a table with one sensor or device to a line from a wide one with a column of text. */
#ifndef INPUT_COLUMNS_LONG_TABLE_H
#define INPUT_COLUMNS_LONG_TABLE_H

#include "input/columns/decision.h"

/* Gives ROLE_KEY to the columns that say whose a line's readings are, if any do. */
bool decision_find_keys(const struct decision *decision);

#endif
