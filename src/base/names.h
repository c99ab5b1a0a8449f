/* A list of column names, with look-up in constant time. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include "base/buffer.h"

/* Zeroed is empty. */
struct names {
    size_t count;
    char **name;       /* [count], all different */
    size_t *next_copy; /* [count]: the suffix to try when this name comes again */
    size_t *slot;      /* [slots]: a hash table of index + 1; 0 is free */
    size_t slots;      /* a power of two, at least twice `count` */
};

/* Appends a copy of `name`. A repeated name becomes NAME_2, NAME_3, ... */
void names_add(struct names *names, const char *name);

/* The index of `name`, or NONE. */
size_t names_find(const struct names *names, const char *name);

/* Adds a name to a list for a message, which ends in "..." when it grows long. */
void list_name(struct buffer *list, const char *name);

/* Frees an array with an item of `size` bytes for each of the names `from`, and returns one for
 * the names `to`. A new name gets `blank`. */
void *items_by_name(void *items, size_t size, const struct names *from, const struct names *to,
                    const void *blank);

/* Makes `names` a copy of `from`. */
void names_set(struct names *names, const struct names *from);

void names_free(struct names *names);

#endif
