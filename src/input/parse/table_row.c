/* A row from a line of a table. */
#include "input/parse/parser.h"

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
static bool is_summary(const struct parser *parser)
{
    const struct cell first = parser->cells.at[0];
    return first.length && is_letter(*first.text) && parser->layout.roles[0] != ROLE_SEGMENT &&
           parser->layout.roles[0] != ROLE_TEXT && parser->layout.roles[0] != ROLE_KEY &&
           cell_is_one_of(first,
                          "total|totals|grand total|sum|summe|mean|average|avg|median|min|"
                          "max|minimum|maximum|count|std|stdev",
                          true);
}

static enum outcome take_header(struct parser *parser, const struct survey *survey)
{
    const size_t shift = parser->dialect.header_shift;
    const struct heading heading = {place_of(parser, &parser->line), survey->width + shift,
                                    &parser->header, .header_shift = shift};
    if (!layout_match(&parser->layout, &heading, parser->setup.failure))
        return LINE_FAILED;
    parser->lines.columns = heading.columns;
    precedent_take_top(&parser->precedent, &parser->line);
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
static bool is_other_record(const struct parser *parser)
{
    const struct cell first = parser->cells.at[0], kind = {parser->kind.data, parser->kind.length};
    return kind.length && first.length && !is_digit(*first.text) &&
           !cells_equal(first, (struct cell){kind.text, min_size(kind.length, first.length)});
}

static bool may_start_with_label(const struct layout *layout)
{
    for (size_t node = 0; node < layout->nodes.count && !layout->is_long; node++)
        if (layout->node_column[node] == 0)
            return layout->types[node].verdict == VERDICT_ON_TRIAL ||
                   layout->types[node].verdict == VERDICT_LABELS;
    return false;
}

/* Such as "Run took 1.5 s": it has not the shape of the rows, and is mostly words or starts with
 * one where they have none. */
static bool is_prose(const struct parser *parser, const struct survey *survey, bool whole)
{
    const enum role role = parser->layout.roles[0];
    const bool is_wordy = parser->dialect.separator.delimiter == ' ' && survey->width > 2 &&
                          2 * survey->kinds[CELL_TEXT] > survey->width && !survey->kinds[CELL_TIME];
    const bool starts_oddly =
        survey->starts_with_text && is_letter(*parser->header.at[0].text) &&
        (role == ROLE_TIME || (role == ROLE_NODE && !may_start_with_label(&parser->layout)));
    return whole ? is_wordy && starts_oddly : starts_oddly || (is_wordy && parser->is_in_footer);
}

/* For a line that is not simply a row: it may be a header again, or part of the top of a file. */
static enum outcome judge_odd_line(struct parser *parser, bool whole)
{
    const struct dialect *dialect = &parser->dialect;
    const bool is_comment = line_is_comment(&parser->line), headed = dialect->header != NONE;
    if (line_is_blank(&parser->line) ||
        (is_comment && !(headed && line_is_comment(&dialect->lines[dialect->header]))))
        return LINE_SKIPPED;
    const struct survey survey =
        survey_line(&parser->header, &parser->line, dialect->separator, parser->setup.options);
    const bool repeats = dialect_repeats_top(dialect, &parser->line);
    const size_t values = survey.kinds[CELL_NUMBER] + survey.kinds[CELL_TIME];
    const size_t known =
        values || !headed ? 0 : layout_known_names(&parser->layout, &parser->header);
    const bool is_named = !repeats && headed && looks_like_names(&parser->header, &survey);
    /* A comment may mention a column, or happen to have as many words as there are. */
    const bool is_header =
        is_comment && !repeats
            ? known > 1 || (known && dialect->separator.delimiter != ' ')
            : (known && (repeats ? known + 1 >= survey.width : survey.width > 1)) ||
                  (is_named && whole && survey.width > 2 && !parser->is_in_footer);
    if (is_header && !dialect->header_separator.wide_gaps && !(repeats && dialect->has_made_names))
        return take_header(parser, &survey);
    if (repeats || is_comment)
        return LINE_SKIPPED;
    parser->suspect_width =
        is_named && (whole ? survey.width > 2 : dialect->separator.delimiter != ' ') ? survey.width
                                                                                     : 0;
    parser->suspect_line = parser->line.number;
    if (!is_summary(parser) && !is_prose(parser, &survey, whole) && !parser->suspect_width &&
        (whole || (has_digit(parser->line.text, parser->line.length) && !is_other_record(parser))))
        return LINE_IS_ROW;
    parser->is_in_footer = true;
    const struct cell start = {parser->line.text, parser->line.length};
    return unreadable_add(&parser->unreadable, UNREADABLE_TEXT,
                          "%s: '%.*s' is not a row of readings", place_of(parser, &parser->line),
                          cell_shown(start), start.text)
               ? LINE_SKIPPED
               : LINE_FAILED;
}

static bool may_have_split_decimals(const struct parser *parser)
{
    const size_t usual = parser->layout.columns.count + parser->dialect.padding;
    return parser->cells.count > usual && parser->dialect.separator.delimiter == ',' &&
           has_split_decimals(&parser->cells, parser->cells.count - usual);
}

/* Empty cells at its end can hide that a line has too many. */
static bool check_surplus(struct parser *parser, size_t width)
{
    if (parser->warned_surplus || parser->cells.count < width + 2 ||
        !may_have_split_decimals(parser))
        return true;
    char text[256];
    snprintf(text, sizeof text,
             "the line has %zu cells, not %zu; " SPLIT_DECIMALS
             "; if so, export it with another delimiter",
             parser->cells.count, parser->layout.columns.count);
    if (parser->setup.options->strict)
        return fail_data(parser->setup.failure, "%s: %s", place_of(parser, &parser->line), text);
    message(MESSAGE_WARNING, "%s: %s", place_of(parser, &parser->line), text);
    return parser->warned_surplus = true;
}

static enum outcome take_torn_line(struct parser *parser, struct row *row)
{
    const struct cells *cells = &parser->cells;
    const struct layout *layout = &parser->layout;
    const size_t columns = layout->columns.count;
    char cause[160] = "a quote is not closed";
    if (parser->dialect.drops_last && cells->count == columns + 1)
        snprintf(cause, sizeof cause,
                 "it was empty in the first row, and taken for a trailing delimiter; to keep it, "
                 "use -c 1-");
    else if (!cells->torn)
        snprintf(cause, sizeof cause, "the line has %zu cells, not %zu%s", cells->count, columns,
                 may_have_split_decimals(parser) ? "; " SPLIT_DECIMALS : "");
    if (!parser_count_torn_line(parser) ||
        !unreadable_add(&parser->unreadable, UNREADABLE_LINE, "%s: column %zu: %s",
                        place_of(parser, &parser->line),
                        cells->torn ? cells->count : min_size(cells->count, columns) + 1, cause))
        return LINE_FAILED;
    if (layout->is_long)
        return LINE_SKIPPED;
    for (size_t node = 0; node < layout->nodes.count; node++)
        ((double *)(void *)parser->values.data)[node] = NAN;
    if (layout->time.is_carried && layout->time.text[0] == 0 && cells->count > 1)
        row->time = cells->at[0];
    return LINE_IS_ROW;
}

static bool read_other_value(struct parser *parser, size_t node, bool report, double *value)
{
    const struct layout *layout = &parser->layout;
    const size_t column = layout->node_column[node];
    struct column_type any = {0}, *type = layout->is_long ? &any : &layout->types[node];
    const char *fault = value_read(parser, parser->cells.at[column], type, value);
    if (!fault || !report)
        return !fault && (layout->is_long || value_settle_stray(parser, node, type));
    struct odd_cell odd = {parser->cells.at[column], fault, node, type, ""};
    snprintf(odd.column, sizeof odd.column, "column %zu (%.60s)", column + 1,
             layout->nodes.name[node]);
    return value_refuse(parser, &odd, value);
}

/* Reads the nodes' cells. False if one is neither a reading nor missing. */
static bool read_values(struct parser *parser, bool report)
{
    const struct layout *layout = &parser->layout;
    const char mark = parser->decimal.mark;
    const bool has_missing = parser->setup.options->missing_count;
    double *values = (double *)(void *)parser->values.data;
    for (size_t node = 0; node < layout->nodes.count; node++) {
        const struct cell cell = parser->cells.at[layout->node_column[node]];
        if (layout->types[node].unit.kind == UNIT_NONE &&
            number_read(cell.text, cell.length, mark, &values[node]) &&
            fabs(values[node]) <= LARGEST_VALUE &&
            (!has_missing || !is_given_as_missing(parser, values[node])))
            continue;
        if (!read_other_value(parser, node, report, &values[node]))
            return false;
    }
    return true;
}

static bool settle_decimal(struct parser *parser)
{
    const size_t column = decimal_observe(&parser->decimal, &parser->cells, &parser->layout,
                                          parser->dialect.separator.delimiter);
    if (parser->decimal.settled) {
        message(MESSAGE_DETAIL, "%s: decimal mark '%c'", parser->origin.name, parser->decimal.mark);
        parser->precedent.decimal = parser->decimal.mark;
    }
    if (column == NONE)
        return true;
    const struct cell cell = parser->cells.at[column];
    const bool guessed = parser->decimal.guessed;
    parser->decimal.guessed = false;
    return fail_data(parser->setup.failure,
                     "%s: column %zu: '%.*s' %s; give --decimal . or --decimal ,",
                     place_of(parser, &parser->line), column + 1, cell_shown(cell), cell.text,
                     guessed ? "shows that the rows above were read with the wrong decimal mark"
                             : "may hold a decimal mark or a thousands mark");
}

static enum outcome take_keyed_values(struct parser *parser, struct row *row)
{
    const struct layout *layout = &parser->layout;
    for (size_t column = 0; column < layout->columns.count; column++)
        if (layout->roles[column] == ROLE_KEY)
            tags_label(&parser->tags, parser->cells.at[column]);
    row->count = 0;
    for (size_t node = 0; node < layout->nodes.count; node++) {
        const char *name = layout->nodes.name[node];
        const bool is_the_value = layout->value_name && strcmp(name, layout->value_name) == 0;
        if (!value_add(parser, cell_of(is_the_value ? "" : name),
                       parser->cells.at[layout->node_column[node]], row))
            return LINE_FAILED;
    }
    return LINE_IS_ROW;
}

/* Where each sensor has a clock beside it, the readings of a line need not be of one moment. */
static void check_clock(struct parser *parser, const struct row *row, size_t column)
{
    const struct layout *layout = &parser->layout;
    const struct cell cell = parser->cells.at[column];
    double step = 0, apart = 0;
    if (parser->warned_clocks || !turns_are_watched(&parser->turns) || column < 2 ||
        column + 1 == layout->columns.count || layout->roles[column - 1] != ROLE_NODE ||
        layout->roles[column + 1] != ROLE_NODE ||
        !timestamp_elapsed(parser->turns.last, row->stamp, &step) || step == 0 ||
        !timestamp_elapsed(row->stamp, timestamp_read(cell.text, cell.length), &apart) ||
        fabs(apart) < fabs(step))
        return;
    parser->warned_clocks = true;
    message(
        MESSAGE_WARNING,
        "%s: the clock in column %zu is a row or more from the first, but a line is taken as one "
        "moment; if each sensor has its own times, make a long table and give --interval",
        place_of(parser, &parser->line), column + 1);
}

/* A column of text may turn out to hold numbers, or to name devices. */
static void watch_columns(struct parser *parser, const struct row *row)
{
    const struct layout *layout = &parser->layout;
    for (size_t column = 0; column < layout->columns.count; column++) {
        const struct cell cell = parser->cells.at[column];
        const bool is_text = layout->roles[column] == ROLE_TEXT;
        double value = 0;
        if (turns_are_watched(&parser->turns) &&
            (is_text || layout->roles[column] == ROLE_NODE ||
             (!column && layout->roles[0] == ROLE_NONE && !parser->setup.options->exclude)))
            turns_label(&parser->turns, cell_of(layout->columns.name[column]), cell, is_text);
        if (is_text)
            check_clock(parser, row, column);
        if (parser->warned_numbers || !is_text ||
            !number_read_either(cell.text, cell.length, &value))
            continue;
        parser->warned_numbers = true;
        message(MESSAGE_WARNING,
                "%s: '%s' was left out for the text in its first row, but holds a number "
                "here; to model it, give that text to --na",
                place_of(parser, &parser->line), layout->columns.name[column]);
    }
    if (turns_are_watched(&parser->turns))
        turns_end_line(&parser->turns, row);
}

static enum outcome take_row(struct parser *parser, struct row *row)
{
    const struct layout *layout = &parser->layout;
    const struct cell first = parser->cells.at[0];
    parser->torn_run = 0;
    parser->is_in_footer = false;
    if (layout->has_time)
        row->stamp = time_columns_read(&layout->time, &parser->cells, &parser->time, &row->time);
    if (layout->segment != NONE)
        parser_take_segment(parser, parser->cells.at[layout->segment], row);
    if (layout->roles[0] <= ROLE_TEXT && (!parser->rows || parser->kind.length) &&
        buffer_update(&parser->kind, first.text, first.length) && parser->rows)
        parser->kind.length = 0;
    if (!layout->is_long && (parser->rows < EARLY_ROWS || parser->rows % EARLY_ROWS == 0))
        watch_columns(parser, row);
    parser->rows++;
    return layout->is_long ? take_keyed_values(parser, row) : LINE_IS_ROW;
}

/* For a line that is as wide as the line of words above it. */
static bool begins_second_table(struct parser *parser, bool whole)
{
    const struct survey survey = survey_line(&parser->header, &parser->line,
                                             parser->dialect.separator, parser->setup.options);
    if (whole ? 2 * survey.kinds[CELL_TEXT] > survey.width
              : !has_digit(parser->line.text, parser->line.length))
        return false;
    failure_set(
        parser->setup.failure, EXIT_DATA,
        "%s: the line above begins a second table, whose columns differ; split the file there, "
        "or pass over the first with --skip %llu",
        place_of(parser, &parser->line), parser->suspect_line - 1);
    return true;
}

enum outcome table_row(struct parser *parser, struct row *row)
{
    struct cells *cells = &parser->cells;
    const size_t columns = parser->layout.columns.count, suspect_width = parser->suspect_width;
    cells_split(cells, &parser->line, parser->dialect.separator);
    const size_t width = cells_width(cells);
    if (!width)
        return LINE_SKIPPED;
    if (parser->dialect.ends_in_remark && cells->count + 1 == columns)
        cells_pad(cells);
    const bool whole = cells->count >= columns && width <= columns && !cells->torn;
    parser->suspect_width = 0;
    if (width == suspect_width && begins_second_table(parser, whole))
        return LINE_FAILED;
    if (whole && cells->count > columns && !check_surplus(parser, width))
        return LINE_FAILED;
    row->values = (const double *)(void *)buffer_reserve(
        &parser->values, parser->layout.nodes.count * sizeof(double));
    row->count = parser->layout.nodes.count;
    const bool suspect =
        !whole || parser->line.text[0] == '#' || is_summary(parser) ||
        (parser->numeric_header && dialect_repeats_top(&parser->dialect, &parser->line));
    if (!suspect && !parser->decimal.settled && !settle_decimal(parser))
        return LINE_FAILED;
    if (suspect || !read_values(parser, false)) {
        const enum outcome outcome =
            parser->setup.failure->status ? LINE_FAILED : judge_odd_line(parser, whole);
        if (outcome != LINE_IS_ROW)
            return outcome;
        if (!whole)
            return take_torn_line(parser, row);
        if ((suspect && !parser->decimal.settled && !settle_decimal(parser)) ||
            (!parser->layout.is_long && !read_values(parser, true)))
            return LINE_FAILED;
    }
    return take_row(parser, row);
}
