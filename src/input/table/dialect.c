#include "input/table/dialect.h"

#include <stdlib.h>

bool line_is_blank(const struct line *line)
{
    size_t i = 0;
    while (i < line->length && line->text[i] && strchr(" \t,;|\"", line->text[i]))
        i++;
    return i == line->length;
}

bool dialect_repeats_top(const struct dialect *dialect, const struct line *line)
{
    for (size_t i = 0; i < dialect->first_row; i++)
        if (dialect->lines[i].length == line->length &&
            memcmp(dialect->lines[i].text, line->text, line->length) == 0)
            return true;
    return line->length == 5 && memcmp(line->text, "sep=", 4) == 0;
}

void dialect_free(struct dialect *dialect)
{
    for (size_t i = 0; i < dialect->line_count; i++)
        free((char *)dialect->lines[i].text);
    free(dialect->lines);
    *dialect = (struct dialect){0};
}
