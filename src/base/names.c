#include "base/names.h"

#include <stdlib.h>
#include <string.h>

/* The slot that holds `name`, or the free one where it belongs. */
static size_t *slot_of(const struct names *names, const char *name)
{
    uint64_t hash = 0xCBF29CE484222325U; /* FNV-1a */
    for (const char *c = name; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 0x100000001B3U;
    for (size_t at = (size_t)(hash ^ hash >> 32);; at++) {
        size_t *slot = &names->slot[at & (names->slots - 1)];
        if (!*slot || strcmp(names->name[*slot - 1], name) == 0)
            return slot;
    }
}

static void grow(struct names *names)
{
    names->slots = max_size(16, 2 * names->slots);
    names->name = reallocate(names->name, names->slots / 2, sizeof *names->name);
    names->next_copy = reallocate(names->next_copy, names->slots / 2, sizeof *names->next_copy);
    free(names->slot);
    names->slot = allocate(names->slots, sizeof *names->slot);
    for (size_t i = 0; i < names->count; i++)
        *slot_of(names, names->name[i]) = i + 1;
}

size_t names_find(const struct names *names, const char *name)
{
    return names->count ? *slot_of(names, name) - 1 : NONE;
}

void names_add(struct names *names, const char *name)
{
    if (2 * names->count == names->slots)
        grow(names);
    struct buffer unique = {0};
    buffer_add_string(&unique, name);
    size_t first = names_find(names, name);
    while (names_find(names, unique.data) != NONE) {
        unique.length = 0;
        buffer_printf(&unique, "%s_%zu", name, names->next_copy[first]++);
    }
    names->name[names->count] = unique.data;
    names->next_copy[names->count] = 2;
    *slot_of(names, unique.data) = names->count + 1;
    names->count++;
}

void list_name(struct buffer *list, const char *name)
{
    if (list->length < 200)
        buffer_printf(list, "%s'%.60s'", list->length ? ", " : "", name);
    else if (list->data[list->length - 1] != '.')
        buffer_add_string(list, ", ...");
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
    struct names copy = {0};
    for (size_t i = 0; i < from->count; i++)
        names_add(&copy, from->name[i]);
    names_free(names);
    *names = copy;
}

void names_free(struct names *names)
{
    for (size_t i = 0; i < names->count; i++)
        free(names->name[i]);
    free(names->name);
    free(names->next_copy);
    free(names->slot);
    *names = (struct names){0};
}
