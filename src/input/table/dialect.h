/* The top of a file: its delimiter, its header, and where its rows begin.
 *
 * Detection stops at the first line that is plainly a row, so it does not hold up a live stream.
 * Only a line that could also be a title or a header waits for the lines after it. */
#ifndef INPUT_TABLE_DIALECT_H
#define INPUT_TABLE_DIALECT_H

#include "input/named/forms.h"
#include "input/setup/input_options.h"
#include "input/table/cells.h"

struct dialect {
    enum line_form form; /* the rest, but for the lines, is for a table */
    struct separator separator;
    size_t columns;
    bool drops_last;    /* without a header, an empty last cell is taken for a trailing delimiter */
    struct line *lines; /* [line_count]: copies of the lines read, without the blank ones */
    size_t line_count, bytes;
    bool ends_in_remark; /* the last column is one for comments, which a row need not have */
    size_t first_row;    /* the lines from here on are rows */
    size_t sample;       /* the early row that shows what each column holds */
    size_t header;       /* or NONE */
    struct separator header_separator;
    size_t header_shift; /* 1 if the header has no cell for the row names, as R writes it */
};

/* True for a line of nothing but delimiters and quotes. */
bool line_is_blank(const struct line *line);

/* True if the line equals one above the first row. */
bool dialect_repeats_top(const struct dialect *dialect, const struct line *line);

void dialect_free(struct dialect *dialect);

#endif
