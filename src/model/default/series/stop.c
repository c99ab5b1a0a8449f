#include "model/default/series/stop.h"

#include <math.h>

enum { LEAST_STOPPED = 2, STOPPED_PER_RUNNING = 3 };

#define FAR 5.0 /* standard deviations */

static bool is_stopped(const struct sensor *sensors, size_t nodes, const double *signals)
{
    size_t stopped = 0, running = 0;
    for (size_t node = 0; node < nodes && STOPPED_PER_RUNNING * running <= nodes - running;
         node++) {
        const struct sensor *sensor = &sensors[node];
        if (!(sensor->variance > 0) || sensor->kind.is == KIND_SWITCH || sensor->is_no_sensor > 0)
            continue;
        /* A zero that is usual for its node, like a gap, counts for neither side. */
        if (signals[node] == 0)
            stopped += sensor->mean * sensor->mean > FAR * FAR * sensor->variance;
        else
            running += isnan(signals[node]) ? 0 : 1;
    }
    return stopped >= LEAST_STOPPED && stopped >= STOPPED_PER_RUNNING * running;
}

void stop_find(const struct sensor *sensors, size_t nodes, const struct lesson *lesson,
               bool *stopped)
{
    for (size_t row = 0; row < lesson->rows; row++)
        stopped[row] = is_stopped(sensors, nodes, lesson->signals + row * nodes);
}
