#include "input/named/forms.h"

#include "input/value/number.h"
#include "input/value/quantity.h"
#include "input/value/timestamp.h"

#include <stdio.h>

struct scan {
    const char *at, *end;
};

static bool is_at(const struct scan *scan, const char *marks)
{
    return scan->at < scan->end && *scan->at && strchr(marks, *scan->at);
}

static bool take_mark(struct scan *scan, const char *marks)
{
    const bool found = is_at(scan, marks);
    scan->at += found;
    return found;
}

/* Up to one of `stops` that is neither quoted nor after a backslash. Quotes are taken off. */
static struct cell take_until(struct scan *scan, const char *stops)
{
    const bool is_quoted = take_mark(scan, "\"");
    const char *start = scan->at;
    while (scan->at < scan->end && !is_at(scan, is_quoted ? "\"" : stops))
        scan->at += *scan->at == '\\' && scan->at + 1 < scan->end ? 2 : 1;
    const struct cell cell = {start, (size_t)(scan->at - start)};
    if (is_quoted)
        take_mark(scan, "\"");
    return cell;
}

static bool is_number(struct cell cell)
{
    double value = 0;
    return number_read_either(cell.text, cell.length, &value);
}

static void unescape(char *text, size_t *length)
{
    size_t kept = 0;
    for (size_t i = 0; i < *length; i++)
        text[kept++] =
            text[i += text[i] == '\\' && i + 1 < *length && strchr(" ,=\"\\", text[i + 1])];
    *length = kept;
}

static bool take_assignments(struct fields *fields, struct scan *scan, enum field_kind kind)
{
    do {
        const struct cell name = take_until(scan, "=, ");
        if (!name.length || !take_mark(scan, "="))
            return false;
        struct cell value = take_until(scan, ", ");
        if (kind == FIELD_VALUE && value.length > 1 && strchr("iu", value.text[value.length - 1]) &&
            is_digit(value.text[value.length - 2]))
            value.length--;
        else if (kind == FIELD_VALUE && cell_is_one_of(value, "t|f", true))
            value = cell_of((*value.text | ' ') == 't' ? "true" : "false");
        fields_add(fields, name, value, kind);
    } while (take_mark(scan, ",") && fields_count(fields) <= MAX_COLUMNS);
    return true;
}

/* MEASUREMENT[,TAG=TEXT]... FIELD=VALUE[,FIELD=VALUE]... [TIME] */
static bool read_protocol(struct fields *fields, struct scan scan)
{
    const struct cell measurement = take_until(&scan, ", =:");
    fields_add(fields, cell_of(""), measurement, FIELD_LABEL);
    if (!measurement.length || is_digit(*measurement.text) ||
        (take_mark(&scan, ",") && !take_assignments(fields, &scan, FIELD_LABEL)) ||
        !take_mark(&scan, " ") || !take_assignments(fields, &scan, FIELD_VALUE))
        return false;
    const struct cell time = take_mark(&scan, " ") ? take_until(&scan, " ") : cell_of("");
    if (time.length)
        fields_add(fields, cell_of("time"), time, FIELD_TIME);
    for (struct field *field = field_at(fields, 0); field < field_at(fields, fields_count(fields));
         field++) {
        unescape(fields->text.data + field->name, &field->name_length);
        unescape(fields->text.data + field->value, &field->value_length);
    }
    while (take_mark(&scan, " "))
        continue;
    return scan.at == scan.end && (!time.length || is_number(time));
}

static const char GAPS[] = " \t,;|&>";

static bool starts_name(char c)
{
    return is_letter(c) || c == '_' || c == '@' || c & 0x80;
}

/* True if a name and its mark come next. It then sets the name, and moves to the value. */
static bool take_name(struct scan *scan, struct cell *name)
{
    struct scan ahead = *scan;
    if (ahead.at == ahead.end || !starts_name(*ahead.at))
        return false;
    *name = take_until(&ahead, " \t,;|&=:");
    while (take_mark(&ahead, " "))
        continue;
    if (!take_mark(&ahead, "=:"))
        return false;
    *scan = ahead;
    return true;
}

/* The text before the first name: a time, or words. */
static bool read_lead(struct fields *fields, struct scan *scan)
{
    struct cell lead = {scan->at, 0}, name;
    bool has_number = false;
    size_t words = 0;
    for (struct scan ahead = *scan; scan->at < scan->end && !take_name(&ahead, &name);
         ahead = *scan) {
        const struct cell word = take_until(scan, GAPS);
        const struct cell longer = {lead.text, (size_t)(scan->at - lead.text)};
        const bool is_time =
            (word.length && !strchr("-:", *word.text) &&
             timestamp_read(longer.text, longer.length).parts) ||
            (!words && word.length >= 3 && is_number(word) && !is_at(scan, ",;|\t"));
        lead = is_time ? longer : lead;
        has_number = !is_time && (has_number || is_number(word));
        words++;
        while (take_mark(scan, GAPS))
            continue;
    }
    if (lead.length)
        fields_add(fields, cell_of("time"), lead, FIELD_TIME);
    return !has_number;
}

/* A value, with its unit or its time of day if one follows after a space. */
static struct cell take_value(struct scan *scan)
{
    struct cell name;
    struct scan ahead = *scan;
    while (take_mark(&ahead, " \t"))
        continue;
    const bool is_apart = ahead.at > scan->at;
    *scan = ahead;
    if (is_apart && take_name(&ahead, &name))
        return cell_of("");
    const struct cell value = take_until(scan, GAPS);
    ahead = *scan;
    if (!take_mark(&ahead, " ") || take_name(&(struct scan){ahead.at, ahead.end}, &name))
        return value;
    take_until(&ahead, GAPS);
    const struct cell longer = {value.text, (size_t)(ahead.at - value.text)};
    if (is_number(longer) ||
        !(cell_is_quantity(longer) || timestamp_read(longer.text, longer.length).parts))
        return value;
    *scan = ahead;
    return longer;
}

static bool read_pairs(struct fields *fields, struct scan scan)
{
    while (take_mark(&scan, GAPS))
        continue;
    if (!read_lead(fields, &scan))
        return false;
    const size_t before = fields_count(fields);
    while (scan.at < scan.end && fields_count(fields) <= MAX_COLUMNS) {
        struct cell name;
        if (take_name(&scan, &name))
            fields_add(fields, name, take_value(&scan), FIELD_VALUE);
        else if (is_number(take_until(&scan, GAPS)))
            return false;
        while (take_mark(&scan, GAPS))
            continue;
    }
    return fields_count(fields) > before;
}

bool fields_read(struct fields *fields, const struct line *line, enum line_form form)
{
    const struct scan scan = {line->text, line->text + line->length};
    fields->list.length = 0;
    buffer_set(&fields->text, "", 0);
    snprintf(fields->fault, sizeof fields->fault, "it is not a line of %s",
             form == FORM_PROTOCOL ? "the line protocol" : "named values");
    if (!(form == FORM_JSON       ? fields_read_json(fields, line)
          : form == FORM_PROTOCOL ? read_protocol(fields, scan)
                                  : read_pairs(fields, scan)))
        return false;
    if (fields_count(fields) > MAX_COLUMNS)
        snprintf(fields->fault, sizeof fields->fault, "it has more than the limit of %d values",
                 MAX_COLUMNS);
    return fields_count(fields) <= MAX_COLUMNS;
}

enum line_form fields_form_of(struct fields *fields, const struct line *line)
{
    struct scan scan = {line->text, line->text + line->length};
    while (take_mark(&scan, " \t"))
        continue;
    if (take_mark(&scan, "{") && memchr(scan.at, ':', (size_t)(scan.end - scan.at)) &&
        memchr(scan.at, '"', (size_t)(scan.end - scan.at)))
        return FORM_JSON;
    if (!memchr(line->text, '=', line->length) && !memchr(line->text, ':', line->length))
        return FORM_TABLE;
    const enum line_form form = fields_read(fields, line, FORM_PROTOCOL) ? FORM_PROTOCOL
                                : fields_read(fields, line, FORM_PAIRS)  ? FORM_PAIRS
                                                                         : FORM_TABLE;
    for (size_t i = 0; form != FORM_TABLE && i < fields_count(fields); i++)
        if (field_at(fields, i)->kind == FIELD_VALUE && cell_is_quantity(field_value(fields, i)))
            return form;
    return FORM_TABLE;
}
