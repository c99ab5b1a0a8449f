#include "input/table/legend.h"

#include "input/value/quantity.h"

enum { LONGEST_NUMBER = 6, LAST_START = 2 };

struct entry {
    struct cell lead, rest; /* before and after its first number */
    size_t number;
};

static struct entry entry_of(const struct line *line)
{
    struct entry entry = {{line->text, 0}, {"", 0}, 0};
    size_t at = 0;
    for (; at < line->length && !is_digit(line->text[at]); at++)
        entry.lead.length = line->text[at] == ' ' ? entry.lead.length : at + 1;
    for (size_t digits = 0;
         at < line->length && is_digit(line->text[at]) && digits < LONGEST_NUMBER; digits++)
        entry.number = 10 * entry.number + (size_t)(line->text[at++] - '0');
    entry.rest = (struct cell){line->text + at, line->length - at};
    return entry;
}

struct cell legend_name(const struct line *line)
{
    const struct cell rest = entry_of(line).rest;
    const char *end = rest.text + rest.length, *quote = memchr(rest.text, '"', rest.length);
    const char *start = quote ? quote + 1 : rest.text;
    while (!quote && start < end && *start && strchr(" \t:=)].,;-", *start))
        start++;
    const char *at = start;
    while (at < end &&
           (quote ? *at != '"'
                  : !strchr("\t,;|", *at) && !(*at == ' ' && (at + 1 == end || at[1] == ' '))))
        at++;
    return (struct cell){start, (size_t)(at - start)};
}

static bool has_name(const struct line *line)
{
    const struct cell name = legend_name(line);
    return name.length && (is_letter(*name.text) || *name.text & 0x80) && !cell_is_quantity(name);
}

/* Lines that give every channel the same setting are no legend. */
static bool follows(const struct line *upper, const struct line *lower)
{
    const struct entry a = entry_of(upper), b = entry_of(lower);
    return a.number + 1 == b.number && cells_equal(a.lead, b.lead) && has_name(upper) &&
           has_name(lower) && !cells_equal(legend_name(upper), legend_name(lower));
}

struct legend legend_find(const struct dialect *dialect, size_t end, size_t columns)
{
    while (end) {
        size_t first = end - 1;
        while (first && follows(&dialect->lines[first - 1], &dialect->lines[first]))
            first--;
        const size_t count = end - first;
        if (count > 1 && (count == columns || count + 1 == columns) &&
            entry_of(&dialect->lines[first]).number <= LAST_START)
            return (struct legend){first, count};
        end = first;
    }
    return (struct legend){0, 0};
}
