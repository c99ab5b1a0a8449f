/* The delay and the size of a block, by hill climbing. */
#include "model/shortlist/chance.h"
#include "model/shortlist/review.h"

#include <math.h>

enum {
    MOST_MOVES = 20,
    MOST_CLIMBS = 8,
    MIDDLE_SIZE = 3,   /* the line, and the smoothest even and odd curves */
    SPREAD_DELAY = 24, /* shorter ones are tried against as wide a range as this one */
};

#define LEAST_GAIN 0.5 /* in surprise, so that a block does not wander */

/* What a curve must earn over the line. */
#define BEND_PRICE 1.0

/* A source is slow if the mean square of its steps is under this share of its variance. */
#define SLOW_ROUGHNESS 0.04

struct moves {
    size_t count;
    struct tap taps[MOST_MOVES];
};

static void add_move(struct moves *moves, const struct review *review, struct tap tap, size_t first,
                     size_t width, size_t back)
{
    if (first <= back || moves->count == MOST_MOVES)
        return;
    tap.first = first - back;
    tap.width = width;
    for (size_t i = 0; i < moves->count; i++)
        if (moves->taps[i].first == tap.first && moves->taps[i].width == width)
            return;
    if (tap_last(tap) <= review->reach)
        moves->taps[moves->count++] = tap;
}

/* Shifts by each power of `factor`, up to about half the delay. */
static void add_shifts(struct moves *moves, const struct review *review, struct tap tap,
                       size_t least, size_t factor)
{
    for (size_t shift = least; shift <= max_size(tap_last(tap) / 2, 2); shift *= factor) {
        add_move(moves, review, tap, tap.first + shift, tap.width, 0);
        add_move(moves, review, tap, tap.first, tap.width, shift);
    }
}

/* The first is the tap itself. */
static struct moves moves_from(const struct review *review, struct tap tap)
{
    struct moves moves = {1, {tap}};
    const size_t half = tap.width / 2;
    if (half) {
        add_move(&moves, review, tap, tap.first, half, 0);
        add_move(&moves, review, tap, tap.first + half, half, 0);
        add_move(&moves, review, tap, tap.first + half / 2, half, 0);
    }
    add_move(&moves, review, tap, tap.first, 2 * tap.width, 0);
    add_move(&moves, review, tap, tap.first, 2 * tap.width, tap.width);
    add_move(&moves, review, tap, 1, 1, 0);
    add_shifts(&moves, review, tap, max_size(tap.width / 4, 1), 3);
    /* A slow source fits at the cheapest delays too, and no small step leads away from them. */
    const struct sensor *sensor = &review->model->sensors[tap.gauge.node];
    for (size_t width = 4;
         tap_last(tap) <= 2 && (double)width * sensor->roughness < sensor->variance; width *= 2)
        add_move(&moves, review, tap, width + width / 2, width, 0);
    return moves;
}

/* Writes the log-likelihood of the block's curve at each move, and returns how many had room. The
 * block is out of the regression. */
static size_t try_moves(struct review *review, const struct term *term, const float *weights,
                        const struct moves *moves, double *gains)
{
    struct fit *fit = review->fit;
    uint16_t columns[MOST_MOVES];
    const size_t count = min_size(moves->count, fit_free_columns(fit));
    for (size_t i = 0; i < count; i++) {
        columns[i] = fit_take(fit);
        term_effect(&review->shop->loom, term, weights, moves->taps[i], review->rows,
                    fit_column(fit, columns[i]));
    }
    fit_enter(fit);
    for (size_t i = 0; i < count; i++)
        gains[i] = fit_test(fit, (struct column_set){columns + i, 1}).square / 2;
    fit_release(fit, (struct column_set){columns, count});
    return count;
}

static size_t best_move(struct review *review, const struct term *term, const float *weights,
                        const struct moves *moves, double cost_weight)
{
    double gains[MOST_MOVES];
    const size_t count = try_moves(review, term, weights, moves, gains);
    size_t best = 0;
    for (size_t i = 0; i < count; i++) {
        gains[i] +=
            cost_weight * ((i ? 0 : LEAST_GAIN) -
                           tap_cost(moves->taps[i].first, moves->taps[i].width, review->order));
        best = gains[i] > gains[best] ? i : best;
    }
    return best;
}

/* A slow source fits nearly as well over a wide range of delays, so the best one is a matter of
 * chance. This is their mean, each weighed by its likelihood; unless `best` stands out. */
static size_t mean_delay(struct review *review, const struct term *term, const float *weights,
                         struct tap best)
{
    struct moves moves = {1, {best}};
    const size_t step = max_size(best.first, SPREAD_DELAY) / 6;
    for (size_t i = 1; i < 12; i++) {
        add_move(&moves, review, best, best.first + i * step, 1, 0);
        add_move(&moves, review, best, best.first, 1, i * step);
    }
    double gains[MOST_MOVES], most = 0, sum = 0, total = 1e-300;
    const size_t count = try_moves(review, term, weights, &moves, gains);
    for (size_t i = 0; i < count; i++)
        most = larger(gains[i], most);
    for (size_t i = 0; i < count; i++) {
        const double belief = exp(gains[i] - most) / sqrt((double)moves.taps[i].first);
        sum += belief * (double)moves.taps[i].first;
        total += belief;
    }
    return count ? (size_t)(sum / total + 0.5) : best.first;
}

/* A wide tap is cheap to choose, but its middle need not be where the effect is strongest. */
static size_t best_delay(struct review *review, const struct term *term, const float *weights)
{
    struct tap tap = {term->taps[0].gauge, tap_delay(term->taps[0]), 1};
    const struct sensor *sensor = &review->model->sensors[tap.gauge.node];
    for (size_t shift = term->taps[0].width / 2; shift; shift /= 2) {
        struct moves moves = {1, {tap}};
        add_move(&moves, review, tap, tap.first + shift, 1, 0);
        add_move(&moves, review, tap, tap.first, 1, shift);
        tap = moves.taps[best_move(review, term, weights, &moves, 0)];
    }
    return sensor->roughness < SLOW_ROUGHNESS * sensor->variance
               ? mean_delay(review, term, weights, tap)
               : tap.first;
}

/* Makes the block anew at a tap, with the size that is worth most. It is out of the regression. */
static void resize(struct review *review, struct entry *entry, struct tap tap)
{
    const size_t full = 1 + review->model->basis.count;
    const size_t sizes[] = {1, min_size(MIDDLE_SIZE, full), full};
    struct term term = entry->term;
    struct entry grown;
    term.taps[0] = term.taps[1] = tap;
    term.size = full;
    const bool is_made = entry->term.size == full && tap.first == entry->term.taps[0].first &&
                         tap.width == entry->term.taps[0].width;
    if (is_made) {
        grown = *entry;
    } else {
        if (!entry_make(review, &grown, &term))
            return;
        fit_enter(review->fit);
        fit_release(review->fit, entry_columns(entry));
    }
    size_t columns = review->own.size - review->shop->loom.own_lags;
    for (size_t i = 0; i < review->count; i++)
        columns += &review->entries[i] == entry ? 0 : review->entries[i].term.size;
    double most = -INFINITY;
    for (size_t i = 0; i < COUNT_OF(sizes) && (!i || columns + sizes[i] <= LIST_COLUMNS); i++) {
        grown.term.size = sizes[i];
        grown.term.cost = block_cost(review, &grown.term);
        const double surprise = entry_surprise(review, &grown) - (i ? BEND_PRICE : 0);
        if (surprise > most || !i) {
            most = surprise;
            *entry = grown;
        }
    }
    fit_release(review->fit,
                (struct column_set){grown.columns + entry->term.size, full - entry->term.size});
}

void review_tune(struct review *review, struct entry *entry)
{
    const struct term before = entry->term;
    float weights[1 + MOST_CURVES];
    double size = 1e-300;
    for (size_t i = 0; i < before.size; i++)
        size = larger(fabs(fit_weight(review->fit, entry->columns[i])), size);
    for (size_t i = 0; i < before.size; i++)
        weights[i] = (float)(fit_weight(review->fit, entry->columns[i]) / size);
    fit_toggle(review->fit, entry_columns(entry));

    struct term term = before;
    for (size_t climb = 0, best = 1; climb < MOST_CLIMBS && best; climb++) {
        const struct moves moves = moves_from(review, term.taps[0]);
        best = best_move(review, &term, weights, &moves, 1);
        term.taps[0] = moves.taps[best];
    }
    const size_t delay = best_delay(review, &term, weights);
    resize(review, entry, term.taps[0]);
    entry->term.delay = delay;
    const bool settled = entry->term.size == before.size &&
                         term.taps[0].first == before.taps[0].first &&
                         term.taps[0].width == before.taps[0].width;
    entry->term.waited =
        settled && entry->term.taps[0].width == 1 && delay == term.taps[0].first ? 0 : SETTLED_REST;
    fit_toggle(review->fit, entry_columns(entry));
}
