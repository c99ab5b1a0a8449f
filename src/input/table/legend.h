/* A legend: numbered lines that name one column each, such as "# Column 2: flow" or
 * '@ s0 legend "flow"'. */
#ifndef INPUT_TABLE_LEGEND_H
#define INPUT_TABLE_LEGEND_H

#include "input/table/dialect.h"

struct legend {
    size_t first, count; /* among the dialect's lines */
};

/* The last one above the line `end` that has a line for each column, or for each but the first. Its
 * count is 0 if there is none. */
struct legend legend_find(const struct dialect *dialect, size_t end, size_t columns);

/* The name on one of its lines. */
struct cell legend_name(const struct line *line);

#endif
