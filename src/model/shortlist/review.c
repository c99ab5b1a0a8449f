/* A review from its start to its end. */
#include "model/shortlist/review.h"

#include <math.h>
#include <string.h>

enum {
    LEAST_ROWS = 10,
    MOST_ROUNDS = 6,
    RIVAL_ROWS = 512, /* after which a choice between two like sources is seldom wrong */
    MASKED_LAGS = 2,  /* a row counts only if the target's values this far back are sound */
};

#define DRIFT_CYCLES 30.0  /* of a rhythm, for each slow wave in its shape */
#define LEVEL_PRICE 10.0   /* of a step in the mean that no effect needs any longer */
#define RESTING_GROWTH 1.4 /* of the rows, beyond which even a settled block is tuned again */
#define RIDGE_ROWS 3.0     /* of belief that a weight is zero, if the steps were all noise */
#define LEAST_NOISE 1e-10  /* a variance, over the values': single precision resolves no less */

/* What a term must earn, beyond its cost, to stay on the list. */
#define KEEP_PRICE 0.5

/* In products of two numbers: the work of a review after its first fit, at least and for each row.
 */
#define LEAST_WORK 3e7
#define ROW_WORK 8000.0

bool review_can_afford(const struct review *review, double share)
{
    return review->fit->work - review->first_work <
           share * (LEAST_WORK + ROW_WORK * (double)review->rows.count);
}

/* The sources on the list, and those with the most promise. */
static void choose_pool(struct review *review)
{
    const struct shortlist *model = review->model;
    const struct target *target = review->target;
    size_t *pool = review->pool, count = 0;
    for (size_t source = 0; source < model->history.nodes; source++) {
        const float promise = target->pairs[source].promise;
        if ((count == model->pool && !(promise > target->pairs[pool[count - 1]].promise)) ||
            !shortlist_may_drive(model, source, target->node) || review_lists(review, source))
            continue;
        size_t at = count < model->pool ? count++ : count - 1;
        for (; at && target->pairs[pool[at - 1]].promise < promise; at--)
            pool[at] = pool[at - 1];
        pool[at] = source;
    }
    count += review_drivers(review, pool + count);
    pool[count] = target->node;
    review->pool_count = count + 1;
}

/* Leaves out the rows on which a node was unsound `delay` rows before, unless that is too many:
 * other sources would stand in for it there. */
static void mask_unsound(struct review *review, float *mask, size_t node, size_t delay)
{
    const struct history *history = &review->model->history;
    const size_t skip =
        (size_t)larger((double)delay - (double)(review->rows.first - history->first), 0);
    if (skip >= review->rows.count)
        return;
    const size_t rows = review->rows.count - skip;
    const unsigned char *sound = history_sound(history, node, review->rows.first + skip - delay);
    if (!memchr(sound, 0, rows))
        return;
    size_t lost = 0;
    for (size_t row = 0; row < rows; row++)
        lost += !sound[row] && mask[skip + row] > 0;
    if ((double)(3 * lost) > review->fit->count)
        return;
    for (size_t row = 0; row < rows; row++)
        mask[skip + row] *= (float)sound[row];
    review->fit->count -= (double)lost;
}

/* The first rows of a recording are driven by a past that is not known. */
static size_t longest_delay(const struct review *review)
{
    const struct target *target = review->target;
    size_t longest = review->order;
    for (size_t i = 0; i < 2 * target->term_count; i++) {
        const struct term *term = &target->terms[i / 2];
        const struct tap tap = term->taps[i % 2];
        if (term_carries(term, tap.gauge.node) && target->pairs[tap.gauge.node].present)
            longest = max_size(tap_delay(tap), longest);
    }
    return longest;
}

/* Writes the fixed columns: which rows count, and the target's steps. */
static void start_fit(struct review *review)
{
    const struct history *history = &review->model->history;
    const struct target *target = review->target;
    const struct gauge gauge = review->own.taps[0].gauge;
    const struct span_of_rows rows = review->rows;
    struct fit *fit = review->fit;
    fit_start(fit, rows.count);
    float *mask = fit_column(fit, FIT_CONSTANT), *steps = fit_column(fit, FIT_RESPONSE);
    const double *values = history_values(history, target->node, rows.first);
    const unsigned char *sound = history_sound(history, target->node, rows.first);
    const uint32_t *ages = history->ages + (rows.first - history->first);
    const size_t least_age = longest_delay(review);
    size_t count = 0;
    for (size_t row = 0; row < rows.count; row++) {
        const bool counts =
            sound[row] && ages[row] >= least_age && rows.first + row > history->first;
        mask[row] = counts;
        steps[row] =
            counts ? (float)clamp((values[row] - *(values + row - 1)) * gauge.scale, -1e6, 1e6) : 0;
        count += counts;
    }
    memset(mask + rows.count, 0, SERIES_PAD * sizeof *mask);
    fit->count = (double)count;
    for (size_t lag = 1; lag <= MASKED_LAGS; lag++)
        mask_unsound(review, mask, target->node, lag);
    for (size_t i = 0; i < 2 * target->term_count; i++) {
        const struct term *term = &target->terms[i / 2];
        const struct tap tap = term->taps[i % 2];
        if ((i % 2 ? term->kind == TERM_PRODUCT : term_carries(term, tap.gauge.node)) &&
            tap.width <= 2)
            mask_unsound(review, mask, tap.gauge.node, tap.first);
    }
    fit->ridge = RIDGE_ROWS * target->unexplained;
    fit->least_noise = LEAST_NOISE;
}

static void list_term(struct review *review, const struct term *term)
{
    if (review->count < COUNT_OF(review->entries))
        review->count += entry_make(review, &review->entries[review->count], term);
}

/* The seasons change the size and the phase of all nodes' days alike. */
static void list_drift(struct review *review, struct tap tap)
{
    const struct rhythm *rhythm = review->model->rhythms.at;
    const size_t waves =
        (size_t)smaller((double)review->rows.count / rhythm->rows / DRIFT_CYCLES, MOST_DRIFT_WAVES);
    for (size_t k = 0; k < min_size(DRIFT_HARMONICS, rhythm_harmonics(rhythm)) && waves >> k; k++)
        list_term(
            review,
            &(struct term){
                TERM_DRIFT, 2 * (waves >> k), {tap, tap}, .harmonic = k, .window = review->rows});
}

static void list_base(struct review *review)
{
    const struct rhythms *rhythms = &review->model->rhythms;
    float *columns[MAX_ORDER + 2 * MOST_HARMONICS];
    for (size_t i = 0; i < review->own.size; i++)
        columns[i] = fit_column(review->fit, fit_take(review->fit));
    term_columns(&review->shop->loom, &review->own, review->rows, columns);
    memset(review->target->habits, 0, rhythms->count * sizeof *review->target->habits);
    for (size_t i = 0; i < rhythms->count; i++) {
        struct tap tap = {review->own.taps[0].gauge, 1, 1};
        while (2 * (double)tap.width <= rhythms->at[i].rows * 1.4 && 2 * tap.width <= review->reach)
            tap.width *= 2;
        list_term(review,
                  &(struct term){
                      TERM_CLOCK, 2 * rhythm_harmonics(&rhythms->at[i]), {tap, tap}, .rhythm = i});
        list_term(review, &(struct term){TERM_HABIT, HABIT_SIZE, {tap, tap}, .rhythm = i});
        if (!i) {
            list_term(review, &(struct term){TERM_SWING, SWING_SIZE, {tap, tap}, .rhythm = i});
            list_drift(review, tap);
        }
    }
}

/* The terms of the last review, in today's units. */
static void list_members(struct review *review)
{
    const struct target *target = review->target;
    for (size_t i = 0; i < target->term_count; i++) {
        struct term term = target->terms[i];
        bool stays = !term_is_base(&term) && (!term.until || term.until > review->rows.first) &&
                     (term.kind != TERM_LEVEL || term.from > review->rows.first);
        for (struct tap *tap = term.taps; tap < term.taps + 2; tap++) {
            tap->gauge = shortlist_gauge(review->model, tap->gauge.node);
            stays &= shortlist_may_drive(review->model, tap->gauge.node, target->node);
        }
        if (term.kind == TERM_BLOCK)
            term.cost = block_cost(review, &term);
        if (stays && review_has_room(review, &term))
            list_term(review, &term);
    }
}

static bool is_used(const struct review *review, const struct term *level)
{
    for (size_t i = 0; i < review->count; i++) {
        const struct term *term = &review->entries[i].term;
        if (term->kind != TERM_LEVEL && (term->from == level->from || term->until == level->from))
            return true;
    }
    return false;
}

/* Tuning can bring two blocks to one tap, where the ridge would keep both. */
static bool is_repeated(const struct review *review, const struct entry *entry)
{
    const struct term *a = &entry->term;
    for (const struct entry *other = review->entries; other < review->entries + review->count;
         other++) {
        const struct term *b = &other->term;
        if (other != entry && a->kind == TERM_BLOCK && b->kind == TERM_BLOCK &&
            a->size <= b->size && a->taps[0].gauge.node == b->taps[0].gauge.node &&
            a->taps[0].first == b->taps[0].first && a->taps[0].width == b->taps[0].width &&
            a->from == b->from && a->until == b->until)
            return true;
    }
    return false;
}

void review_prune(struct review *review)
{
    for (;;) {
        size_t weakest = NONE;
        double least = KEEP_PRICE;
        for (size_t i = 0; i < review->count; i++) {
            const struct entry *entry = &review->entries[i];
            if (term_is_base(&entry->term) ||
                (entry->term.kind == TERM_LEVEL && is_used(review, &entry->term)))
                continue;
            const double surprise = is_repeated(review, entry)
                                        ? -INFINITY
                                        : entry_surprise(review, entry) -
                                              (entry->term.kind == TERM_LEVEL ? LEVEL_PRICE : 0);
            if (surprise < least) {
                least = surprise;
                weakest = i;
            }
        }
        if (weakest == NONE)
            return;
        review_drop(review, weakest);
    }
}

/* Those that have waited longest go first. */
static void tune_members(struct review *review)
{
    const bool has_grown = review->fit->count >= RESTING_GROWTH * review->target->fitted_rows;
    for (struct entry *entry = review->entries; entry < review->entries + review->count; entry++)
        entry->term.waited += has_grown ? 1 + SETTLED_REST : 1;
    while (review_can_afford(review, 0.5)) {
        struct entry *next = NULL;
        for (struct entry *entry = review->entries; entry < review->entries + review->count;
             entry++)
            if (entry->term.kind == TERM_BLOCK && !entry->term.until &&
                entry->term.waited > (next ? next->term.waited : SETTLED_REST))
                next = entry;
        if (!next)
            return;
        review_tune(review, next);
    }
}

static bool open_review(struct review *review)
{
    const struct shortlist *model = review->model;
    struct target *target = review->target;
    struct fit *fit = review->fit;
    review->rows = history_latest(&model->history, shortlist_window(model));
    review->order = model->plan->settings->order;
    review->reach = shortlist_reach(model, review->rows.count);
    review->shop->loom.habits = target->habits;
    review->own =
        own_term(&review->shop->loom, shortlist_gauge(model, target->node), review->reach);
    review->count = 0;
    start_fit(review);
    if (fit->count < LEAST_ROWS || !(review->own.taps[0].gauge.scale > 0))
        return false;
    list_base(review);
    const size_t base_end = fit->top;
    list_members(review);
    fit_enter(fit);
    for (uint16_t column = FIT_CONSTANT; column < (uint16_t)fit->top; column++) {
        fit_toggle(fit, (struct column_set){&column, 1});
        if (column + 1U != base_end)
            continue;
        review->base_noise = fit_noise(fit);
        if (review->rows.count <= RIVAL_ROWS)
            memcpy(review->shop->series, fit_residual(fit), review->rows.count * sizeof(float));
    }
    review->first_work = fit->work;
    choose_pool(review);
    return true;
}

static double keep_weights(const struct review *review, struct column_set columns, float *weights)
{
    double mean = 0;
    for (size_t i = 0; i < columns.count; i++) {
        weights[i] = (float)fit_weight(review->fit, columns.at[i]);
        mean += weights[i] * review->fit->means[columns.at[i]];
    }
    return mean;
}

/* Makes the regression the target's model. */
static void keep_fit(struct review *review)
{
    struct target *target = review->target;
    struct fit *fit = review->fit;
    size_t sources[MOST_DRIVERS];
    struct driver drivers[MOST_DRIVERS];
    const size_t driver_count = review_drivers(review, sources);
    for (size_t i = 0; i < driver_count; i++) {
        drivers[i] = (struct driver){.source = sources[i], .gain = 1};
        for (const struct driver *old = target->drivers;
             old < target->drivers + target->driver_count; old++)
            if (old->source == sources[i])
                drivers[i] = (struct driver){sources[i], 0, 1, old->loss, old->loss_since};
    }
    float *weights = target->weights;
    for (uint16_t column = FIT_FIXED; column < (uint16_t)(FIT_FIXED + review->own.size); column++)
        keep_weights(review, (struct column_set){&column, 1}, weights++);
    target->terms[0] = review->own;
    for (size_t i = 0; i < review->count; i++) {
        struct entry *entry = &review->entries[i];
        const double mean = keep_weights(review, entry_columns(entry), weights);
        const double active =
            (double)(review->rows.first + review->rows.count -
                     (entry->term.from > review->rows.first ? entry->term.from
                                                            : review->rows.first));
        weights += entry->term.size;
        entry->term.share =
            term_is_base(&entry->term) ? 0 : fit_test(fit, entry_columns(entry)).share;
        target->terms[1 + i] = entry->term;
        for (size_t j = 0; j < driver_count; j++)
            if (term_carries(&entry->term, sources[j]))
                drivers[j].mean += mean * (double)review->rows.count / larger(active, 1);
    }
    target->term_count = 1 + review->count;
    target->driver_count = driver_count;
    memcpy(target->drivers, drivers, driver_count * sizeof *drivers);

    const float *residual = fit_residual(fit);
    for (size_t row = review->rows.count - min_size(review->rows.count, RESIDUAL_ROWS);
         row < review->rows.count; row++)
        target->residuals[(review->rows.first + row) % RESIDUAL_ROWS] = residual[row];
    target->gauge = review->own.taps[0].gauge;
    target->constant = fit_weight(fit, FIT_CONSTANT);
    target->noise = target->recent_noise = fit_noise(fit);
    target->unexplained = smaller(target->noise * fit->count / fit->response_power, 1);
    target->fitted_rows = fit->count;
}

void review_target(const struct shortlist *model, struct target *target, struct workshop *shop)
{
    struct review review;
    review.model = model;
    review.target = target;
    review.shop = shop;
    review.fit = &shop->fit;
    if (!open_review(&review)) {
        /* Too little has moved. The edges stand, but the weights were for other rhythms. */
        for (size_t i = 0; i < target->term_count; i++)
            if (term_is_base(&target->terms[i]) && i)
                target->term_count = target->driver_count = 0;
        return;
    }
    review_follow_news(&review);
    tune_members(&review);
    review_prune(&review);
    if (review.rows.count <= RIVAL_ROWS && target->driver_count &&
        review_nominate_rivals(&review, shop->series))
        review_prune(&review);
    for (size_t round = 0; round < MOST_ROUNDS && (!round || review_can_afford(&review, 1)) &&
                           review_nominate(&review, 0);
         round++)
        review_prune(&review);
    keep_fit(&review);
    review_decide(&review);
    target->is_unfinished = !review_can_afford(&review, 1);
    target->credit -= review.fit->work;
}
