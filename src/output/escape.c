#include "output/escape.h"

#include "base/utf8.h"

#include <string.h>

static bool is_one_of(char c, const char *characters)
{
    return c && strchr(characters, c);
}

static bool is_formula(const char *text, size_t length)
{
    if (!length || !is_one_of(*text, "=+-@\t\r"))
        return false;
    /* A signed number, such as a time of -0.5, is no formula. */
    size_t i = 1;
    while (i < length && (is_one_of(text[i], "0123456789.,:") ||
                          (is_one_of(text[i], "eE") && is_digit(text[i - 1])) ||
                          (is_one_of(text[i], "+-") && is_one_of(text[i - 1], "eE"))))
        i++;
    return i < length || !is_one_of(*text, "+-");
}

void escape_csv(struct buffer *out, const char *text, size_t length)
{
    bool quoted = false;
    for (size_t i = 0; i < length; i++)
        quoted |=
            text[i] == ',' || text[i] == '"' || text[i] == ';' || (unsigned char)text[i] < ' ';
    char *at = buffer_reserve(out, 2 * length + 3);
    if (quoted)
        *at++ = '"';
    if (is_formula(text, length))
        *at++ = '\'';
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '"')
            *at++ = '"';
        *at++ = text[i];
    }
    if (quoted)
        *at++ = '"';
    out->length = (size_t)(at - out->data);
}

void escape_tsv(struct buffer *out, const char *text, size_t length)
{
    static const char special[] = "\t\n\r\\", spelled[] = "tnr\\";
    /* A spreadsheet would take a leading quote off, and run what it finds inside. */
    if (is_formula(text, length) || (length && *text == '"'))
        buffer_add_char(out, '\'');
    for (size_t i = 0; i < length; i++) {
        const char *found = text[i] ? strchr(special, text[i]) : NULL;
        if (found)
            buffer_add(out, (char[]){'\\', spelled[found - special]}, 2);
        else
            buffer_add_char(out, text[i]);
    }
}

void escape_json(struct buffer *out, const char *text, size_t length)
{
    buffer_add_char(out, '"');
    for (size_t i = 0, size = 0; i < length; i += max_size(size, 1)) {
        uint32_t code = 0;
        size = utf8_decode(text + i, length - i, &code);
        if (!size)
            buffer_add_string(out, "\\ufffd");
        else if (code == '"' || code == '\\')
            buffer_add(out, (char[]){'\\', text[i]}, 2);
        else if (code == '<' || utf8_is_control(code))
            buffer_printf(out, "\\u%04x", (unsigned)code);
        else
            buffer_add(out, text + i, size);
    }
    buffer_add_char(out, '"');
}

void escape_dot(struct buffer *out, const char *text)
{
    char printable[1024];
    utf8_make_printable(printable, sizeof printable, text);
    buffer_add_char(out, '"');
    for (const char *at = printable; *at; at++) {
        /* XML, and so SVG, has no place for U+FFFE and U+FFFF. */
        if (strncmp(at, "\xef\xbf", 2) == 0 && is_one_of(at[2], "\xbe\xbf")) {
            buffer_add_string(out, "\ufffd");
            at += 2;
            continue;
        }
        if (*at == '"' || *at == '\\')
            buffer_add_char(out, '\\');
        buffer_add_char(out, *at);
        if (*at == '&') /* Graphviz expands entities in labels */
            buffer_add_string(out, "amp;");
    }
    buffer_add_char(out, '"');
}
