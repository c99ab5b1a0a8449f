#include "input/sample/grid.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#define LATEST_SECOND 2e10 /* since 1970, that gmtime is asked for */

struct grid_node {
    double sum, count; /* in the interval in hand */
    double last;
    size_t age; /* intervals since that reading */
};

/* Keeps to one reading of the dates, until another gives a shorter step. */
static void follow_time(struct grid *self, const struct timestamp *stamp)
{
    double step = 0;
    const bool has_step = timestamp_elapsed(self->last, *stamp, &step);
    for (size_t tries = 0;
         tries < READINGS && (has_step ? timestamp_step(&self->last, stamp, self->reading) != step
                                       : isnan(stamp->seconds[self->reading]));
         tries++)
        self->reading = (self->reading + 1) % READINGS;
    const bool wraps = has_step && (stamp->parts == STAMP_CLOCK || stamp->lacks_year);
    const double seconds = stamp->seconds[self->reading] + stamp->zone;
    self->seconds =
        wraps ? seconds + 86400 * round((self->seconds + step - seconds) / 86400) : seconds;
    self->last = *stamp;
}

static bool pull(struct grid *self)
{
    const struct span interval = self->options->interval;
    struct row *row = &self->waiting;
    if (!self->source.next(self->source.stage, row))
        return false;
    const bool has_time = !isnan(timestamp_seconds(&row->stamp));
    if (!self->nodes) {
        if (interval.is_time && !has_time)
            return fail_usage(self->failure,
                              "%s:%llu: --interval is a time, but this row has none that is "
                              "understood; name its column with -t, or give rows",
                              row->file, row->line);
        self->nodes = allocate(row->count, sizeof *self->nodes);
        self->values = allocate(row->count, sizeof *self->values);
        self->last = timestamp_at(NAN, 0);
    }
    if (interval.is_time && has_time)
        follow_time(self, &row->stamp);
    self->rows = row->starts ? 0 : self->rows;
    /* A stamp such as 0.3 is a hair below its interval's start. */
    self->waiting_index =
        floor((interval.is_time ? self->seconds + 1e-6 : (double)self->rows++) / interval.amount);
    return true;
}

static void write_time(struct grid *self)
{
    const struct timestamp *last = &self->last;
    const double seconds = self->index * self->options->interval.amount;
    self->open.stamp =
        timestamp_at(seconds - last->zone, last->parts & STAMP_DATE ? STAMP_DATE | STAMP_CLOCK : 0);
    self->open.stamp.zone = last->zone;
    self->time.length = 0;
    if (!last->parts || !(fabs(seconds) < LATEST_SECOND)) {
        buffer_printf(&self->time, "%.15g", seconds);
        return;
    }
    /* A date that has two readings keeps the order that it came in. */
    static const char *const ambiguous[READINGS] = {"%d/%m/%Y %T", "%m/%d/%Y %T", "%y-%m-%d %T"};
    bool is_ambiguous = false;
    for (size_t i = 0; i < READINGS; i++)
        is_ambiguous |= last->seconds[i] != last->seconds[0];
    self->keeps_order |= is_ambiguous;
    const double rounded = round(seconds * 1e6) / 1e6;
    const time_t whole = (time_t)floor(rounded);
    struct tm parts = {0};
    char text[64];
    gmtime_r(&whole, &parts);
    buffer_add(&self->time, text,
               strftime(text, sizeof text,
                        last->parts == STAMP_CLOCK ? "%T"
                        : last->lacks_year         ? "%b %d %T"
                        : self->keeps_order        ? ambiguous[self->reading]
                                                   : "%FT%T",
                        &parts));
    if (self->options->interval.amount != floor(self->options->interval.amount))
        buffer_printf(&self->time, ".%06.0f", smaller((rounded - floor(rounded)) * 1e6, 999999));
    if (last->zone != 0)
        buffer_printf(&self->time, "%c%02d:%02d", last->zone < 0 ? '-' : '+',
                      (int)(fabs(last->zone) / 3600), (int)(fabs(last->zone) / 60) % 60);
}

static void open_interval(struct grid *self)
{
    const struct row *row = &self->waiting;
    for (size_t node = 0; node < row->count && (row->starts || !self->open.count); node++)
        self->nodes[node] = (struct grid_node){.last = NAN};
    self->open = *row;
    self->index = self->waiting_index;
    self->is_open = true;
    self->idle = 0;
    buffer_set(&self->time, row->time.text, row->time.length);
    buffer_set(&self->segment, row->segment.text, row->segment.length);
}

static void take(struct grid *self)
{
    for (size_t i = 0; i < self->waiting.count; i++) {
        struct grid_node *node = &self->nodes[i];
        if (isnan(self->waiting.values[i]))
            continue;
        node->sum += node->last = self->waiting.values[i];
        node->count++;
        node->age = 0;
    }
    self->has_waiting = false;
}

static bool give(struct grid *self, struct row *row)
{
    for (size_t i = 0; i < self->open.count; i++) {
        struct grid_node *node = &self->nodes[i];
        self->values[i] = node->count > 0                 ? node->sum / node->count
                          : ++node->age <= HELD_INTERVALS ? node->last
                                                          : NAN;
        node->sum = node->count = 0;
    }
    if (self->options->interval.is_time)
        write_time(self);
    *row = self->open;
    row->values = self->values;
    row->time = (struct cell){buffer_string(&self->time), self->time.length};
    row->segment = (struct cell){buffer_string(&self->segment), self->segment.length};
    self->open.starts = self->is_open = false;
    return true;
}

bool grid_next(void *stage, struct row *row)
{
    struct grid *self = stage;
    while (!self->has_ended) {
        if (!self->has_waiting && !(self->has_waiting = pull(self))) {
            self->has_ended = true;
            return self->is_open && !self->holds_tail && give(self, row);
        }
        const double ahead = self->waiting_index - self->index;
        /* A reading that comes a little late still counts. */
        if (self->is_open && (self->waiting.starts || ahead > 0 || ahead < -1))
            return give(self, row);
        if (!self->is_open && self->open.count && !self->waiting.starts && ahead > 1 &&
            self->idle++ < HELD_INTERVALS) {
            self->index++;
            return give(self, row);
        }
        if (!self->is_open)
            open_interval(self);
        take(self);
    }
    return false;
}

void grid_free(struct grid *grid)
{
    free(grid->nodes);
    free(grid->values);
    buffer_free(&grid->time);
    buffer_free(&grid->segment);
}
