#include "input/bytes/stream.h"

#include "base/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct file {
    struct stream stream;
    int fd;
    bool owned;
};

static size_t read_file(struct stream *stream, char *out, size_t size)
{
    struct origin *origin = stream->origin;
    const int fd = ((struct file *)stream)->fd;
    while (!origin->wait || origin->wait(origin->context, fd)) {
        ssize_t count = read(fd, out, size);
        if (count >= 0) {
            origin->done += (uint64_t)count;
            return (size_t)count;
        }
        if (errno != EINTR && errno != EAGAIN)
            return stream_fail(stream, "cannot read: %s", strerror(errno));
    }
    origin->cut = true;
    return 0;
}

static void close_file(struct stream *stream)
{
    const struct file *file = (struct file *)stream;
    if (file->owned)
        close(file->fd);
}

struct stream *stream_open(const char *path, struct origin *origin)
{
    const bool named = strcmp(path, "-") != 0;
    origin->name = named ? path : "(standard input)";
    /* Opening a FIFO would otherwise block where no signal is looked at. */
    const int fd = named ? open(path, O_RDONLY | O_CLOEXEC | (origin->wait ? O_NONBLOCK : 0)) : 0;
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0) {
        failure_set(origin->failure, EXIT_DATA, "%s: cannot open: %s", origin->name,
                    strerror(errno));
        return NULL;
    }
    origin->size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    origin->done = 0;
    struct file *file = allocate(1, sizeof *file);
    *file = (struct file){{.read = read_file, .close = close_file, .origin = origin}, fd, named};
    return &file->stream;
}

size_t stream_read(struct stream *stream, char *out, size_t size)
{
    size_t count = stream->peeked_count;
    stream->peeked_count = 0;
    if (count)
        memcpy(out, stream->peeked, count);
    else if (!stream->ended)
        stream->ended = (count = stream->read(stream, out, size)) == 0;
    return count;
}

bool stream_starts_with(struct stream *stream, const char *prefix, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (i == stream->peeked_count) {
            size_t count =
                stream->ended ? 0 : stream->read(stream, stream->peeked + i, STREAM_PEEK - i);
            stream->ended = count == 0;
            stream->peeked_count += count;
            if (!count)
                return false;
        }
        const char byte = stream->peeked[i];
        if (prefix[i] == '?'         ? !byte
            : prefix[i] == '*' && !i ? (byte & 0xf0) != 0x50
                                     : byte != prefix[i])
            return false;
    }
    return true;
}

void stream_cut(struct stream *stream)
{
    stream->peeked_count = 0;
    stream->origin->cut = stream->ended = true;
}

size_t stream_fail(struct stream *stream, const char *format, ...)
{
    struct origin *origin = stream->origin;
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* An inner stage that ended early is the cause of whatever the outer ones find. */
    if (!origin->cut)
        failure_set(origin->failure, EXIT_DATA, "%s: %s", origin->name, text);
    stream_cut(stream);
    return 0;
}

void stream_close(struct stream *stream)
{
    while (stream) {
        struct stream *inner = stream->inner;
        if (stream->close)
            stream->close(stream);
        free(stream);
        stream = inner;
    }
}
