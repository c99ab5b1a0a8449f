/* Dates and times, understood just well enough to recognise them and to put them in order. */
#ifndef INPUT_VALUE_TIMESTAMP_H
#define INPUT_VALUE_TIMESTAMP_H

#include "base/common.h"

enum { STAMP_DATE = 1, STAMP_CLOCK = 2 };

struct timestamp {
    unsigned parts; /* 0 if the text is no date or time of day */
    /* 01/02/2024 has two readings: day first, and month first. NaN where one is impossible. */
    double seconds[2];
    double zone; /* seconds ahead of UTC, which `seconds` allow for */
};

struct timestamp timestamp_read(const char *text, size_t length);

/* The same for a cell of the time column, where a plain number counts too. */
struct timestamp timestamp_of_cell(const char *text, size_t length);

/* The least and the greatest of the readings of `later` minus `earlier`. False if there is none. */
bool timestamp_steps(struct timestamp earlier, struct timestamp later, double *least, double *most);

/* The likelier of those readings: the shorter, unless only that one runs backwards. */
bool timestamp_elapsed(struct timestamp earlier, struct timestamp later, double *seconds);

#endif
