/* The inside of the reader. files.c goes through the files and their lines, table_row.c and
 * named_row.c make something of each line, and reader.c passes that through the later stages. */
#ifndef INPUT_INSIDE_H
#define INPUT_INSIDE_H

#include "input/columns/decimal_mark.h"
#include "input/sample/gather.h"
#include "input/sample/grid.h"
#include "input/sample/sentinels.h"
#include "input/sample/sorter.h"
#include "input/sample/time_order.h"
#include "input/sample/turns.h"
#include "input/sample/unreadable.h"
#include "input/table/dialect.h"

#define LARGEST_VALUE 1e100 /* its square, summed over many rows, stays finite */

struct reader {
    struct reader_setup setup;
    size_t files_opened;
    double total_bytes, earlier_bytes;

    struct origin origin; /* of the file in hand, as are the next five */
    struct lines lines;
    struct dialect dialect;
    size_t replayed; /* the next of the dialect's lines */
    struct decimal decimal;
    bool numeric_header; /* so a repeat of it would pass for a row */

    struct layout layout;     /* of the lines; it has a time name once the first is known */
    bool is_named;            /* they are named values */
    size_t layouts;           /* so far */
    struct buffer top, units; /* the header line, and a copy of the known units */
    double *missing_values;   /* [missing_count]: the --na that are numbers; else NaN */
    struct line line;
    struct cells cells, header, peeked;
    struct fields fields;
    struct tags tags;
    struct buffer values, line_tags; /* of the line in hand: doubles, and indices */
    struct buffer time, segment, place;
    bool has_segment; /* `segment` is that of an earlier row */
    unsigned torn_run;
    uint64_t rows;
    struct buffer kind;   /* the word that all rows so far start with */
    size_t suspect_width; /* of the line before, if that could be another table's header */
    struct names texts;   /* fields that were left out */
    bool warned_numbers, has_failed;
    struct doubts doubts;
    struct turns turns;

    struct sorter sorter;
    struct gather gather;
    struct time_order order;
    struct grid grid;
    struct sentinels sentinels;
    struct source source; /* the last of those */
};

/* files.c: a source's `next`, which gives what each line holds. */
bool files_next(void *stage, struct row *row);
void files_close(struct reader *reader);

enum outcome { LINE_IS_ROW, LINE_SKIPPED, LINE_FAILED };

/* Each takes reader->line. */
enum outcome table_row(struct reader *reader, struct row *row);
enum outcome named_row(struct reader *reader, struct row *row);

/* line_values.c: what the two share. */

static inline bool is_given_as_missing(const struct reader *reader, double value)
{
    for (size_t i = 0; i < reader->setup.options->missing_count; i++)
        if (value == reader->missing_values[i])
            return true;
    return false;
}

/* Reads a cell that is not simply a number in its column's unit. Returns NULL, or what is wrong. */
const char *value_read(const struct reader *reader, struct cell cell, struct unit *unit,
                       double *value);

/* Adds a cell to the row as a reading of a field, under the key in hand. False on failure. */
bool value_add(struct reader *reader, struct cell field, struct cell cell, struct row *row);

void segment_take(struct reader *reader, struct cell cell, struct row *row);

/* Counts a line that cannot be read. False once there have been too many in a row. */
bool torn_count(struct reader *reader);

/* "FILE:LINE", valid until the next call. */
static inline const char *place_of(struct reader *reader, const struct line *line)
{
    reader->place.length = 0;
    buffer_printf(&reader->place, "%s:%llu", reader->origin.name, line->number);
    return reader->place.data;
}

#endif
