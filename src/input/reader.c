#include "input/reader.h"

#include "base/message.h"
#include "input/sample/table_row.h"
#include "input/table/line_shape.h"
#include "input/value/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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
        if (!number_read_either(text, strlen(text), &reader->missing_values[i]))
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

bool reader_next(struct reader *reader, struct row *row)
{
    enum outcome outcome = LINE_SKIPPED;
    while (outcome == LINE_SKIPPED && next_line(reader)) {
        *row = (struct row){.values = reader->values, .time = {"", 0}};
        outcome = sample_from_line(reader, row);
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
