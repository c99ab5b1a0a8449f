/* A place in a line of named values. */
#ifndef INPUT_NAMED_SCAN_H
#define INPUT_NAMED_SCAN_H

#include "input/value/cell.h"

struct scan {
    const char *at, *end;
};

static inline bool is_at(const struct scan *scan, const char *marks)
{
    return scan->at < scan->end && *scan->at && strchr(marks, *scan->at);
}

static inline bool take_mark(struct scan *scan, const char *marks)
{
    const bool found = is_at(scan, marks);
    scan->at += found;
    return found;
}

static inline void take_marks(struct scan *scan, const char *marks)
{
    while (take_mark(scan, marks))
        continue;
}

/* Up to one of `stops` that is not after a backslash. */
struct cell take_bare(struct scan *scan, const char *stops);

/* The same, unless the text is in quotes, which are taken off. */
struct cell take_until(struct scan *scan, const char *stops);

bool is_number(struct cell cell);

#endif
