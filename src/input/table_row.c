/* A row from a line of a table. */
#include "input/inside.h"

#include "base/message.h"
#include "input/columns/roles.h"
#include "input/table/line_shape.h"
#include "input/value/number.h"

#include <math.h>
#include <stdio.h>

enum { EARLY_ROWS = 64 }; /* in which columns of text are watched on every row */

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
           reader->layout.roles[0] != ROLE_TEXT && reader->layout.roles[0] != ROLE_KEY &&
           cell_is_one_of(first,
                          "total|totals|grand total|sum|summe|mean|average|avg|median|min|"
                          "max|minimum|maximum|count|std|stdev",
                          true);
}

static enum outcome take_header(struct reader *reader, const struct survey *survey)
{
    const size_t shift = reader->dialect.header_shift;
    const struct heading heading = {place_of(reader, &reader->line), survey->width + shift,
                                    &reader->header, .header_shift = shift};
    if (!layout_match(&reader->layout, &heading, reader->setup.failure))
        return LINE_FAILED;
    reader->lines.columns = heading.columns;
    return LINE_SKIPPED;
}

/* True for a line of different words, none of them a unit. */
static bool looks_like_names(const struct cells *cells, const struct survey *survey)
{
    return survey->width > 1 && survey->kinds[CELL_TEXT] == survey->width &&
           2 * survey->units < survey->width &&
           !cells_equal(cells->at[survey->width - 1], cells->at[survey->width - 2]);
}

/* In a log whose rows all start with one word, a line that starts with another is another record.
 */
static bool is_other_record(const struct reader *reader)
{
    const struct cell first = reader->cells.at[0], kind = {reader->kind.data, reader->kind.length};
    return kind.length && first.length && !is_digit(*first.text) &&
           !cells_equal(first, (struct cell){kind.text, min_size(kind.length, first.length)});
}

/* For a line that is not simply a row: it may be a header again, or part of the top of a file. */
static enum outcome judge_odd_line(struct reader *reader, bool whole)
{
    const struct dialect *dialect = &reader->dialect;
    const bool is_comment = line_is_comment(&reader->line), headed = dialect->header != NONE;
    if (line_is_blank(&reader->line) ||
        (is_comment && !(headed && line_is_comment(&dialect->lines[dialect->header]))))
        return LINE_SKIPPED;
    const struct survey survey =
        survey_line(&reader->header, &reader->line, dialect->separator, reader->setup.options);
    const bool repeats = dialect_repeats_top(dialect, &reader->line);
    const size_t values = survey.kinds[CELL_NUMBER] + survey.kinds[CELL_TIME];
    const size_t known =
        values || !headed ? 0 : layout_known_names(&reader->layout, &reader->header);
    const bool is_named = !repeats && headed && looks_like_names(&reader->header, &survey);
    /* A comment may mention a column, or happen to have as many words as there are. */
    const bool is_header =
        is_comment && !repeats
            ? known > 1 || (known && dialect->separator.delimiter != ' ')
            : (known && (repeats ? known + 1 >= survey.width : survey.width > 1)) ||
                  (is_named && whole && survey.width > 2);
    if (is_header && !dialect->header_separator.wide_gaps)
        return take_header(reader, &survey);
    if (repeats || is_comment)
        return LINE_SKIPPED;
    reader->suspect_width =
        is_named && !whole && dialect->separator.delimiter != ' ' ? survey.width : 0;
    if (!is_summary(reader) && !reader->suspect_width &&
        (whole || (has_digit(reader->line.text, reader->line.length) && !is_other_record(reader))))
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
    const struct layout *layout = &reader->layout;
    const size_t columns = layout->columns.count;
    char cause[160] = "a quote is not closed";
    if (reader->dialect.drops_last && cells->count == columns + 1)
        snprintf(cause, sizeof cause,
                 "it was empty in the first row, and taken for a trailing delimiter; to keep it, "
                 "use -c 1-");
    else if (!cells->torn)
        snprintf(cause, sizeof cause, "the line has %zu cells, not %zu", cells->count, columns);
    if (!torn_count(reader) ||
        !doubts_add(&reader->doubts, DOUBT_LINE, "%s: column %zu: %s",
                    place_of(reader, &reader->line),
                    cells->torn ? cells->count : min_size(cells->count, columns) + 1, cause))
        return LINE_FAILED;
    if (layout->is_long)
        return LINE_SKIPPED;
    for (size_t node = 0; node < layout->nodes.count; node++)
        ((double *)(void *)reader->values.data)[node] = NAN;
    if (layout->time.is_carried && layout->time.text[0] == 0 && cells->count > 1)
        row->time = cells->at[0];
    return LINE_IS_ROW;
}

/* Reads the nodes' cells. False if one is neither a reading nor missing. */
static bool read_values(struct reader *reader, bool report)
{
    const struct layout *layout = &reader->layout;
    const char mark = reader->decimal.mark;
    const bool has_missing = reader->setup.options->missing_count;
    double *values = (double *)(void *)reader->values.data;
    for (size_t node = 0; node < layout->nodes.count; node++) {
        const struct cell cell = reader->cells.at[layout->node_column[node]];
        if (layout->units[node].kind == UNIT_NONE &&
            number_read(cell.text, cell.length, mark, &values[node]) &&
            fabs(values[node]) <= LARGEST_VALUE &&
            (!has_missing || !is_given_as_missing(reader, values[node])))
            continue;
        struct unit any = {0};
        const char *fault =
            value_read(reader, cell, layout->is_long ? &any : &layout->units[node], &values[node]);
        if (fault && (!report ||
                      !doubts_add(&reader->doubts, DOUBT_CELL, "%s: column %zu (%.60s): '%.*s' %s",
                                  place_of(reader, &reader->line), layout->node_column[node] + 1,
                                  layout->nodes.name[node], cell_shown(cell), cell.text, fault)))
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

static enum outcome take_keyed_values(struct reader *reader, struct row *row)
{
    const struct layout *layout = &reader->layout;
    for (size_t column = 0; column < layout->columns.count; column++)
        if (layout->roles[column] == ROLE_KEY)
            tags_label(&reader->tags, reader->cells.at[column]);
    row->count = 0;
    for (size_t node = 0; node < layout->nodes.count; node++) {
        const char *name = layout->nodes.name[node];
        const bool is_the_value = layout->value_name && strcmp(name, layout->value_name) == 0;
        if (!value_add(reader, cell_of(is_the_value ? "" : name),
                       reader->cells.at[layout->node_column[node]], row))
            return LINE_FAILED;
    }
    return LINE_IS_ROW;
}

/* A column of text may turn out to hold numbers, or to name devices. */
static void watch_columns(struct reader *reader, const struct row *row)
{
    const struct layout *layout = &reader->layout;
    for (size_t column = 0; column < layout->columns.count; column++) {
        const struct cell cell = reader->cells.at[column];
        const bool is_text = layout->roles[column] == ROLE_TEXT;
        double value = 0;
        if (turns_are_watched(&reader->turns) &&
            (is_text || layout->roles[column] == ROLE_NODE ||
             (!column && layout->roles[0] == ROLE_NONE && !reader->setup.options->exclude)))
            turns_label(&reader->turns, cell_of(layout->columns.name[column]), cell, is_text);
        if (reader->warned_numbers || !is_text ||
            !number_read_either(cell.text, cell.length, &value))
            continue;
        reader->warned_numbers = true;
        message(MESSAGE_WARNING,
                "%s: '%s' was left out for the text in its first row, but holds a number "
                "here; to model it, give that text to --na",
                place_of(reader, &reader->line), layout->columns.name[column]);
    }
    if (turns_are_watched(&reader->turns))
        turns_end_line(&reader->turns, row);
}

static enum outcome take_row(struct reader *reader, struct row *row)
{
    const struct layout *layout = &reader->layout;
    const struct cell first = reader->cells.at[0];
    reader->torn_run = 0;
    if (layout->has_time)
        row->stamp = time_columns_read(&layout->time, &reader->cells, &reader->time, &row->time);
    if (layout->segment != NONE)
        segment_take(reader, reader->cells.at[layout->segment], row);
    if (layout->roles[0] <= ROLE_TEXT && (!reader->rows || reader->kind.length) &&
        buffer_update(&reader->kind, first.text, first.length) && reader->rows)
        reader->kind.length = 0;
    if (!layout->is_long && (reader->rows < EARLY_ROWS || reader->rows % EARLY_ROWS == 0))
        watch_columns(reader, row);
    reader->rows++;
    return layout->is_long ? take_keyed_values(reader, row) : LINE_IS_ROW;
}

enum outcome table_row(struct reader *reader, struct row *row)
{
    struct cells *cells = &reader->cells;
    const size_t columns = reader->layout.columns.count, suspect_width = reader->suspect_width;
    cells_split(cells, &reader->line, reader->dialect.separator);
    const size_t width = cells_width(cells);
    if (!width)
        return LINE_SKIPPED;
    if (reader->dialect.ends_in_remark && cells->count + 1 == columns)
        cells_pad(cells);
    const bool whole = cells->count >= columns && width <= columns && !cells->torn;
    reader->suspect_width = 0;
    if (!whole && width == suspect_width && has_digit(reader->line.text, reader->line.length)) {
        failure_set(
            reader->setup.failure, EXIT_DATA,
            "%s: the line above begins a second table, whose columns differ; split the file there",
            place_of(reader, &reader->line));
        return LINE_FAILED;
    }
    row->values = (const double *)(void *)buffer_reserve(
        &reader->values, reader->layout.nodes.count * sizeof(double));
    row->count = reader->layout.nodes.count;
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
            (!reader->layout.is_long && !read_values(reader, true)))
            return LINE_FAILED;
    }
    return take_row(reader, row);
}
