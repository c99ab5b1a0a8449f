/* Text encodings, turned into UTF-8. */
#ifndef INPUT_BYTES_DECODE_H
#define INPUT_BYTES_DECODE_H

#include "base/buffer.h"
#include "input/bytes/stream.h"

/* True if iconv knows the name. */
bool encoding_exists(const char *encoding);

/* Adds a stage for `encoding`, or, when that is NULL, for UTF-16 or UTF-32 if the first bytes
 * show one of them. */
struct stream *decode(struct stream *stream, const char *encoding);

/* Sets `out` to Windows-1252 text as UTF-8. */
void decode_windows_1252(const char *text, size_t length, struct buffer *out);

#endif
