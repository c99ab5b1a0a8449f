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

/* Reads a list of columns as nodes. A range passes over the columns that are none; one that is
 * named alone is a failure. The caller frees the result, a flag for each node. */
bool *selection_of_nodes(const char *list, const struct names *columns, const struct names *nodes,
                         const char *option, struct failure *failure);

#endif
