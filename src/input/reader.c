#include "input/reader.h"

#include "cli/message.h"
#include "input/checks.h"
#include "input/decimal.h"
#include "input/dialect.h"
#include "input/doubts.h"
#include "input/number.h"
#include "input/survey.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_TORN_RUN = 100 };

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

struct reader *reader_create(const struct reader_setup *setup)
{
    const struct input_options *options = setup->options;
    struct reader *reader = allocate(1, sizeof *reader);
    reader->setup = *setup;
    reader->origin =
        (struct origin){.failure = setup->failure, .wait = setup->wait, .context = setup->context};
    reader->doubts = (struct doubts){.strict = options->strict, .failure = setup->failure};
    reader->missing_values = allocate(options->missing_count, sizeof(double));
    for (size_t i = 0; i < options->missing_count; i++) {
        const char *text = options->missing[i];
        if (!number_read(text, strlen(text), '.', &reader->missing_values[i]) &&
            !number_read(text, strlen(text), ',', &reader->missing_values[i]))
            reader->missing_values[i] = NAN;
    }
    for (size_t i = 0; i < setup->file_count; i++) {
        struct stat status;
        int result =
            strcmp(setup->files[i], "-") ? stat(setup->files[i], &status) : fstat(0, &status);
        reader->total_bytes += !result && S_ISREG(status.st_mode) ? (double)status.st_size : NAN;
    }
    reader->has_segment = setup->last_segment;
    if (setup->last_segment)
        buffer_add_string(&reader->segment, setup->last_segment);
    return reader;
}

static const char *place_of(struct reader *reader, const struct line *line)
{
    reader->place.length = 0;
    buffer_printf(&reader->place, "%s:%llu", reader->origin.name, line->number);
    return reader->place.data;
}

static void describe(const struct reader *reader)
{
    const struct dialect *dialect = &reader->dialect;
    const struct layout *layout = &reader->layout;
    const char delimiter = dialect->separator.delimiter, quoted[] = {'\'', delimiter, '\'', '\0'};
    const char *name = reader->origin.name;
    message(MESSAGE_DETAIL, "%s: delimiter %s, %zu columns, %zu nodes, rows from line %llu", name,
            delimiter == ' '    ? "white space"
            : delimiter == '\t' ? "tab"
                                : quoted,
            dialect->columns, layout->nodes.count, dialect->lines[dialect->first_row].number);
    if (dialect->header == NONE)
        message(MESSAGE_DETAIL, "%s: no header", name);
    else
        message(MESSAGE_DETAIL, "%s: header on line %llu", name,
                dialect->lines[dialect->header].number);
    if (*layout->time_name)
        message(MESSAGE_DETAIL, "%s: time column '%s'", name, layout->time_name);
}

/* Sets or matches the layout from the top of the file in hand. */
static bool take_heading(struct reader *reader)
{
    const struct reader_setup *setup = &reader->setup;
    const struct dialect *dialect = &reader->dialect;
    const bool headed = dialect->header != NONE;
    const struct line *top = &dialect->lines[headed ? dialect->header : dialect->sample];
    const struct heading heading = {place_of(reader, top), dialect->columns,
                                    headed ? &reader->header : NULL, dialect->header_shift,
                                    &reader->cells};
    reader->numeric_header =
        headed && survey_line(&reader->header, top, dialect->header_separator, setup->options)
                      .kinds[CELL_NUMBER];
    cells_split(&reader->cells, &dialect->lines[dialect->sample], dialect->separator);
    if (reader->values)
        return layout_match(&reader->layout, &heading, setup->failure);
    if (!layout_decide(&reader->layout, &heading, setup->options, setup->expected,
                       setup->failure) ||
        !checks_header(&reader->layout, heading.place, setup->failure))
        return false;
    reader->values = allocate(reader->layout.nodes.count, sizeof *reader->values);
    return true;
}

static void close_file(struct reader *reader)
{
    if (!reader->lines.stream)
        return;
    if (reader->decimal.guessed && reader->dialect.separator.delimiter == ';')
        message(MESSAGE_WARNING,
                "%s: no number showed whether '%c' marks decimals or thousands; it "
                "was read as decimals, which --decimal overrides",
                reader->origin.name, reader->decimal.mark);
    reader->decimal.guessed = false;
    reader->earlier_bytes += (double)reader->origin.done;
    reader->origin.done = 0;
    lines_close(&reader->lines);
    dialect_free(&reader->dialect);
}

/* Goes on to the next file that has a row. */
static bool open_file(struct reader *reader)
{
    const struct reader_setup *setup = &reader->setup;
    const struct input_options *options = setup->options;
    do {
        close_file(reader);
        if (setup->failure->status || reader->origin.cut ||
            reader->files_opened == setup->file_count)
            return false;
        struct stream *stream = (setup->open ? setup->open : stream_open)(
            setup->files[reader->files_opened++], &reader->origin);
        if (!stream)
            return false;
        lines_open(&reader->lines, stream, options->encoding);
    } while (!dialect_detect(&reader->dialect, &reader->lines, options, setup->failure));
    reader->replayed = reader->dialect.first_row;
    reader->decimal = (struct decimal){(char)(options->decimal ? options->decimal : '.'),
                                       options->decimal, false};
    if (!take_heading(reader))
        return false;
    describe(reader);
    return true;
}

static bool next_line(struct reader *reader)
{
    while (reader->lines.stream || open_file(reader)) {
        if (reader->replayed < reader->dialect.line_count) {
            reader->line = reader->dialect.lines[reader->replayed++];
            return true;
        }
        if (lines_next(&reader->lines, &reader->line))
            return true;
        close_file(reader);
    }
    return false;
}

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
    if (!(cells->torn
              ? doubts_add(&reader->doubts, DOUBT_LINE,
                           "%s: column %zu: a quote is not "
                           "closed",
                           place, cells->count)
              : doubts_add(&reader->doubts, DOUBT_LINE,
                           "%s: column %zu: the line has %zu "
                           "cells, not %zu",
                           place, min_size(cells->count, columns) + 1, cells->count, columns)))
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
        row->starts = reader->has_segment &&
                      (cell.length != reader->segment.length ||
                       memcmp(cell.text, buffer_string(&reader->segment), cell.length) != 0);
        buffer_set(&reader->segment, cell.text, cell.length);
        reader->has_segment = true;
    }
}

static enum outcome take_line(struct reader *reader, struct row *row)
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

bool reader_next(struct reader *reader, struct row *row)
{
    enum outcome outcome = LINE_SKIPPED;
    while (outcome == LINE_SKIPPED && next_line(reader)) {
        *row = (struct row){.values = reader->values, .time = {"", 0}};
        outcome = take_line(reader, row);
    }
    row->segment = (struct cell){buffer_string(&reader->segment), reader->segment.length};
    return outcome == LINE_IS_ROW;
}

const struct layout *reader_layout(const struct reader *reader)
{
    return &reader->layout;
}

const struct origin *reader_origin(const struct reader *reader)
{
    return &reader->origin;
}

double reader_progress(const struct reader *reader)
{
    return (reader->earlier_bytes + (double)reader->origin.done) / reader->total_bytes;
}

void reader_finish(struct reader *reader)
{
    close_file(reader);
    doubts_report(&reader->doubts);
    layout_free(&reader->layout);
    checks_free(&reader->checks);
    cells_free(&reader->cells);
    cells_free(&reader->header);
    buffer_free(&reader->time);
    buffer_free(&reader->segment);
    buffer_free(&reader->place);
    free(reader->values);
    free(reader->missing_values);
    free(reader);
}
