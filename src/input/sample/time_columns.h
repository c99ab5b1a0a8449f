/* Where a table has its time, and how to read it. */
#ifndef INPUT_SAMPLE_TIME_COLUMNS_H
#define INPUT_SAMPLE_TIME_COLUMNS_H

#include "input/sample/row.h"

enum { MOST_TIME_COLUMNS = 8 };

enum time_field {
    TIME_YEAR,
    TIME_MONTH,
    TIME_DAY,
    TIME_DAY_OF_YEAR,
    TIME_HOUR,
    TIME_HHMM,
    TIME_MINUTE,
    TIME_SECOND,
    TIME_FIELDS
};

/* Columns of numbers that only turn out to be a time stay among the nodes, and are not carried. */
struct time_columns {
    size_t text[MOST_TIME_COLUMNS]; /* whose cells are joined by spaces; NONE past the last */
    size_t fields[TIME_FIELDS];     /* NONE for one that no column has */
    bool is_carried;                /* the text goes to the output */
    bool is_digits;                 /* as in 2031050113 */
    size_t named;                   /* how many of the text's columns give it its name */
};

struct decision;

/* Sets the layout's time, as -t says or else by detection. */
bool time_columns_decide(const struct decision *decision);

/* True for a column that is one of them. */
bool time_columns_hold(const struct time_columns *time, size_t column);

/* Sets the row's time and stamp. `scratch` may hold the text. */
void time_columns_read(const struct time_columns *time, const struct cells *cells,
                       struct buffer *scratch, struct row *row);

#endif
