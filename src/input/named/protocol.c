#include "input/named/protocol.h"

#include "input/named/scan.h"
#include "input/value/timestamp.h"

static void unescape(char *text, size_t *length)
{
    size_t kept = 0;
    for (size_t i = 0; i < *length; i++)
        text[kept++] =
            text[i += text[i] == '\\' && i + 1 < *length && strchr(" ,=\"\\", text[i + 1])];
    *length = kept;
}

/* Only the value of a field has quotes. Elsewhere one is a character like any other, but a pair of
 * them around a word is still taken off. */
static struct cell take_word(struct scan *scan, const char *stops)
{
    struct cell word = take_bare(scan, stops);
    if (word.length > 2 && *word.text == '"' && word.text[word.length - 1] == '"')
        word = (struct cell){word.text + 1, word.length - 2};
    return word;
}

static bool take_assignments(struct fields *fields, struct scan *scan, enum field_kind kind,
                             bool *has_types)
{
    do {
        const struct cell name = take_word(scan, "=, ");
        if (!name.length || !take_mark(scan, "="))
            return false;
        const bool is_bare = kind == FIELD_VALUE && !is_at(scan, "\"");
        struct cell value = kind == FIELD_VALUE ? take_until(scan, ", ") : take_word(scan, ", ");
        if (is_bare && value.length > 1 && strchr("iu", value.text[value.length - 1]) &&
            is_digit(value.text[value.length - 2])) {
            value.length--;
            *has_types = true;
        } else if (is_bare && cell_is_one_of(value, "t|f", true)) {
            value = cell_of((*value.text | ' ') == 't' ? "true" : "false");
        }
        fields_add(fields, name, value, kind);
    } while (take_mark(scan, ",") && fields_count(fields) <= MAX_COLUMNS);
    return true;
}

bool fields_read_protocol(struct fields *fields, const struct line *line, bool *is_sure)
{
    struct scan scan = {line->text, line->text + line->length};
    bool has_types = false;
    take_marks(&scan, " \t");
    const bool is_indented = scan.at > line->text;
    const struct cell measurement = take_word(&scan, ", ");
    fields_add(fields, cell_of(""), measurement, FIELD_LABEL);
    const bool has_tags = take_mark(&scan, ",");
    if (!measurement.length ||
        (has_tags && !take_assignments(fields, &scan, FIELD_LABEL, &has_types)) ||
        !take_mark(&scan, " ") || !take_assignments(fields, &scan, FIELD_VALUE, &has_types))
        return false;
    const struct cell time = take_mark(&scan, " ") ? take_bare(&scan, " ") : cell_of("");
    if (time.length)
        fields_add(fields, cell_of("time"), time, FIELD_TIME);
    for (struct field *field = field_at(fields, 0); field < field_at(fields, fields_count(fields));
         field++) {
        unescape(fields->text.data + field->name, &field->name_length);
        unescape(fields->text.data + field->value, &field->value_length);
    }
    take_marks(&scan, " ");
    const bool may_be_time =
        is_number(measurement) || timestamp_read(measurement.text, measurement.length).parts;
    const char *colon = memchr(measurement.text, ':', measurement.length);
    const bool may_be_pair =
        memchr(measurement.text, '=', measurement.length) ||
        (colon && !has_tags && (!is_letter(colon[1]) || fields_count(fields) == 2));
    *is_sure = time.length || has_types || !(may_be_time || may_be_pair || is_indented);
    return scan.at == scan.end && (!time.length || is_number(time));
}
