#include "base/buffer.h"

#include "base/failure.h"
#include "base/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void out_of_memory(void)
{
    message(MESSAGE_ERROR, "out of memory; raise the limit (ulimit -v) or use fewer columns");
    exit(EXIT_DATA);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(max_size(count, 1), size);
    if (!memory)
        out_of_memory();
    return memory;
}

void *reallocate(void *memory, size_t count, size_t size)
{
    memory = count <= SIZE_MAX / size ? realloc(memory, max_size(count, 1) * size) : NULL;
    if (!memory)
        out_of_memory();
    return memory;
}

char *copy_text(const char *text, size_t length)
{
    return memcpy(allocate(length + 1, 1), text, length);
}

char *copy_string(const char *string)
{
    return copy_text(string, strlen(string));
}

bool buffer_try_reserve(struct buffer *buffer, size_t extra)
{
    size_t needed = buffer->length + extra + 1;
    if (buffer->data && needed <= buffer->capacity)
        return true;
    size_t capacity = max_size(needed + needed / 2, 64);
    char *data = realloc(buffer->data, capacity);
    if (!data)
        return false;
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

char *buffer_reserve(struct buffer *buffer, size_t extra)
{
    if (!buffer_try_reserve(buffer, extra))
        out_of_memory();
    return buffer->data + buffer->length;
}

void buffer_add(struct buffer *buffer, const char *bytes, size_t length)
{
    char *end = buffer_reserve(buffer, length);
    if (length)
        memcpy(end, bytes, length);
    end[length] = '\0';
    buffer->length += length;
}

void buffer_add_string(struct buffer *buffer, const char *string)
{
    buffer_add(buffer, string, strlen(string));
}

void buffer_add_char(struct buffer *buffer, char c)
{
    buffer_add(buffer, &c, 1);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    va_start(arguments, format);
    vsnprintf(buffer_reserve(buffer, length), length + 1, format, arguments);
    va_end(arguments);
    buffer->length += length;
}

void buffer_set(struct buffer *buffer, const char *bytes, size_t length)
{
    buffer->length = 0;
    buffer_add(buffer, bytes, length);
}

bool buffer_update(struct buffer *buffer, const char *bytes, size_t length)
{
    if (buffer->length == length && memcmp(buffer_string(buffer), bytes, length) == 0)
        return false;
    buffer_set(buffer, bytes, length);
    return true;
}

const char *buffer_string(const struct buffer *buffer)
{
    return buffer->length ? buffer->data : "";
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
