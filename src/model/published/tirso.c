/* TIRSO, the linear rival: one proximal gradient step per row on fading moments. */
#include "model/core/estimator.h"

#include <math.h>
#include <string.h>

enum { BATCH_ROWS = 16, TASK_TARGETS = 8 };

#define FIRST_MOMENT 1e-4 /* the diagonal before any row */

struct tirso {
    const struct plan *plan;
    size_t blocks, stride; /* regressors, and that padded */
    double *lags;          /* [stride], as [lag][source] */
    double *moments;       /* [blocks][stride]: regressor by regressor */
    double *cross;         /* [target][stride]: target by regressor */
    double *weights;       /* [target][stride] */
    double *gradient;      /* [target][stride] */
    /* During a run: */
    const struct lesson *lesson;
    size_t row;
    double step;
};

static void *create(const struct plan *plan)
{
    struct tirso *tirso = arena_take(plan->arena, 1, sizeof *tirso);
    if (!tirso)
        return NULL;
    const size_t blocks = block_count(plan->settings), stride = round_up(blocks, KERNEL_PAD);
    const size_t cells = plan->settings->target_count * stride;
    *tirso = (struct tirso){.plan = plan, .blocks = blocks, .stride = stride};
    tirso->lags = arena_take(plan->arena, stride, sizeof(double));
    tirso->moments = arena_take(plan->arena, blocks * stride, sizeof(double));
    tirso->cross = arena_take(plan->arena, cells, sizeof(double));
    tirso->weights = arena_take(plan->arena, cells, sizeof(double));
    tirso->gradient = arena_take(plan->arena, cells, sizeof(double));
    for (size_t i = 0; i < blocks && !plan->arena->failed; i++)
        tirso->moments[i * stride + i] = FIRST_MOMENT;
    return tirso;
}

static size_t room(const void *self)
{
    (void)self;
    return BATCH_ROWS;
}

/* Returns the step. The trace and the Frobenius norm both bound the largest eigenvalue; the paper
 * takes the first, and the second is tighter. */
static double update_moments(struct tirso *tirso)
{
    const struct settings *settings = tirso->plan->settings;
    double trace = 0, energy = 0;
    for (size_t i = 0; i < tirso->blocks; i++) {
        double *row = tirso->moments + i * tirso->stride;
        energy +=
            tirso->plan->mode.kernel->mix(row, settings->forget, tirso->lags,
                                          (1 - settings->forget) * tirso->lags[i], tirso->stride);
        trace += row[i];
    }
    if (settings->step > 0)
        return settings->step;
    return 1 / larger(settings->paper ? trace : sqrt(energy), 1e-250);
}

/* A group is all lags of one source; a node's own lags are not shrunk. */
static void shrink(const struct tirso *tirso, size_t target)
{
    const struct settings *settings = tirso->plan->settings;
    double *weights = tirso->weights + target * tirso->stride;
    for (size_t source = 0; source < settings->nodes; source++) {
        if (source == settings->targets[target])
            continue;
        double energy = 0;
        for (size_t i = source; i < tirso->blocks; i += settings->nodes)
            energy += weights[i] * weights[i];
        double factor = larger(1 - tirso->step * settings->lambda / sqrt(energy), 0);
        for (size_t i = source; i < tirso->blocks; i += settings->nodes)
            weights[i] *= factor;
    }
}

static void learn_targets(void *self, size_t task, size_t worker)
{
    (void)worker;
    const struct tirso *tirso = self;
    const struct settings *settings = tirso->plan->settings;
    const struct kernel *kernel = tirso->plan->mode.kernel;
    const size_t stride = tirso->stride, first = task * TASK_TARGETS;
    const size_t end = min_size(first + TASK_TARGETS, settings->target_count);
    const double *observed = tirso->lesson->observed + tirso->row * settings->target_count;
    double *predictions = tirso->lesson->predictions + tirso->row * settings->target_count;
    for (size_t target = first; target < end; target++)
        predictions[target] = kernel->dot(tirso->weights + target * stride, tirso->lags, stride);
    if (tirso->plan->mode.frozen)
        return;

    memset(tirso->gradient + first * stride, 0, (end - first) * stride * sizeof(double));
    kernel->multiply(tirso->gradient + first * stride,
                     (struct strided){tirso->weights + first * stride, stride, 1}, tirso->moments,
                     stride, end - first, tirso->blocks, stride);
    for (size_t target = first; target < end; target++) {
        double *cross = tirso->cross + target * stride;
        double *gradient = tirso->gradient + target * stride;
        /* The shared moments take every row. With the prediction in a gap, it adds no gradient. */
        bool known = !isnan(observed[target]);
        double value = known ? observed[target] : predictions[target];
        kernel->mix(cross, settings->forget, tirso->lags, (1 - settings->forget) * value, stride);
        if (known) {
            kernel->mix(gradient, 1, cross, -1, stride);
            kernel->mix(tirso->weights + target * stride, 1, gradient, -tirso->step, stride);
            shrink(tirso, target);
        }
    }
}

static void norms(const void *self, size_t target, double *out)
{
    const struct tirso *tirso = self;
    for (size_t i = 0; i < tirso->blocks; i++)
        out[i] = fabs(tirso->weights[target * tirso->stride + i]);
}

static size_t run(void *self, const struct lesson *lesson)
{
    struct tirso *tirso = self;
    const struct settings *settings = tirso->plan->settings;
    const size_t targets = settings->target_count;
    tirso->lesson = lesson;
    for (size_t row = 0; row < lesson->rows; row++) {
        if (lesson->lagged[row]) {
            tirso->row = row;
            tirso->step = tirso->plan->mode.frozen ? 0 : update_moments(tirso);
            pool_run(tirso->plan->pool, learn_targets, tirso, divide_up(targets, TASK_TARGETS),
                     targets * tirso->blocks * tirso->stride / 16);
        }
        for (size_t target = 0; target < targets && lesson->norms; target++)
            norms(tirso, target, lesson_norms(lesson, settings, row, target));
        push_lags(tirso->lags, lesson->inputs + row * settings->nodes, settings);
    }
    return lesson->rows;
}

static void transfer(void *self, struct archive *archive)
{
    struct tirso *tirso = self;
    archive_doubles(archive, tirso->lags, tirso->blocks);
    for (size_t i = 0; i < tirso->blocks; i++)
        archive_doubles(archive, tirso->moments + i * tirso->stride, tirso->blocks);
    for (size_t target = 0; target < tirso->plan->settings->target_count; target++) {
        archive_doubles(archive, tirso->cross + target * tirso->stride, tirso->blocks);
        archive_doubles(archive, tirso->weights + target * tirso->stride, tirso->blocks);
    }
}

const struct estimator tirso_estimator = {create, room, run, norms, .transfer = transfer};
