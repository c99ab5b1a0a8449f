#include "input/sample/gather.h"

#include "base/message.h"
#include "input/sample/tag_nodes.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_FIRST_BYTES = 64 << 20, /* that are held back to learn the sensors */
    MOST_ROUNDS = 32,            /* of the fastest one, for which the others are awaited */
    LONE_ROUNDS = 16,            /* for which a second sensor is */
    LATE_WARNINGS = 10,
    SPARSE_ROWS = 100, /* after which mostly empty rows draw a notice */
};

struct sighting {
    struct timestamp stamp;
    size_t count;
};

/* Holds back the first lines, and sets the tolerance from the shortest round among them. */
static void hold_first_lines(struct gather *self, struct row *row)
{
    const struct input_options *options = self->setup->options;
    const struct timestamp first = row->stamp;
    struct buffer seen = {0};
    size_t single = 0, rounds = 0;
    double round = INFINITY, elapsed = 0;
    do {
        while (!seen.data || seen.length < self->tags->names.count * sizeof(struct sighting))
            buffer_add(&seen, (const char *)&(struct sighting){0}, sizeof(struct sighting));
        for (size_t i = 0; i < row->count; i++) {
            struct sighting *sighting = (struct sighting *)(void *)seen.data + row->tags[i];
            if (sighting->count && timestamp_elapsed(sighting->stamp, row->stamp, &elapsed))
                round = smaller(fabs(elapsed), round);
            single += sighting->count == 0 ? 1 : sighting->count == 1 ? SIZE_MAX : 0;
            *sighting = (struct sighting){row->stamp, sighting->count + 1};
            rounds = max_size(sighting->count, rounds);
        }
        const bool is_lone =
            self->tags->names.count == 1 && self->table->is_long && rounds < LONE_ROUNDS;
        const bool is_early = options->interval.is_time &&
                              timestamp_elapsed(first, row->stamp, &elapsed) &&
                              fabs(elapsed) < options->interval.amount;
        if (!row_store_add(&self->first_lines, row) ||
            self->first_lines.bytes.length > MOST_FIRST_BYTES ||
            (!is_early && !is_lone && (!single || rounds > MOST_ROUNDS)))
            break;
    } while (!(self->has_ended = !self->source.next(self->source.stage, row)));
    for (size_t tag = 0; tag < seen.length / sizeof(struct sighting) && rounds >= LONE_ROUNDS;
         tag++)
        self->rare = ((struct sighting *)(void *)seen.data)[tag].count == 1 ? tag + 1 : self->rare;
    self->tolerance = options->interval.is_time || !isfinite(round) ? 0 : round / 2;
    buffer_free(&seen);
}

/* Gives the tags that have come since a node, if one has their name. */
static void map_tags(struct gather *self)
{
    self->nodes = reallocate(self->nodes, self->tags->names.count, sizeof *self->nodes);
    for (; self->mapped < self->tags->names.count; self->mapped++) {
        tags_name(self->tags, self->mapped, &self->naming, &self->name);
        self->nodes[self->mapped] = names_find(&self->layout.nodes, self->name.data);
    }
}

static bool begin(struct gather *self, struct row *row)
{
    hold_first_lines(self, row);
    self->naming.if_none = self->table->value_name ? self->table->value_name : "value";
    tags_survey(self->tags, self->setup->options->key, &self->naming);
    if (!tag_nodes_choose(&self->layout, self->table, self->tags, &self->naming, self->setup))
        return false;
    map_tags(self);
    self->values = allocate(self->layout.nodes.count, sizeof *self->values);
    self->filled = allocate(self->layout.nodes.count, sizeof *self->filled);
    self->open.stamp = timestamp_at(NAN, 0);
    message(MESSAGE_DETAIL, "%s: %zu sensors by name", row->file, self->layout.nodes.count);
    if (self->rare && self->nodes[self->rare - 1] != NONE)
        message(MESSAGE_WARNING,
                "%s: '%.100s' comes only once in the first lines; if it is another spelling of a "
                "name, mend it",
                row->file, self->layout.nodes.name[self->nodes[self->rare - 1]]);
    return true;
}

static bool tell_late(struct gather *self, const struct row *line, const char *name)
{
    double step = 0;
    const char *advice = "give --sort to read all names first, or list all with -c";
    if (timestamp_elapsed(self->open.stamp, line->stamp, &step) &&
        step * self->direction < -4 * self->tolerance && self->rows > 1)
        return fail_data(self->setup->failure,
                         "%s:%llu: time starts again with '%.100s', so the file is sorted by "
                         "sensor; give --sort",
                         line->file, line->line, name);
    if (self->setup->options->strict)
        return fail_data(self->setup->failure,
                         "%s:%llu: '%.100s' first appears after the nodes were set; %s", line->file,
                         line->line, name, advice);
    self->late++;
    message(self->late <= LATE_WARNINGS ? MESSAGE_WARNING : MESSAGE_DETAIL,
            "%s:%llu: '%.100s' first appears after the nodes were set, and is left out%s; %s",
            line->file, line->line, name,
            self->late == LATE_WARNINGS ? ", as any later name will be" : "", advice);
    return true;
}

static bool pull(struct gather *self)
{
    struct row *line = &self->waiting;
    if (self->replayed < row_store_count(&self->first_lines)) {
        *line = row_store_get(&self->first_lines, self->replayed++);
        return true;
    }
    if (self->has_ended || (self->has_ended = !self->source.next(self->source.stage, line)))
        return false;
    size_t tag = self->mapped;
    if (tag < self->tags->names.count)
        map_tags(self);
    for (; tag < self->mapped && !self->has_ended; tag++) {
        tags_name(self->tags, tag, &self->naming, &self->name);
        if (self->nodes[tag] == NONE && !self->table->chooses_tags)
            self->has_ended = !tell_late(self, line, self->name.data);
    }
    return !self->has_ended;
}

/* True if the waiting line has nothing for any node. Sets whether it repeats one of the open row.
 */
static bool is_idle(const struct gather *self, bool *repeats)
{
    bool idle = true;
    for (size_t i = 0; i < self->waiting.count; i++) {
        const size_t node = self->nodes[self->waiting.tags[i]];
        idle &= node == NONE;
        *repeats |= node != NONE && self->filled[node];
    }
    return idle;
}

static void open_row(struct gather *self)
{
    const struct row *line = &self->waiting;
    double step = 0;
    if (timestamp_elapsed(self->open.stamp, line->stamp, &step) && step != 0)
        self->direction = copysign(1, step);
    for (size_t node = 0; node < self->layout.nodes.count; node++)
        self->values[node] = NAN;
    self->open = *line;
    buffer_set(&self->time, line->time.text, line->time.length);
    buffer_set(&self->segment, line->segment.text, line->segment.length);
}

static void take(struct gather *self)
{
    for (size_t i = 0; i < self->waiting.count; i++) {
        const size_t node = self->nodes[self->waiting.tags[i]];
        if (node == NONE)
            continue;
        self->filled_count += !self->filled[node];
        self->filled[node] = true;
        self->values[node] = self->waiting.values[i];
    }
}

static bool give(struct gather *self, struct row *row)
{
    const size_t nodes = self->layout.nodes.count;
    *row = self->open;
    row->values = self->values;
    row->count = nodes;
    row->tags = NULL;
    row->time = (struct cell){self->time.data, self->time.length};
    row->segment = (struct cell){self->segment.data, self->segment.length};
    self->readings += self->filled_count;
    if (++self->rows == SPARSE_ROWS && 3 * self->readings < 2 * self->rows * nodes &&
        self->setup->options->interval.amount == 0)
        message(MESSAGE_WARNING,
                "%s:%llu: the sensors report at different times, so the rows are largely empty; "
                "put them on one grid with --interval",
                row->file, row->line);
    memset(self->filled, 0, nodes * sizeof *self->filled);
    self->filled_count = 0;
    return true;
}

bool gather_next(void *stage, struct row *row)
{
    struct gather *self = stage;
    if (!self->values) {
        if (self->has_ended || !self->source.next(self->source.stage, row))
            return false;
        if (!row->tags)
            return true;
        if (!begin(self, row))
            return !(self->has_ended = true);
    }
    while (self->has_waiting || (self->has_waiting = pull(self))) {
        bool repeats = false;
        double step = 0;
        const bool idle = is_idle(self, &repeats);
        const bool has_moved = timestamp_elapsed(self->open.stamp, self->waiting.stamp, &step) &&
                               fabs(step) > self->tolerance;
        if (self->filled_count && !idle && (repeats || has_moved || self->waiting.starts))
            return give(self, row);
        if (!self->filled_count && !idle)
            open_row(self);
        take(self);
        self->has_waiting = false;
        if (self->filled_count == self->layout.nodes.count)
            return give(self, row);
    }
    return self->filled_count && !self->setup->holds_tail && give(self, row);
}

void gather_free(struct gather *gather)
{
    layout_free(&gather->layout);
    row_store_free(&gather->first_lines);
    free(gather->naming.usual);
    free(gather->nodes);
    free(gather->values);
    free(gather->filled);
    buffer_free(&gather->time);
    buffer_free(&gather->segment);
    buffer_free(&gather->name);
}
