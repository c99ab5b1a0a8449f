#include "input/inside.h"

#include "input/value/cell_kind.h"

#include <math.h>

enum { MAX_TORN_RUN = 100 };

const char *value_read(const struct reader *reader, struct cell cell, struct unit *column,
                       double *value)
{
    const struct input_options *options = reader->setup.options;
    const char mark = reader->decimal.mark;
    struct unit unit;
    double number = 0;
    *value = NAN;
    if (cell_is_missing(cell, options))
        return NULL;
    if (!quantity_read(cell, mark, &number, &unit))
        return cell_is_marker(cell)     ? NULL
               : cell_is_quantity(cell) ? "has another decimal mark than the file (see --decimal)"
                                        : "is not a number";
    if (is_given_as_missing(reader, number))
        return NULL;
    if (!quantity_convert(&number, &unit, column))
        return unit.kind == UNIT_SWITCH ? "is not a number"
                                        : "is in another unit than its column's first reading";
    if (fabs(number) > LARGEST_VALUE)
        return "is beyond 1e100";
    *value = number;
    return NULL;
}

bool value_add(struct reader *reader, struct cell field, struct cell cell, struct row *row)
{
    const size_t tag = tags_find(&reader->tags, field, false);
    double value = NAN;
    if (tag == NONE)
        return fail_data(reader->setup.failure,
                         "%s: past the limit of %d sensors, or of %d bytes in a name; is --key the "
                         "right column?",
                         place_of(reader, &reader->line), MAX_COLUMNS, LONGEST_TAG);
    const char *fault = value_read(reader, cell, &reader->tags.units[tag], &value);
    buffer_add(&reader->values, (const char *)&value, sizeof value);
    buffer_add(&reader->line_tags, (const char *)&tag, sizeof tag);
    row->values = (const double *)(void *)reader->values.data;
    row->tags = (const size_t *)(void *)reader->line_tags.data;
    row->count++;
    return !fault || doubts_add(&reader->doubts, DOUBT_CELL, "%s: %.*s%s'%.*s' %s",
                                place_of(reader, &reader->line), cell_shown(field), field.text,
                                field.length ? ": " : "", cell_shown(cell), cell.text, fault);
}

void segment_take(struct reader *reader, struct cell cell, struct row *row)
{
    row->starts = buffer_update(&reader->segment, cell.text, cell.length) && reader->has_segment;
    reader->has_segment = true;
}

bool torn_count(struct reader *reader)
{
    if (++reader->torn_run < MAX_TORN_RUN)
        return true;
    const char *place = place_of(reader, &reader->line);
    if (reader->is_named)
        return fail_data(reader->setup.failure, "%s: %d lines in a row cannot be read: %s", place,
                         MAX_TORN_RUN, reader->fields.fault);
    return fail_data(
        reader->setup.failure,
        "%s: %d lines in a row do not have the table's %zu cells; split the file where "
        "its columns change, or give -d",
        place, MAX_TORN_RUN, reader->layout.columns.count);
}
