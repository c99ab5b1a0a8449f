/* Effects that begin or end within the window. */
#include "model/shortlist/chance.h"
#include "model/shortlist/review.h"

#include <string.h>

enum { ONSET_TRIES = 3 };

/* An effect has ended if this share of it is gone, with this much more surprise than makes an edge:
 * real plants weaken a coupling far more often than they cut it. */
#define GONE_SHARE 0.7
#define GONE_PRICE 12.0
#define LATER_PRICE 4.0 /* the surprise that moves an onset */

static void admit(struct review *review, const struct term *term)
{
    struct entry entry;
    if (review_has_room(review, term) && entry_make(review, &entry, term)) {
        fit_enter(review->fit);
        review_admit(review, &entry);
    }
}

/* An effect that begins or ends also moves the target's mean, which is no evidence for it. */
static void admit_level(struct review *review, uint64_t row)
{
    const struct tap tap = {review->own.taps[0].gauge, 1, 1};
    for (size_t i = 0; i < review->count; i++)
        if (review->entries[i].term.kind == TERM_LEVEL && review->entries[i].term.from == row)
            return;
    if (row > review->rows.first)
        admit(review, &(struct term){TERM_LEVEL, 1, {tap, tap}, .from = row});
}

/* True if most of a source's effect is clearly gone from a row on. */
static bool has_ended(struct review *review, size_t source, uint64_t row)
{
    struct fit *fit = review->fit;
    uint16_t columns[MOST_TESTED], added[2];
    const struct column_set carriers = review_columns(review, source, columns, &(double){0});
    if (row <= review->rows.first || !carriers.count || fit_free_columns(fit) < 2)
        return row <= review->rows.first;
    const size_t before = (size_t)(row - review->rows.first);
    float *level = fit_column(fit, added[0] = fit_take(fit));
    float *effect = fit_column(fit, added[1] = fit_take(fit));
    fit_effect(fit, carriers, effect);
    memcpy(level, fit_column(fit, FIT_CONSTANT), review->rows.count * sizeof *level);
    memset(level, 0, before * sizeof *level);
    memset(effect, 0, before * sizeof *effect);
    fit_enter(fit);
    fit_toggle(fit, (struct column_set){added, 2});
    const bool ended = fit_weight(fit, added[1]) < -GONE_SHARE &&
                       surprise_of(fit_test_warily(fit, (struct column_set){added + 1, 1}).square,
                                   1) > review->model->price + GONE_PRICE;
    fit_release(fit, (struct column_set){added, 2});
    return ended;
}

/* Ends a source's terms at a row. They go on explaining the rows before it, and get a fresh trial
 * on those after. */
static void split_driver(struct review *review, size_t source, uint64_t row)
{
    admit_level(review, row);
    for (size_t i = review->count; i--;) {
        struct term parts[2] = {review->entries[i].term, review->entries[i].term};
        if (!term_carries(parts, source))
            continue;
        review_drop(review, i);
        parts[0].until = parts[1].from = row;
        for (size_t part = row > parts[0].from ? 0 : 1; part < 2; part++)
            admit(review, parts + part);
    }
}

/* The row from which the terms that begin at `since` do the most good. An alarm only brackets it.
 */
static uint64_t best_onset(struct review *review, uint64_t since)
{
    struct fit *fit = review->fit;
    uint16_t columns[MOST_COLUMNS];
    size_t count = 0;
    for (const struct entry *entry = review->entries; entry < review->entries + review->count;
         entry++)
        for (size_t i = 0; i < entry->term.size && entry->term.from == since; i++)
            columns[count++] = entry->columns[i];
    if (!fit_free_columns(fit))
        return since;
    const uint16_t spare = fit_take(fit);
    const float *residual = fit_residual(fit), *effect = fit_column(fit, spare);
    fit_effect(fit, (struct column_set){columns, count}, fit_column(fit, spare));
    double good = 0, least = -2 * LATER_PRICE * fit_noise(fit);
    uint64_t best = since;
    for (size_t row = (size_t)(since - review->rows.first);
         row + LESSON_ROWS / 2 < review->rows.count; row++) {
        good += effect[row] * (2 * residual[row] + effect[row]);
        if (good < least) {
            least = good;
            best = review->rows.first + row + 1;
        }
    }
    fit_release(fit, (struct column_set){&spare, 1});
    return best;
}

/* The latest row at which effects begin and none ends; or 0. */
static uint64_t latest_onset(const struct review *review)
{
    uint64_t onset = 0, end = review->rows.first;
    for (const struct entry *entry = review->entries; entry < review->entries + review->count;
         entry++) {
        onset = entry->term.from > onset ? entry->term.from : onset;
        end = entry->term.until > end ? entry->term.until : end;
    }
    return onset > end ? onset : 0;
}

static void move_onset(struct review *review)
{
    const uint64_t since = latest_onset(review), best = since ? best_onset(review, since) : 0;
    for (size_t i = review->count; i-- && best != since;) {
        struct term term = review->entries[i].term;
        if (term.from != since)
            continue;
        review_drop(review, i);
        term.from = best;
        admit(review, &term);
    }
}

void review_follow_news(struct review *review)
{
    struct target *target = review->target;
    const struct shortlist *model = review->model;
    bool changed = false;
    for (struct driver *driver = target->drivers; driver < target->drivers + target->driver_count;
         driver++) {
        if (!(driver->loss > shortlist_alarm(model)))
            continue;
        if (!has_ended(review, driver->source, driver->loss_since)) {
            driver->loss = shortlist_alarm(model) / 2;
            continue;
        }
        split_driver(review, driver->source, driver->loss_since);
        target->ended += target->pairs[driver->source].announced;
        driver->loss = 0;
        if (target->ledger)
            target->ledger[driver->source] = (struct ledger){0};
        changed = true;
    }
    if (changed)
        review_prune(review);
    /* An effect that fills only the last of the rows fails the wary test on all of them. */
    uint64_t since = target->news_since;
    for (size_t try = 0; try < ONSET_TRIES && since > review->rows.first &&
                         since + LESSON_ROWS / 2 < model->history.end;
         try++) {
        admit_level(review, since);
        if (review_nominate(review, since))
            break;
        review_prune(review);
        since += (model->history.end - since) / 2;
    }
    move_onset(review);
}
