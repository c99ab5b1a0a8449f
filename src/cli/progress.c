#include "cli/progress.h"

#include "base/clock.h"
#include "base/message.h"
#include "cli/signals.h"

#include <stdio.h>
#include <unistd.h>

#define FIRST_LINE_SECONDS 1.0
#define LINE_SECONDS 0.25

void progress_start(struct progress *progress, bool wanted)
{
    const double now = clock_seconds();
    *progress = (struct progress){wanted && isatty(STDERR_FILENO), now, now + FIRST_LINE_SECONDS};
}

void progress_update(struct progress *progress, uint64_t rows, double share)
{
    const bool asked = signals_take_progress();
    if (!asked && (!progress->has_line || clock_seconds() < progress->next_line))
        return;
    const double now = clock_seconds(), elapsed = larger(now - progress->started, 1e-6);
    const double rate = (double)rows / elapsed;
    char text[128], estimate[64] = "";
    if (share > 0 && share <= 1) {
        const unsigned long left = (unsigned long)smaller(elapsed * (1 - share) / share, 1e9);
        snprintf(estimate, sizeof estimate, ", %.0f%%, %lu:%02lu left", 100 * share, left / 60,
                 left % 60);
    }
    snprintf(text, sizeof text, "%llu rows, %.1f s, %.*f rows/s%s", (unsigned long long)rows,
             elapsed, rate < 10, rate, estimate);
    if (asked)
        message(MESSAGE_ERROR, "%s", text);
    else
        message_status(text);
    progress->next_line = now + LINE_SECONDS;
}

void progress_end(const struct progress *progress)
{
    if (progress->has_line)
        message_status("");
}
