/* The shortlist during a review. */
#include "model/shortlist/chance.h"
#include "model/shortlist/review.h"

#include <math.h>
#include <string.h>

/* Per source that could be chosen. A source comes onto the list with less evidence than makes an
 * edge: it then helps the predictions, and others are judged beside it. */
#define LIST_PRICE 1.5

/* No curve fits its effect exactly, and a source near a strong driver can mend the rest. So a
 * source's evidence is halved where it explains only this share of what the others do. */
#define MISFIT 0.004

/* An edge that has once stood the wary test keeps this share of the plain one's evidence. A source
 * that moves to a new range makes its curve fit unevenly for a while, yet it still acts. */
#define MOST_DOUBT 0.15

/* Two random walks, which make about 8 swings each, inflate a chi-square by nearly this share; the
 * inflation halves at this many swings. */
#define WANDER_EXCESS 1.0
#define WANDER_SWINGS 40.0

/* An effect that begins within the window could have begun at any of many rows. */
#define ONSET_COST 7.0

#define PICKING_COST 2.0 /* of judging a source by the best of its terms */

bool entry_make(struct review *review, struct entry *entry, const struct term *term)
{
    float *columns[COUNT_OF(entry->columns)];
    if (fit_free_columns(review->fit) < term->size)
        return false;
    entry->term = *term;
    for (size_t i = 0; i < term->size; i++) {
        entry->columns[i] = fit_take(review->fit);
        columns[i] = fit_column(review->fit, entry->columns[i]);
    }
    term_columns(&review->shop->loom, term, review->rows, columns);
    return true;
}

double entry_surprise(const struct review *review, const struct entry *entry)
{
    return surprise_of(fit_test(review->fit, entry_columns(entry)).square, entry->term.size) -
           entry->term.cost;
}

bool review_lists(const struct review *review, size_t source)
{
    for (size_t i = 0; i < review->count; i++)
        if (term_carries(&review->entries[i].term, source))
            return true;
    return source == review->target->node;
}

size_t review_drivers(const struct review *review, size_t *sources)
{
    size_t count = 0;
    for (size_t i = 0; i < 2 * review->count; i++) {
        const struct term *term = &review->entries[i / 2].term;
        const size_t source = term->taps[i % 2].gauge.node;
        bool is_new = source != review->target->node && term_carries(term, source);
        for (size_t j = 0; j < count; j++)
            is_new &= sources[j] != source;
        if (is_new && count < MOST_DRIVERS)
            sources[count++] = source;
    }
    return count;
}

bool review_has_room(const struct review *review, const struct term *term)
{
    size_t sources[MOST_DRIVERS], drivers = review_drivers(review, sources);
    size_t columns = review->own.size - review->shop->loom.own_lags + term->size;
    for (size_t i = 0; i < review->count; i++)
        columns += review->entries[i].term.size;
    const size_t first = term->taps[0].gauge.node, second = term->taps[1].gauge.node;
    drivers += !review_lists(review, first);
    drivers += second != first && !review_lists(review, second);
    /* A fit needs a few rows for each of its columns. */
    return review->count < COUNT_OF(review->entries) && drivers <= MOST_DRIVERS &&
           columns <= LIST_COLUMNS && (double)(3 * columns) <= review->fit->count;
}

struct entry *review_admit(struct review *review, const struct entry *entry)
{
    fit_toggle(review->fit, entry_columns(entry));
    review->entries[review->count] = *entry;
    return &review->entries[review->count++];
}

void review_drop(struct review *review, size_t index)
{
    fit_release(review->fit, entry_columns(&review->entries[index]));
    review->count--;
    memmove(review->entries + index, review->entries + index + 1,
            (review->count - index) * sizeof *review->entries);
}

struct column_set review_columns(const struct review *review, size_t source, uint16_t *columns,
                                 double *cost)
{
    size_t count = 0;
    for (size_t i = 0; i < review->count; i++) {
        const struct entry *entry = &review->entries[i];
        if (!term_carries(&entry->term, source) || count + entry->term.size > MOST_TESTED)
            continue;
        memcpy(columns + count, entry->columns, entry->term.size * sizeof *columns);
        count += entry->term.size;
        *cost += entry->term.cost;
    }
    return (struct column_set){columns, count};
}

/* Two series that each wander through the window only a few times match by chance more often than
 * a chi-square has it (Granger and Newbold's spurious regression). Returns the factor. */
static double wandering(const struct review *review, size_t source)
{
    const struct sensor *a = &review->model->sensors[source],
                        *b = &review->model->sensors[review->target->node];
    const double swings = review->fit->count *
                          sqrt(a->roughness * b->roughness / (a->variance * b->variance + 1e-300));
    return 1 + WANDER_EXCESS / (1 + swings / WANDER_SWINGS);
}

static struct verdict judge_columns(struct review *review, size_t source, struct column_set columns,
                                    double cost, bool is_strict)
{
    struct test test = fit_test_warily(review->fit, columns);
    if (review->target->pairs[source].announced && !is_strict)
        test.square = larger(test.square, MOST_DOUBT * fit_test(review->fit, columns).square);
    const double noise = fit_noise(review->fit),
                 own = noise * test.share / larger(1 - test.share, 1e-12);
    const double misfit = MISFIT * larger(review->base_noise - noise - own, 0);
    const double square = test.square * own / (own + misfit + 1e-300) / wandering(review, source);
    return (struct verdict){test.share, surprise_of(square, columns.count) - cost};
}

struct verdict review_judge(struct review *review, size_t source, bool is_strict)
{
    uint16_t columns[MOST_TESTED];
    double cost = 0;
    const struct column_set all = review_columns(review, source, columns, &cost);
    if (!all.count)
        return (struct verdict){0, -INFINITY};
    struct verdict verdict = judge_columns(review, source, all, cost, is_strict);
    /* The costs of many small terms must not outweigh one clear term. */
    for (const struct entry *entry = review->entries; entry < review->entries + review->count;
         entry++)
        if (!is_strict && term_carries(&entry->term, source) && entry->term.size < all.count &&
            verdict.surprise < 2 * review->model->price &&
            entry_surprise(review, entry) > verdict.surprise + PICKING_COST)
            verdict.surprise = larger(judge_columns(review, source, entry_columns(entry),
                                                    entry->term.cost + PICKING_COST, false)
                                          .surprise,
                                      verdict.surprise);
    return verdict;
}

double block_cost(const struct review *review, const struct term *term)
{
    /* Half of the belief is in a line, and a quarter in each of two sizes of curve. */
    return tap_cost(term->taps[0].first, term->taps[0].width, review->order) +
           (term->size == 1 ? M_LN2 : 2 * M_LN2) +
           (term->from > review->rows.first ? ONSET_COST : 0);
}

double review_entry_price(const struct review *review, size_t source)
{
    if (review_lists(review, source))
        return 0;
    if (review->target->pairs[source].present)
        return 1;
    return smaller(log((double)review->model->history.nodes) + LIST_PRICE,
                   review->model->price - DETAIL_PRICE - 1);
}
