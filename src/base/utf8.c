#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

size_t utf8_decode(const char *text, size_t length, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (*code < 0x80)
        return 1;
    size_t size = *code >= 0xF0 ? 4 : *code >= 0xE0 ? 3 : 2;
    if (*code < 0xC0 || *code > 0xF4 || size > length)
        return 0;
    *code &= 0x7FU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least[size] || *code > 0x10FFFF || surrogate ? 0 : size;
}

bool utf8_is_valid(const char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        uint32_t code;
        size_t size = utf8_decode(text + at, length - at, &code);
        if (!size)
            return false;
        at += size;
    }
    return true;
}

bool utf8_is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

void utf8_make_printable(char *out, size_t size, const char *text)
{
    size_t used = 0;
    for (size_t length = strlen(text); length;) {
        uint32_t code;
        size_t taken = utf8_decode(text, length, &code);
        bool plain = taken && !utf8_is_control(code);
        size_t written = plain ? taken : 4;
        if (used + written >= size)
            break;
        if (plain) {
            memcpy(out + used, text, taken);
        } else {
            snprintf(out + used, 5, "\\x%02X", (unsigned char)*text);
            taken = 1;
        }
        used += written;
        text += taken;
        length -= taken;
    }
    out[used] = '\0';
}
