#include "output/table.h"

#include "base/utf8.h"
#include "output/escape.h"
#include "output/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBERS_AT_ONCE = 512 };

static char separator_of(const struct table *table)
{
    return table->format == FORMAT_TSV ? '\t' : ',';
}

static void start_cell(struct table *table)
{
    struct buffer *out = &table->sink->pending;
    const size_t column = table->column++;
    if (column)
        buffer_add_char(out, separator_of(table));
    if (table->format != FORMAT_JSONL)
        return;
    if (!column)
        buffer_add_char(out, '{');
    const size_t start = column ? table->key_ends[column - 1] : 0;
    buffer_add(out, table->quoted_keys.data + start, table->key_ends[column] - start);
}

void table_column(struct table *table, const char *name)
{
    if (table->format == FORMAT_JSONL)
        names_add(&table->keys, name);
    else
        table_string(table, name);
    sink_spill(table->sink);
}

void table_columns(struct table *table, const char *names)
{
    for (size_t length = 0; *names; names += length + (names[length] == ',')) {
        length = strcspn(names, ",");
        char *name = copy_text(names, length);
        table_column(table, name);
        free(name);
    }
}

void table_end_header(struct table *table)
{
    if (table->format != FORMAT_JSONL) {
        table_end_line(table);
        return;
    }
    table->key_ends = allocate(table->keys.count, sizeof *table->key_ends);
    for (size_t i = 0; i < table->keys.count; i++) {
        escape_json(&table->quoted_keys, table->keys.name[i], strlen(table->keys.name[i]));
        buffer_add_char(&table->quoted_keys, ':');
        table->key_ends[i] = table->quoted_keys.length;
    }
    names_free(&table->keys);
}

void table_text(struct table *table, const char *text, size_t length)
{
    struct buffer *out = &table->sink->pending;
    start_cell(table);
    if (table->format == FORMAT_JSONL) {
        if (length)
            escape_json(out, text, length);
        else
            buffer_add_string(out, "null");
        return;
    }
    char raw[1024], printable[1024];
    if (table->sink->is_terminal && length) {
        length = min_size(length, sizeof raw - 1);
        ((char *)memcpy(raw, text, length))[length] = '\0';
        utf8_make_printable(printable, sizeof printable, raw);
        text = printable;
        length = strlen(printable);
    }
    (table->format == FORMAT_TSV ? escape_tsv : escape_csv)(out, text, length);
}

void table_string(struct table *table, const char *string)
{
    table_text(table, string, string ? strlen(string) : 0);
}

void table_integer(struct table *table, uint64_t value)
{
    struct buffer *out = &table->sink->pending;
    start_cell(table);
    char *end = format_integer(buffer_reserve(out, FORMAT_ROOM), value);
    out->length = (size_t)(end - out->data);
}

void table_number(struct table *table, double value)
{
    struct buffer *out = &table->sink->pending;
    if (!isfinite(value)) {
        table_string(table, NULL);
        return;
    }
    start_cell(table);
    char *end = format_number(buffer_reserve(out, FORMAT_ROOM), value, table->digits);
    out->length = (size_t)(end - out->data);
}

void table_numbers(struct table *table, const double *values, size_t count)
{
    struct buffer *out = &table->sink->pending;
    for (size_t done = 0, part = 1; done < count; done += part) {
        if (table->format == FORMAT_JSONL || !table->column) {
            table_number(table, values[done]);
        } else {
            part = min_size(count - done, NUMBERS_AT_ONCE);
            char *end = format_numbers(buffer_reserve(out, part * FORMAT_ROOM), values + done, part,
                                       table->digits, separator_of(table));
            out->length = (size_t)(end - out->data);
            table->column += part;
        }
        /* Only a very long line is written in parts. */
        if (out->length > 16 * (size_t)SINK_SIZE)
            sink_flush(table->sink);
    }
}

void table_end_line(struct table *table)
{
    buffer_add_string(&table->sink->pending, table->format == FORMAT_JSONL ? "}\n" : "\n");
    table->column = 0;
    sink_spill(table->sink);
}

void table_free(struct table *table)
{
    buffer_free(&table->quoted_keys);
    free(table->key_ends);
}
