#include "model/core/settings.h"

#include "base/buffer.h"
#include "base/random.h"

#include <math.h>
#include <stdlib.h>

struct settings settings_default(enum method method, bool paper)
{
    static const double lambdas[METHOD_COUNT][2] = {
        /* default mode, --paper */
        [METHOD_RF_NLTISO] = {0.001, 0.014},
        [METHOD_NL_TISO] = {0.1, 0.1},
        [METHOD_TIRSO] = {0.005, 0.05},
    };
    return (struct settings){
        .method = method,
        .paper = paper,
        .standardize = !paper,
        .order = 2,
        .frequency_count = paper ? 50 : 4,
        .kernel_variance = paper ? 0.1 : 0.5,
        .lambda = lambdas[method][paper],
        .seed = 1,
        .memory.amount = paper                        ? 0
                         : method == METHOD_RF_NLTISO ? DEFAULT_MEMORY
                                                      : 2000,
        .finds_periods = true,
        .level = 0.05,
        .window = 1000,
        .forget = 0.99,
    };
}

bool settings_decide_edges(const struct settings *settings)
{
    return settings->method == METHOD_RF_NLTISO && !settings->paper;
}

void settings_draw_frequencies(struct settings *settings)
{
    const size_t count = settings->frequency_count;
    struct random random = {settings->seed};
    settings->frequencies = allocate(count, sizeof *settings->frequencies);
    for (size_t i = 0; i < count; i++) {
        /* A frequency and its negative give the same features, so one tail is enough. */
        double tail = ((double)(count - i) - 0.5) / (2 * (double)count);
        double standard = settings->paper ? random_normal(&random) : normal_quantile(tail);
        settings->frequencies[i] = standard / sqrt(settings->kernel_variance);
    }
}

double settings_step_bound(const struct settings *settings)
{
    if (settings->method != METHOD_RF_NLTISO)
        return INFINITY;
    return settings->paper ? 2 / (double)(settings->nodes * settings->order) : 1;
}

double settings_paper_step(const struct settings *settings)
{
    return settings->step > 0 ? settings->step : settings_step_bound(settings) / 4;
}

static bool is_sound_span(struct span span, double least, double most)
{
    return span.is_time ? span.amount > 0
                        : span.amount == 0 || (span.amount >= least && span.amount <= most);
}

static bool is_sound(const struct settings *settings)
{
    bool sound = settings->order && settings->frequency_count && settings->target_count &&
                 settings->kernel_variance > 0 && settings->lambda >= 0 && settings->step >= 0 &&
                 is_sound_span(settings->memory, LEAST_MEMORY, 1e30) &&
                 is_sound_span(settings->max_delay, 1, MAX_REACH) && settings->level > 0 &&
                 settings->level < 1 && settings->forget > 0 && settings->forget < 1;
    for (size_t i = 0; i < settings->target_count; i++)
        sound &= settings->targets[i] < settings->nodes &&
                 (i == 0 || settings->targets[i] > settings->targets[i - 1]);
    return sound;
}

static void transfer_span(struct span *span, struct archive *archive)
{
    archive_doubles(archive, &span->amount, 1);
    archive_flags(archive, &span->is_time, 1);
}

/* What version 2 has added. */
static void transfer_spans(struct settings *settings, struct archive *archive)
{
    archive_flags(archive, &settings->memory.is_time, 1);
    transfer_span(&settings->max_delay, archive);
    archive_flags(archive, &settings->finds_periods, 1);
    archive_size(archive, &settings->period_count, MOST_RHYTHMS);
    for (size_t i = 0; i < settings->period_count; i++)
        transfer_span(&settings->periods[i], archive);
    if (!settings->kinds)
        settings->kinds = allocate(settings->nodes, 1);
    archive_bytes(archive, settings->kinds, settings->nodes);
}

static void transfer_told(struct settings *settings, struct archive *archive)
{
    bool has_any = settings->told;
    archive_flags(archive, &has_any, 1);
    if (has_any && archive->loading)
        settings->told = allocate(settings->nodes, sizeof *settings->told);
    for (size_t node = 0; node < settings->nodes && has_any; node++) {
        struct told_kind *told = &settings->told[node];
        size_t kind = told->kind;
        archive_size(archive, &kind, KIND_COUNT - 1);
        told->kind = (enum signal_kind)kind;
        archive_doubles(archive, &told->period, 1);
        archive->failed |= !(told->period >= 0);
    }
}

void settings_transfer(struct settings *settings, struct archive *archive)
{
    size_t method = settings->method;
    archive_size(archive, &method, METHOD_COUNT - 1);
    settings->method = (enum method)method;
    archive_flags(archive, &settings->paper, 1);
    archive_flags(archive, &settings->standardize, 1);
    archive_size(archive, &settings->order, MAX_ORDER);
    archive_size(archive, &settings->frequency_count, MAX_FREQUENCIES);
    archive_doubles(archive, &settings->kernel_variance, 1);
    archive_doubles(archive, &settings->lambda, 1);
    archive_doubles(archive, &settings->step, 1);
    archive_u64(archive, &settings->seed);
    archive_doubles(archive, &settings->memory.amount, 1);
    archive_doubles(archive, &settings->level, 1);
    archive_size(archive, &settings->window, MAX_WINDOW);
    archive_doubles(archive, &settings->forget, 1);
    archive_size(archive, &settings->nodes, MAX_NODES);
    archive_size(archive, &settings->target_count, settings->nodes);
    if (archive->loading) {
        settings->frequencies = allocate(settings->frequency_count, sizeof *settings->frequencies);
        settings->targets = allocate(settings->target_count, sizeof *settings->targets);
    }
    archive_doubles(archive, settings->frequencies, settings->frequency_count);
    for (size_t i = 0; i < settings->target_count; i++)
        archive_size(archive, &settings->targets[i], MAX_NODES);
    if (archive->version >= 2)
        transfer_spans(settings, archive);
    else
        settings->finds_periods = true;
    if (archive->version >= 3) {
        knowledge_transfer(&settings->knowledge, settings->nodes, archive);
        transfer_told(settings, archive);
    }
    archive->failed |= !is_sound(settings);
}

void settings_free(struct settings *settings)
{
    free(settings->frequencies);
    free(settings->targets);
    free(settings->kinds);
    knowledge_free(&settings->knowledge);
    free(settings->told);
    settings->told = NULL;
    settings->kinds = NULL;
    settings->frequencies = NULL;
    settings->targets = NULL;
}
