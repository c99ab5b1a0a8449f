#include "input/table/dialect.h"

#include <stdlib.h>
#include <strings.h>

enum {
    MAX_TOP_LINES = 100000, /* comments and rows with every value missing included */
    MAX_TOP_BYTES = 4 * MAX_LINE,
    GROWTH = 256,
};

bool line_is_blank(const struct line *line)
{
    size_t i = 0;
    while (i < line->length && line->text[i] && strchr(" \t,;|\"", line->text[i]))
        i++;
    return i == line->length;
}

/* Excel's "sep=;". */
static bool takes_separator_line(struct dialect *dialect, const struct line *line)
{
    const size_t quote = line->text[0] == '"';
    if (line->length < 5 + quote || strncasecmp(line->text + quote, "sep=", 4) != 0 ||
        !line_is_blank(&(struct line){line->text + quote + 5, line->length - quote - 5, 0}))
        return false;
    if (!dialect->given_delimiter)
        dialect->given_delimiter = line->text[quote + 4];
    return true;
}

bool dialect_is_full(const struct dialect *dialect)
{
    return dialect->line_count == MAX_TOP_LINES || dialect->bytes > MAX_TOP_BYTES;
}

bool dialect_peek(struct dialect *dialect, struct lines *lines, const struct input_options *options,
                  size_t index)
{
    struct line line;
    while (index >= dialect->line_count) {
        if (dialect_is_full(dialect) || !lines_next(lines, &line))
            return false;
        if (line.number <= options->skip || line_is_blank(&line) ||
            takes_separator_line(dialect, &line))
            continue;
        line.text = copy_text(line.text, line.length);
        dialect->bytes += line.length;
        if (dialect->line_count % GROWTH == 0)
            dialect->lines = reallocate(dialect->lines, dialect->line_count + GROWTH, sizeof line);
        dialect->lines[dialect->line_count++] = line;
    }
    return true;
}

bool dialect_repeats_top(const struct dialect *dialect, const struct line *line)
{
    for (size_t i = 0; i < dialect->first_row; i++)
        if (lines_equal(&dialect->lines[i], line))
            return true;
    return line->length == 5 && memcmp(line->text, "sep=", 4) == 0;
}

void dialect_free(struct dialect *dialect)
{
    for (size_t i = 0; i < dialect->line_count; i++)
        free((char *)dialect->lines[i].text);
    free(dialect->lines);
    buffer_free(&dialect->names);
    *dialect = (struct dialect){0};
}
