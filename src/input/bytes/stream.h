/* Bytes on their way in: a file, then its decompressors, then its decoder, each reading the one
 * before. A read returns as soon as it has anything, so no stage holds up a live stream. */
#ifndef INPUT_BYTES_STREAM_H
#define INPUT_BYTES_STREAM_H

#include "base/failure.h"

/* Called before each read; it may block until `fd` is readable. False stops the input. */
typedef bool wait_fn(void *context, int fd);

/* What the stages of one input share. */
struct origin {
    const char *name; /* for messages */
    struct failure *failure;
    wait_fn *wait; /* or NULL */
    void *context;
    bool cut;            /* it ended early, by damage or a stop, so its last line is not whole */
    uint64_t size, done; /* bytes of a regular file; the size is 0 for anything else */
};

enum { STREAM_PEEK = 16, STREAM_CHUNK = 1 << 16 };

/* The first member of each stage. */
struct stream {
    size_t (*read)(struct stream *stream, char *out, size_t size);
    void (*close)(struct stream *stream); /* or NULL */
    struct stream *inner;
    struct origin *origin;
    char peeked[STREAM_PEEK];
    size_t peeked_count;
    bool ended;
    bool is_sealed; /* it is compressed, so its end is not one that a writer is passing */
};

/* "-" is standard input. NULL on failure. */
struct stream *stream_open(const char *path, struct origin *origin);

/* Returns 0 at the end, early or not. `size` is at least STREAM_PEEK. */
size_t stream_read(struct stream *stream, char *out, size_t size);

/* Looks at the first bytes without taking them, and waits for more only while they match.
 * A '?' in `prefix` matches any byte but zero, and a first '*' any from 0x50 to 0x5f. */
bool stream_starts_with(struct stream *stream, const char *prefix, size_t length);

/* Ends the input early, and drops what has been peeked at. */
void stream_cut(struct stream *stream);

/* The same, with the failure "NAME: TEXT". Returns 0, for a stage's read. */
PRINTF_LIKE(2, 3) size_t stream_fail(struct stream *stream, const char *format, ...);

/* Closes and frees this stage and those before it. */
void stream_close(struct stream *stream);

#endif
