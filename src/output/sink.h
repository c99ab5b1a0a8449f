/* Buffered output to a file descriptor. After a failed write, the rest is dropped. */
#ifndef OUTPUT_SINK_H
#define OUTPUT_SINK_H

#include "base/buffer.h"

enum { SINK_SIZE = 1 << 16 };

/* Zeroed, with `fd` set, is ready. Writers add to `pending`, and call sink_spill now and then. */
struct sink {
    int fd;
    bool is_terminal;
    int error; /* the errno of the first failed write, or 0 */
    struct buffer pending;
};

/* False if any write so far has failed. */
bool sink_flush(struct sink *sink);

/* True if the pipe or the terminal has been closed at the other end, which is no fault. */
bool sink_has_no_reader(const struct sink *sink);

static inline void sink_spill(struct sink *sink)
{
    if (sink->pending.length >= SINK_SIZE)
        sink_flush(sink);
}

#endif
