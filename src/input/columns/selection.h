/* Lists of columns, as the options give them. */
#ifndef INPUT_COLUMNS_SELECTION_H
#define INPUT_COLUMNS_SELECTION_H

#include "base/failure.h"
#include "base/names.h"

enum choice { NOT_CHOSEN, CHOSEN_IN_RANGE, CHOSEN_ALONE };

/* Reads names, 1-based positions and ranges (2-5, -3, 4-), separated by commas, into
 * chosen[names->count]. A name wins over a position, and may hold commas. `option` is for the
 * message. */
bool selection_read(const char *list, const struct names *names, const char *option,
                    enum choice *chosen, struct failure *failure);

#endif
