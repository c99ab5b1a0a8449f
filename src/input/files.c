/* From one file to the next, and from line to line. */
#include "input/inside.h"

#include "base/message.h"
#include "input/columns/roles.h"
#include "input/table/find_table.h"
#include "input/table/line_shape.h"

#include <math.h>
#include <stdlib.h>

enum { LONGEST_TOP = 4 << 20 };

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

static const struct cells *peek(void *context, size_t count)
{
    struct reader *reader = context;
    struct dialect *dialect = &reader->dialect;
    if (!dialect_peek(dialect, &reader->lines, reader->setup.options, dialect->sample + count))
        return NULL;
    cells_split(&reader->peeked, &dialect->lines[dialect->sample + count], dialect->separator);
    return &reader->peeked;
}

static void keep_top(struct reader *reader)
{
    const struct dialect *dialect = &reader->dialect;
    const bool keeps =
        dialect->header != NONE && dialect->lines[dialect->header].length < LONGEST_TOP;
    buffer_set(&reader->top, keeps ? dialect->lines[dialect->header].text : "",
               keeps ? dialect->lines[dialect->header].length : 0);
}

/* So that a column stays in the unit in which the state has learned it. */
static void take_known_units(struct reader *reader)
{
    const struct names *expected = reader->setup.expected;
    const char *line = buffer_string(&reader->units), *end = NULL;
    for (size_t i = 0; expected && i < expected->count && (end = strchr(line, '\n'));
         i++, line = end + 1) {
        const size_t node = names_find(&reader->layout.nodes, expected->name[i]);
        char *base = NULL;
        struct unit unit = {UNIT_NAMED, "", is_digit(*line) ? strtod(line, &base) : 0};
        if (node == NONE || !base || !(unit.factor > 0) || base >= end ||
            end - base > (ptrdiff_t)sizeof unit.base)
            continue;
        memcpy(unit.base, base + 1, (size_t)(end - base - 1));
        reader->layout.units[node] = unit;
    }
}

/* A log that was cut in place has no header, and takes the one that it had. */
static bool borrow_header(struct reader *reader, struct heading *heading)
{
    const char *top = buffer_string(&reader->top);
    if (heading->header || !*top || reader->setup.options->header == HEADER_NO)
        return false;
    const struct survey names = survey_line(&reader->header, &(struct line){top, strlen(top), 1},
                                            reader->dialect.separator, reader->setup.options);
    if (names.width > heading->columns + 1 || names.count < heading->columns)
        return false;
    message(MESSAGE_DETAIL, "%s: no header, so the state's is taken", heading->place);
    heading->header = &reader->header;
    heading->columns = max_size(names.width, heading->columns);
    return true;
}

static bool decide_layout(struct reader *reader, struct heading *heading)
{
    const struct reader_setup *setup = &reader->setup;
    if (!borrow_header(reader, heading))
        keep_top(reader);
    reader->layouts++;
    if (!layout_decide(&reader->layout, heading, setup->options, setup->expected, setup->adapts,
                       setup->failure))
        return false;
    if (reader->units.length)
        take_known_units(reader);
    return true;
}

static bool match_layout(struct reader *reader, const struct heading *heading)
{
    if (!layout_match(&reader->layout, heading, reader->setup.failure))
        return false;
    if (heading->header)
        keep_top(reader);
    return true;
}

/* Sets or matches the layout from the top of the file in hand. */
static bool take_heading(struct reader *reader)
{
    const struct reader_setup *setup = &reader->setup;
    const struct dialect *dialect = &reader->dialect;
    const bool headed = dialect->header != NONE, is_first = !reader->layout.time_name;
    const struct line *top = &dialect->lines[headed ? dialect->header : dialect->sample];
    if (!is_first && reader->is_named != (dialect->form != FORM_TABLE))
        return fail_data(
            setup->failure,
            "%s: a table and named values do not make one stream; run this input on its own",
            reader->origin.name);
    reader->is_named = dialect->form != FORM_TABLE;
    reader->layouts += reader->is_named && is_first;
    if (reader->is_named)
        return true;
    struct heading heading = {place_of(reader, top),
                              dialect->columns,
                              headed ? &reader->header : NULL,
                              dialect->header_shift,
                              &reader->cells,
                              peek,
                              reader};
    reader->numeric_header =
        headed && survey_line(&reader->header, top, dialect->header_separator, setup->options)
                      .kinds[CELL_NUMBER];
    cells_split(&reader->cells, &dialect->lines[dialect->sample], dialect->separator);
    if (is_first)
        return decide_layout(reader, &heading);
    if (!setup->adapts || !headed || setup->options->sort || setup->options->interval.amount > 0 ||
        reader->layout.is_long)
        return match_layout(reader, &heading);
    layout_free(&reader->layout);
    sentinels_free(&reader->sentinels);
    reader->sentinels = (struct sentinels){0};
    reader->units.length = 0;
    return decide_layout(reader, &heading) &&
           (!reader->layout.is_long ||
            fail_data(setup->failure, "%s: a long table follows a wide one; run it on its own",
                      heading.place));
}

void files_close(struct reader *reader)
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
        files_close(reader);
        if (setup->failure->status || reader->origin.cut ||
            reader->files_opened == setup->file_count)
            return false;
        struct stream *stream = (setup->open ? setup->open : stream_open)(
            setup->files[reader->files_opened++], &reader->origin);
        if (!stream)
            return false;
        lines_open(&reader->lines, stream, options->encoding);
        reader->lines.holds_tail = setup->holds_tail && reader->files_opened == setup->file_count &&
                                   !reader->lines.stream->is_sealed;
    } while (!dialect_detect(&reader->dialect, &reader->lines, options, setup->failure));
    reader->replayed = reader->dialect.first_row;
    reader->decimal = (struct decimal){(char)(options->decimal ? options->decimal : '.'),
                                       options->decimal, false};
    if ((reader->has_failed = !take_heading(reader)))
        return false;
    if (!reader->is_named)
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
        files_close(reader);
    }
    return false;
}

bool files_next(void *stage, struct row *row)
{
    struct reader *reader = stage;
    enum outcome outcome = LINE_SKIPPED;
    while (outcome == LINE_SKIPPED && !reader->has_failed && next_line(reader)) {
        *row = (struct row){.time = {"", 0},
                            .stamp = timestamp_at(NAN, 0),
                            .file = reader->origin.name,
                            .line = reader->line.number};
        reader->values.length = reader->line_tags.length = reader->tags.key.length = 0;
        outcome = reader->is_named ? named_row(reader, row) : table_row(reader, row);
    }
    row->segment = (struct cell){buffer_string(&reader->segment), reader->segment.length};
    row->layout = reader->layouts;
    reader->has_failed |= outcome == LINE_FAILED;
    return outcome == LINE_IS_ROW;
}
