/* The rows that FROM..TO names, by their times or their numbers. */
#ifndef CLI_ROW_RANGE_H
#define CLI_ROW_RANGE_H

#include "base/failure.h"
#include "input/sample/row.h"

struct row_range {
    const char *text;
    struct timestamp ends[2];
    bool is_local[2]; /* the end names no zone, so it is read in each row's */
    bool knows_unit;  /* a row with a time has shown what the ends count: */
    bool counts_rows;
    struct timestamp first; /* that row's time */
};

enum row_place { ROW_OUTSIDE, ROW_INSIDE, ROW_LAST, ROW_UNTIMED };

/* False, with a usage failure, if it is unreadable or backwards. `text` must outlive the range. */
bool row_range_parse(struct row_range *range, const char *text, struct failure *failure);

/* Where the log's next row lies. A row is known to be the last only by its number. With a failure
 * if the ends are of another form than the log's times. */
enum row_place row_range_place(struct row_range *range, const struct row *row, uint64_t number,
                               bool has_times, struct failure *failure);

#endif
