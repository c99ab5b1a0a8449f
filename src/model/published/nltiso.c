/* NL-TISO, the kernel rival: each block has a coefficient for every sample that it keeps. */
#include "model/core/estimator.h"

#include <math.h>
#include <string.h>

enum { BATCH_ROWS = 16, FIRST_SLOTS = 64 };

/* Without --step, a row's update removes this share of its error. */
#define ERROR_SHARE 0.5

/* A block is [lag][source]. A sample keeps its slot until the window gives it to a new one. */
struct nltiso {
    const struct plan *plan;
    size_t blocks;
    size_t slots;    /* allocated; a multiple of KERNEL_PAD */
    size_t kept;     /* slots in use */
    size_t next;     /* the slot of the next sample */
    double *lags;    /* [block] */
    double *norms;   /* [target][block] */
    double *samples; /* [block][slots] */
    double *weights; /* [target][block][slots] */
    double *kernels; /* [block][slots]: this row against each sample */
    /* During a run: */
    const struct lesson *lesson;
    size_t row;
    double step;
};

static double *widen(struct nltiso *nltiso, double *old, size_t rows, size_t slots)
{
    double *wider = arena_take(nltiso->plan->arena, rows * slots, sizeof *wider);
    for (size_t i = 0; i < rows && old && wider; i++)
        memcpy(wider + i * slots, old + i * nltiso->slots, nltiso->slots * sizeof *wider);
    return wider;
}

static bool reserve(struct nltiso *nltiso, size_t wanted)
{
    if (wanted <= nltiso->slots)
        return true;
    const size_t slots = round_up(max_size(wanted, 2 * nltiso->slots), KERNEL_PAD);
    const size_t blocks = nltiso->blocks, targets = nltiso->plan->settings->target_count;
    double *samples = widen(nltiso, nltiso->samples, blocks, slots);
    double *kernels = widen(nltiso, NULL, blocks, slots);
    double *weights = widen(nltiso, nltiso->weights, targets * blocks, slots);
    struct arena *arena = nltiso->plan->arena;
    if (arena->failed)
        return false;
    arena_release(arena, nltiso->samples);
    arena_release(arena, nltiso->kernels);
    arena_release(arena, nltiso->weights);
    nltiso->samples = samples;
    nltiso->kernels = kernels;
    nltiso->weights = weights;
    nltiso->slots = slots;
    return true;
}

static void *create(const struct plan *plan)
{
    const struct settings *settings = plan->settings;
    struct nltiso *nltiso = arena_take(plan->arena, 1, sizeof *nltiso);
    if (!nltiso)
        return NULL;
    nltiso->plan = plan;
    nltiso->blocks = block_count(settings);
    nltiso->lags = arena_take(plan->arena, nltiso->blocks, sizeof(double));
    nltiso->norms =
        arena_take(plan->arena, settings->target_count * nltiso->blocks, sizeof(double));
    reserve(nltiso, settings->window ? settings->window : FIRST_SLOTS);
    return nltiso;
}

static size_t room(const void *self)
{
    (void)self;
    return BATCH_ROWS;
}

/* The row's lags become a sample, with a coefficient of zero. */
static bool add_sample(struct nltiso *nltiso)
{
    const struct settings *settings = nltiso->plan->settings;
    const size_t slot = nltiso->next;
    if (!reserve(nltiso, slot + 1))
        return false;
    for (size_t block = 0; block < nltiso->blocks; block++)
        nltiso->samples[block * nltiso->slots + slot] = nltiso->lags[block];
    for (size_t i = 0; i < settings->target_count * nltiso->blocks; i++)
        nltiso->weights[i * nltiso->slots + slot] = 0;
    nltiso->kept = max_size(nltiso->kept, slot + 1);
    nltiso->next = slot + 1 == settings->window ? 0 : slot + 1;
    return true;
}

/* Returns the sum of the squares. */
static double evaluate_kernels(struct nltiso *nltiso)
{
    const struct kernel *kernel = nltiso->plan->mode.kernel;
    const size_t padded = round_up(nltiso->kept, KERNEL_PAD);
    const double rate = 0.5 / nltiso->plan->settings->kernel_variance;
    double energy = 0;
    for (size_t block = 0; block < nltiso->blocks; block++) {
        double *kernels = nltiso->kernels + block * nltiso->slots;
        kernel->gaussian(nltiso->samples + block * nltiso->slots, nltiso->lags[block], rate, padded,
                         kernels);
        memset(kernels + nltiso->kept, 0, (padded - nltiso->kept) * sizeof *kernels);
        energy += kernel->dot(kernels, kernels, padded);
    }
    return energy;
}

static void learn_target(void *self, size_t target, size_t worker)
{
    (void)worker;
    const struct nltiso *nltiso = self;
    const struct settings *settings = nltiso->plan->settings;
    const struct kernel *kernel = nltiso->plan->mode.kernel;
    const size_t padded = round_up(nltiso->kept, KERNEL_PAD), slots = nltiso->slots;
    const size_t cell = nltiso->row * settings->target_count + target;
    double *weights = nltiso->weights + target * nltiso->blocks * slots, prediction = 0;
    for (size_t block = 0; block < nltiso->blocks; block++)
        prediction += kernel->dot(weights + block * slots, nltiso->kernels + block * slots, padded);
    nltiso->lesson->predictions[cell] = prediction;
    if (isnan(nltiso->lesson->observed[cell]))
        return;

    const double gain = nltiso->step * (nltiso->lesson->observed[cell] - prediction);
    for (size_t block = 0; block < nltiso->blocks; block++, weights += slots) {
        const double *kernels = nltiso->kernels + block * slots;
        double before = sqrt(kernel->mix(weights, 1, kernels, gain, padded));
        double after = larger(before - nltiso->step * settings->lambda, 0);
        kernel->mix(weights, after > 0 ? after / before : 0, kernels, 0, padded);
        nltiso->norms[target * nltiso->blocks + block] = after;
    }
}

static void norms(const void *self, size_t target, double *out)
{
    const struct nltiso *nltiso = self;
    memcpy(out, nltiso->norms + target * nltiso->blocks, nltiso->blocks * sizeof *out);
}

static size_t run(void *self, const struct lesson *lesson)
{
    struct nltiso *nltiso = self;
    const struct settings *settings = nltiso->plan->settings;
    const size_t cells = settings->target_count * nltiso->blocks;
    nltiso->lesson = lesson;
    for (size_t row = 0; row < lesson->rows; row++) {
        if (lesson->lagged[row]) {
            if (!nltiso->plan->mode.frozen && !add_sample(nltiso))
                return row;
            double energy = evaluate_kernels(nltiso);
            nltiso->row = row;
            nltiso->step = settings->step > 0 ? settings->step : ERROR_SHARE / larger(energy, 1);
            pool_run(nltiso->plan->pool, learn_target, nltiso, settings->target_count,
                     cells * nltiso->kept / 4);
        }
        if (lesson->norms)
            memcpy(lesson_norms(lesson, settings, row, 0), nltiso->norms, cells * sizeof(double));
        push_lags(nltiso->lags, lesson->inputs + row * settings->nodes, settings);
    }
    return lesson->rows;
}

static void transfer(void *self, struct archive *archive)
{
    struct nltiso *nltiso = self;
    const struct settings *settings = nltiso->plan->settings;
    const size_t cells = settings->target_count * nltiso->blocks, window = settings->window;
    size_t kept = nltiso->kept;
    archive_size(archive, &kept, window ? window : (size_t)archive->left / sizeof(double) / cells);
    if (!reserve(nltiso, kept)) {
        archive->failed = true;
        return;
    }
    nltiso->kept = kept;
    archive_size(archive, &nltiso->next, window ? min_size(kept, window - 1) : kept);
    archive_doubles(archive, nltiso->lags, nltiso->blocks);
    archive_doubles(archive, nltiso->norms, cells);
    for (size_t block = 0; block < nltiso->blocks; block++)
        archive_doubles(archive, nltiso->samples + block * nltiso->slots, kept);
    for (size_t i = 0; i < cells; i++)
        archive_doubles(archive, nltiso->weights + i * nltiso->slots, kept);
}

const struct estimator nltiso_estimator = {create, room, run, norms, .transfer = transfer};
