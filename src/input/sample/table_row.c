#include "input/sample/table_row.h"

#include "base/message.h"
#include "input/table/line_shape.h"
#include "input/value/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_TORN_RUN = 100 };

#define LARGEST_VALUE 1e100 /* its square, summed over many rows, stays finite */

static bool has_digit(const char *text, size_t length)
{
    while (length && !is_digit(*text)) {
        text++;
        length--;
    }
    return length > 0;
}

/* As a spreadsheet adds below the data. */
static bool is_summary(const struct reader *reader)
{
    const struct cell first = reader->cells.at[0];
    return first.length && is_letter(*first.text) && reader->layout.roles[0] != ROLE_SEGMENT &&
           reader->layout.roles[0] != ROLE_TEXT &&
           cell_is_one_of(first,
                          "total|totals|grand total|sum|summe|mean|average|avg|median|min|"
                          "max|minimum|maximum|count|std|stdev",
                          true);
}

/* For a line that is not simply a row: it may be a header again, or part of the top of a file. */
static enum outcome judge_odd_line(struct reader *reader, bool whole)
{
    const struct dialect *dialect = &reader->dialect;
    if (line_is_comment(&reader->line))
        return LINE_SKIPPED;
    const struct survey survey =
        survey_line(&reader->header, &reader->line, dialect->separator, reader->setup.options);
    const bool repeats = dialect_repeats_top(dialect, &reader->line);
    const size_t values = survey.kinds[CELL_NUMBER] + survey.kinds[CELL_TIME];
    const size_t known = values || dialect->header == NONE
                             ? 0
                             : layout_known_names(&reader->layout, &reader->header);
    if (known && (repeats ? known + 1 >= survey.width : survey.width > 1) &&
        !dialect->header_separator.wide_gaps) {
        const struct heading heading = {place_of(reader, &reader->line),
                                        survey.width + dialect->header_shift, &reader->header,
                                        dialect->header_shift, NULL};
        return layout_match(&reader->layout, &heading, reader->setup.failure) ? LINE_SKIPPED
                                                                              : LINE_FAILED;
    }
    if (repeats)
        return LINE_SKIPPED;
    if (!is_summary(reader) && (whole || has_digit(reader->line.text, reader->line.length)))
        return LINE_IS_ROW;
    const struct cell start = {reader->line.text, reader->line.length};
    return doubts_add(&reader->doubts, DOUBT_TEXT, "%s: '%.*s' is not a row of readings",
                      place_of(reader, &reader->line), cell_shown(start), start.text)
               ? LINE_SKIPPED
               : LINE_FAILED;
}

static enum outcome take_torn_line(struct reader *reader, struct row *row)
{
    const struct cells *cells = &reader->cells;
    const size_t columns = reader->layout.columns.count, time = reader->layout.time[0];
    const char *place = place_of(reader, &reader->line);
    if (++reader->torn_run == MAX_TORN_RUN) {
        failure_set(reader->setup.failure, EXIT_DATA,
                    "%s: %d lines in a row do not have the table's %zu cells; split the file where "
                    "its columns change, or give -d",
                    place, MAX_TORN_RUN, columns);
        return LINE_FAILED;
    }
    char cause[160] = "a quote is not closed";
    if (reader->dialect.drops_last && cells->count == columns + 1)
        snprintf(cause, sizeof cause,
                 "it was empty in the first row, and taken for a trailing delimiter; to keep it, "
                 "use -c 1-");
    else if (!cells->torn)
        snprintf(cause, sizeof cause, "the line has %zu cells, not %zu", cells->count, columns);
    if (!doubts_add(&reader->doubts, DOUBT_LINE, "%s: column %zu: %s", place,
                    cells->torn ? cells->count : min_size(cells->count, columns) + 1, cause))
        return LINE_FAILED;
    for (size_t node = 0; node < reader->layout.nodes.count; node++)
        reader->values[node] = NAN;
    if (time == 0 && cells->count > 1)
        row->time = cells->at[0];
    return LINE_IS_ROW;
}

/* Reads the nodes' cells. False if one is neither a number nor missing. */
static bool read_values(struct reader *reader, bool report)
{
    const struct input_options *options = reader->setup.options;
    const struct layout *layout = &reader->layout;
    const char mark = reader->decimal.mark;
    for (size_t node = 0; node < layout->nodes.count; node++) {
        const struct cell cell = reader->cells.at[layout->node_column[node]];
        double *value = &reader->values[node], other = 0;
        const bool is_number = number_read(cell.text, cell.length, mark, value);
        for (size_t i = 0; is_number && i < options->missing_count; i++)
            *value = *value == reader->missing_values[i] ? NAN : *value;
        if (is_number && !(fabs(*value) > LARGEST_VALUE))
            continue;
        *value = NAN;
        if (cell_is_missing(cell, options))
            continue;
        if (!report ||
            !doubts_add(&reader->doubts, DOUBT_CELL, "%s:%llu: column %zu (%.60s): '%.*s' %s",
                        reader->origin.name, reader->line.number, layout->node_column[node] + 1,
                        layout->nodes.name[node], cell_shown(cell), cell.text,
                        is_number ? "is beyond 1e100"
                        : number_read(cell.text, cell.length, mark == '.' ? ',' : '.', &other)
                            ? "has another decimal mark than the file (see --decimal)"
                            : "is not a number"))
            return false;
    }
    return true;
}

static bool settle_decimal(struct reader *reader)
{
    const size_t column = decimal_observe(&reader->decimal, &reader->cells, &reader->layout,
                                          reader->dialect.separator.delimiter);
    if (reader->decimal.settled)
        message(MESSAGE_DETAIL, "%s: decimal mark '%c'", reader->origin.name, reader->decimal.mark);
    if (column == NONE)
        return true;
    const struct cell cell = reader->cells.at[column];
    const bool guessed = reader->decimal.guessed;
    reader->decimal.guessed = false;
    return fail_data(reader->setup.failure,
                     "%s: column %zu: '%.*s' %s; give --decimal . or --decimal ,",
                     place_of(reader, &reader->line), column + 1, cell_shown(cell), cell.text,
                     guessed ? "shows that the rows above were read with the wrong decimal mark"
                             : "may hold a decimal mark or a thousands mark");
}

static void take_labels(struct reader *reader, struct row *row)
{
    const struct layout *layout = &reader->layout;
    const struct cell *cells = reader->cells.at;
    if (layout->time[0] != NONE)
        row->time = cells[layout->time[0]];
    if (layout->time[1] != NONE) {
        buffer_set(&reader->time, row->time.text, row->time.length);
        buffer_add_char(&reader->time, ' ');
        buffer_add(&reader->time, cells[layout->time[1]].text, cells[layout->time[1]].length);
        row->time = (struct cell){reader->time.data, reader->time.length};
    }
    if (layout->segment != NONE) {
        const struct cell cell = cells[layout->segment];
        row->starts =
            buffer_update(&reader->segment, cell.text, cell.length) && reader->has_segment;
        reader->has_segment = true;
    }
}

enum outcome sample_from_line(struct reader *reader, struct row *row)
{
    struct cells *cells = &reader->cells;
    cells_split(cells, &reader->line, reader->dialect.separator);
    const size_t width = cells_width(cells), columns = reader->layout.columns.count;
    if (!width)
        return LINE_SKIPPED;
    const bool whole = cells->count >= columns && width <= columns && !cells->torn;
    const bool suspect =
        !whole || reader->line.text[0] == '#' || is_summary(reader) ||
        (reader->numeric_header && dialect_repeats_top(&reader->dialect, &reader->line));
    if (!suspect && !reader->decimal.settled && !settle_decimal(reader))
        return LINE_FAILED;
    if (suspect || !read_values(reader, false)) {
        const enum outcome outcome = judge_odd_line(reader, whole);
        if (outcome != LINE_IS_ROW)
            return outcome;
        if (!whole)
            return take_torn_line(reader, row);
        if ((suspect && !reader->decimal.settled && !settle_decimal(reader)) ||
            !read_values(reader, true))
            return LINE_FAILED;
    }
    reader->torn_run = 0;
    take_labels(reader, row);
    const struct checked_row checked = {reader->origin.name, reader->line.number, cells, row->time,
                                        row->starts};
    return checks_row(&reader->checks, &reader->layout, &checked, reader->setup.failure)
               ? LINE_IS_ROW
               : LINE_FAILED;
}
