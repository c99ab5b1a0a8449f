/* From files to a row for each line. files.c goes through the files and their lines, and
 * table_row.c and named_row.c make something of each. */
#ifndef INPUT_PARSE_PARSER_H
#define INPUT_PARSE_PARSER_H

#include "input/columns/decimal_mark.h"
#include "input/sample/tags.h"
#include "input/sample/turns.h"
#include "input/sample/unreadable.h"
#include "input/setup/reader_setup.h"
#include "input/table/dialect.h"
#include "input/table/precedent.h"

#define LARGEST_VALUE 1e100 /* its square, summed over many rows, stays finite */

struct parser {
    struct reader_setup setup;
    size_t files_opened;
    double total_bytes, earlier_bytes;

    struct origin origin; /* of the file in hand, as are the next five */
    struct lines lines;
    struct dialect dialect;
    size_t replayed; /* the next of the dialect's lines */
    struct decimal decimal;
    bool numeric_header; /* so a repeat of it would pass for a row */

    struct layout layout; /* of the lines; it has a time name once the first is known */
    bool is_named;        /* they are named values */
    size_t layouts;       /* so far */
    struct precedent precedent;
    struct tags known;  /* the series of earlier runs or layouts, until this layout takes them */
    struct buffer keys; /* what those or the tags are made of; empty for a wide table */
    size_t kept_tags;   /* so many of the tags are a state's */
    double *missing_values; /* [missing_count]: the --na that are numbers; else NaN */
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
    unsigned long long suspect_line;
    bool is_in_footer;  /* text has been passed over since the last row */
    struct names texts; /* fields that were left out */
    bool warned_numbers, warned_surplus, warned_clocks, has_labels, has_failed;
    struct unreadable unreadable;
    struct turns turns;
};

/* Zeroes the rest. */
void parser_start(struct parser *parser, const struct reader_setup *setup);
void parser_free(struct parser *parser);

/* files.c: a source's `next`, which gives what each line holds. */
bool files_next(void *stage, struct row *row);
void files_close(struct parser *parser);

/* Sets the types of a wide table's nodes in `series`. */
void files_list_types(const struct parser *parser, struct tags *series);

enum outcome { LINE_IS_ROW, LINE_SKIPPED, LINE_FAILED };

/* Each takes parser->line. */
enum outcome table_row(struct parser *parser, struct row *row);
enum outcome named_row(struct parser *parser, struct row *row);

/* line_values.c: what the two share. */

static inline bool is_given_as_missing(const struct parser *parser, double value)
{
    for (size_t i = 0; i < parser->setup.options->missing_count; i++)
        if (value == parser->missing_values[i])
            return true;
    return false;
}

/* Reads a cell that is not simply a number in its column's unit. Returns NULL, or what is wrong. */
const char *value_read(struct parser *parser, struct cell cell, struct column_type *type,
                       double *value);

/* A cell that value_read has found fault with. */
struct odd_cell {
    struct cell cell;
    const char *fault;
    size_t series; /* its node, or its tag */
    struct column_type *type;
    char column[96]; /* for messages */
};

/* Reports it, unless it is a label, or may yet prove to be one. False on failure. */
bool value_refuse(struct parser *parser, const struct odd_cell *odd, double *value);

/* After a good cell: reports an odd one before it that has proved a stray. False on failure. */
bool value_settle_stray(struct parser *parser, size_t series, const struct column_type *type);

/* Adds a cell to the row as a reading of a field, under the key in hand. False on failure. */
bool value_add(struct parser *parser, struct cell field, struct cell cell, struct row *row);

/* Goes on with the tags of a state, if they were made of the same `keys`. */
void parser_resume_tags(struct parser *parser, const struct buffer *keys);

void parser_take_segment(struct parser *parser, struct cell cell, struct row *row);

/* Counts a line that cannot be read. False once there have been too many in a row. */
bool parser_count_torn_line(struct parser *parser);

/* "FILE:LINE", valid until the next call. */
static inline const char *place_of(struct parser *parser, const struct line *line)
{
    parser->place.length = 0;
    buffer_printf(&parser->place, "%s:%llu", parser->origin.name, line->number);
    return parser->place.data;
}

#endif
