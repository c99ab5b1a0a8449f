#include "input/resume/mark.h"

#include <math.h>
#include <stdlib.h>

struct trail_time trail_time_of(const struct timestamp *stamp)
{
    struct trail_time time = {{0}, stamp->zone, stamp->parts + 1, stamp->lacks};
    memcpy(time.seconds, stamp->seconds, sizeof stamp->seconds);
    return time;
}

struct timestamp timestamp_of_trail(const struct trail_time *time)
{
    if (!(time->parts >= 1 && time->parts <= 4 && time->lacks >= 0 && time->lacks <= LACKS_HOUR &&
          fabs(time->zone) < 1e12))
        return timestamp_at(NAN, 0);
    struct timestamp stamp = {(unsigned)time->parts - 1, {0}, time->zone, (enum lack)time->lacks};
    memcpy(stamp.seconds, time->seconds, sizeof stamp.seconds);
    return stamp;
}

static void mark_time(struct bookmark *mark, const struct timestamp *stamp)
{
    struct trail_time *times = mark->trail.times;
    double step = 0;
    if (timestamp_elapsed(timestamp_of_trail(times), *stamp, &step) && step == 0) {
        mark->has_ties = true;
        return;
    }
    memmove(times + 1, times, (TRAIL_TIMES - 1) * sizeof *times);
    *times = trail_time_of(stamp);
    mark->same_time = 0;
}

void marker_commit(struct marker *marker)
{
    struct bookmark *mark = marker->mark;
    if (!marker->has_row)
        return;
    marker->has_row = false;
    trail_add(&mark->trail, mark->rows++, marker->sum);
    if (!isnan(timestamp_seconds(&marker->stamp)))
        mark_time(mark, &marker->stamp);
    mark->same_time++;
    if (!mark->segment || strcmp(mark->segment, buffer_string(&marker->segment)) != 0) {
        free(mark->segment);
        mark->segment = copy_string(buffer_string(&marker->segment));
    }
}

bool marker_next(void *stage, struct row *row)
{
    struct marker *self = stage;
    marker_commit(self);
    if (!(self->has_row = self->source.next(self->source.stage, row)))
        return false;
    self->sum = row->sum;
    self->stamp = row->stamp;
    buffer_set(&self->segment, row->segment.text, row->segment.length);
    return true;
}
