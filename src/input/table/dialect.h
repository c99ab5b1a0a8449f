/* The top of a file: its delimiter, its header, and where its rows begin. */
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
    struct buffer names; /* that line, or one that is made of the names above the rows */
    bool has_made_names;
    size_t padding;                    /* the empty cells that may follow the last column */
    char given_delimiter;              /* by -d or by "sep=", or 0 */
    struct separator header_separator; /* of the names */
    size_t header_shift; /* 1 if the header has no cell for the row names, as R writes it */
};

/* Reads on until lines[index] exists. False at the end of the file, or of what may be held. */
bool dialect_peek(struct dialect *dialect, struct lines *lines, const struct input_options *options,
                  size_t index);

/* True once no more lines may be held. */
bool dialect_is_full(const struct dialect *dialect);

/* True for a line of nothing but delimiters and quotes. */
bool line_is_blank(const struct line *line);

/* True if the line equals one above the first row. */
bool dialect_repeats_top(const struct dialect *dialect, const struct line *line);

void dialect_free(struct dialect *dialect);

#endif
