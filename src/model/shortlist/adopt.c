/* What a model has learned, carried over to one with other nodes. */
#include "model/shortlist/saved.h"

#include <string.h>

const char *shortlist_cannot_adapt(const void *self)
{
    const struct shortlist *model = self;
    return model->inheritance ? "this state still rests on format version 1; first let it learn "
                                "2,000 rows with its old columns, which may be empty"
                              : NULL;
}

static void adopt_history(struct history *history, const struct history *old,
                          const size_t *old_nodes)
{
    const struct span_of_rows rows = history_latest(old, history->kept);
    const size_t at = (size_t)(rows.first - old->first);
    history->first = rows.first;
    history->end = old->end;
    history->longest = old->longest;
    history->step = old->step;
    memcpy(history->ages, old->ages + at, rows.count * sizeof *old->ages);
    for (size_t i = 0; i < COUNT_OF(old->seconds); i++)
        memcpy(history->seconds[i], old->seconds[i] + at, rows.count * sizeof(double));
    for (size_t node = 0; node < history->nodes; node++) {
        if (old_nodes[node] == NONE)
            continue;
        memcpy(history_values(history, node, rows.first),
               history_values(old, old_nodes[node], rows.first), rows.count * sizeof(double));
        memcpy(history_sound(history, node, rows.first),
               history_sound(old, old_nodes[node], rows.first), rows.count);
    }
}

/* Keeps the terms whose nodes stay. Returns false if any had to go. */
static bool adopt_terms(struct target *target, const struct target *old, const size_t *new_nodes)
{
    const float *from = old->weights;
    float *to = target->weights;
    target->term_count = target->driver_count = 0;
    for (size_t i = 0; i < old->term_count; from += old->terms[i++].size) {
        struct term term = old->terms[i];
        for (size_t side = 0; side < 2; side++)
            term.taps[side].gauge.node = new_nodes[term.taps[side].gauge.node];
        if (term.taps[0].gauge.node == NONE || term.taps[1].gauge.node == NONE)
            continue;
        target->terms[target->term_count++] = term;
        to = (float *)memcpy(to, from, term.size * sizeof *to) + term.size;
    }
    for (size_t i = 0; i < old->driver_count; i++) {
        struct driver driver = old->drivers[i];
        if ((driver.source = new_nodes[driver.source]) != NONE)
            target->drivers[target->driver_count++] = driver;
    }
    return target->term_count == old->term_count;
}

static void adopt_target(const struct shortlist *model, struct target *target,
                         const struct target *old, const struct succession *succession)
{
    const struct target empty = *target;
    *target = *old;
    target->node = target->gauge.node = empty.node;
    target->weights = empty.weights;
    target->pairs = empty.pairs;
    target->ledger = empty.ledger;
    target->habits = memcpy(empty.habits, old->habits, model->rhythms.count * sizeof *old->habits);
    target->residuals =
        memcpy(empty.residuals, old->residuals, RESIDUAL_ROWS * sizeof *old->residuals);
    if (!adopt_terms(target, old, succession->new_nodes))
        target->due = 0;
    for (size_t source = 0; source < model->history.nodes; source++) {
        const size_t before = succession->old_nodes[source];
        if (before != NONE)
            target->pairs[source] = old->pairs[before];
        if (before != NONE && target->ledger)
            target->ledger[source] = old->ledger[before];
    }
}

void shortlist_adopt(void *self, const void *before, const struct succession *succession)
{
    struct shortlist *model = self;
    const struct shortlist *old = before;
    adopt_history(&model->history, &old->history, succession->old_nodes);
    model->rhythms = old->rhythms;
    model->settled = old->settled;
    model->glanced = old->glanced;
    for (size_t node = 0; node < model->history.nodes; node++) {
        if (succession->old_nodes[node] == NONE)
            continue;
        struct sensor *sensor = &model->sensors[node];
        *sensor = old->sensors[succession->old_nodes[node]];
        const size_t original =
            sensor->copy_of > 0 ? succession->new_nodes[(size_t)sensor->copy_of - 1] : NONE;
        sensor->copy_of = original < node ? (double)(original + 1) : 0;
    }
    for (size_t i = 0; i < model->plan->settings->target_count; i++)
        if (succession->old_targets[i] != NONE)
            adopt_target(model, &model->targets[i], &old->targets[succession->old_targets[i]],
                         succession);
}
