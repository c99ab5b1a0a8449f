/* A list of column names, with look-up in constant time. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include "base/common.h"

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

void names_free(struct names *names);

#endif
