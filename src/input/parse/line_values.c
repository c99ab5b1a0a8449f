/* What the rows of a table and of named values share: reading a cell, and counting torn lines. */
#include "input/parse/parser.h"

#include "base/message.h"
#include "input/value/cell_kind.h"

#include <math.h>
#include <stdio.h>

enum { MAX_TORN_RUN = 100 };

static const char *read_quantity(const struct parser *parser, struct cell cell,
                                 struct column_type *type, double *value)
{
    struct unit unit;
    double number = 0;
    if (!quantity_read(cell, parser->decimal.mark, &number, &unit))
        return cell_is_marker(cell)     ? NULL
               : cell_is_quantity(cell) ? "has another decimal mark than the file (see --decimal)"
                                        : "is not a number";
    if (is_given_as_missing(parser, number))
        return NULL;
    if (!quantity_convert(&number, &unit, &type->unit))
        return unit.kind == UNIT_SWITCH ? "is not a number"
                                        : "is in another unit than its column's first reading";
    if (fabs(number) > LARGEST_VALUE)
        return "is beyond 1e100";
    *value = number;
    return NULL;
}

const char *value_read(struct parser *parser, struct cell cell, struct column_type *type,
                       double *value)
{
    *value = NAN;
    if (cell_is_missing(cell, parser->setup.options))
        return NULL;
    const char *fault = read_quantity(parser, cell, type, value);
    if (!fault)
        column_type_take(type, cell, *value);
    if (!fault || type->verdict != VERDICT_LABELS)
        return fault;
    *value = LABEL;
    parser->has_labels = true;
    return NULL;
}

bool value_settle_stray(struct parser *parser, size_t series, const struct column_type *type)
{
    return (type->verdict == VERDICT_ON_TRIAL && type->calm < CALM_CELLS) ||
           unreadable_settle(&parser->unreadable, series, true);
}

bool value_refuse(struct parser *parser, const struct odd_cell *odd, double *value)
{
    const struct cell cell = odd->cell;
    const bool is_tried = odd->type->verdict == VERDICT_ON_TRIAL &&
                          cell_kind(cell, parser->setup.options) != CELL_STATUS;
    char text[768];
    snprintf(text, sizeof text, "%s: %s%s'%.*s' %s", place_of(parser, &parser->line), odd->column,
             *odd->column ? ": " : "", cell_shown(cell), cell.text, odd->fault);
    if (!is_tried)
        return unreadable_add(&parser->unreadable, UNREADABLE_CELL, "%s", text);
    column_type_take_odd(odd->type);
    if (odd->type->verdict != VERDICT_LABELS) {
        unreadable_defer(&parser->unreadable, odd->series, text);
        return true;
    }
    *value = LABEL;
    parser->has_labels = true;
    message(MESSAGE_WARNING,
            "%s: %s%s'%.*s' shows that these are labels, not readings; they are left out as text "
            "from here on, and -x hides this notice",
            place_of(parser, &parser->line), odd->column, *odd->column ? ": " : "",
            cell_shown(cell), cell.text);
    return unreadable_settle(&parser->unreadable, odd->series, false);
}

bool value_add(struct parser *parser, struct cell field, struct cell cell, struct row *row)
{
    const size_t tag = tags_find(&parser->tags, field, false);
    double value = NAN;
    if (tag == NONE)
        return fail_data(parser->setup.failure,
                         "%s: past the limit of %d sensors, or of %d bytes in a name; is --key the "
                         "right column?",
                         place_of(parser, &parser->line), MAX_COLUMNS, LONGEST_TAG);
    struct odd_cell odd = {cell, .series = tag, .type = &parser->tags.types[tag]};
    if ((odd.fault = value_read(parser, cell, odd.type, &value)))
        snprintf(odd.column, sizeof odd.column, "%.*s", cell_shown(field), field.text);
    if (odd.fault ? !value_refuse(parser, &odd, &value)
                  : !value_settle_stray(parser, tag, odd.type))
        return false;
    buffer_add(&parser->values, (const char *)&value, sizeof value);
    buffer_add(&parser->line_tags, (const char *)&tag, sizeof tag);
    row->values = (const double *)(void *)parser->values.data;
    row->tags = (const size_t *)(void *)parser->line_tags.data;
    row->count++;
    return true;
}

void parser_resume_tags(struct parser *parser, const struct buffer *keys)
{
    if (buffer_update(&parser->keys, keys->data, keys->length))
        tags_free(&parser->known);
    tags_free(&parser->tags);
    parser->tags = parser->known;
    parser->known = (struct tags){0};
    parser->kept_tags = parser->tags.names.count;
}

void parser_take_segment(struct parser *parser, struct cell cell, struct row *row)
{
    row->starts = buffer_update(&parser->segment, cell.text, cell.length) && parser->has_segment;
    parser->has_segment = true;
}

bool parser_count_torn_line(struct parser *parser)
{
    if (++parser->torn_run < MAX_TORN_RUN)
        return true;
    const char *place = place_of(parser, &parser->line);
    if (parser->is_named)
        return fail_data(parser->setup.failure, "%s: %d lines in a row cannot be read: %s", place,
                         MAX_TORN_RUN, parser->fields.fault);
    return fail_data(
        parser->setup.failure,
        "%s: %d lines in a row do not have the table's %zu cells; split the file where "
        "its columns change, or give -d",
        place, MAX_TORN_RUN, parser->layout.columns.count);
}
