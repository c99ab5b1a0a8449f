#include "input/sample/non_sensors.h"

#include "input/value/time_name.h"
#include "model/core/settings.h"

#include <stdlib.h>

enum {
    CLOCK_STEPS = 16
}; /* without a fall; a duration, which has such a name too, has one sooner */

static void take_layout(struct non_sensors *self, const struct layout *layout)
{
    const struct names *nodes = &layout->nodes;
    self->nodes =
        items_by_name(self->nodes, sizeof *self->nodes, &self->names, nodes, &(struct suspect){0});
    self->values = reallocate(self->values, nodes->count, sizeof *self->values);
    for (size_t node = 0; node < nodes->count; node++) {
        if (names_find(&self->names, nodes->name[node]) == NONE &&
            layout->kinds[node] == NODE_UNTOLD && name_mentions_time(cell_of(nodes->name[node])))
            self->nodes[node] = (struct suspect){MAY_BE_CLOCK, .last = NAN};
    }
    names_set(&self->names, nodes);
}

static enum suspicion judge_clock(struct suspect *node, double value)
{
    if (value < node->last)
        return NOT_SUSPECT;
    node->steps += !isnan(node->last);
    node->rises += value > node->last;
    node->last = value;
    /* One that counts running hours may rest at first, and must not be judged by where a log
     * starts. */
    return node->rises >= CLOCK_STEPS ||
                   (node->steps == CLOCK_STEPS && 2 * node->rises >= node->steps)
               ? IS_CLOCK
               : MAY_BE_CLOCK;
}

void non_sensors_watch(struct non_sensors *self, struct row *row, const struct layout *layout,
                       bool may_hold_labels)
{
    row->has_news = self->layout != row->layout;
    if (row->has_news)
        take_layout(self, layout);
    else if (!self->is_watching && !may_hold_labels)
        return;
    self->layout = row->layout;
    self->is_watching = false;
    for (size_t i = 0; i < row->count; i++) {
        struct suspect *node = &self->nodes[i];
        const enum suspicion before = node->suspicion;
        if (isinf(row->values[i]))
            node->suspicion = HOLDS_LABELS;
        else if (before == MAY_BE_CLOCK && !isnan(row->values[i]))
            node->suspicion = judge_clock(node, row->values[i]);
        self->values[i] = node->suspicion == HOLDS_LABELS ? NAN : row->values[i];
        self->is_watching |= node->suspicion == MAY_BE_CLOCK || node->suspicion == HOLDS_LABELS;
        row->has_news |= node->suspicion != before && node->suspicion >= IS_CLOCK;
    }
    row->values = self->values;
}

void non_sensors_free(struct non_sensors *self)
{
    names_free(&self->names);
    free(self->nodes);
    free(self->values);
}
