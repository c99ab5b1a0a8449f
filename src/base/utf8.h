/* UTF-8, and text that is safe to show on a terminal. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include "base/common.h"

/* Decodes the character at `text`; returns its length, or 0 if it is not valid UTF-8. */
size_t utf8_decode(const char *text, size_t length, uint32_t *code);

bool utf8_is_valid(const char *text, size_t length);

/* True for control characters, and for the marks that reorder text on a screen. */
bool utf8_is_control(uint32_t code);

/* Copies `text` with control characters and invalid bytes spelled \xNN, cut to fit `size`.
 * A `size` of 4 * length + 1 always fits. */
void utf8_make_printable(char *out, size_t size, const char *text);

#endif
