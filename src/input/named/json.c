#include "input/named/json.h"

#include "input/named/scan.h"
#include "input/named/standard_json.h"
#include "input/value/cell_kind.h"
#include "input/value/time_name.h"
#include "input/value/timestamp.h"

#include <stdio.h>

enum {
    MOST_TEXT = 4 * MAX_LINE, /* of the fields, whose names repeat those of their parents */
    LONGEST_LEAD = 1024,
};

/* What stands before an object. */
struct lead {
    struct cell time, topic;
};

/* A time may be followed by any word, which must not be taken for its zone. */
static bool goes_on_as_time(const struct lead *lead, struct cell word, struct cell longer)
{
    return cell_is_epoch(longer) || ((!lead->time.length || is_digit(*word.text) ||
                                      cell_is_one_of(word, "am|pm|utc|gmt", true)) &&
                                     timestamp_read(longer.text, longer.length).parts);
}

/* The topic is the word with a slash, or the only word. False for cells of a table, or pairs. */
static bool read_lead(struct scan scan, struct lead *lead)
{
    static const char gaps[] = " \t,;|";
    const char *equals = memchr(scan.at, '=', (size_t)(scan.end - scan.at));
    size_t words = 0;
    bool has_number = false, has_slash = false;
    take_marks(&scan, gaps);
    *lead = (struct lead){{scan.at, 0}, {"", 0}};
    while (scan.at < scan.end) {
        const struct cell word = take_bare(&scan, gaps),
                          longer = {lead->time.text, (size_t)(scan.at - lead->time.text)};
        const bool is_word = is_letter(*word.text) || is_digit(*word.text) || word.length > 2;
        take_marks(&scan, gaps);
        if (equals && equals < scan.at && scan.at < scan.end)
            return false;
        if (is_word && goes_on_as_time(lead, word, longer)) {
            *lead = (struct lead){longer, {"", 0}};
            words = 0;
            has_number = has_slash = false;
        } else if (is_word) {
            has_number |= is_number(word);
            words++;
            lead->topic = has_slash ? lead->topic : word;
            has_slash |= memchr(word.text, '/', word.length) != NULL;
        }
    }
    lead->topic.length = has_slash || words == 1 ? lead->topic.length : 0;
    while (lead->topic.length && strchr(":=", lead->topic.text[lead->topic.length - 1]))
        lead->topic.length--;
    return !has_number;
}

size_t json_start(const struct line *line)
{
    struct scan scan = {line->text, line->text + line->length};
    struct lead lead;
    take_marks(&scan, " \t");
    const char *start = memchr(scan.at, '{', (size_t)(scan.end - scan.at));
    if (!start || !memchr(start, ':', (size_t)(scan.end - start)))
        return NONE;
    while (scan.end[-1] == ' ' || scan.end[-1] == '\t')
        scan.end--;
    struct scan inside = {start + 1, scan.end};
    take_marks(&inside, " \t");
    if (!is_at(&inside, "\""))
        return NONE;
    return start == scan.at || (scan.end[-1] == '}' && start - scan.at <= LONGEST_LEAD &&
                                read_lead((struct scan){scan.at, start}, &lead))
               ? (size_t)(start - line->text)
               : NONE;
}

#ifdef HAVE_JANSSON
#include <jansson.h>

const bool READS_JSON = true;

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

/* The object's own time is the better one. */
static void add_lead(struct fields *fields, struct scan scan)
{
    struct lead lead;
    read_lead(scan, &lead);
    for (size_t i = 0; i < fields_count(fields) && lead.time.length; i++)
        lead.time.length = name_means_time(field_name(fields, i), true) ? 0 : lead.time.length;
    if (lead.time.length)
        fields_add(fields, cell_of("time"), lead.time, FIELD_TIME);
    if (lead.topic.length)
        fields_add(fields, cell_of(""), lead.topic, FIELD_LABEL);
}

bool fields_read_json(struct fields *fields, const struct line *line)
{
    const size_t found = json_start(line), start = found == NONE ? 0 : found;
    struct buffer text = {0};
    json_error_t error;
    const bool is_shallow =
        json_standardize(&(struct line){line->text + start, line->length - start, 0}, &text);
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
                 error.column + (int)start, error.text);
    const bool is_read = json_is_object(root) && flatten(fields, root, &text);
    if (is_read && start)
        add_lead(fields, (struct scan){line->text, line->text + start});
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
