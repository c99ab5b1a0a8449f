/* Where a table has its time, and how to read it. */
#ifndef INPUT_COLUMNS_TIME_COLUMNS_H
#define INPUT_COLUMNS_TIME_COLUMNS_H

#include "input/table/cells.h"
#include "input/value/timestamp.h"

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
    double unit;  /* the seconds that a plain number counts; 0 if its name does not say */
    size_t named; /* how many of the text's columns give it its name */
};

/* True for a column that is one of them. */
bool time_columns_hold(const struct time_columns *time, size_t column);

/* The number in a column: 0 if that is NONE, and NaN if it holds none. */
double number_at(const struct cells *cells, size_t column);

/* Also sets the text that is carried to the output, which `scratch` may hold. */
struct timestamp time_columns_read(const struct time_columns *time, const struct cells *cells,
                                   struct buffer *scratch, struct cell *carried);

#endif
