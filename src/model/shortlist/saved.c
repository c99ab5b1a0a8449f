#include "model/shortlist/saved.h"

#include "model/inherited/inheritance.h"

static void transfer_terms(const struct shortlist *model, struct target *target,
                           struct archive *archive)
{
    const struct loom *loom = &model->workshops->loom;
    size_t columns = 0;
    archive_size(archive, &target->term_count, MOST_TERMS);
    for (size_t i = 0; i < target->term_count && !archive->failed; i++) {
        term_transfer(&target->terms[i], loom, model->most_reach, archive);
        columns += target->terms[i].size;
        archive->failed |= (target->terms[i].kind == TERM_OWN) != (i == 0);
    }
    archive->failed |= columns > loom->own_lags + LIST_COLUMNS;
    archive_numbers(archive, target->weights, sizeof *target->weights, columns, 1);
    archive_size(archive, &target->driver_count, MOST_DRIVERS);
    for (struct driver *driver = target->drivers; driver < target->drivers + target->driver_count;
         driver++) {
        archive_size(archive, &driver->source, model->history.nodes - 1);
        archive_doubles(archive, &driver->mean, 1);
        archive_doubles(archive, &driver->gain, 1);
        archive_doubles(archive, &driver->loss, 1);
        archive_u64(archive, &driver->loss_since);
    }
}

static void transfer_pairs(struct target *target, size_t nodes, struct archive *archive)
{
    struct pair *pairs = target->pairs;
    float *const reals[] = {&pairs->surprise, &pairs->norm, &pairs->promise};
    uint16_t *const lags[] = {&pairs->lag, &pairs->reported_lag};
    for (size_t i = 0; i < COUNT_OF(reals); i++)
        archive_numbers(archive, reals[i], sizeof(float), nodes, sizeof *pairs / sizeof(float));
    for (size_t i = 0; i < COUNT_OF(lags); i++)
        archive_numbers(archive, lags[i], sizeof(uint16_t), nodes,
                        sizeof *pairs / sizeof(uint16_t));
    for (size_t source = 0; source < nodes; source++) {
        archive_flags(archive, &pairs[source].present, 1);
        pairs[source].announced = pairs[source].reported_lag > 0;
    }
    if (target->ledger)
        archive_numbers(archive, target->ledger, sizeof(float),
                        nodes * sizeof *target->ledger / sizeof(float), 1);
}

static void transfer_target(const struct shortlist *model, struct target *target,
                            struct archive *archive)
{
    double *const reals[] = {&target->gauge.centre, &target->gauge.scale,  &target->constant,
                             &target->noise,        &target->recent_noise, &target->unexplained,
                             &target->fitted_rows,  &target->windows,      &target->excess,
                             &target->unrest,       &target->neighbours,   &target->credit,
                             &target->last_error,   &target->error_square, &target->error_product};
    uint64_t *const counts[] = {&target->unrest_since, &target->learned,    &target->reviewed,
                                &target->due,          &target->booked,     &target->news_since,
                                &target->patience,     &target->rest_until, &target->glance_after,
                                &target->ended};
    for (size_t i = 0; i < COUNT_OF(reals); i++)
        archive_doubles(archive, reals[i], 1);
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        archive_u64(archive, counts[i]);
    transfer_terms(model, target, archive);
    transfer_pairs(target, model->history.nodes, archive);
    archive_numbers(archive, target->habits, sizeof(float),
                    model->rhythms.count * sizeof *target->habits / sizeof(float), 1);
    archive_numbers(archive, target->residuals, sizeof(float),
                    (size_t)smaller((double)model->history.end, RESIDUAL_ROWS), 1);
}

static void transfer_inheritance(struct shortlist *model, struct archive *archive)
{
    if (archive->loading)
        model->inheritance = inheritance_create(model->plan);
    archive->failed |= model->plan->arena->failed;
    if (!archive->failed)
        inheritance_transfer(model->inheritance, archive);
}

void shortlist_transfer(void *self, struct archive *archive)
{
    struct shortlist *model = self;
    const struct settings *settings = model->plan->settings;
    if (archive->version == 1) {
        transfer_inheritance(model, archive);
        return;
    }
    archive_section(archive, "ROWS");
    history_transfer(&model->history, archive);
    archive_section(archive, "SENS");
    archive_u64(archive, &model->settled);
    archive_u64(archive, &model->glanced);
    for (size_t node = 0; node < settings->nodes; node++)
        sensor_transfer(&model->sensors[node], node, archive);
    basis_transfer(&model->basis, archive);
    rhythms_transfer(&model->rhythms, archive);
    archive->failed |= !settings->finds_periods && model->rhythms.count > settings->period_count;
    archive_section(archive, "LIST");
    for (size_t i = 0; i < settings->target_count && !archive->failed; i++)
        transfer_target(model, &model->targets[i], archive);
    bool inherits = model->inheritance;
    archive_section(archive, "OLD1");
    archive_flags(archive, &inherits, 1);
    if (inherits)
        transfer_inheritance(model, archive);
}
