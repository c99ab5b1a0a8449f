/* The user's text, written so that it stays text. The input is valid UTF-8. */
#ifndef OUTPUT_ESCAPE_H
#define OUTPUT_ESCAPE_H

#include "base/buffer.h"

/* A cell that a spreadsheet would run as a formula gets a leading apostrophe in both. */
void escape_csv(struct buffer *out, const char *text, size_t length);
void escape_tsv(struct buffer *out, const char *text, size_t length);

/* With its quotes. Safe inside an HTML script element too. */
void escape_json(struct buffer *out, const char *text, size_t length);

/* With its quotes, for a label. */
void escape_dot(struct buffer *out, const char *text);

#endif
