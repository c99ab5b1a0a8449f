#include "input/columns/layout.h"

#include <stdlib.h>

void list_name(struct buffer *list, const char *name)
{
    if (list->length < 200)
        buffer_printf(list, "%s'%.60s'", list->length ? ", " : "", name);
    else if (list->data[list->length - 1] != '.')
        buffer_add_string(list, ", ...");
}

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

void *items_by_name(void *items, size_t size, const struct names *from, const struct names *to,
                    const void *blank)
{
    char *moved = allocate(to->count, size);
    for (size_t i = 0; i < to->count; i++) {
        const size_t old = items ? names_find(from, to->name[i]) : NONE;
        memcpy(moved + i * size, old == NONE ? blank : (char *)items + old * size, size);
    }
    free(items);
    return moved;
}

void names_set(struct names *names, const struct names *from)
{
    names_free(names);
    for (size_t i = 0; i < from->count; i++)
        names_add(names, from->name[i]);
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
