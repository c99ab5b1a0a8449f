/* Cells and lines that cannot be read: a few warnings and a count, or an error if strict. */
#ifndef INPUT_SAMPLE_UNREADABLE_H
#define INPUT_SAMPLE_UNREADABLE_H

#include "base/buffer.h"
#include "base/failure.h"

enum doubt {
    DOUBT_CELL, /* counts as missing */
    DOUBT_LINE, /* counts as a row of missing values */
    DOUBT_TEXT, /* a line that is no row, and is passed over */
    DOUBT_KINDS
};

struct doubts {
    bool strict;
    struct failure *failure;
    unsigned long long counts[DOUBT_KINDS];
    struct buffer deferred; /* of struct deferred_doubt */
};

/* The text says where and what. False if that is an error. */
PRINTF_LIKE(3, 4) bool doubts_add(struct doubts *doubts, enum doubt doubt, const char *format, ...);

/* Keeps back the text on a cell, until more of its column is known. */
void doubts_defer(struct doubts *doubts, size_t column, const char *text);

/* Adds what has been kept back for a column, or drops it. NONE is every column. */
bool doubts_settle(struct doubts *doubts, size_t column, bool adds);

/* Also starts the count afresh. */
void doubts_report(struct doubts *doubts);

#endif
