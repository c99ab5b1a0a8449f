#include "input/sample/time_order.h"

#include "base/message.h"

#include <math.h>

enum { GAP_FACTOR = 10, LEAST_STEPS = 4 };

static void check_step(struct time_order *self, const struct row *row, double step)
{
    if (self->steps >= LEAST_STEPS && step > GAP_FACTOR * self->usual_step) {
        self->allows_gaps = true;
        message(MESSAGE_WARNING,
                "%s:%llu: a gap in time before %s%.*s%s, %.0f times the usual step; rows are taken "
                "as evenly spaced, so mark separate recordings with --segment",
                row->file, row->line, row->time.length ? "'" : "this row", cell_shown(row->time),
                row->time.text, row->time.length ? "'" : "", step / self->usual_step);
    }
    self->usual_step =
        self->steps ? clamp(step, self->usual_step / 1.2, self->usual_step * 1.2) : step;
    self->steps += self->steps < LEAST_STEPS;
}

bool time_order_next(void *stage, struct row *row)
{
    struct time_order *self = stage;
    double least = 0, most = 0, step = 0;
    if (!self->source.next(self->source.stage, row))
        return false;
    if (isnan(timestamp_seconds(&row->stamp)))
        return true;
    const bool stepped =
        self->has_last && !row->starts && timestamp_elapsed(self->last, row->stamp, &step);
    if (stepped && step < 0 && !self->warned_backwards &&
        timestamp_steps(self->last, row->stamp, &least, &most) && most < 0) {
        self->warned_backwards = true;
        message(MESSAGE_WARNING,
                "%s:%llu: time runs backwards%s%.*s%s; rows are taken in the order given, so a "
                "newest-first export reverses every edge; give --sort, or --segment for separate "
                "recordings",
                row->file, row->line, row->time.length ? " at '" : "", cell_shown(row->time),
                row->time.text, row->time.length ? "'" : "");
    }
    if (stepped && step > 0 && !self->allows_gaps)
        check_step(self, row, step);
    self->last = row->stamp;
    self->has_last = true;
    return true;
}
