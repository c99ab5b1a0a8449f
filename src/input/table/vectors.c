#include "input/table/vectors.h"

#include "input/value/number.h"

static bool is_in(char c, const char *set)
{
    return c && strchr(set, c);
}

/* Past the bracket that closes the one at `at`, or else at the first character that no vector has.
 * Sets whether its commas are decimal marks, as in (1,5 2,5). */
static const char *vector_end(const char *at, const char *end, bool *is_closed,
                              bool *has_decimal_commas)
{
    size_t depth = 0;
    do {
        if (!is_digit(*at) && !is_in(*at, "+-.,; \t()[]{}eEnNaAiIfF"))
            return at;
        depth += is_in(*at, "([{") ? 1 : is_in(*at, ")]}") ? SIZE_MAX : 0;
        *has_decimal_commas |= *at == ';' || (*at == ' ' && is_digit(at[-1]) && at + 1 < end &&
                                              (is_digit(at[1]) || at[1] == '-'));
    } while (++at < end && depth);
    *is_closed = !depth;
    return at;
}

/* Returns their count, or 0 if one is no number. */
static size_t add_elements(struct cell vector, const char *gaps, char delimiter, struct buffer *out)
{
    size_t count = 0;
    for (size_t at = 0; at < vector.length; at++) {
        struct cell element = {vector.text + at, 0};
        double value = 0;
        for (; at < vector.length && !is_in(vector.text[at], gaps); at++)
            element.length++;
        if (!element.length)
            continue;
        if (!number_read_either(element.text, element.length, &value) &&
            !cell_is_one_of(element, "nan|-nan|inf|-inf|na", true))
            return 0;
        const bool is_quoted = memchr(element.text, delimiter, element.length);
        if (count++)
            buffer_add_char(out, delimiter);
        buffer_add(out, "\"", is_quoted);
        buffer_add(out, element.text, element.length);
        buffer_add(out, "\"", is_quoted);
    }
    return count;
}

size_t vectors_open(const struct line *line, char delimiter, struct buffer *out)
{
    static const char borders[] = " \t,;|";
    const char *at = line->text, *const end = at + line->length;
    size_t vectors = 0;
    buffer_set(out, "", 0);
    while (at < end) {
        const char *plain = at;
        while (at + 1 < end && *at != '"' && *at != '(' && *at != '[' && *at != '{')
            at++;
        buffer_add(out, plain, (size_t)(at - plain));
        const bool is_quoted = *at == '"' && at + 1 < end;
        const char *start = at + is_quoted, *stop = at + 1;
        const size_t length = out->length;
        bool is_closed = false, has_decimal_commas = false;
        if (is_in(*start, "([{") && (at == line->text || is_in(at[-1], borders)))
            stop = vector_end(start, end, &is_closed, &has_decimal_commas);
        const char *after = stop + (is_quoted && stop < end && *stop == '"');
        const size_t count =
            is_closed && after - stop == is_quoted && (after == end || is_in(*after, borders))
                ? add_elements((struct cell){start, (size_t)(stop - start)},
                               has_decimal_commas ? "; \t()[]{}" : ",; \t()[]{}", delimiter, out)
                : 0;
        out->length = count < 2 || !delimiter ? length : out->length;
        if (count < 2)
            buffer_add(out, at, (size_t)(stop - at));
        else if (!delimiter)
            buffer_printf(out, "%c%zu", VECTOR_MARK, count);
        vectors += count >= 2;
        at = count < 2 ? stop : after;
    }
    return vectors;
}
