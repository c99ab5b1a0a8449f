#include "input/named/document.h"

#include "input/named/scan.h"
#include "input/named/standard_json.h"
#include "input/value/cell_kind.h"
#include "input/value/timestamp.h"

#include <stdio.h>

struct feed {
    bool (*next)(void *context, struct line *line);
    void *context;
    struct buffer text; /* of the line in hand */
    size_t at, lines, bytes;
};

static void feed_line(struct feed *feed, const struct line *line)
{
    feed->at = feed->text.length = 0;
    json_standardize(line, &feed->text);
    buffer_add_char(&feed->text, '\n');
    feed->lines++;
    feed->bytes += feed->text.length;
}

#ifdef HAVE_JANSSON
#include <jansson.h>

enum {
    MOST_BYTES = 2 * MAX_LINE,
    MOST_DEPTH = 12,
    LONG_ARRAY = 100, /* elements, that are a series even without times */
};

static size_t feed_bytes(void *out, size_t size, void *context)
{
    struct feed *feed = context;
    struct line line;
    if (feed->at == feed->text.length) {
        if (feed->bytes > MOST_BYTES || !feed->next(feed->context, &line))
            return 0;
        feed_line(feed, &line);
    }
    size = min_size(size, feed->text.length - feed->at);
    memcpy(out, feed->text.data + feed->at, size);
    feed->at += size;
    return size;
}

/* A value, and the way to it from its parent. */
struct step {
    json_t *value;
    const char *key; /* NULL in an array */
    void *member;    /* the next to visit, in an object */
    size_t visited;
};

struct path {
    struct step steps[MOST_DEPTH];
    size_t length;
};

static bool is_time(const json_t *value)
{
    const struct cell text = {json_string_value(value), json_string_length(value)};
    char digits[32];
    if (json_is_number(value) && json_number_value(value) < 1e19 && json_number_value(value) > 0)
        return cell_is_epoch((struct cell){
            digits, (size_t)snprintf(digits, sizeof digits, "%.0f", json_number_value(value))});
    return text.length && (cell_is_epoch(text) || timestamp_read(text.text, text.length).parts);
}

static bool has_time(json_t *element)
{
    for (void *member = json_object_iter(element); member;
         member = json_object_iter_next(element, member))
        if (is_time(json_object_iter_value(member)))
            return true;
    return is_time(element) || is_time(json_array_get(element, 0)) ||
           is_time(json_array_get(element, 1));
}

static size_t series_weight(json_t *array)
{
    const size_t size = json_array_size(array);
    return size > 1 && has_time(json_array_get(array, 0)) ? LONG_ARRAY * size : size;
}

/* The way to the likeliest series. Of an array, only the first element is searched. */
static struct path find_series(json_t *root)
{
    struct path path = {{{root, NULL, json_object_iter(root), 0}}, 1}, best = path;
    size_t most = 0;
    while (path.length) {
        struct step *top = &path.steps[path.length - 1], next = {0};
        if (!top->visited++ && series_weight(top->value) > most) {
            most = series_weight(top->value);
            best = path;
        }
        if (top->member) {
            next = (struct step){json_object_iter_value(top->member),
                                 .key = json_object_iter_key(top->member)};
            top->member = json_object_iter_next(top->value, top->member);
        } else if (top->visited == 1) {
            next.value = json_array_get(top->value, 0);
        }
        next.member = json_object_iter(next.value);
        if (!next.value)
            path.length--;
        else if (path.length < MOST_DEPTH)
            path.steps[path.length++] = next;
    }
    return best;
}

/* Adds the filter for the steps after `from`, up to `to`. The command goes to a shell, so all but
 * letters and digits of a key are escaped. */
static void add_steps(struct buffer *out, const struct path *path, size_t from, size_t to)
{
    if (from == to || !path->steps[from + 1].key)
        buffer_add_char(out, '.');
    for (size_t i = from + 1; i <= to; i++) {
        const char *key = path->steps[i].key;
        bool is_plain = key && is_letter(*key);
        for (const char *c = key; is_plain && *c; c++)
            is_plain = is_letter(*c) || is_digit(*c) || *c == '_';
        buffer_add_string(out, !key ? "[0]" : is_plain ? "." : ".\"");
        for (const char *c = key; c && *c; c++)
            buffer_printf(
                out, is_plain || is_letter(*c) || is_digit(*c) || *c & 0x80 ? "%c" : "\\u%04x", *c);
        buffer_add(out, "\"", key && !is_plain);
    }
}

/* Several series side by side in an array become a long table, named by their other strings. */
static void advise_long_table(const struct path *path, size_t outer, struct buffer *out)
{
    const size_t last = path->length - 1;
    json_t *element = json_array_get(path->steps[last].value, 0);
    const int time = !is_time(json_array_get(element, 0)) && is_time(json_array_get(element, 1));
    buffer_add_string(out, "jq -c '");
    add_steps(out, path, 0, outer);
    buffer_add_string(out, "[] | ([del(");
    add_steps(out, path, outer + 1, last);
    buffer_add_string(out, ") | .. | strings] | join(\".\")) as $name | ");
    add_steps(out, path, outer + 1, last);
    if (json_is_object(element))
        buffer_add_string(out, "[] | . + {name: $name}' | rfnltiso --key name --sort");
    else
        buffer_printf(out, "[] | {name: $name, time: .[%d], value: .[%d]}' | rfnltiso --sort", time,
                      1 - time);
}

static void advise(const struct path *path, struct buffer *out)
{
    const size_t last = path->length - 1;
    const json_t *element = json_array_get(path->steps[last].value, 0);
    const bool has_rows = json_is_object(element) || json_is_array(element);
    size_t outer = 0;
    while (outer < last && json_array_size(path->steps[outer].value) < 2)
        outer++;
    out->length = 0;
    if (has_rows && outer < last && series_weight(path->steps[last].value) > LONG_ARRAY) {
        advise_long_table(path, outer, out);
        return;
    }
    const bool has_columns = !has_rows && last && path->steps[last].key;
    buffer_add_string(out, json_is_array(element) ? "jq -r '" : "jq -c '");
    add_steps(out, path, 0, has_columns || (!has_rows && last) ? last - 1 : last);
    buffer_add_string(
        out, has_columns
                 ? " | map_values(arrays) | range([.[] | length] | max) as $i | map_values(.[$i])'"
             : json_is_array(element) ? "[] | @csv'"
                                      : "[]'");
    buffer_add_string(out, " | rfnltiso");
}

static enum document parse(struct feed *feed, struct buffer *command)
{
    json_t *root = json_load_callback(feed_bytes, feed, JSON_DISABLE_EOF_CHECK, NULL);
    if (!root)
        return BROKEN_DOCUMENT;
    const struct path path = find_series(root);
    json_t *series = path.steps[path.length - 1].value;
    const json_t *first = json_array_get(root, 0);
    const bool is_list = json_is_object(first) || json_is_array(first),
               is_series = series_weight(series) >= LONG_ARRAY;
    if (is_series || is_list || json_is_object(json_array_get(series, 0)))
        advise(&path, command);
    const enum document document = feed->lines > 1 || json_is_object(first) ? WHOLE_DOCUMENT
                                   : is_list || (is_series && !first)       ? DOCUMENT_IF_ALONE
                                                                            : NO_DOCUMENT;
    json_decref(root);
    return document;
}
#else
static enum document parse(struct feed *feed, struct buffer *command)
{
    (void)feed;
    (void)command;
    return BROKEN_DOCUMENT;
}
#endif

enum document document_judge(bool (*next)(void *context, struct line *line), void *context,
                             struct buffer *command)
{
    struct line line;
    if (!next(context, &line))
        return NO_DOCUMENT;
    struct scan scan = {line.text, line.text + line.length};
    const bool is_array = is_at(&scan, "[");
    if (!take_mark(&scan, "[{"))
        return NO_DOCUMENT;
    take_marks(&scan, " \t");
    const bool is_sure =
        line.number == 1 && (scan.at == scan.end || (is_array && is_at(&scan, "{")));
    if (scan.at < scan.end && !is_at(&scan, is_array ? "[{" : "\""))
        return NO_DOCUMENT;
    struct feed feed = {next, .context = context};
    feed_line(&feed, &line);
    command->length = 0;
    buffer_add_string(command, is_array ? "jq -c '.[]' | rfnltiso" : "jq -c . | rfnltiso");
    const enum document document = parse(&feed, command);
    buffer_free(&feed.text);
    return document == BROKEN_DOCUMENT && !is_sure ? NO_DOCUMENT : document;
}
