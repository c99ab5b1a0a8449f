/* Which edges are present, and which are announced. */
#include "model/shortlist/chance.h"
#include "model/shortlist/review.h"

#include <math.h>
#include <string.h>

enum { MOST_NEIGHBOURS = 7 };

/* A monitor looks at its graph again and again, so an announcement takes this much more surprise
 * than a place in one graph. It then stands while this share of that price is left. */
#define ANNOUNCING 4.0
#define STANDING 0.5
/* Until here a list is short of room, and a grandparent may stand in for a parent. */
#define ANNOUNCING_ROWS 100.0

/* Of a source that a review has not screened, and of one that it has not tested. */
#define UNSCREENED_COST 2.0
#define UNTESTED_COST 1.5

/* Of two pairs that are no edges, the one that moves together is the likelier to hide one. This
 * weighs the logarithm of that evidence in their ranks. */
#define TOGETHER_WEIGHT 2.5

/* A source only corrects stronger ones if less than this share of its weight is left without them.
 */
#define LEAST_OWN_WEIGHT 0.5
#define SHARED_MOVES 0.05   /* a squared correlation within a row that shows a common disturbance */
#define MOST_CORRECTING 0.1 /* a source that explains more than this share stands in any case */

/* The lag of the term that adds most. */
static size_t strongest_lag(const struct review *review, size_t source)
{
    size_t lag = 1;
    double most = -1;
    for (size_t i = 0; i < review->count; i++) {
        const struct term *term = &review->entries[i].term;
        if (term_carries(term, source) && term->share > most) {
            most = term->share;
            lag = term_lag(term, source);
        }
    }
    return lag;
}

/* Takes the current values of the nodes that move with the target within a row into the regression,
 * with their last ones, so that what is new in them can be told. Writes the current values'
 * columns, and returns their count. */
static size_t admit_neighbours(struct review *review, uint16_t *columns)
{
    float same_row[COUNT_OF(review->same_row)];
    memcpy(same_row, review->same_row, review->pool_count * sizeof *same_row);
    struct fit *fit = review->fit;
    size_t admitted = 0;
    for (size_t tries = 0; tries < 2 * MOST_NEIGHBOURS && admitted < MOST_NEIGHBOURS; tries++) {
        size_t best = 0;
        for (size_t place = 0; place + 1 < review->pool_count; place++)
            best = same_row[place] > same_row[best] ? place : best;
        if (review->pool[best] == review->target->node ||
            !(same_row[best] > LEAST_LINK * LEAST_LINK / 2) || fit_free_columns(fit) < 2)
            break;
        same_row[best] = 0;
        const struct gauge gauge = shortlist_gauge(review->model, review->pool[best]);
        const struct term terms[] = {block_term((struct tap){gauge, 0, 1}, 1),
                                     block_term((struct tap){gauge, 1, 1}, 1)};
        struct entry now, last = {.term.size = 0};
        entry_make(review, &now, &terms[0]);
        if (!review_lists(review, gauge.node))
            entry_make(review, &last, &terms[1]);
        fit_enter(fit);
        fit_toggle(fit, entry_columns(&last));
        const struct test test = fit_test_warily(fit, entry_columns(&now));
        if (test.share > LEAST_LINK * LEAST_LINK &&
            surprise_of(test.square, 1) > review->model->price) {
            fit_toggle(fit, entry_columns(&now));
            columns[admitted++] = now.columns[0];
        } else {
            fit_release(fit, entry_columns(&now));
            fit_release(fit, entry_columns(&last));
        }
    }
    return admitted;
}

/* Two sensors on one quantity each explain the other's edges, and would both lose them. So a link
 * explains an edge only if the source drives its other end, even given the target's value. */
static bool drives_a_neighbour(struct review *review, size_t source, struct column_set neighbours)
{
    uint16_t columns[MOST_TESTED];
    const struct column_set carriers = review_columns(review, source, columns, &(double){0});
    for (size_t i = 0; i < neighbours.count; i++)
        if (surprise_of(fit_test_mirrored(review->fit, carriers, neighbours.at[i]),
                        carriers.count) > review->model->price)
            return true;
    return false;
}

static void toggle_stronger(struct review *review, const struct verdict *verdicts, size_t driver)
{
    const struct target *target = review->target;
    for (const struct entry *entry = review->entries; entry < review->entries + review->count;
         entry++)
        for (size_t i = 0; i < target->driver_count && entry->term.kind == TERM_BLOCK; i++)
            if (verdicts[i].share > verdicts[driver].share &&
                term_carries(&entry->term, target->drivers[i].source))
                fit_toggle(review->fit, entry_columns(entry));
}

static bool moves_with_target(const struct review *review, size_t source)
{
    for (size_t place = 0; place + 1 < review->pool_count; place++)
        if (review->pool[place] == source)
            return review->together[place] > SHARED_MOVES;
    return false;
}

/* Where a hidden disturbance moves many nodes at once, any of them helps by taking it out of a true
 * source's readings. That is no effect of its own, so its weight goes when the true one is left
 * out. Two true effects can cancel like that too, but their sources need not move with the target.
 */
static bool only_corrects(struct review *review, const struct verdict *verdicts, size_t driver)
{
    uint16_t columns[MOST_TESTED];
    double weights[MOST_TESTED], whole = 0, left = 0;
    const struct column_set own =
        review_columns(review, review->target->drivers[driver].source, columns, &(double){0});
    for (size_t i = 0; i < own.count; i++)
        weights[i] = fit_weight(review->fit, own.at[i]);
    toggle_stronger(review, verdicts, driver);
    for (size_t i = 0; i < own.count; i++) {
        whole += weights[i] * weights[i];
        left += weights[i] * fit_weight(review->fit, own.at[i]);
    }
    toggle_stronger(review, verdicts, driver);
    return fabs(left) < LEAST_OWN_WEIGHT * whole;
}

/* For a pair that is no edge: it keeps its order among those. */
static double below_standing(const struct shortlist *model, double surprise)
{
    return surprise > 0 ? surprise / (1 + surprise / (STANDING * model->price)) : surprise;
}

static void decide_pair(const struct shortlist *model, struct target *target, struct pair *pair)
{
    const bool announced = pair->announced ? pair->surprise > STANDING * model->price
                                           : pair->surprise > model->price + ANNOUNCING &&
                                                 target->fitted_rows > ANNOUNCING_ROWS;
    target->changed |= announced != pair->announced;
    pair->announced = announced;
    pair->present = announced || pair->surprise > model->price;
}

/* The window's rows go into the ledger once, and a pair is judged by the better of the two. */
static void consult_ledger(const struct shortlist *model, struct target *target)
{
    const size_t window = shortlist_window(model);
    const bool books = target->learned - target->booked >= window;
    const double memory = span_rows(model->plan->settings->memory, model->history.step);
    const double keep = memory > 0 ? larger(1 - (double)window / (2 * memory), 0) : 1;
    if (books) {
        target->booked = target->learned;
        target->windows = keep * target->windows + 1;
    }
    for (size_t source = 0; source < model->history.nodes; source++) {
        struct pair *pair = &target->pairs[source];
        struct ledger *ledger = &target->ledger[source];
        if (books) {
            ledger->surprise = (float)(keep * ledger->surprise + larger(pair->surprise, 0));
            ledger->energy = (float)(keep * ledger->energy + (double)pair->norm * pair->norm);
            if (pair->surprise > ledger->best * keep)
                *ledger =
                    (struct ledger){ledger->surprise, ledger->energy, pair->surprise, pair->lag};
            else
                ledger->best *= (float)keep;
        }
        const double surprise = surprise_of_sum(ledger->surprise, target->windows);
        if (surprise > larger(pair->surprise, 0) &&
            shortlist_may_drive(model, source, target->node)) {
            pair->surprise = (float)surprise;
            pair->norm = (float)sqrt(ledger->energy / target->windows);
            pair->lag = (uint16_t)larger(ledger->lag, 1);
        }
    }
}

void review_decide(struct review *review)
{
    const struct shortlist *model = review->model;
    struct target *target = review->target;
    struct verdict verdicts[MOST_DRIVERS];
    for (size_t i = 0; i < target->driver_count; i++)
        verdicts[i] = review_judge(review, target->drivers[i].source, false);
    bool corrects[MOST_DRIVERS] = {false};
    for (size_t i = 0; i < target->driver_count; i++)
        corrects[i] = verdicts[i].surprise > 0 && verdicts[i].share < MOST_CORRECTING &&
                      moves_with_target(review, target->drivers[i].source) &&
                      only_corrects(review, verdicts, i);
    uint16_t columns[MOST_NEIGHBOURS];
    const struct column_set neighbours = {columns, admit_neighbours(review, columns)};
    target->neighbours = (double)neighbours.count;

    for (size_t source = 0; source < model->history.nodes; source++) {
        struct pair *pair = &target->pairs[source];
        if (!shortlist_may_drive(model, source, target->node))
            pair_rate(pair, -INFINITY, 0, model->price, 1);
        else if (model->pool < model->history.nodes)
            pair_rate(pair, smaller(pair->promise, 0) - UNSCREENED_COST, 0, model->price,
                      target->fitted_rows);
    }
    for (size_t place = 0; place + 1 < review->pool_count; place++) {
        struct pair *pair = &target->pairs[review->pool[place]];
        const double surprise =
            larger(isnan(review->tested[place]) ? review->leads[place].surprise - UNTESTED_COST
                                                : review->tested[place],
                   surprise_of(review->leads[place].near,
                               min_size(min_size(review->order, review->reach), NEAR_DELAYS)));
        pair->lag = (uint16_t)(review->leads[place].first + (review->leads[place].width - 1) / 2);
        /* It is not on the list, so it has failed a test or has had none. */
        pair_rate(pair, below_standing(model, surprise), 0, model->price, target->fitted_rows);
    }
    for (size_t i = 0; i < target->driver_count; i++) {
        const size_t source = target->drivers[i].source;
        struct verdict verdict = verdicts[i];
        if (neighbours.count) {
            const struct verdict beside = review_judge(review, source, true);
            if (beside.surprise < verdict.surprise &&
                drives_a_neighbour(review, source, neighbours))
                verdict = beside;
        }
        if (corrects[i])
            verdict.surprise = below_standing(model, verdict.surprise);
        target->pairs[source].lag = (uint16_t)strongest_lag(review, source);
        pair_rate(&target->pairs[source], verdict.surprise, verdict.share, model->price,
                  target->fitted_rows);
    }
    for (size_t place = 0; place + 1 < review->pool_count; place++)
        pair_favour(&target->pairs[review->pool[place]],
                    TOGETHER_WEIGHT * log1p(review->together[place] * target->fitted_rows / 2),
                    model->price, target->fitted_rows);
    if (shortlist_keeps_ledger(model))
        consult_ledger(model, target);
    for (size_t source = 0; source < model->history.nodes && !model->inheritance; source++)
        if (source != target->node)
            decide_pair(model, target, &target->pairs[source]);
}
