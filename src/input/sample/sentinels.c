#include "input/sample/sentinels.h"

#include "base/message.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_ROWS = 24,
    LEAST_RETURNS = 3,
    LONG_STAY = 8,     /* rows at the value, that count as a return */
    LEAST_RECORDS = 5, /* new extremes among the other values; a switch or a set point has few */
};

#define FAR_RANGES 2.0  /* of the other values, */
#define NEAR_RANGES 0.2 /* or this many for a negative value among positive ones */
#define LEAST_SIZE 9.0

struct extreme {
    double value;
    uint64_t last_row, visits, returns, records;
};

static void judge(struct sentinels *self, const struct row *row, size_t at, const char *name)
{
    const struct extreme *end = &self->ends[at];
    const double value = at % 2 ? -end->value : end->value, next = self->bounds[at];
    const double range = -self->bounds[at ^ 1] - next, gap = next - end->value;
    if (self->rows < LEAST_ROWS || end->returns + end->visits / LONG_STAY < LEAST_RETURNS ||
        end->records + self->ends[at ^ 1].records < LEAST_RECORDS || !(fabs(value) >= LEAST_SIZE) ||
        !(range > 0 &&
          gap > (at % 2 == 0 && value < 0 && next >= 0 ? NEAR_RANGES : FAR_RANGES) * range) ||
        self->told_count == MOST_SENTINELS)
        return;
    for (size_t i = 0; i < self->told_count; i++)
        if (self->told[i] == value)
            return;
    self->told[self->told_count++] = value;
    message(MESSAGE_WARNING,
            "%s:%llu: '%s' keeps returning to %.15g, far from its other values, which can make "
            "false edges; "
            "if that means no reading, give --na %.15g",
            row->file, row->line, name, value, value);
}

/* bounds[at] is the next value after the extreme. */
static bool visit(struct sentinels *self, size_t at, double value)
{
    struct extreme *end = &self->ends[at];
    if (isinf(value)) /* a label */
        return false;
    if (value > end->value) {
        end->records += value < self->bounds[at];
        self->bounds[at] = value;
        return false;
    }
    if (value < end->value) {
        self->bounds[at] = end->value;
        *end = (struct extreme){value, .records = end->records + 1};
    }
    end->returns += !end->visits++ || end->last_row + 1 < self->rows;
    end->last_row = self->rows;
    return true;
}

void sentinels_watch(struct sentinels *self, const struct row *row, const struct names *nodes)
{
    if (!self->bounds) {
        self->bounds = allocate(2 * row->count, sizeof *self->bounds);
        self->ends = allocate(2 * row->count, sizeof *self->ends);
        for (size_t at = 0; at < 2 * row->count; at++)
            self->bounds[at] = self->ends[at].value = INFINITY;
    }
    self->rows++;
    for (size_t node = 0; node < row->count; node++) {
        const double value = row->values[node];

        if (value < self->bounds[2 * node] && visit(self, 2 * node, value))
            judge(self, row, 2 * node, nodes->name[node]);
        if (-value < self->bounds[2 * node + 1] && visit(self, 2 * node + 1, -value))
            judge(self, row, 2 * node + 1, nodes->name[node]);
    }
}

void sentinels_free(struct sentinels *sentinels)
{
    free(sentinels->bounds);
    free(sentinels->ends);
    *sentinels = (struct sentinels){0};
}
