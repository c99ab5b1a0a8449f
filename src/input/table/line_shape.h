/* What one line looks like when it is cut a certain way. */
#ifndef INPUT_TABLE_LINE_SHAPE_H
#define INPUT_TABLE_LINE_SHAPE_H

#include "input/table/cells.h"
#include "input/value/cell_kind.h"

struct survey {
    size_t count, width; /* cells, with and without the empty ones at the end */
    size_t kinds[CELL_KINDS];
    size_t fractions;          /* numbers that are not plain integers */
    size_t units;              /* cells that look like a unit */
    size_t mixed;              /* cells that hold another of the usual delimiters */
    bool may_start_with_label; /* with text, or a reading such as NO or 3A */
    bool starts_with_text, starts_with_time_name, ends_in_remark;
    bool counts_up; /* 0, 1, 2, ..., as pandas names columns */
};

/* Leaves the line's cells in `cells`. A '#' at the start is passed over. */
struct survey survey_line(struct cells *cells, const struct line *line, struct separator separator,
                          const struct input_options *options);

/* True for "# note", but not for a row that starts with #N/A. */
bool line_is_comment(const struct line *line);

struct line line_uncommented(const struct line *line);

/* True if decimal commas without quotes could account for so many cells too many. */
bool has_split_decimals(const struct cells *cells, size_t surplus);

#define SPLIT_DECIMALS \
    "it may have decimal commas without quotes, which split numbers into two cells"

#endif
