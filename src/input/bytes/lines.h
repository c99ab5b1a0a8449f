/* A file as lines of UTF-8. A line ends at LF, CRLF or CR, except inside a quoted cell. */
#ifndef INPUT_BYTES_LINES_H
#define INPUT_BYTES_LINES_H

#include "base/buffer.h"
#include "input/bytes/stream.h"

enum { MAX_LINE = 16 << 20 };

struct line {
    const char *text; /* without its end; valid until the next line is read */
    size_t length;
    unsigned long long number; /* from 1 */
};

struct lines {
    struct stream *stream;
    struct buffer bytes;
    size_t start;  /* of the next line */
    bool after_cr; /* so an LF at `start` belongs to the line before */
    bool has_rows; /* the caller has found some; until then, control bytes mean binary data */
    bool has_hole;
    bool is_legacy;        /* a line was not UTF-8 */
    struct buffer recoded; /* such a line, decoded */
    unsigned long long count;
    /* The caller sets these once it knows them. */
    bool holds_tail; /* a last line without an end is not given */
    char delimiter;
    size_t columns;
    bool is_single; /* no quote goes on in the next line */
};

/* Takes over a stream of a file's bytes. `encoding` may be NULL. */
void lines_open(struct lines *lines, struct stream *stream, const char *encoding);

/* False at the end of the input, early or not. */
bool lines_next(struct lines *lines, struct line *line);

void lines_close(struct lines *lines);

#endif
