#include "model/default/adopt.h"

#include <string.h>

const char *default_cannot_adapt(const void *self)
{
    const struct default_model *model = self;
    return model->inheritance ? "this state still rests on format version 1; first let it learn "
                                "2,000 rows with its old columns, which may be empty"
                              : NULL;
}

/* Keeps the terms whose nodes stay, which serve until the next design. */
static void adopt_fit(struct target *target, const struct target *old, const size_t *new_nodes)
{
    struct fit *fit = &target->fit;
    fit->noise = old->fit.noise;
    fit->design.least_age = old->fit.design.least_age;
    fit->design.dispersion = old->fit.design.dispersion;
    for (size_t i = 0; i < old->fit.design.count; i++) {
        struct term term = old->fit.design.terms[i];
        for (size_t side = 0; side < 2; side++)
            term.nodes[side].node = new_nodes[term.nodes[side].node];
        if (term.nodes[0].node == NONE || term.nodes[1].node == NONE)
            continue;
        memcpy(fit->weights + design_size(&fit->design), fit_weights(&old->fit, i),
               term_size(&term) * sizeof *fit->weights);
        if (!term.is_base)
            target->gains[fit_chosen(fit)] = old->gains[i - old->fit.base_count];
        design_add(&fit->design, &term);
        fit->base_count += term.is_base;
    }
}

static void adopt_target(struct target *target, const struct target *old, size_t nodes,
                         const struct succession *succession)
{
    adopt_fit(target, old, succession->new_nodes);
    target->blend = old->blend;
    target->last_read = old->last_read;
    target->schedule = old->schedule;
    target->schedule.needs_design = true;
    target->windows = old->windows;
    target->neighbours = old->neighbours;
    target->ended = old->ended;
    for (size_t source = 0; source < nodes; source++) {
        const size_t before = succession->old_nodes[source];
        if (before != NONE)
            target->pairs[source] = old->pairs[before];
        if (before != NONE && target->ledger)
            target->ledger[source] = old->ledger[before];
    }
}

void default_adopt(void *self, const void *before, const struct succession *succession)
{
    struct default_model *model = self;
    const struct default_model *old = before;
    history_adopt(&model->history, &old->history, succession->old_nodes);
    model->rhythms = old->rhythms;
    model->settled = old->settled;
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
            adopt_target(&model->targets[i], &old->targets[succession->old_targets[i]],
                         model->history.nodes, succession);
}
