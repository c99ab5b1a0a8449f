/* The inside of the reader: reader.c goes through the files, and table_row.c makes a row of a line.
 */
#ifndef INPUT_SAMPLE_TABLE_ROW_H
#define INPUT_SAMPLE_TABLE_ROW_H

#include "input/reader.h"
#include "input/sample/decimal_mark.h"
#include "input/sample/time_order.h"
#include "input/sample/unreadable.h"
#include "input/table/dialect.h"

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

    struct layout layout;
    double *values;         /* [node]; NULL until the layout is known */
    double *missing_values; /* [missing_count]: the --na that are numbers; else NaN */
    struct line line;
    struct cells cells, header;
    struct buffer time, segment, place;
    bool has_segment; /* `segment` is that of an earlier row */
    unsigned torn_run;
    struct doubts doubts;
    struct checks checks;
};

enum outcome { LINE_IS_ROW, LINE_SKIPPED, LINE_FAILED };

/* Takes reader->line, and fills reader->values and the rest of the row. */
enum outcome sample_from_line(struct reader *reader, struct row *row);

/* "FILE:LINE", valid until the next call. */
static inline const char *place_of(struct reader *reader, const struct line *line)
{
    reader->place.length = 0;
    buffer_printf(&reader->place, "%s:%llu", reader->origin.name, line->number);
    return reader->place.data;
}

#endif
