#include "input/named/json.h"

#ifdef HAVE_JANSSON
#include <jansson.h>
#include <stdio.h>

enum { MAX_NESTING = 16 };
enum { MOST_TEXT = 4 * MAX_LINE }; /* of the fields, whose names repeat those of their parents */

const bool READS_JSON = true;

/* Copies the line, with null for the NaN and Infinity that Python and others write. False if it
 * nests too deeply. */
static bool copy_as_standard(const struct line *line, struct buffer *out)
{
    bool in_string = false;
    size_t depth = 0;
    for (size_t at = 0; at < line->length && depth <= MAX_NESTING;) {
        const char c = line->text[at];
        size_t length = in_string && c == '\\' && at + 1 < line->length ? 2 : 1;
        while (!in_string && (is_letter(c) || c == '-') && at + length < line->length &&
               is_letter(line->text[at + length]))
            length++;
        const struct cell word = {line->text + at, length};
        const bool is_none =
            length > 2 && cell_is_one_of(word, "nan|-nan|inf|-inf|infinity|-infinity", true);
        buffer_add(out, is_none ? "null" : word.text, is_none ? 4 : length);
        in_string ^= c == '"';
        depth += in_string                         ? 0
                 : c == '{' || c == '['            ? 1
                 : (c == '}' || c == ']') && depth ? SIZE_MAX
                                                   : 0;
        at += length;
    }
    return depth <= MAX_NESTING;
}

static void add_scalar(struct fields *fields, const struct buffer *path, const json_t *value)
{
    char number[32] = "";
    struct cell text = cell_of(json_is_true(value) ? "true" : json_is_false(value) ? "false" : "");
    if (json_is_string(value)) {
        text = (struct cell){json_string_value(value), json_string_length(value)};
    } else if (json_is_integer(value)) {
        text =
            (struct cell){number, (size_t)snprintf(number, sizeof number, "%" JSON_INTEGER_FORMAT,
                                                   json_integer_value(value))};
    } else if (json_is_real(value)) {
        /* The shortest that is exact, as it may be a time and reach the output. */
        for (int digits = 15;
             digits <= 17 && (!*number || strtod(number, NULL) != json_real_value(value)); digits++)
            text = (struct cell){number, (size_t)snprintf(number, sizeof number, "%.*g", digits,
                                                          json_real_value(value))};
    }
    fields_add(fields, (struct cell){path->data, path->length}, text, FIELD_VALUE);
}

/* An object or an array whose members are being visited. */
struct parent {
    json_t *value;
    void *member;
    size_t index, path_length;
};

/* Sets the path of its next member, and returns that; or NULL. */
static json_t *next_member(struct parent *parent, struct buffer *path)
{
    const char *point = (path->length = parent->path_length) ? "." : "";
    if (json_is_array(parent->value)) {
        buffer_printf(path, "%s%zu", point, parent->index);
        return json_array_get(parent->value, parent->index++);
    }
    parent->member = parent->index++ ? json_object_iter_next(parent->value, parent->member)
                                     : json_object_iter(parent->value);
    if (parent->member)
        buffer_printf(path, "%s%s", point, json_object_iter_key(parent->member));
    return json_object_iter_value(parent->member);
}

static bool flatten(struct fields *fields, json_t *root, struct buffer *path)
{
    struct parent parents[MAX_NESTING + 1] = {{.value = root}};
    for (size_t depth = 1;
         depth && fields_count(fields) <= MAX_COLUMNS && fields->text.length <= MOST_TEXT;) {
        json_t *value = next_member(&parents[depth - 1], path);
        if (!value)
            depth--;
        else if (json_is_object(value) || json_is_array(value))
            parents[depth++] = (struct parent){value, .path_length = path->length};
        else
            add_scalar(fields, path, value);
    }
    snprintf(fields->fault, sizeof fields->fault, "its names are too long");
    return fields->text.length <= MOST_TEXT;
}

bool fields_read_json(struct fields *fields, const struct line *line)
{
    struct buffer text = {0};
    json_error_t error;
    const bool is_shallow = copy_as_standard(line, &text);
    /* As between the elements of an array. */
    while (text.length && strchr(", \t", text.data[text.length - 1]))
        text.length--;
    json_t *root =
        is_shallow ? json_loadb(buffer_string(&text), text.length, JSON_REJECT_DUPLICATES, &error)
                   : NULL;
    if (!is_shallow)
        snprintf(fields->fault, sizeof fields->fault, "it nests deeper than the limit of %d",
                 MAX_NESTING);
    else if (!root)
        snprintf(fields->fault, sizeof fields->fault, "it is not JSON at character %d: %.120s",
                 error.column, error.text);
    const bool is_read = json_is_object(root) && flatten(fields, root, &text);
    json_decref(root);
    buffer_free(&text);
    return is_read;
}
#else
const bool READS_JSON = false;

bool fields_read_json(struct fields *fields, const struct line *line)
{
    (void)fields;
    (void)line;
    return false;
}
#endif
