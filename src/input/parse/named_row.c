/* Readings from a line of named values. */
#include "input/parse/parser.h"

#include "base/message.h"
#include "input/table/line_shape.h"
#include "input/value/column_name.h"
#include "input/value/time_name.h"

#include <stdlib.h>

enum { MOST_TEXTS = 20, MOST_LABELS = 32 };

static bool is_listed(struct cell name, const char *list)
{
    for (const char *at = list, *end = NULL; list && (!end || *end); at = end + 1) {
        end = at + strcspn(at, ",");
        if (cells_equal(name, (struct cell){at, (size_t)(end - at)}))
            return true;
    }
    return false;
}

static bool is_text(const struct parser *parser, size_t index)
{
    const struct cell value = field_value(&parser->fields, index);
    return cell_kind(value, parser->setup.options) >= CELL_TIME && !cell_is_quantity(value) &&
           !cell_is_marker(value);
}

/* A time by its place in the line, else by its looks, else by its name. */
static size_t find_time(const struct parser *parser)
{
    const struct fields *fields = &parser->fields;
    const struct input_options *options = parser->setup.options;
    for (size_t rank = 0; rank < 3 && !options->no_time; rank++) {
        for (size_t i = 0; i < fields_count(fields); i++) {
            const struct cell name = field_name(fields, i), value = field_value(fields, i);
            const bool matches[] = {
                field_at(fields, i)->kind == FIELD_TIME, cell_kind(value, options) == CELL_TIME,
                name_means_time(name, true) ||
                    (!i && !parser->precedent.is_from_old_state && name_is_clock(name))};
            if (options->time ? is_listed(name, options->time) : matches[rank])
                return i;
        }
    }
    return NONE;
}

static bool has_fields(struct parser *parser, const char *list, const char *option)
{
    for (size_t i = 0; list && i < fields_count(&parser->fields); i++)
        if (is_listed(field_name(&parser->fields, i), list))
            return true;
    return !list || fail_usage(parser->setup.failure, "%s: %s: the line has no '%.100s'",
                               place_of(parser, &parser->line), option, list);
}

/* The first line tells the time's name, and whether each line is one reading of a named sensor. */
static bool decide(struct parser *parser)
{
    const struct input_options *options = parser->setup.options;
    const struct fields *fields = &parser->fields;
    struct layout *layout = &parser->layout;
    const size_t time = find_time(parser);
    size_t value = NONE, others = 0;
    bool has_tag = options->key;
    for (size_t i = 0; i < fields_count(fields); i++) {
        const struct cell name = field_name(fields, i);
        if (i == time || field_at(fields, i)->kind != FIELD_VALUE || name_means_remark(name))
            has_tag |= field_at(fields, i)->kind == FIELD_LABEL;
        else if (name_means_value(name) && value == NONE)
            value = i;
        else if (is_text(parser, i) || name_means_tag(name))
            has_tag |= name_means_tag(name);
        else
            others++;
    }
    layout->is_long = has_tag && value != NONE && !others;
    layout->value_name = layout->is_long ? copy_text(field_name(fields, value).text,
                                                     field_name(fields, value).length)
                                         : NULL;
    layout->has_time = time != NONE;
    layout->time_name =
        time == NONE ? copy_string("")
                     : copy_text(field_name(fields, time).text, field_name(fields, time).length);
    if (time != NONE && !cell_is_epoch(field_value(fields, time)) &&
        !parser->precedent.is_from_old_state)
        layout->time.unit = name_time_unit(field_name(fields, time));
    layout->chooses_tags = options->columns;
    layout->excludes_tags = options->exclude;
    return has_fields(parser, options->time, "--time") &&
           has_fields(parser, options->key, "--key") &&
           has_fields(parser, options->segment, "--segment");
}

/* True if the line that decided in an earlier run can do so again. It is then in the fields. */
static bool takes_earlier_sample(struct parser *parser)
{
    const struct line earlier = line_of(&parser->precedent.sample);
    size_t time = find_time(parser);
    buffer_set(&parser->time, "", 0);
    if (time != NONE)
        buffer_add(&parser->time, field_name(&parser->fields, time).text,
                   field_name(&parser->fields, time).length);
    if (!earlier.length || !fields_read(&parser->fields, &earlier, parser->dialect.form))
        return false;
    time = find_time(parser);
    return !parser->time.length || (time != NONE && cells_equal(field_name(&parser->fields, time),
                                                                cell_of(parser->time.data)));
}

static bool begin(struct parser *parser)
{
    const struct input_options *options = parser->setup.options;
    if (!takes_earlier_sample(parser)) {
        precedent_take_sample(&parser->precedent, &parser->line);
        fields_read(&parser->fields, &parser->line, parser->dialect.form);
    }
    if (!decide(parser))
        return false;
    struct buffer keys = {0};
    buffer_printf(&keys, "%s=%s", parser->layout.value_name ? parser->layout.value_name : "",
                  options->key ? options->key : "");
    parser_resume_tags(parser, &keys);
    buffer_free(&keys);
    return fields_read(&parser->fields, &parser->line, parser->dialect.form);
}

static bool is_label(const struct parser *parser, size_t index)
{
    const struct cell name = field_name(&parser->fields, index);
    const char *key = parser->setup.options->key;
    if (key || field_at(&parser->fields, index)->kind == FIELD_LABEL)
        return is_listed(name, key) || field_at(&parser->fields, index)->kind == FIELD_LABEL;
    return parser->layout.is_long && !name_means_remark(name) && !name_means_value(name) &&
           (is_text(parser, index) || name_means_tag(name));
}

static bool comes_before(struct cell a, struct cell b)
{
    const int order = memcmp(a.text, b.text, min_size(a.length, b.length));
    return order ? order < 0 : a.length < b.length;
}

/* Takes the time, the segment and the labels, and marks their fields as used. The labels go in the
 * order of their names, as the fields may come in any. */
static void take_labels(struct parser *parser, struct row *row)
{
    const struct input_options *options = parser->setup.options;
    const struct fields *fields = &parser->fields;
    size_t labels[MOST_LABELS], count = 0;
    buffer_set(&parser->time, "", 0);
    for (size_t i = 0; i < fields_count(fields); i++) {
        const struct cell name = field_name(fields, i), value = field_value(fields, i);
        if (parser->layout.has_time &&
            (options->time ? is_listed(name, options->time)
                           : cells_equal(name, cell_of(parser->layout.time_name)))) {
            buffer_printf(&parser->time, "%s%.*s", parser->time.length ? " " : "",
                          (int)value.length, value.text);
        } else if (is_listed(name, options->segment)) {
            parser_take_segment(parser, value, row);
        } else if (count < MOST_LABELS && is_label(parser, i)) {
            size_t at = count++;
            for (; at && comes_before(name, field_name(fields, labels[at - 1])); at--)
                labels[at] = labels[at - 1];
            labels[at] = i;
        } else {
            continue;
        }
        field_at(fields, i)->kind = FIELD_LABEL;
    }
    for (size_t i = 0; i < count; i++)
        tags_label(&parser->tags, field_value(fields, labels[i]));
    row->time = (struct cell){parser->time.data, parser->time.length};
    row->stamp = timestamp_in_unit(row->time.text, row->time.length, parser->layout.time.unit);
}

static void leave_out(struct parser *parser, struct cell name)
{
    char *text = copy_text(name.text, name.length);
    if (parser->texts.count < MOST_TEXTS && names_find(&parser->texts, text) == NONE &&
        !is_listed(name, parser->setup.options->exclude)) {
        names_add(&parser->texts, text);
        message(MESSAGE_WARNING, "%s: left out as text: '%.60s'; -x hides this notice",
                place_of(parser, &parser->line), text);
    }
    free(text);
}

static bool take_values(struct parser *parser, struct row *row)
{
    const struct fields *fields = &parser->fields;
    const struct layout *layout = &parser->layout;
    const bool watches = turns_are_watched(&parser->turns) && !parser->tags.key.length;
    for (size_t i = 0; i < fields_count(fields); i++) {
        const struct cell name = field_name(fields, i), value = field_value(fields, i);
        const bool is_the_value = layout->is_long && cells_equal(name, cell_of(layout->value_name));
        if (field_at(fields, i)->kind != FIELD_VALUE ||
            (layout->is_long && name_means_remark(name)))
            continue;
        const bool is_left_out =
            !is_the_value && is_text(parser, i) && tags_find(&parser->tags, name, true) == NONE;
        if (watches)
            turns_label(&parser->turns, name, value, is_left_out);
        if (is_left_out)
            leave_out(parser, name);
        else if (!value_add(parser, is_the_value ? cell_of("") : name, value, row))
            return false;
    }
    if (watches)
        turns_end_line(&parser->turns, row);
    return true;
}

enum outcome named_row(struct parser *parser, struct row *row)
{
    const struct line *line = &parser->line;
    if (line_is_blank(line) || line_is_comment(line))
        return LINE_SKIPPED;
    if (!fields_read(&parser->fields, line, parser->dialect.form))
        return parser_count_torn_line(parser) &&
                       unreadable_add(&parser->unreadable, UNREADABLE_TEXT, "%s: %s",
                                      place_of(parser, line), parser->fields.fault)
                   ? LINE_SKIPPED
                   : LINE_FAILED;
    parser->torn_run = 0;
    if (!parser->layout.time_name && !begin(parser))
        return LINE_FAILED;
    take_labels(parser, row);
    return !take_values(parser, row) ? LINE_FAILED : row->count ? LINE_IS_ROW : LINE_SKIPPED;
}
