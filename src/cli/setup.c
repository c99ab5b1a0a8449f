#include "cli/setup.h"

#include "base/message.h"
#include "cli/kinds.h"
#include "cli/model_options.h"
#include "cli/option_table.h"
#include "input/columns/selection.h"
#include "input/option_files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void setup_describe(const struct settings *settings, const char *separator, const char *line_end,
                    struct buffer *out)
{
    char text[MODEL_OPTION_TEXT];
    for (size_t i = 0; i < MODEL_OPTION_COUNT; i++)
        if (model_option_is_used(settings, MODEL_OPTIONS[i]))
            buffer_printf(out, "%s%s%s%s", option_name(MODEL_OPTIONS[i]), separator,
                          model_option_text(settings, MODEL_OPTIONS[i], text), line_end);
}

bool setup_fresh(struct settings *settings, const struct options *options, struct failure *failure)
{
    const char *path = options->given[OPTION_FREQUENCIES];
    *settings = options->settings;
    if (!path) {
        settings_draw_frequencies(settings);
        return true;
    }
    return read_frequencies(path, settings, failure) &&
           (!options->given[OPTION_FEATURES] ||
            options->settings.frequency_count == settings->frequency_count ||
            fail_usage(failure, "%s holds %zu frequencies, but -D says %zu; drop -D", path,
                       settings->frequency_count, options->settings.frequency_count));
}

static bool fail_contradiction(const struct options *options, enum option_id id, const char *saved,
                               struct failure *failure)
{
    return fail_usage(failure,
                      "%s: --%s%s%.100s contradicts the state, which has %s; drop the option, or "
                      "start a new state",
                      options->given[OPTION_STATE], option_name(id), *options->given[id] ? " " : "",
                      options->given[id], saved);
}

/* With the values that stand for a default spelled out. */
static struct settings in_effect(const struct settings *settings)
{
    struct settings full = *settings;
    if (full.max_delay.amount == 0)
        full.max_delay = (struct span){DEFAULT_REACH, false};
    if (full.step == 0 && full.paper && full.method == METHOD_RF_NLTISO)
        full.step = settings_paper_step(settings);
    return full;
}

bool setup_check_saved(const struct settings *saved, const struct options *options,
                       struct failure *failure)
{
    const struct settings full = in_effect(saved);
    for (size_t i = 0; i < MODEL_OPTION_COUNT; i++) {
        const enum option_id id = MODEL_OPTIONS[i];
        char old_text[MODEL_OPTION_TEXT], new_text[MODEL_OPTION_TEXT],
            setting[2 * MODEL_OPTION_TEXT];
        const char *old = model_option_text(&full, id, old_text);
        snprintf(setting, sizeof setting, "%s = %s", option_name(id), old);
        if (options->given[id] &&
            strcmp(old, model_option_text(&options->settings, id, new_text)) != 0)
            return fail_contradiction(options, id, setting, failure);
    }
    if (!options->given[OPTION_FREQUENCIES])
        return true;
    struct settings given;
    bool same =
        setup_fresh(&given, options, failure) && given.frequency_count == saved->frequency_count;
    for (size_t i = 0; same && i < saved->frequency_count; i++)
        same = given.frequencies[i] == saved->frequencies[i];
    settings_free(&given);
    return same || fail_contradiction(options, OPTION_FREQUENCIES, "other frequencies", failure);
}

static void warn_unless(bool used, const struct options *options, enum option_id id,
                        const char *what)
{
    if (!used && options->given[id])
        message(MESSAGE_WARNING, "--%s has no effect on this %s", option_name(id), what);
}

static bool needs_links(enum emit emit)
{
    return emit == EMIT_LINKS || emit == EMIT_GRAPH || emit == EMIT_RESPONSES;
}

bool setup_check_view(const struct settings *settings, const struct options *options,
                      struct failure *failure)
{
    const struct view_options *view = &options->view;
    const enum emit emit = view->watch || view->format >= FORMAT_DOT ? EMIT_COUNT : view->emit;
    const char *method = settings->method ? METHOD_NAMES[settings->method] : "--paper";
    if (!settings_decide_edges(settings) &&
        (view->format >= FORMAT_DOT || emit == EMIT_CHANGES || emit == EMIT_CURVES ||
         needs_links(emit) || (emit == EMIT_EDGES && !view->all)))
        return fail_usage(failure,
                          "%s does not decide which edges are present, which this view "
                          "needs; use '-e edges --all' or '-e matrix' for its norms, or "
                          "the default method",
                          method);
    if (!settings_decide_edges(settings) &&
        (options->given[OPTION_INPUTS] || options->given[OPTION_KNOWN]))
        return fail_usage(failure, "%s takes neither --inputs nor --known; use the default method",
                          method);
    if (!settings_decide_edges(settings) && settings->memory.is_time)
        return fail_usage(failure, "%s takes --memory in rows only", method);
    for (size_t i = 0; i < MODEL_OPTION_COUNT; i++)
        warn_unless(model_option_is_used(settings, MODEL_OPTIONS[i]), options, MODEL_OPTIONS[i],
                    "method");
    warn_unless(model_option_is_used(settings, OPTION_FREQUENCIES), options, OPTION_FREQUENCIES,
                "method");
    warn_unless(settings_decide_edges(settings), options, OPTION_KIND, "method");
    warn_unless(emit == EMIT_EDGES || emit == EMIT_CURVES, options, OPTION_ALL, "view");
    warn_unless(emit == EMIT_SCORE, options, OPTION_DELTA, "view");
    warn_unless(emit != EMIT_CHANGES && emit != EMIT_INCIDENTS && emit != EMIT_CAUSES &&
                    emit != EMIT_COUNT,
                options, OPTION_EVERY, "view");
    warn_unless(emit == EMIT_NORMS || emit == EMIT_EDGES || emit == EMIT_MATRIX ||
                    emit == EMIT_SCORE,
                options, OPTION_NORMALIZE, "view");
    return kinds_check(options, failure);
}

static bool choose_listed(struct settings *settings, const char *list, const struct layout *layout,
                          struct failure *failure)
{
    bool *is_listed =
        selection_of_nodes(list, &layout->columns, &layout->nodes, "--targets", failure);
    for (size_t node = 0; node < settings->nodes; node++)
        if (is_listed[node])
            settings->targets[settings->target_count++] = node;
    free(is_listed);
    return !failure->status &&
           (settings->target_count || fail_usage(failure, "--targets: '%s' holds no node", list));
}

static bool choose_targets(struct settings *settings, const struct options *options,
                           const struct layout *layout, struct failure *failure)
{
    const size_t nodes = settings->nodes = layout->nodes.count;
    settings->targets = allocate(nodes, sizeof *settings->targets);
    if (options->given[OPTION_TARGETS])
        return choose_listed(settings, options->given[OPTION_TARGETS], layout, failure);
    const uint64_t shards = max_size(options->shards, 1), shard = max_size(options->shard, 1);
    if (shards > nodes)
        return fail_usage(failure, "--shard: %zu shards are more than the %zu nodes; use fewer",
                          options->shards, nodes);
    for (size_t node = (size_t)((shard - 1) * nodes / shards); node < shard * nodes / shards;
         node++)
        settings->targets[settings->target_count++] = node;
    return true;
}

static bool check_step(const struct settings *settings, struct failure *failure)
{
    const double bound = settings_step_bound(settings);
    if (settings->step < bound)
        return true;
    if (!settings->paper)
        return fail_usage(failure,
                          "--step %g is not below the stability bound of %g; give a "
                          "smaller one, or none",
                          settings->step, bound);
    return fail_usage(failure,
                      "--step %g is not below the stability bound 2 / (N P) = %g for %zu nodes and "
                      "%zu lags, past which each update overshoots more than the last; give a "
                      "smaller one, or none",
                      settings->step, bound, settings->nodes, settings->order);
}

static bool take_targets(struct settings *settings, const struct options *options,
                         const struct layout *layout, struct failure *failure)
{
    if (!settings->nodes)
        return choose_targets(settings, options, layout, failure) && check_step(settings, failure);
    const enum option_id id = options->shards ? OPTION_SHARD : OPTION_TARGETS;
    if (!options->given[id])
        return true;
    struct settings given = {0};
    const bool same =
        choose_targets(&given, options, layout, failure) &&
        given.target_count == settings->target_count &&
        memcmp(given.targets, settings->targets, given.target_count * sizeof *given.targets) == 0;
    settings_free(&given);
    return same || fail_contradiction(options, id, "other targets", failure);
}

static bool check_times(const struct settings *settings, const struct layout *layout,
                        struct failure *failure)
{
    enum option_id id = settings->memory.is_time      ? OPTION_MEMORY
                        : settings->max_delay.is_time ? OPTION_MAX_DELAY
                                                      : OPTION_END;
    for (size_t i = 0; i < settings->period_count; i++)
        id = settings->periods[i].is_time ? OPTION_PERIOD : id;
    return id == OPTION_END || layout->has_time ||
           fail_usage(failure,
                      "--%s is a time, but the input has no time column; give it in rows, or name "
                      "that column with -t",
                      option_name(id));
}

bool setup_nodes(struct settings *settings, const struct options *options,
                 const struct layout *layout, struct failure *failure)
{
    if (!settings->kinds)
        settings->kinds =
            memcpy(allocate(layout->nodes.count, 1), layout->kinds, layout->nodes.count);
    return take_targets(settings, options, layout, failure) &&
           kinds_take(settings, options, layout, failure) &&
           check_times(settings, layout, failure) && setup_check_shard(settings, options, failure);
}

bool setup_check_shard(const struct settings *settings, const struct options *options,
                       struct failure *failure)
{
    return !needs_links(options->view.emit) || settings->target_count == settings->nodes ||
           fail_usage(failure,
                      "links hold the residuals of all nodes against each other, and a shard has "
                      "only its own; run this view without --shard and --targets, or use -e edges");
}

bool setup_other_nodes(struct settings *settings, const struct settings *old, const size_t *origins,
                       const struct options *options, const struct layout *layout,
                       struct failure *failure)
{
    settings->nodes = settings->target_count = 0;
    settings->targets = NULL;
    settings->kinds = memcpy(allocate(layout->nodes.count, 1), layout->kinds, layout->nodes.count);
    settings->told = old->told ? allocate(layout->nodes.count, sizeof *old->told) : NULL;
    for (size_t node = 0; node < layout->nodes.count; node++) {
        if (origins[node] != NONE && old->kinds)
            settings->kinds[node] = old->kinds[origins[node]];
        if (origins[node] != NONE && old->told)
            settings->told[node] = old->told[origins[node]];
    }
    settings->knowledge = knowledge_adopt(&old->knowledge, origins, layout->nodes.count);
    if (old->target_count < old->nodes && !options->shards && !options->given[OPTION_TARGETS])
        return fail_usage(
            failure, "--adapt-columns: the state is a shard; give its --shard or --targets again");
    return setup_nodes(settings, options, layout, failure);
}
