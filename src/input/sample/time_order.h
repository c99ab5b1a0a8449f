/* Checks on a table as a whole: the order of its times, its shape, and its text columns. */
#ifndef INPUT_SAMPLE_TIME_ORDER_H
#define INPUT_SAMPLE_TIME_ORDER_H

#include "input/sample/layout.h"
#include "input/value/timestamp.h"

/* Zeroed is the start. */
struct checks {
    struct timestamp last;
    bool has_last;
    double usual_step; /* a running median */
    unsigned steps;
    bool warned_backwards, warned_gap, warned_numbers;
    uint64_t rows;
    unsigned stacked_rows; /* that have the time of the row before, but another tag */
    struct buffer last_time, last_tag;
};

/* Fails on a header such as time,tag,value. */
bool checks_header(const struct layout *layout, const char *place, struct failure *failure);

/* A row that has all its cells. */
struct checked_row {
    const char *file;
    unsigned long long line;
    const struct cells *cells;
    struct cell time;
    bool starts; /* a new recording */
};

/* Warns once about each oddity, and fails if the table turns out to be a long one. */
bool checks_row(struct checks *checks, const struct layout *layout, const struct checked_row *row,
                struct failure *failure);

void checks_free(struct checks *checks);

#endif
