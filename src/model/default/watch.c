#include "model/default/watch.h"

#include "model/default/decide/ending.h"
#include "model/default/screen/nominate.h"

#include <math.h>

enum { THREAD_TARGETS = 48 }; /* fewer do not pay for loading every source once more */

/* Over the threshold, as a CUSUM is looked at again and again: news once in a run, harm on each
 * row. */
#define NEWS_MARGIN 5.0
#define HARM_MARGIN 8.0

#define NEWS_DRIFT 2.0     /* taken from each run's surprise, so that no news dies away */
#define RECORD_ROWS 4096.0 /* over which a target's records fade */
#define SCREENED_KEEP 0.75 /* of the earlier runs' surprise, in a large model */

/* Rows since the last watch, or 0 within a run. The first runs end as the rows double. */
static size_t run_rows(const struct default_model *model)
{
    const uint64_t end = model->history.end;
    if (end % default_watch_rows(model) == 0)
        return default_watch_rows(model);
    return end < default_watch_rows(model) && end >= BLOCK_ROWS && !(end & (end - 1)) ? (size_t)end
                                                                                      : 0;
}

/* With --memory all, the past is judged as a whole. */
static bool follows_changes(const struct default_model *model)
{
    return model->plan->settings->memory.amount > 0;
}

uint64_t watch_onset(const struct default_model *model, const struct target *target, size_t source)
{
    const struct pair *pair = &target->pairs[source];
    if (!follows_changes(model) || pair->present ||
        pair->news <
            larger(model->threshold + NEWS_MARGIN, OVER_RECORD * target->alarms.news_record))
        return 0;
    const uint64_t run = default_watch_rows(model), end = model->history.end;
    const uint64_t lasted = end % run + run * pair->news_runs;
    return is_recent((double)lasted, (double)default_rows(model).count) ? end - lasted : 0;
}

static void add_news(const struct default_model *model, struct target *target, size_t source,
                     struct match match)
{
    struct pair *pair = &target->pairs[source];
    const double news =
        pair->news + match.surprise / larger(target->design.dispersion, 1) - NEWS_DRIFT;
    if (news < pair->news)
        target->alarms.news_record = larger(target->alarms.news_record, pair->news);
    pair->news = pair->present ? 0 : (float)larger(news, 0);
    pair->news_runs = pair->news > 0 ? (uint16_t)min_size(pair->news_runs + 1U, UINT16_MAX) : 0;
    if (model->history.nodes > MOST_POOL)
        pair->screened = (float)(SCREENED_KEEP * pair->screened + match.surprise);
    target->schedule.needs_design |= watch_onset(model, target, source) > 0;
}

static void watch_group(void *self, size_t group, size_t worker)
{
    const struct default_model *model = self;
    struct screen *screen = &model->workspaces[worker].screen;
    struct target *targets = model->targets + group * model->group;
    const size_t count =
        min_size(model->group, model->plan->settings->target_count - group * model->group);
    const struct rows rows = history_latest(&model->history, run_rows(model));
    screen_start(screen, rows, min_size(default_reach(model), LONGEST_TAP));
    for (size_t i = 0; i < count; i++) {
        screen_add(screen, targets[i].alarms.residuals, false);
        targets[i].alarms.news_record *= 1 - (double)rows.count / RECORD_ROWS;
        targets[i].alarms.harm_record *= 1 - (double)rows.count / RECORD_ROWS;
    }
    for (size_t source = 0; source < model->history.nodes; source++) {
        struct match matches[MOST_RESPONSES];
        screen_load(screen, sensor_scaling(&model->sensors[source], source));
        screen_match(screen, NULL, count, matches);
        for (size_t i = 0; i < count; i++)
            if (default_may_drive(model, source, targets[i].node))
                add_news(model, &targets[i], source, matches[i]);
    }
}

void watch_pairs(struct default_model *model)
{
    const size_t targets = model->plan->settings->target_count, rows = run_rows(model);
    /* A jump between two long recordings would match every source that has jumped too. */
    if (!rows || !targets ||
        (history_age(&model->history, model->history.end - 1) < rows &&
         model->history.longest > 4 * rows))
        return;
    model->group =
        group_size(targets, MOST_RESPONSES,
                   min_size(model->plan->mode.threads, divide_up(targets, THREAD_TARGETS)));
    pool_run(model->plan->pool, watch_group, model, divide_up(targets, model->group),
             targets * model->history.nodes * rows);
}

static bool is_suspect(const struct default_model *model, const struct target *target,
                       size_t chosen)
{
    const struct term *term = &target->fit.design.terms[target->fit.base_count + chosen];
    return default_prior(model, term->nodes[0].node, target->node) != PRIOR_KNOWN &&
           target->alarms.harms[chosen] >
               model->threshold + HARM_MARGIN + target->alarms.harm_record &&
           (target->pairs[term->nodes[0].node].announced ||
            target->pairs[term->nodes[1].node].announced);
}

bool watch_suspects_ending(const struct default_model *model, const struct target *target)
{
    for (size_t i = 0; i < fit_chosen(&target->fit) && follows_changes(model); i++)
        if (is_suspect(model, target, i))
            return true;
    return false;
}

static void withdraw(struct target *target, struct term *term, uint64_t row)
{
    term->until = row;
    for (size_t side = 0; side < 2; side++) {
        struct pair *pair = &target->pairs[term->nodes[side].node];
        if (is_in_fit(&target->fit, term->nodes[side].node) && term->kind == TERM_PRODUCT)
            continue;
        target->ended += pair->announced;
        pair->present = pair->announced = false;
    }
    target->has_changed = target->schedule.needs_design = true;
}

void watch_endings(const struct default_model *model, struct target *target,
                   const struct solver *solver)
{
    struct fit *fit = &target->fit;
    const struct rows rows = default_rows(model);
    double record = target->alarms.harm_record;
    fit_residuals(solver->dictionary, fit, *design_target(&fit->design), rows, solver->series,
                  solver->stride);
    for (size_t i = 0; i < fit_chosen(fit); i++) {
        if (!is_suspect(model, target, i))
            continue;
        struct term *term = &fit->design.terms[fit->base_count + i];
        const size_t first =
            (size_t)clamp((double)term->from - (double)rows.first, 0, (double)rows.count);
        const size_t since = ending_of(solver->series + (1 + i) * solver->stride + first,
                                       target->gains[i].mean, solver->series + first, fit->noise,
                                       rows.count - first, model->threshold + HARM_MARGIN);
        if (since == NONE)
            record = larger(record, target->alarms.harms[i]);
        else
            withdraw(target, term, rows.first + first + since);
    }
    target->alarms.harm_record = record;
}
