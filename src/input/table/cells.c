#include "input/table/cells.h"

#include "input/table/vectors.h"
#include "input/value/timestamp.h"

#include <stdlib.h>
#include <string.h>

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

/* Takes off spaces, tabs and no-break spaces. */
static inline struct cell trimmed(const char *text, const char *end)
{
    while (text < end && (is_blank(*text) || (*text == '\xc2' && text[1] == '\xa0')))
        text += is_blank(*text) ? 1 : 2;
    while (text < end && (is_blank(end[-1]) || (end[-1] == '\xa0' && end[-2] == '\xc2')))
        end -= is_blank(end[-1]) ? 1 : 2;
    return (struct cell){text, text < end ? (size_t)(end - text) : 0};
}

static inline const char *cell_end(const char *at, const char *end, struct separator separator)
{
    if (separator.delimiter != ' ') {
        const char *found = memchr(at, separator.delimiter, (size_t)(end - at));
        return found ? found : end;
    }
    while (at < end && (!is_blank(*at) ||
                        (separator.wide_gaps && *at == ' ' && at + 1 < end && !is_blank(at[1]))))
        at++;
    return at;
}

/* Reads the quoted cell that starts at `at`, and returns where it ends. Text after the closing
 * quote means that the quotes were part of the cell. */
static const char *unquote(struct cells *cells, const char *at, const char *end,
                           struct separator separator, struct cell *cell)
{
    char *const copy = cells->unquoted.data + cells->unquoted.length, *out = copy;
    const char *start = at++;
    for (; at < end && (*at != '"' || (at + 1 < end && at[1] == '"')); at += *at == '"' ? 2 : 1)
        *out++ = *at;
    cells->unquoted.length += (size_t)(out - copy);
    cells->torn |= at == end;
    at += at < end;
    const char *stop = cell_end(at, end, separator);
    *cell = trimmed(at, stop).length ? trimmed(start, stop) : trimmed(copy, out);
    return stop;
}

static bool continues_time(struct cell before, struct cell cell)
{
    if (cell.text != before.text + before.length + 1)
        return false;
    const unsigned parts = timestamp_read(before.text, before.length).parts;
    if (parts & STAMP_CLOCK)
        return cell_is_one_of(cell, "am|pm", true);
    return parts == STAMP_DATE && timestamp_read(cell.text, cell.length).parts == STAMP_CLOCK;
}

static inline void add(struct cells *cells, struct cell cell, struct separator separator)
{
    struct cell *last = cells->count ? &cells->at[cells->count - 1] : NULL;
    if (separator.joins_clock && last && continues_time(*last, cell)) {
        last->length += 1 + cell.length;
        return;
    }
    if (!cells->at || cells->count == cells->capacity) {
        cells->capacity = 2 * cells->capacity + 32;
        cells->at = reallocate(cells->at, cells->capacity, sizeof *cells->at);
    }
    cells->at[cells->count++] = cell;
}

bool line_unwrap(const struct line *line, struct buffer *out)
{
    const char *at = line->text, *const end = at + line->length;
    if (at == end || *at++ != '"')
        return false;
    buffer_set(out, "", 0);
    for (; at < end && (*at != '"' || (at + 1 < end && at[1] == '"')); at += *at == '"' ? 2 : 1)
        buffer_add_char(out, *at);
    if (at++ == end)
        return false;
    while (at < end && (is_blank(*at) || *at == ',' || *at == ';'))
        at++;
    return at == end;
}

static struct line rewritten(struct cells *cells, struct line line, struct separator separator)
{
    if (separator.unwraps && line_unwrap(&line, &cells->unwrapped))
        line = line_of(&cells->unwrapped);
    if (separator.opens_vectors && vectors_open(&line, separator.delimiter, &cells->opened))
        line = line_of(&cells->opened);
    return line;
}

void cells_split(struct cells *cells, const struct line *line, struct separator separator)
{
    const struct line text =
        separator.unwraps || separator.opens_vectors ? rewritten(cells, *line, separator) : *line;
    const bool aligned = separator.delimiter == ' ';
    const char *at = text.text, *const end = at + text.length;
    cells->count = cells->unquoted.length = 0;
    cells->torn = false;
    buffer_reserve(&cells->unquoted, text.length);
    while (cells->count <= MAX_COLUMNS) {
        while (at < end && is_blank(*at) && (aligned || *at != separator.delimiter))
            at++;
        if (aligned && at == end)
            break;
        struct cell cell;
        if (at < end && *at == '"') {
            at = unquote(cells, at, end, separator, &cell);
        } else {
            const char *start = at;
            at = cell_end(at, end, separator);
            cell = trimmed(start, at);
        }
        add(cells, cell, separator);
        if (at++ == end)
            break;
    }
    /* A spreadsheet that saves a file again pads it with its own delimiter. */
    struct cell *last = cells->count > 1 ? &cells->at[cells->count - 1] : NULL;
    for (size_t i = 0; last && i < last->length && (last->text[i] == ',' || last->text[i] == ';');
         i++)
        last->length = i + 1 == last->length ? 0 : last->length;
}

void cells_pad(struct cells *cells)
{
    add(cells, (struct cell){"", 0}, (struct separator){0});
}

size_t cells_width(const struct cells *cells)
{
    size_t width = cells->count;
    while (width && !cells->at[width - 1].length)
        width--;
    return width;
}

void cells_free(struct cells *cells)
{
    free(cells->at);
    buffer_free(&cells->unquoted);
    buffer_free(&cells->unwrapped);
    buffer_free(&cells->opened);
    *cells = (struct cells){0};
}
