#include "model/default/saved.h"

#include "model/default/version2.h"
#include "model/inherited/inheritance.h"

#include <math.h>

static void transfer_products(const struct default_model *model, struct target *target,
                              struct archive *archive)
{
    struct design *design = &target->design;
    design_transfer(design, &model->workspaces->dictionary, model->most_reach, archive);
    archive->failed |= design->count && !design->terms[OWN_TERM].has_step;
    target->gram.size = archive->failed ? 0 : design_size(design);
    archive_doubles(archive, target->gram.cells, gram_cells(target->gram.size));
    archive_u64(archive, &target->held);
    archive_size(archive, &target->rows, model->most_window);
    archive->failed |=
        target->held > model->history.end ||
        (design->count && !(fabs(target->gram.cells[0]) <= 2 * (double)model->most_window));
}

static void transfer_target(const struct default_model *model, struct target *target,
                            struct archive *archive)
{
    const size_t nodes = model->history.nodes;
    transfer_products(model, target, archive);
    fit_transfer(&target->fit, &model->workspaces->dictionary, model->most_reach, archive);
    const size_t chosen = archive->failed ? 0 : fit_chosen(&target->fit);
    archive_record(archive, target->gains, chosen * sizeof *target->gains);
    archive_record(archive, &target->blend, sizeof target->blend);
    archive_doubles(archive, &target->last_read, 1);
    archive_u64(archive, &target->schedule.learned);
    archive_u64(archive, &target->schedule.review);
    archive_u64(archive, &target->schedule.booked);
    archive_flags(archive, &target->schedule.needs_design, 1);
    archive_doubles(archive, target->alarms.harms, chosen);
    archive_doubles(archive, &target->alarms.harm_record, 1);
    archive_doubles(archive, &target->alarms.news_record, 1);
    archive_numbers(archive, target->alarms.residuals, sizeof(float), default_watch_rows(model), 1);
    pairs_transfer(target->pairs, nodes, archive);
    ledger_transfer(target->ledger, nodes, archive);
    archive_doubles(archive, &target->windows, 1);
    archive_size(archive, &target->neighbours, nodes);
    archive_size(archive, &target->ended, UINT32_MAX);
}

static void transfer_inheritance(struct default_model *model, struct archive *archive)
{
    if (archive->loading)
        model->inheritance = inheritance_create(model->plan);
    archive->failed |= model->plan->arena->failed;
    if (!archive->failed)
        inheritance_transfer(model->inheritance, archive);
}

static void transfer_series(struct default_model *model, struct archive *archive)
{
    const struct settings *settings = model->plan->settings;
    archive_section(archive, "ROWS");
    history_transfer(&model->history, archive);
    archive_section(archive, "SENS");
    archive_u64(archive, &model->settled);
    archive_u64(archive, &model->review);
    if (archive->version > 2)
        archive_u64(archive, &model->design);
    for (size_t node = 0; node < settings->nodes; node++)
        sensor_transfer(&model->sensors[node], node, archive);
    basis_transfer(&model->basis, archive);
    rhythms_transfer(&model->rhythms, archive);
    archive->failed |= !settings->finds_periods && model->rhythms.count > settings->period_count;
}

void default_transfer(void *self, struct archive *archive)
{
    struct default_model *model = self;
    if (archive->version == 1) {
        transfer_inheritance(model, archive);
        return;
    }
    transfer_series(model, archive);
    archive_section(archive, archive->version == 2 ? "LIST" : "FITS");
    for (size_t i = 0; i < model->plan->settings->target_count && !archive->failed; i++)
        (archive->version == 2 ? version2_read_target : transfer_target)(model, &model->targets[i],
                                                                         archive);
    bool inherits = model->inheritance;
    archive_section(archive, "OLD1");
    archive_flags(archive, &inherits, 1);
    if (inherits)
        transfer_inheritance(model, archive);
    if (archive->version == 2 && !archive->failed)
        version2_refit(model);
}
