#include "output/sink.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

bool sink_flush(struct sink *sink)
{
    for (size_t done = 0; done < sink->pending.length && !sink->error;) {
        ssize_t count = write(sink->fd, sink->pending.data + done, sink->pending.length - done);
        if (count >= 0)
            done += (size_t)count;
        else if (errno == EAGAIN) /* another process has made the descriptor non-blocking */
            poll(&(struct pollfd){sink->fd, POLLOUT, 0}, 1, -1);
        else if (errno != EINTR)
            sink->error = errno;
    }
    sink->pending.length = 0;
    return !sink->error;
}

bool sink_has_no_reader(const struct sink *sink)
{
    return sink->error == EPIPE || (sink->error == EIO && sink->is_terminal);
}
