#include "input/columns/layout.h"

#include <stdlib.h>

size_t layout_known_names(const struct layout *layout, const struct cells *cells)
{
    struct buffer name = {0};
    size_t known = 0;
    for (size_t i = 0; i < cells->count; i++) {
        buffer_set(&name, cells->at[i].text, cells->at[i].length);
        known += names_find(&layout->columns, name.data) != NONE;
    }
    buffer_free(&name);
    return known;
}

void layout_free(struct layout *layout)
{
    names_free(&layout->columns);
    names_free(&layout->nodes);
    free(layout->roles);
    free(layout->node_column);
    free(layout->kinds);
    free(layout->types);
    free(layout->value_name);
    free(layout->time_name);
}
