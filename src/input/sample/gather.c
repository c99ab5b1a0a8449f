#include "input/sample/gather.h"

#include "base/message.h"
#include "input/sample/rounds.h"
#include "input/sample/tag_nodes.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_FIRST_BYTES = 64 << 20, /* that are held back to learn the sensors */
    LATE_WARNINGS = 10,
    SPARSE_ROWS = 100,   /* after which mostly empty rows draw a notice */
    FOREIGN_LINES = 100, /* without a sensor of the state's, that show another log */
};

#define UNTOLD (NONE - 1) /* a tag without a node, of which nothing has been said yet */

static bool read_line(struct gather *self, struct row *line)
{
    return !self->has_ended && !(self->has_ended = !self->source.next(self->source.stage, line));
}

static bool hold_line(struct gather *self, const struct row *line)
{
    return row_store_add(&self->progress.lines, line) ||
           fail_data(self->setup->failure, "out of memory");
}

/* Holds back the first lines. False if they end before the sensors have all come. */
static bool survey(struct gather *self, struct rounds *rounds)
{
    const struct row_store *lines = &self->progress.lines;
    struct row line;
    for (size_t i = 0;
         i < row_store_count(lines) || (read_line(self, &line) && hold_line(self, &line)); i++) {
        line = row_store_get(lines, i);
        if (rounds_take(rounds, &line, self->tags->names.count, self->table->is_long,
                        self->setup->options->interval) ||
            lines->bytes.length > MOST_FIRST_BYTES)
            return true;
    }
    return false;
}

/* Gives the tags that have come since a node, if one has their name. */
static void map_tags(struct gather *self)
{
    self->tag_nodes = reallocate(self->tag_nodes, self->tags->names.count, sizeof *self->tag_nodes);
    for (; self->mapped < self->tags->names.count; self->mapped++) {
        tags_name(self->tags, self->mapped, &self->naming, &self->name);
        const size_t node = names_find(&self->layout.nodes, self->name.data);
        self->tag_nodes[self->mapped] = node == NONE && !self->table->chooses_tags &&
                                                names_find(&self->left_out, self->name.data) == NONE
                                            ? UNTOLD
                                            : node;
    }
}

/* A run that goes on from a state has its nodes already. A growing log only gets more if it is
 * asked to, as in one unbroken run. */
static bool choose_nodes(struct gather *self, const struct rounds *rounds, size_t saved_tags)
{
    const struct reader_setup *setup = self->setup;
    const bool goes_on = self->progress.nodes;
    bool *is_offered = allocate(self->tags->names.count, sizeof *is_offered);
    for (size_t tag = 0; tag < self->tags->names.count; tag++)
        is_offered[tag] = !goes_on ||
                          (tag >= saved_tags && (setup->adapts || !setup->is_growing)) ||
                          (setup->adapts && tag < rounds->tag_count && rounds->tags[tag].count);
    self->naming.if_none = self->table->value_name ? self->table->value_name : "value";
    tags_survey(self->tags, setup->options->key, &self->naming);
    self->naming.varying = self->progress.varying =
        goes_on ? self->progress.varying : self->naming.varying;
    const bool is_chosen = tag_nodes_choose(
        &self->layout, &self->left_out,
        &(struct tag_offer){self->table, self->tags, &self->naming, is_offered}, setup);
    free(is_offered);
    return is_chosen;
}

static void learn_rounds(struct gather *self, struct rounds *rounds)
{
    struct gather_progress *progress = &self->progress;
    const size_t rare = rounds_rare_tag(rounds);
    progress->open.row.stamp = timestamp_at(NAN, 0);
    if (!self->setup->options->interval.is_time && isfinite(rounds->shortest)) {
        progress->tolerance = rounds->shortest / 2;
        rounds_find_offsets(rounds);
    }
    for (size_t tag = 0; tag < min_size(self->mapped, rounds->tag_count); tag++)
        if (self->tag_nodes[tag] < UNTOLD)
            progress->nodes[self->tag_nodes[tag]].offset = rounds->tags[tag].offset;
    if (rare != NONE && self->tag_nodes[rare] < UNTOLD)
        message(MESSAGE_WARNING,
                "%s: '%.100s' comes only once in the first lines; if it is another spelling of a "
                "name, mend it",
                row_store_get(&progress->lines, 0).file,
                self->layout.nodes.name[self->tag_nodes[rare]]);
}

bool gather_begin(struct gather *gather, const struct names *saved_nodes, size_t saved_tags)
{
    const struct reader_setup *setup = gather->setup;
    struct gather_progress *progress = &gather->progress;
    const bool goes_on = progress->nodes;
    struct rounds rounds = {0};
    const bool is_ready = (goes_on && setup->is_growing && !setup->adapts) ||
                          survey(gather, &rounds) || goes_on ||
                          (rounds.most && (setup->expected || !setup->is_growing));
    if (is_ready && choose_nodes(gather, &rounds, saved_tags)) {
        const struct names *nodes = &gather->layout.nodes;
        progress->nodes = items_by_name(progress->nodes, sizeof *progress->nodes, saved_nodes,
                                        nodes, &(struct gather_node){0});
        gather->values = allocate(nodes->count, sizeof *gather->values);
        for (size_t node = 0; node < nodes->count; node++)
            gather->filled += progress->nodes[node].is_filled;
        map_tags(gather);
        message(MESSAGE_DETAIL, "%zu sensors by name", nodes->count);
        if (!goes_on)
            learn_rounds(gather, &rounds);
    }
    free(rounds.tags);
    return gather->values;
}

static bool tell_late(struct gather *self, const struct row *line, const char *name)
{
    double step = 0;
    const struct gather_progress *progress = &self->progress;
    const char *advice = self->setup->expected
                             ? "give --adapt-columns to take it in"
                             : "give --sort to read all names first, or list all with -c";
    if (timestamp_elapsed(progress->open.row.stamp, line->stamp, &step) &&
        step * progress->direction < -4 * progress->tolerance && progress->rows > 1)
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

/* Sets the line's first node, or NONE, and whether it repeats a reading of the open row. */
static bool look_at(struct gather *self, const struct row *line, size_t *first, bool *repeats)
{
    if (self->mapped < self->tags->names.count)
        map_tags(self);
    for (size_t i = 0; i < line->count; i++) {
        size_t *node = &self->tag_nodes[line->tags[i]];
        if (*node == UNTOLD) {
            *node = NONE;
            tags_name(self->tags, line->tags[i], &self->naming, &self->name);
            if (!tell_late(self, line, self->name.data))
                return false;
        }
        *first = *first == NONE ? *node : *first;
        *repeats |= *node != NONE && self->progress.nodes[*node].is_filled;
    }
    self->idle = *first != NONE || self->idle == NONE ? NONE : self->idle + (self->late > 0);
    return self->idle != FOREIGN_LINES + self->late ||
           fail_data(self->setup->failure,
                     "%s:%llu: the sensors differ from the state's, none of which has come; give "
                     "--adapt-columns, or start a new state",
                     line->file, line->line);
}

static bool has_moved(const struct gather_progress *progress, const struct row *line, size_t node)
{
    double step = 0;
    return timestamp_elapsed(progress->open.row.stamp, line->stamp, &step) &&
           fabs(step - (progress->nodes[node].offset - progress->open_offset)) >
               progress->tolerance;
}

static void take(struct gather *self, const struct row *line, size_t first)
{
    struct gather_progress *progress = &self->progress;
    double step = 0;
    if (!self->filled) {
        if (timestamp_elapsed(progress->open.row.stamp, line->stamp, &step) && step != 0)
            progress->direction = copysign(1, step);
        kept_row_set(&progress->open, line);
        progress->open_offset = progress->nodes[first].offset;
    }
    for (size_t i = 0; i < line->count; i++) {
        const size_t node = self->tag_nodes[line->tags[i]];
        if (node == NONE)
            continue;
        self->filled += !progress->nodes[node].is_filled;
        progress->nodes[node].is_filled = true;
        progress->nodes[node].value = line->values[i];
    }
}

static bool give(struct gather *self, struct row *row)
{
    struct gather_progress *progress = &self->progress;
    const size_t nodes = self->layout.nodes.count;
    for (size_t i = 0; i < nodes; i++) {
        self->values[i] = progress->nodes[i].is_filled ? progress->nodes[i].value : NAN;
        progress->nodes[i].is_filled = false;
    }
    *row = kept_row_get(&progress->open, self->values, nodes);
    progress->readings += self->filled;
    if (++progress->rows == SPARSE_ROWS && 3 * progress->readings < 2 * progress->rows * nodes &&
        self->setup->options->interval.amount == 0)
        message(MESSAGE_WARNING,
                "%s:%llu: the sensors report at different times, so the rows are largely empty; "
                "put them on one grid with --interval",
                row->file, row->line);
    self->filled = 0;
    return true;
}

bool gather_next(void *stage, struct row *row)
{
    struct gather *self = stage;
    struct gather_progress *progress = &self->progress;
    for (struct row line; !self->has_failed;) {
        const bool is_held = progress->taken < row_store_count(&progress->lines);
        size_t first = NONE;
        bool repeats = false;
        if (is_held) {
            line = row_store_get(&progress->lines, progress->taken);
        } else {
            progress->taken = 0;
            row_store_clear(&progress->lines);
            if (!read_line(self, &line))
                break;
        }
        if ((self->has_failed = !look_at(self, &line, &first, &repeats)))
            break;
        if (self->filled && first != NONE &&
            (repeats || line.starts || has_moved(progress, &line, first)))
            return (is_held || hold_line(self, &line)) && give(self, row);
        progress->taken += is_held;
        if (first != NONE)
            take(self, &line, first);
        if (self->filled == self->layout.nodes.count)
            return give(self, row);
    }
    return self->filled && !self->setup->is_growing && give(self, row);
}

bool gather_holds_readings(const struct gather_progress *progress, size_t nodes)
{
    for (size_t node = 0; progress->nodes && node < nodes; node++)
        if (progress->nodes[node].is_filled)
            return true;
    return progress->taken < row_store_count(&progress->lines);
}

void gather_forget(struct gather_progress *progress)
{
    free(progress->nodes);
    kept_row_free(&progress->open);
    row_store_free(&progress->lines);
    *progress = (struct gather_progress){0};
}

void gather_free(struct gather *gather)
{
    gather_forget(&gather->progress);
    layout_free(&gather->layout);
    names_free(&gather->left_out);
    free(gather->naming.usual);
    free(gather->tag_nodes);
    free(gather->values);
    buffer_free(&gather->name);
}
