/* Which columns hold the time. */
#ifndef INPUT_COLUMNS_FIND_TIME_H
#define INPUT_COLUMNS_FIND_TIME_H

#include "input/columns/decision.h"

/* Sets the layout's time, as -t says or else by detection. */
bool time_columns_decide(const struct decision *decision);

#endif
