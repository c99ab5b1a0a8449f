/* From one file to the next, and from line to line. */
#include "input/parse/parser.h"

#include "base/message.h"
#include "input/columns/roles.h"
#include "input/table/find_table.h"
#include "input/table/line_shape.h"

#include <math.h>
#include <stdlib.h>

static void describe(const struct parser *parser)
{
    const struct dialect *dialect = &parser->dialect;
    const struct layout *layout = &parser->layout;
    const char delimiter = dialect->separator.delimiter, quoted[] = {'\'', delimiter, '\'', '\0'};
    const char *name = parser->origin.name;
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
    struct parser *parser = context;
    struct dialect *dialect = &parser->dialect;
    if (!dialect_peek(dialect, &parser->lines, parser->setup.options, dialect->sample + count))
        return NULL;
    cells_split(&parser->peeked, &dialect->lines[dialect->sample + count], dialect->separator);
    return &parser->peeked;
}

void files_list_types(const struct parser *parser, struct tags *series)
{
    const struct layout *layout = &parser->layout;
    for (size_t node = 0; layout->types && node < layout->nodes.count; node++)
        tags_add(series, layout->nodes.name[node], &layout->types[node]);
}

/* So that a sensor stays in the unit in which it has been learned. */
static void take_known_types(struct parser *parser)
{
    struct layout *layout = &parser->layout;
    if (layout->is_long) {
        struct buffer keys = {0};
        buffer_printf(&keys, "%s:", layout->value_name ? layout->value_name : "");
        for (size_t column = 0; column < layout->columns.count; column++)
            if (layout->roles[column] == ROLE_KEY)
                buffer_printf(&keys, "%s,", layout->columns.name[column]);
        parser_resume_tags(parser, &keys);
        buffer_free(&keys);
        return;
    }
    for (size_t node = 0; node < layout->nodes.count && !parser->keys.length; node++) {
        const size_t known = names_find(&parser->known.names, layout->nodes.name[node]);
        struct column_type *type = &layout->types[node];
        if (known != NONE && type->verdict == VERDICT_READINGS)
            type->unit = parser->known.types[known].unit;
        else if (known != NONE)
            *type = parser->known.types[known];
    }
    parser->keys.length = 0;
    tags_free(&parser->known);
}

/* A log that was cut in place has no header, and takes the one that it had. */
static bool borrow_header(struct parser *parser, struct heading *heading)
{
    const struct line top = line_of(&parser->precedent.top);
    if (heading->header || !top.length || parser->setup.options->header == HEADER_NO)
        return false;
    const struct survey names =
        survey_line(&parser->header, &top, parser->dialect.separator, parser->setup.options);
    if (names.width > heading->columns + 1 || names.count < heading->columns)
        return false;
    message(MESSAGE_DETAIL, "%s: no header, so the state's is taken", heading->place);
    heading->header = &parser->header;
    heading->columns = max_size(names.width, heading->columns);
    return true;
}

/* Returns the row that shows what each column holds: the one that did so before, if it fits. */
static struct line choose_sample(struct parser *parser, struct heading *heading)
{
    const struct dialect *dialect = &parser->dialect;
    struct precedent *precedent = &parser->precedent;
    const struct line earlier = line_of(&precedent->sample),
                      *own = &dialect->lines[dialect->sample];
    cells_split(&parser->cells, own, dialect->separator);
    const size_t count = parser->cells.count;
    cells_split(&parser->cells, &earlier, dialect->separator);
    if (earlier.length && parser->cells.count == count) {
        heading->was_long = precedent->is_long;
        return earlier;
    }
    precedent_take_sample(precedent, own);
    return *own;
}

static void follow_precedent(struct parser *parser, struct heading *heading, bool decides)
{
    const struct dialect *dialect = &parser->dialect;
    struct precedent *precedent = &parser->precedent;
    const struct line names = line_of(&dialect->names);
    if (heading->header)
        precedent_take_top(precedent, &names);
    else if (decides && !borrow_header(parser, heading))
        precedent_take_top(precedent, &(struct line){"", 0, 0});
    if (precedent->delimiter != dialect->separator.delimiter)
        precedent->decimal = '\0';
    precedent->delimiter = dialect->separator.delimiter;
    if (precedent->decimal && !parser->decimal.settled)
        parser->decimal = (struct decimal){precedent->decimal, .is_known = true};
    const struct line sample = choose_sample(parser, heading);
    cells_split(&parser->cells, &sample, dialect->separator);
}

static bool decide_layout(struct parser *parser, const struct heading *heading)
{
    const struct reader_setup *setup = &parser->setup;
    parser->layouts++;
    if (!layout_decide(&parser->layout, heading, setup->options, setup->expected, setup->adapts,
                       setup->failure))
        return false;
    parser->precedent.is_long = parser->layout.is_long;
    if (parser->precedent.is_from_old_state)
        parser->layout.time.unit = 0;
    take_known_types(parser);
    return true;
}

/* Sets or matches the layout from the top of the file in hand. */
static bool take_heading(struct parser *parser)
{
    const struct reader_setup *setup = &parser->setup;
    const struct dialect *dialect = &parser->dialect;
    const bool headed = dialect->header != NONE, is_first = !parser->layout.time_name;
    const struct line *top = &dialect->lines[headed ? dialect->header : dialect->sample];
    if (!is_first && parser->is_named != (dialect->form != FORM_TABLE))
        return fail_data(
            setup->failure,
            "%s: a table and named values do not make one stream; run this input on its own",
            parser->origin.name);
    parser->is_named = dialect->form != FORM_TABLE;
    if (parser->is_named != (parser->precedent.form != FORM_TABLE))
        parser->precedent.sample.length = 0;
    parser->precedent.form = dialect->form;
    parser->layouts += parser->is_named && is_first;
    if (parser->is_named)
        return true;
    struct heading heading = {
        place_of(parser, top), dialect->columns, headed ? &parser->header : NULL,
        dialect->header_shift, &parser->cells,   peek,
        .context = parser};
    const struct line names = line_of(&dialect->names);
    parser->numeric_header =
        headed && survey_line(&parser->header, &names, dialect->header_separator, setup->options)
                      .kinds[CELL_NUMBER];
    follow_precedent(parser, &heading, is_first);
    if (is_first)
        return decide_layout(parser, &heading);
    if (!setup->adapts || !headed || setup->options->sort || setup->options->interval.amount > 0 ||
        parser->layout.is_long)
        return layout_match(&parser->layout, &heading, setup->failure);
    if (!unreadable_settle(&parser->unreadable, NONE, true))
        return false;
    files_list_types(parser, &parser->known);
    layout_free(&parser->layout);
    return decide_layout(parser, &heading) &&
           (!parser->layout.is_long ||
            fail_data(setup->failure, "%s: a long table follows a wide one; run it on its own",
                      heading.place));
}

void files_close(struct parser *parser)
{
    if (!parser->lines.stream)
        return;
    if (parser->decimal.guessed && !parser->decimal.is_known &&
        parser->dialect.separator.delimiter == ';')
        message(MESSAGE_WARNING,
                "%s: no number showed whether '%c' marks decimals or thousands; it "
                "was read as decimals, which --decimal overrides",
                parser->origin.name, parser->decimal.mark);
    parser->decimal.guessed = false;
    parser->earlier_bytes += (double)parser->origin.done;
    parser->origin.done = 0;
    lines_close(&parser->lines);
    dialect_free(&parser->dialect);
}

/* Goes on to the next file that has a row. */
static bool open_file(struct parser *parser)
{
    const struct reader_setup *setup = &parser->setup;
    const struct input_options *options = setup->options;
    do {
        files_close(parser);
        if (setup->failure->status || parser->origin.cut ||
            parser->files_opened == setup->file_count)
            return false;
        struct stream *stream = (setup->open ? setup->open : stream_open)(
            setup->files[parser->files_opened++], &parser->origin);
        if (!stream)
            return false;
        lines_open(&parser->lines, stream, options->encoding);
        parser->lines.holds_tail = setup->is_growing && parser->files_opened == setup->file_count &&
                                   !parser->lines.stream->is_sealed;
    } while (!dialect_detect(&parser->dialect, &parser->lines, options, &parser->precedent,
                             setup->failure));
    parser->replayed = parser->dialect.first_row;
    parser->decimal = (struct decimal){(char)(options->decimal ? options->decimal : '.'),
                                       .settled = options->decimal};
    if ((parser->has_failed = !take_heading(parser)))
        return false;
    if (!parser->is_named)
        describe(parser);
    return true;
}

static bool next_line(struct parser *parser)
{
    while (parser->lines.stream || open_file(parser)) {
        if (parser->replayed < parser->dialect.line_count) {
            parser->line = parser->dialect.lines[parser->replayed++];
            return true;
        }
        if (lines_next(&parser->lines, &parser->line))
            return true;
        files_close(parser);
    }
    return false;
}

bool files_next(void *stage, struct row *row)
{
    struct parser *parser = stage;
    enum outcome outcome = LINE_SKIPPED;
    while (outcome == LINE_SKIPPED && !parser->has_failed && next_line(parser)) {
        *row = (struct row){.time = {"", 0},
                            .stamp = timestamp_at(NAN, 0),
                            .file = parser->origin.name,
                            .line = parser->line.number};
        parser->values.length = parser->line_tags.length = parser->tags.key.length = 0;
        outcome = parser->is_named ? named_row(parser, row) : table_row(parser, row);
    }
    if (outcome == LINE_SKIPPED && !parser->has_failed && !parser->origin.cut)
        unreadable_settle(&parser->unreadable, NONE, true);
    row->segment = (struct cell){buffer_string(&parser->segment), parser->segment.length};
    row->layout = parser->layouts;
    parser->has_failed |= outcome == LINE_FAILED;
    return outcome == LINE_IS_ROW;
}
