/* A piece of a line: a value or a name. */
#ifndef INPUT_VALUE_CELL_H
#define INPUT_VALUE_CELL_H

#include "base/buffer.h"

#include <string.h>

enum {
    MAX_COLUMNS = 100000,
    LONGEST_WORD = 512, /* beyond any number, time, unit or status */
};

struct cell {
    const char *text; /* not NUL-terminated */
    size_t length;
};

static inline struct cell cell_of(const char *string)
{
    return (struct cell){string, strlen(string)};
}

static inline bool cells_equal(struct cell a, struct cell b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* True if the cell is one of `words`, which are separated by '|'. */
bool cell_is_one_of(struct cell cell, const char *words, bool any_case);

/* The cell up to the first of `stops`. */
struct cell cell_stem(struct cell cell, const char *stops);

/* A cell's length for "%.*s" in a message. */
static inline int cell_shown(struct cell cell)
{
    return (int)min_size(cell.length, 60);
}

#endif
