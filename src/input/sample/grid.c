#include "input/sample/grid.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#define LATEST_SECOND 2e10 /* since 1970, that gmtime is asked for */

/* Keeps to one reading of the dates, until another gives a shorter step. */
static void follow_time(struct grid_progress *self, const struct timestamp *stamp)
{
    double step = 0;
    const bool has_step = timestamp_elapsed(self->last, *stamp, &step);
    for (size_t tries = 0;
         tries < READINGS && (has_step ? timestamp_step(&self->last, stamp, self->reading) != step
                                       : isnan(stamp->seconds[self->reading]));
         tries++)
        self->reading = (self->reading + 1) % READINGS;
    const bool wraps = has_step && timestamp_wraps(stamp);
    const double seconds = stamp->seconds[self->reading] + stamp->zone;
    /* Whole turns of the stamps are added, which a change of zone is not. */
    const double turn =
        stamp->parts == STAMP_CLOCK && stamp->zone == self->last.zone ? 3600 : 86400;
    self->seconds =
        wraps ? seconds + turn * round((self->seconds + step - seconds) / turn) : seconds;
    self->last = *stamp;
}

void grid_begin(struct grid *grid, const struct layout *layout, const struct names *saved_nodes)
{
    struct grid_progress *self = &grid->progress;
    if (!self->nodes)
        self->last = timestamp_at(NAN, 0);
    self->interval = grid->setup->options->interval;
    self->nodes = items_by_name(self->nodes, sizeof *self->nodes, saved_nodes, &layout->nodes,
                                &(struct grid_node){.last = NAN, .waiting = NAN});
    grid->time_unit = layout->time.unit > 0 ? layout->time.unit : 1;
    grid->count = layout->nodes.count;
    grid->values = allocate(grid->count, sizeof *grid->values);
}

static bool pull(struct grid *grid)
{
    struct grid_progress *self = &grid->progress;
    const struct span interval = self->interval;
    struct row row;
    if (!grid->source.next(grid->source.stage, &row))
        return false;
    const bool has_time = !isnan(timestamp_seconds(&row.stamp));
    if (!self->has_opened && interval.is_time && !has_time)
        return fail_usage(grid->setup->failure,
                          "%s:%llu: --interval is a time, but this row has none that is "
                          "understood; name its column with -t, or give rows",
                          row.file, row.line);
    if (interval.is_time && has_time)
        follow_time(self, &row.stamp);
    self->rows = row.starts ? 0 : self->rows;
    /* A stamp such as 0.3 is a hair below its interval's start. */
    self->waiting_index =
        floor((interval.is_time ? self->seconds + 1e-6 : (double)self->rows++) / interval.amount);
    kept_row_set(&self->waiting, &row);
    for (size_t node = 0; node < grid->count; node++)
        self->nodes[node].waiting = row.values[node];
    return true;
}

static void write_time(struct grid_progress *self, double time_unit)
{
    const struct timestamp *last = &self->last;
    const double seconds = self->index * self->interval.amount;
    self->open.row.stamp =
        timestamp_at(seconds - last->zone, last->parts & STAMP_DATE ? STAMP_DATE | STAMP_CLOCK : 0);
    self->open.row.stamp.zone = last->zone;
    self->open.time.length = 0;
    if (!last->parts || !(fabs(seconds) < LATEST_SECOND)) {
        buffer_printf(&self->open.time, "%.15g", seconds / time_unit);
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
    buffer_add(&self->open.time, text,
               strftime(text, sizeof text,
                        last->parts == STAMP_CLOCK ? "%T"
                        : last->lacks              ? "%b %d %T"
                        : self->keeps_order        ? ambiguous[self->reading]
                                                   : "%FT%T",
                        &parts));
    if (self->interval.amount != floor(self->interval.amount))
        buffer_printf(&self->open.time, ".%06.0f",
                      smaller((rounded - floor(rounded)) * 1e6, 999999));
    if (last->zone != 0)
        buffer_printf(&self->open.time, "%c%02d:%02d", last->zone < 0 ? '-' : '+',
                      (int)(fabs(last->zone) / 3600), (int)(fabs(last->zone) / 60) % 60);
}

static void open_interval(struct grid *grid)
{
    struct grid_progress *self = &grid->progress;
    const struct row row = kept_row_get(&self->waiting, NULL, 0);
    for (size_t node = 0; node < grid->count && row.starts; node++)
        self->nodes[node] = (struct grid_node){.last = NAN, .waiting = self->nodes[node].waiting};
    kept_row_set(&self->open, &row);
    self->index = self->waiting_index;
    self->is_open = self->has_opened = true;
    self->idle = 0;
}

static void take(struct grid *grid)
{
    struct grid_progress *self = &grid->progress;
    for (struct grid_node *node = self->nodes; node < self->nodes + grid->count; node++) {
        if (isnan(node->waiting))
            continue;
        node->last = node->waiting;
        node->age = 0;
        node->sum += self->is_open ? node->last : 0;
        node->count += self->is_open;
    }
    self->has_waiting = false;
}

static bool give(struct grid *grid, struct row *row)
{
    struct grid_progress *self = &grid->progress;
    for (size_t i = 0; i < grid->count; i++) {
        struct grid_node *node = &self->nodes[i];
        grid->values[i] = node->count > 0                 ? node->sum / node->count
                          : ++node->age <= HELD_INTERVALS ? node->last
                                                          : NAN;
        node->sum = node->count = 0;
    }
    if (self->interval.is_time)
        write_time(self, grid->time_unit);
    *row = kept_row_get(&self->open, grid->values, grid->count);
    self->open.row.starts = self->is_open = false;
    return true;
}

/* The next run on the state starts an interval of rows afresh. */
static bool give_last(struct grid *grid, struct row *row)
{
    grid->progress.rows = 0;
    grid->progress.has_opened = grid->progress.interval.is_time;
    return give(grid, row);
}

bool grid_next(void *stage, struct row *row)
{
    struct grid *grid = stage;
    struct grid_progress *self = &grid->progress;
    while (!grid->has_ended) {
        if (!self->has_waiting && !(self->has_waiting = pull(grid))) {
            grid->has_ended = true;
            return self->is_open && !grid->setup->is_growing && give_last(grid, row);
        }
        const double ahead = self->waiting_index - self->index;
        const bool goes_on = self->has_opened && !self->waiting.row.starts;
        /* A reading that comes a little late still counts. */
        if (self->is_open && (!goes_on || ahead > 0 || ahead < -1))
            return give(grid, row);
        if (!self->is_open && goes_on && ahead > 1 && self->idle++ < HELD_INTERVALS) {
            self->index++;
            return give(grid, row);
        }
        /* A run that took the log for finished may have given this interval already. */
        if (!self->is_open && !(goes_on && ahead == 0 && grid->setup->is_growing))
            open_interval(grid);
        take(grid);
    }
    return false;
}

void grid_forget(struct grid_progress *progress)
{
    free(progress->nodes);
    kept_row_free(&progress->waiting);
    kept_row_free(&progress->open);
    *progress = (struct grid_progress){0};
}

void grid_free(struct grid *grid)
{
    grid_forget(&grid->progress);
    free(grid->values);
}
