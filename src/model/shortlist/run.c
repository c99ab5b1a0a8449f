/* The default mode's way through a lesson, and what falls due after it. */
#include "model/inherited/inheritance.h"
#include "model/shortlist/columns.h"
#include "model/shortlist/glance.h"
#include "model/shortlist/graph.h"
#include "model/shortlist/predict.h"
#include "model/shortlist/review.h"

#include <math.h>
#include <string.h>

enum {
    EARLY_ROWS = 512, /* until here, lessons end every EARLY_LESSON rows */
    EARLY_LESSON = 16,
    SURVEY_ROWS = 16384, /* between looks at all columns, which at first come as the rows double */
    YOUNG_ROWS = 4096,
    TURNS = 32,           /* that the targets take, so that no row waits for all reviews */
    HANDOVER_ROWS = 2000, /* the memory of a version 1 state, which is outgrown then */
};

/* It rises with the number of nodes, as each alarm is followed by a look at them all. */
#define UNREST_ALARM 5.0
#define STALE_EXCESS 0.1 /* of the window's rows: errors that call for an early review */

/* The share by which the rows grow between reviews: of a large model, */
#define LARGE_GROWTH 0.5

/* of a small one at first, */
#define EARLY_GROWTH 0.12

/* and later, */
#define LATE_GROWTH 0.25

/* and of an effect that has just begun. */
#define YOUNG_GROWTH 0.5

/* Between reviews, as a share of the window. */
#define LONGEST_WAIT 0.75

/* After a review that has left nothing in doubt, the rows may grow by this share, and the wait may
 * be twice as long. Alarms still call for a review at any time. */
#define SETTLED_GROWTH 1.0
#define SETTLED_ROWS 1000.0

/* However restless a target is, its reviews do no more work than this for each row, in products of
 * two numbers; beyond a stock that serves short recordings and sudden changes. */
#define ROW_CREDIT 20000.0
#define MOST_CREDIT 4e8

static size_t lesson_rows(uint64_t row)
{
    return row < EARLY_ROWS ? EARLY_LESSON : LESSON_ROWS;
}

size_t shortlist_room(const void *self)
{
    const struct shortlist *model = self;
    const uint64_t rows = model->history.end;
    return lesson_rows(rows) - (size_t)(rows % lesson_rows(rows));
}

static void predict(void *self, size_t index, size_t worker)
{
    const struct shortlist *model = self;
    predict_target(model, index, &model->workshops[worker]);
}

static bool is_settled(const struct shortlist *model, const struct target *target)
{
    for (size_t source = 0; source < model->history.nodes; source++) {
        const struct pair *pair = &target->pairs[source];
        if (pair->surprise > model->price / 2 && pair->surprise < 3 * model->price)
            return false;
    }
    return target->fitted_rows > SETTLED_ROWS;
}

/* Reviews thin out as the rows of the youngest term grow, since each row then changes less. */
static void schedule(const struct shortlist *model, struct target *target, bool has_changed)
{
    const double rows = (double)target->learned, window = (double)shortlist_window(model);
    const bool rests = !has_changed && is_settled(model, target);
    const double growth = rests                                ? SETTLED_GROWTH
                          : model->pool < model->history.nodes ? LARGE_GROWTH
                          : rows < YOUNG_ROWS                  ? EARLY_GROWTH
                                                               : LATE_GROWTH;
    double wait = clamp(rows * growth, EARLY_LESSON / 2.0, window * LONGEST_WAIT * (rests ? 2 : 1));
    for (const struct term *term = target->terms; term < target->terms + target->term_count; term++)
        if (term->from && term->kind != TERM_LEVEL && !term->until)
            wait = smaller(wait, (double)(model->history.end - term->from) * YOUNG_GROWTH);
    if (rows + wait > SETTLED_ROWS)
        wait *= 1 - (double)(target->node % TURNS) / (4 * TURNS);
    target->reviewed = target->learned;
    target->due = target->learned + (uint64_t)wait;
    if (shortlist_keeps_ledger(model) && (double)target->due > (double)target->booked + window)
        target->due = target->booked + (uint64_t)window;
    target->excess = 0;
}

static double credit_of(const struct target *target)
{
    return smaller(target->credit + ROW_CREDIT * (double)(target->learned - target->reviewed), 0) +
           MOST_CREDIT;
}

static bool wants_review(const struct shortlist *model, const struct target *target)
{
    const double fresh = (double)(target->learned - target->reviewed);
    bool harmed = false;
    for (size_t i = 0; i < target->driver_count; i++)
        harmed |= target->drivers[i].loss > shortlist_alarm(model);
    return fresh > 0 && credit_of(target) >= 0 &&
           (target->learned >= target->due || target->news_since || harmed ||
            (target->excess > STALE_EXCESS * target->fitted_rows + 16 &&
             fresh * 32 > target->fitted_rows));
}

static bool is_restless(const struct shortlist *model, const struct target *target)
{
    return credit_of(target) >= 0 &&
           target->unrest > larger(UNREST_ALARM, log((double)model->history.nodes) + 2) &&
           model->history.end >= target->glance_after && model->history.end >= target->rest_until;
}

static size_t present_edges(const struct target *target)
{
    size_t count = 0;
    for (size_t i = 0; i < target->driver_count; i++)
        count += target->pairs[target->drivers[i].source].present;
    return count;
}

static void attend(void *self, size_t task, size_t worker)
{
    const struct shortlist *model = self;
    struct target *target = &model->targets[model->due[task]];
    const uint64_t now = model->history.end;
    if (is_restless(model, target)) {
        glance_at_unrest(model, target, &model->workshops[worker]);
        const uint64_t lasted = now - target->unrest_since;
        target->glance_after = now + (lasted > GLANCE_ROWS ? GLANCE_ROWS : lasted / 3);
        if (lasted > GLANCE_ROWS)
            target->unrest = 0;
    }
    if (target->due && !wants_review(model, target))
        return;
    const size_t before = present_edges(target);
    target->credit = credit_of(target) - MOST_CREDIT;
    review_target(model, target, &model->workshops[worker]);
    schedule(model, target, present_edges(target) != before || target->is_unfinished);
    if (target->news_since) {
        /* After false news, a target waits twice as long each time. */
        const bool was_true = present_edges(target) > before;
        target->patience = was_true ? 0 : 2 * target->patience + LESSON_ROWS;
        target->patience =
            (uint64_t)smaller((double)target->patience, (double)shortlist_window(model) / 4);
        target->rest_until = now + target->patience;
        target->unrest = was_true ? 0 : target->unrest;
        target->news_since = 0;
    }
}

static void attend_targets(struct shortlist *model, bool all)
{
    size_t count = 0;
    for (size_t i = 0; i < model->plan->settings->target_count; i++) {
        struct target *target = &model->targets[i];
        target->due = all ? 0 : target->due;
        if (!target->due || is_restless(model, target) || wants_review(model, target))
            model->due[count++] = i;
    }
    pool_run(model->plan->pool, attend, model, count,
             count * (50000 + 50 * history_latest(&model->history, model->most_window).count));
}

static bool is_due(uint64_t rows, uint64_t least, uint64_t every)
{
    return rows >= least && (rows % every == 0 || (rows < every && !(rows & (rows - 1))));
}

/* Returns true if the targets' bases or sources have changed. */
static bool survey(struct shortlist *model)
{
    const uint64_t rows = model->history.end;
    bool changed = false;
    if (is_due(rows, EARLY_LESSON, SURVEY_ROWS / 4))
        changed = columns_check(model);
    /* A spectrum's rows are a power of two, and a step needs one more. */
    if (rows > LESSON_ROWS && is_due(rows - LESSON_ROWS, LESSON_ROWS, SURVEY_ROWS))
        changed |= period_find(&model->finder, shortlist_window(model), &model->rhythms);
    return changed;
}

static void settle(struct shortlist *model)
{
    struct history *history = &model->history;
    const size_t fresh = (size_t)smaller((double)(history->end - model->settled), LESSON_ROWS);
    if (is_due(history->end, EARLY_LESSON, GLANCE_ROWS))
        history_measure_step(history);
    for (size_t node = 0; node < history->nodes; node++)
        sensor_learn(&model->sensors[node], history, node, fresh,
                     (double)shortlist_window(model) / 2);
    model->settled = history->end;
    const bool changed = survey(model);
    const bool hands_over =
        model->inheritance && history->end >= inheritance_rows(model->inheritance, HANDOVER_ROWS);
    if (hands_over)
        shortlist_hand_over(model);
    /* A small model can afford to look twice as often. */
    if (is_due(history->end, LESSON_ROWS,
               model->pool < history->nodes ? GLANCE_ROWS : GLANCE_ROWS / 2))
        glance_at_all(model);
    attend_targets(model, changed || hands_over);
}

size_t shortlist_run(void *self, const struct lesson *lesson)
{
    struct shortlist *model = self;
    const struct settings *settings = model->plan->settings;
    model->lesson = lesson;
    history_extend(&model->history, lesson);
    for (size_t node = 0; node < settings->nodes; node++)
        sensor_read(&model->sensors[node], &model->history, node, lesson);
    pool_run(model->plan->pool, predict, model, settings->target_count,
             settings->target_count * lesson->rows *
                 (20 + (lesson->norms ? block_count(settings) : 0)));
    if (model->inheritance)
        inheritance_predict(model->inheritance, lesson);
    return lesson->rows;
}

void shortlist_settle(void *self, const struct lesson *lesson)
{
    struct shortlist *model = self;
    const struct settings *settings = model->plan->settings;
    if (model->plan->mode.frozen || model->history.end % lesson_rows(model->history.end - 1))
        return;
    settle(model);
    for (size_t i = 0; i < settings->target_count && lesson->norms; i++)
        shortlist_norms(model, i, lesson_norms(lesson, settings, lesson->rows - 1, i));
}
