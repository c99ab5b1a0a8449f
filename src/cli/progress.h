/* How far the work has come: a line on a terminal, and a report on SIGUSR1. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "base/common.h"

struct progress {
    bool has_line;
    double started, next_line; /* in clock seconds */
};

/* The line is shown only if `wanted` and standard error is a terminal. */
void progress_start(struct progress *progress, bool wanted);

/* `share` is the part of the input that is done, or NaN. */
void progress_update(struct progress *progress, uint64_t rows, double share);

void progress_end(const struct progress *progress);

#endif
