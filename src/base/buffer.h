/* A growing run of bytes, and allocation for small things that the program cannot do without. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/common.h"

/* Zeroed is empty. */
struct buffer {
    char *data;
    size_t length;
    size_t capacity;
};

/* These end the program with a message when memory runs out. */
void *allocate(size_t count, size_t size); /* zeroed */
void *reallocate(void *memory, size_t count, size_t size);
char *copy_text(const char *text, size_t length); /* adds the NUL */
char *copy_string(const char *string);

/* Makes room for `extra` more bytes and a NUL. False when memory runs out. */
bool buffer_try_reserve(struct buffer *buffer, size_t extra);

/* The same, or the program ends. Returns the end of the contents. */
char *buffer_reserve(struct buffer *buffer, size_t extra);

/* Each leaves the contents NUL-terminated. */
void buffer_add(struct buffer *buffer, const char *bytes, size_t length);
void buffer_add_string(struct buffer *buffer, const char *string);
void buffer_add_char(struct buffer *buffer, char c);
PRINTF_LIKE(2, 3) void buffer_printf(struct buffer *buffer, const char *format, ...);
void buffer_set(struct buffer *buffer, const char *bytes, size_t length);

/* Sets the contents, and returns true if that changed them. */
bool buffer_update(struct buffer *buffer, const char *bytes, size_t length);

/* The contents as a string; "" for a buffer that was never written. */
const char *buffer_string(const struct buffer *buffer);

void buffer_free(struct buffer *buffer);

#endif
