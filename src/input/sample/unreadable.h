/* Cells and lines that cannot be read: a few warnings and a count, or an error if strict. */
#ifndef INPUT_SAMPLE_UNREADABLE_H
#define INPUT_SAMPLE_UNREADABLE_H

#include "base/buffer.h"
#include "base/failure.h"

enum unreadable_kind {
    UNREADABLE_CELL, /* counts as missing */
    UNREADABLE_LINE, /* counts as a row of missing values */
    UNREADABLE_TEXT, /* a line that is no row, and is passed over */
    UNREADABLE_KINDS
};

struct unreadable {
    bool strict;
    struct failure *failure;
    unsigned long long counts[UNREADABLE_KINDS];
    struct buffer deferred; /* of struct deferred_cell */
};

/* The text says where and what. False if that is an error. */
PRINTF_LIKE(3, 4)
bool unreadable_add(struct unreadable *unreadable, enum unreadable_kind kind, const char *format,
                    ...);

/* Keeps back the text on a cell, until more of its column is known. */
void unreadable_defer(struct unreadable *unreadable, size_t column, const char *text);

/* Adds what has been kept back for a column, or drops it. NONE is every column. */
bool unreadable_settle(struct unreadable *unreadable, size_t column, bool adds);

/* Also starts the count afresh. */
void unreadable_report(struct unreadable *unreadable);

#endif
