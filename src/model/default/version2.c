/* Every number here is fixed by that format. */
#include "model/default/version2.h"

#include "base/buffer.h"
#include "model/default/review.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TARGET_REALS = 15,
    WINDOWS_REAL = 7,
    NEIGHBOURS_REAL = 10,
    TARGET_COUNTS = 10,
    LEARNED_COUNT = 1,
    BOOKED_COUNT = 4,
    ENDED_COUNT = 9,
    OLD_TERMS = 48,
    OLD_DRIVERS = 16,
    OLD_BLOCK = 5, /* the kind of term that holds one source */
    HABIT_FLOATS = 2016,
    RESIDUAL_ROWS = 4096,
    WARMING_ROWS = 2048, /* on which the blend is run */
};

static void skip(struct archive *archive, size_t bytes)
{
    unsigned char ignored[4096];
    for (size_t done = 0; done < bytes && !archive->failed; done += sizeof ignored)
        archive_bytes(archive, ignored, min_size(bytes - done, sizeof ignored));
}

/* Notes where a source's effect began or ended, as a term without weights. Returns its columns. */
static size_t read_term(const struct default_model *model, struct design *changes,
                        struct archive *archive)
{
    size_t kind = 0, size = 0, node = 0, delay = 0;
    uint64_t from = 0, until = 0;
    archive_size(archive, &kind, UINT8_MAX);
    archive_size(archive, &size, UINT16_MAX);
    archive_size(archive, &node, model->history.nodes - 1);
    skip(archive, 10 * sizeof(uint64_t));
    archive_u64(archive, &from);
    archive_u64(archive, &until);
    skip(archive, 2 * sizeof(double));
    archive_size(archive, &delay, model->most_reach);
    skip(archive, 4 * sizeof(uint64_t));
    struct term term = node_term(sensor_scaling(&model->sensors[node], node), 0, max_size(delay, 1),
                                 1 + model->basis.count);
    term.from = from;
    term.until = until;
    if (kind == OLD_BLOCK && (from || until) && node != design_target(changes)->node &&
        changes->count <= OWN_TERM + MOST_CHOSEN)
        design_add(changes, &term);
    return size;
}

static void read_terms(const struct default_model *model, struct target *target,
                       struct archive *archive)
{
    struct fit *fit = &target->fit;
    size_t count = 0, columns = 0;
    design_start(&fit->design,
                 node_term(sensor_scaling(&model->sensors[target->node], target->node), 1, 1, 0));
    fit->design.terms[OWN_TERM].has_step = false;
    fit->design.starts[OWN_TERM + 1]--;
    fit->base_count = fit->design.count;
    archive_size(archive, &count, OLD_TERMS);
    for (size_t i = 0; i < count && !archive->failed; i++)
        columns += read_term(model, &fit->design, archive);
    skip(archive, columns * sizeof(float));
}

static void read_pairs(struct pair *pairs, size_t nodes, struct archive *archive)
{
    size_t drivers = 0, sources[OLD_DRIVERS] = {0};
    double reals[OLD_DRIVERS][4] = {{0}}; /* the second is the gain */
    archive_size(archive, &drivers, OLD_DRIVERS);
    for (size_t i = 0; i < drivers; i++) {
        archive_size(archive, &sources[i], nodes - 1);
        archive_doubles(archive, reals[i], COUNT_OF(reals[i]));
    }
    archive_numbers(archive, &pairs->surprise, sizeof(float), nodes, sizeof *pairs / sizeof(float));
    archive_numbers(archive, &pairs->norm, sizeof(float), nodes, sizeof *pairs / sizeof(float));
    skip(archive, nodes * sizeof(float));
    archive_numbers(archive, &pairs->lag, sizeof(uint16_t), nodes,
                    sizeof *pairs / sizeof(uint16_t));
    archive_numbers(archive, &pairs->reported_lag, sizeof(uint16_t), nodes,
                    sizeof *pairs / sizeof(uint16_t));
    for (size_t source = 0; source < nodes; source++) {
        archive_flags(archive, &pairs[source].present, 1);
        pairs[source].predicts = pairs[source].has_held = pairs[source].present;
        pairs[source].announced = pairs[source].reported_lag > 0;
    }
    for (size_t i = 0; i < drivers; i++)
        pairs[sources[i]].norm *= (float)reals[i][1];
}

void version2_read_target(const struct default_model *model, struct target *target,
                          struct archive *archive)
{
    const struct history *history = &model->history;
    double reals[TARGET_REALS] = {0};
    uint64_t counts[TARGET_COUNTS] = {0};
    archive_doubles(archive, reals, TARGET_REALS);
    archive_numbers(archive, counts, sizeof *counts, TARGET_COUNTS, 1);
    target->windows = reals[WINDOWS_REAL];
    target->neighbours = (size_t)clamp(reals[NEIGHBOURS_REAL], 0, (double)history->nodes);
    target->ended = (size_t)smaller((double)counts[ENDED_COUNT], UINT16_MAX);
    target->schedule.booked = (uint64_t)clamp((double)history->end - (double)counts[LEARNED_COUNT] +
                                                  (double)counts[BOOKED_COUNT],
                                              0, (double)history->end);
    read_terms(model, target, archive);
    read_pairs(target->pairs, history->nodes, archive);
    ledger_transfer(target->ledger, history->nodes, archive);
    skip(archive, (model->rhythms.count * HABIT_FLOATS +
                   (size_t)smaller((double)history->end, RESIDUAL_ROWS)) *
                      sizeof(float));
}

static void warm_blend(const struct default_model *model, struct target *target,
                       const struct solver *solver)
{
    const struct rows rows =
        history_latest(&model->history, min_size(WARMING_ROWS, default_window(model) / 2));
    const double *values = history_values(&model->history, target->node, rows.first);
    const struct scaling *units = design_target(&target->fit.design);
    fit_residuals(solver->dictionary, &target->fit, *units, rows, solver->series, solver->stride);
    target->blend.low = model->sensors[target->node].low;
    target->blend.high = model->sensors[target->node].high;
    target->blend.rows = 1;
    for (size_t i = 1; i < rows.count && units->scale > 0; i++) {
        if (solver->series[i] == 0)
            continue;
        blend_predict(&target->blend, values[i - 1],
                      values[i] - values[i - 1] - solver->series[i] / units->scale);
        blend_update(&target->blend, values[i - 1], values[i], true);
    }
    target->last_read = values[rows.count - 1];
}

static void refit(void *self, size_t index, size_t worker)
{
    const struct default_model *model = self;
    const size_t bytes = model->history.nodes * sizeof(struct pair);
    struct target *target = &model->targets[index];
    struct pair *decided = memcpy(allocate(bytes, 1), target->pairs, bytes);
    for (size_t source = 0; source < model->history.nodes; source++)
        target->pairs[source].announced = target->pairs[source].present;
    review_fit(model, target, &model->workspaces[worker]);
    warm_blend(model, target, &model->workspaces[worker].solver);
    memcpy(target->pairs, decided, bytes);
    free(decided);
}

void version2_refit(struct default_model *model)
{
    const size_t targets = model->plan->settings->target_count;
    const uint64_t mode = kernel_enter();
    model->review = 0;
    reviews_plan(model, false);
    if (model->history.end)
        pool_run(model->plan->pool, refit, model, targets, targets * 1000 * model->most_window);
    kernel_leave(mode);
}
