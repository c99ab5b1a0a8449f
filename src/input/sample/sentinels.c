#include "input/sample/sentinels.h"

#include "base/message.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_ROWS = 24,
    LEAST_RETURNS = 3,
    LONG_STAY = 8,     /* usual stays, for which a stay at the value counts as a return */
    LEAST_RECORDS = 5, /* new extremes among the other values; a switch or a set point has few */
};

#define FAR_RANGES 2.0  /* of the other values, */
#define NEAR_RANGES 0.2 /* or this many for a negative value among positive ones */
#define LEAST_SIZE 9.0  /* a value nearer to zero is more likely a sensor at rest */

struct extreme {
    double value;
    uint64_t visits, returns, records;
};

/* A stay is a run of equal readings. Missing ones do not end it. */
struct stays {
    double last;
    uint64_t count, readings;
};

/* Such as 9999 or -999.9. */
static bool is_nines(double value)
{
    const double above = floor(fabs(value)) + 1;
    return above >= 1000 && above == pow(10, round(log10(above)));
}

/* A stepped signal holds each of its values for long, so a stay at an extreme is measured against
 * those at the other values. */
static bool keeps_returning(const struct extreme *end, const struct stays *stays)
{
    const double usual_stay = is_nines(end->value) ? 1
                                                   : (double)(stays->readings - end->visits) /
                                                         (double)(stays->count - end->returns);
    return (double)end->returns + (double)end->visits / (LONG_STAY * usual_stay) >= LEAST_RETURNS;
}

static void judge(struct sentinels *self, const struct row *row, size_t at, const char *name)
{
    const struct extreme *end = &self->ends[at];
    const double value = at % 2 ? -end->value : end->value, next = self->bounds[at];
    const double range = -self->bounds[at ^ 1] - next, gap = next - end->value;
    if (self->rows < LEAST_ROWS || end->records + self->ends[at ^ 1].records < LEAST_RECORDS ||
        !(fabs(value) >= LEAST_SIZE) ||
        !(range > 0 &&
          gap > (at % 2 == 0 && value < 0 && next >= 0 ? NEAR_RANGES : FAR_RANGES) * range) ||
        self->told_count == MOST_SENTINELS)
        return;
    for (size_t i = 0; i < self->told_count; i++)
        if (self->told[i] == value)
            return;
    if (!keeps_returning(end, &self->stays[at / 2]))
        return;
    self->told[self->told_count++] = value;
    message(MESSAGE_WARNING,
            "%s:%llu: '%s' keeps returning to %.15g, far from its other values, which can make "
            "false edges; if that means no reading, give --na %.15g",
            row->file, row->line, name, value, value);
}

/* bounds[at] is the next value after the extreme. */
static bool visit(struct sentinels *self, size_t at, double value, bool is_new_stay)
{
    struct extreme *end = &self->ends[at];

    if (value > end->value) {
        end->records++;
        self->bounds[at] = value;
        return false;
    }
    if (value < end->value) {
        self->bounds[at] = end->value;
        *end = (struct extreme){value, .records = end->records + 1};
    }
    end->visits++;
    end->returns += is_new_stay;
    return true;
}

void sentinels_watch(struct sentinels *self, const struct row *row, const struct names *nodes)
{
    if (!self->bounds) {
        self->bounds = allocate(2 * row->count, sizeof *self->bounds);
        self->ends = allocate(2 * row->count, sizeof *self->ends);
        self->stays = allocate(row->count, sizeof *self->stays);
        for (size_t at = 0; at < 2 * row->count; at++)
            self->bounds[at] = self->ends[at].value = INFINITY;
    }
    self->rows++;
    for (size_t node = 0; node < row->count; node++) {
        const double value = row->values[node];
        if (!isfinite(value)) /* missing, or a label */
            continue;
        struct stays *stays = &self->stays[node];
        const bool is_new_stay = !stays->readings++ || value != stays->last;
        stays->count += is_new_stay;
        stays->last = value;

        if (value < self->bounds[2 * node] && visit(self, 2 * node, value, is_new_stay))
            judge(self, row, 2 * node, nodes->name[node]);
        if (-value < self->bounds[2 * node + 1] && visit(self, 2 * node + 1, -value, is_new_stay))
            judge(self, row, 2 * node + 1, nodes->name[node]);
    }
}

void sentinels_free(struct sentinels *sentinels)
{
    free(sentinels->bounds);
    free(sentinels->ends);
    free(sentinels->stays);
    *sentinels = (struct sentinels){0};
}
