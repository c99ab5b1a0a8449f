#include "input/named/standard_json.h"

#include "input/value/cell.h"

#include <stdlib.h>

enum {
    SAFE_DIGITS = 18, /* of an integer in 64 bits */
    SAFE_LENGTH = 40, /* of any other number, whose exponent has two digits at most */
};

/* The code of a \uXXXX, or -1. */
static long escaped_code(const char *at, const char *end)
{
    char digits[5] = "";
    if (end - at >= 6 && at[0] == '\\' && at[1] == 'u')
        memcpy(digits, at + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

/* A NUL, or half of a surrogate pair, becomes the replacement character. */
static size_t copy_escape(const char *at, const char *end, struct buffer *out)
{
    const long code = escaped_code(at, end);
    const bool is_pair = code / 0x400 == 0x36 && escaped_code(at + 6, end) / 0x400 == 0x37;
    const size_t length = is_pair ? 12 : code >= 0 ? 6 : min_size((size_t)(end - at), 2);
    buffer_add(out, !is_pair && (!code || code / 0x800 == 0x1b) ? "\\ufffd" : at, length);
    return length;
}

/* The NaN and Infinity that Python and others write become null. A number that might overflow
 * becomes a string, and is read from that. */
static size_t copy_word(const char *at, const char *end, struct buffer *out)
{
    struct cell word = {at, 0};
    size_t digits = 0; /* at its end */
    bool has_point = false, has_exponent = false;
    for (; at < end && (is_letter(*at) || is_digit(*at) || *at == '-' || *at == '+' || *at == '.');
         at++) {
        digits = is_digit(*at) ? digits + 1 : 0;
        has_point |= *at == '.';
        has_exponent |= (*at | ' ') == 'e';
        word.length++;
    }
    const bool is_large =
        digits && (word.length > SAFE_LENGTH ||
                   (has_exponent ? digits > 2 : !has_point && digits > SAFE_DIGITS));
    if (!digits && cell_is_one_of(word, "nan|-nan|inf|-inf|infinity|-infinity", true)) {
        buffer_add_string(out, "null");
    } else {
        buffer_add(out, "\"", is_large);
        buffer_add(out, word.text, word.length);
        buffer_add(out, "\"", is_large);
    }
    return word.length;
}

bool json_standardize(const struct line *line, struct buffer *out)
{
    const char *at = line->text, *const end = at + line->length;
    bool in_string = false;
    size_t depth = 0;
    while (at < end && depth <= MAX_NESTING) {
        const char c = *at;
        if (in_string ? c == '\\' : is_letter(c) || is_digit(c) || c == '-') {
            at += in_string ? copy_escape(at, end, out) : copy_word(at, end, out);
            continue;
        }
        buffer_add_char(out, *at++);
        in_string ^= c == '"';
        depth += in_string                         ? 0
                 : c == '{' || c == '['            ? 1
                 : (c == '}' || c == ']') && depth ? SIZE_MAX
                                                   : 0;
    }
    return depth <= MAX_NESTING;
}
