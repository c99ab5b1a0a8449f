/* From the screen's leads to new terms on the shortlist. */
#include "model/shortlist/chance.h"
#include "model/shortlist/review.h"

#include <math.h>

enum {
    SURE_NOMINEES = 3, /* sources that are tested however little they show */
    LONG_ROWS = 4096,  /* beyond which only two are, as the screen is then the better guide */
    MOST_NOMINEES = 6,
    MOST_TRIALS = 3 * MOST_NOMINEES + 4,
    MOST_FACTORS = 14,
    MOST_PRODUCTS = 2,
};

#define PROMISING 1.0      /* a lead's surprise, from which it is tested */
#define CLEAR_HINT 3.0     /* and from which a factor's delay is believed */
#define FACTOR_REACH 1.5F  /* standard deviations, between the two of a product's columns */
#define LEAST_DETAIL 0.002 /* of the variance: a long log is full of significant trifles */
#define PRODUCT_COST 2.5   /* an effect is that much less likely to be a product */

/* By which the screen's figure for a product may fall short, as the fit has two columns. */
#define PRODUCT_SLACK 2.0

/* By which a nominee may fall short, as tuning may make up for it. */
#define TUNING_SLACK 1.0

struct trials {
    size_t count;
    struct entry at[MOST_TRIALS];
    size_t places[MOST_TRIALS]; /* of a block's source in the pool; else NONE */
};

static void screen_pool(struct review *review, const struct pyramid *pyramid, const float *residual)
{
    struct workshop *shop = review->shop;
    const struct kernel *kernel = shop->loom.kernel;
    for (size_t place = 0; place < review->pool_count; place++)
        review->tested[place] = NAN;
    residuals_prepare(&shop->residuals, pyramid, kernel, residual, false);
    residuals_prepare(&shop->sizes, pyramid, kernel, residual, true);
    residuals_prepare(
        &shop->steps, pyramid, kernel,
        fit_column(review->fit, FIT_RESPONSE) + (pyramid->rows.first - review->rows.first), false);
    for (size_t at = 0; at < review->pool_count; at += SCREEN_SOURCES) {
        struct gauge gauges[SCREEN_SOURCES];
        const size_t count = min_size(SCREEN_SOURCES, review->pool_count - at);
        for (size_t i = 0; i < count; i++)
            gauges[i] = shortlist_gauge(review->model, review->pool[at + i]);
        sources_prepare(&shop->sources, pyramid, &review->model->history, kernel, gauges, count);
        screen_match(pyramid, kernel, &shop->residuals, &shop->sources, review->leads + at);
        screen_match_sizes(pyramid, kernel, &shop->sizes, &shop->sources, review->hints + at);
        screen_match_same_row(pyramid, kernel, &shop->residuals, &shop->sources,
                              review->same_row + at);
        screen_match_same_row(pyramid, kernel, &shop->steps, &shop->sources, review->together + at);
    }
}

/* The place of the highest lead that is not taken, which it then is; or NONE. */
static size_t take_best(const struct lead *leads, bool *taken, size_t count)
{
    size_t best = NONE;
    for (size_t i = 0; i < count; i++)
        if (!taken[i] && (best == NONE || leads[i].surprise > leads[best].surprise))
            best = i;
    if (best != NONE)
        taken[best] = true;
    return best;
}

static struct tap tap_of(const struct review *review, size_t place, struct lead lead)
{
    return (struct tap){shortlist_gauge(review->model, review->pool[place]), lead.first,
                        lead.width};
}

/* The row from which a source acts: that of its terms on the list, or that of their end. */
static uint64_t first_row_of_source(const struct review *review, size_t source)
{
    uint64_t ended = 0, began = UINT64_MAX;
    for (const struct entry *entry = review->entries; entry < review->entries + review->count;
         entry++) {
        const struct term *old = &entry->term;
        if (term_carries(old, source))
            began = old->from < began ? old->from : began;
        else if (old->until > ended &&
                 (old->taps[0].gauge.node == source || old->taps[1].gauge.node == source))
            ended = old->until;
    }
    return source == review->target->node         ? 0
           : began != UINT64_MAX && began > ended ? began
                                                  : ended;
}

static uint64_t first_row_of(const struct review *review, const struct term *term, uint64_t since)
{
    for (size_t side = 0; side < 2; side++) {
        const uint64_t first = first_row_of_source(review, term->taps[side].gauge.node);
        since = first > since ? first : since;
    }
    return since;
}

static void add_trial(struct review *review, struct trials *trials, size_t place, struct term term,
                      uint64_t since)
{
    term.from = first_row_of(review, &term, since);
    term.cost = block_cost(review, &term);
    trials->places[trials->count] = place;
    trials->count += entry_make(review, &trials->at[trials->count], &term);
}

static void add_block(struct review *review, struct trials *trials, size_t place, struct lead lead,
                      uint64_t since)
{
    add_trial(
        review, trials, place,
        block_term(tap_of(review, place, lead), lead.curved ? 1 + review->model->basis.count : 1),
        since);
}

static void add_blocks(struct review *review, struct trials *trials, uint64_t since)
{
    /* A new term must not hide the end of an old one by cancelling it. */
    bool taken[COUNT_OF(review->pool)] = {false};
    for (size_t place = 0; place < review->pool_count && since; place++)
        taken[place] = review_lists(review, review->pool[place]) &&
                       review->target->pairs[review->pool[place]].announced;
    for (size_t i = 0, place = 0;
         i < MOST_NOMINEES && (place = take_best(review->leads, taken, review->pool_count)) != NONE;
         i++) {
        const struct lead lead = review->leads[place];
        if (review->rows.count > LONG_ROWS ? i > 1 && lead.surprise < CLEAR_HINT
                                           : i >= SURE_NOMINEES && lead.surprise < PROMISING)
            break;
        add_block(review, trials, place, lead, since);
        /* What the list already holds hides a slow source's nearest delays from the screen. */
        for (uint16_t lag = 1; lag <= 2 && lag <= review->reach; lag++)
            if (lead.first != lag || lead.width > 1)
                add_block(review, trials, place, (struct lead){.first = lag, .width = 1}, since);
    }
}

static bool add_factor(struct tap *factors, size_t *count, struct tap tap)
{
    for (size_t i = 0; i < *count; i++)
        if (factors[i].gauge.node == tap.gauge.node && factors[i].first == tap.first)
            return true;
    if (*count < MOST_FACTORS)
        factors[(*count)++] = tap;
    return *count < MOST_FACTORS;
}

/* The target's last value, the taps on the list, and the sources that the noise depends on. */
static size_t list_factors(const struct review *review, struct tap *factors)
{
    bool taken[COUNT_OF(review->pool)] = {false}, has_room = true;
    size_t count = 0;
    add_factor(factors, &count, (struct tap){review->own.taps[0].gauge, 1, 1});
    for (size_t i = 0; i < 2 * review->count && count < MOST_FACTORS - 4; i++) {
        const struct term *term = &review->entries[i / 2].term;
        if (term_carries(term, term->taps[i % 2].gauge.node))
            add_factor(factors, &count, term->taps[i % 2]);
    }
    for (size_t place = 0;
         has_room && (place = take_best(review->hints, taken, review->pool_count)) != NONE;) {
        const struct lead hint = review->hints[place];
        has_room = add_factor(
            factors, &count,
            tap_of(review, place,
                   hint.surprise > CLEAR_HINT ? hint : (struct lead){.first = 1, .width = 1}));
    }
    return count;
}

/* Writes squares[a][b], a > b: the chi-square of the residual against each product. */
static void screen_products(struct review *review, const struct tap *factors, size_t count,
                            struct span_of_rows rows, double (*squares)[MOST_FACTORS])
{
    struct fit *fit = review->fit;
    const struct kernel *kernel = fit->kernel;
    const float *residual = fit_residual(fit) + (rows.first - review->rows.first);
    uint16_t columns[2 * MOST_FACTORS] = {0};
    float *plain[MOST_FACTORS], *weighted[MOST_FACTORS];
    double powers[MOST_FACTORS];
    for (size_t i = 0; i < count; i++) {
        const struct term term = block_term(factors[i], 1);
        plain[i] = fit_column(fit, columns[2 * i] = fit_take(fit));
        weighted[i] = fit_column(fit, columns[2 * i + 1] = fit_take(fit));
        term_columns(&review->shop->loom, &term, rows, plain + i);
        kernel->squash(plain[i], plain[i], FACTOR_REACH, rows.count);
        for (size_t row = rows.count; row < round_up(rows.count, SERIES_PAD); row++)
            plain[i][row] = 0;
        kernel->times(weighted[i], plain[i], residual, rows.count);
        const struct series_list self = {(const float *const *)plain + i, 1};
        kernel->dots(self, self, rows.count, NONE, powers + i, 0);
    }
    kernel->dots((struct series_list){(const float *const *)weighted, count},
                 (struct series_list){(const float *const *)plain, count}, rows.count, 0,
                 squares[0], MOST_FACTORS);
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < a; b++)
            squares[a][b] *= squares[a][b] * (double)rows.count /
                             (powers[a] * powers[b] * fit_noise(fit) + 1e-300);
    fit_release(fit, (struct column_set){columns, 2 * count});
}

static struct term product_term(const struct review *review, struct tap a, struct tap b,
                                uint64_t since)
{
    struct term term = {TERM_PRODUCT, PRODUCT_SIZE, {a, b}, .cost = PRODUCT_COST};
    term.from = first_row_of(review, &term, since);
    for (size_t side = 0; side < 2; side++)
        term.cost += tap_cost(term.taps[side].first, term.taps[side].width, review->order);
    return term;
}

/* What a term must earn, beyond its cost. */
static double price_of(const struct review *review, const struct term *term)
{
    const size_t first = term->taps[0].gauge.node, second = term->taps[1].gauge.node;
    const double entry = review_entry_price(review, first) +
                         (second == first ? 0 : review_entry_price(review, second));
    return entry > 0 ? DETAIL_PRICE + entry
                     : larger(DETAIL_PRICE, LEAST_DETAIL * review->fit->count / 2);
}

static void add_products(struct review *review, struct trials *trials, struct span_of_rows rows,
                         uint64_t since)
{
    struct tap factors[MOST_FACTORS];
    double squares[MOST_FACTORS][MOST_FACTORS];
    const size_t count = min_size(list_factors(review, factors), fit_free_columns(review->fit) / 2);
    screen_products(review, factors, count, rows, squares);
    for (size_t i = 0; i < MOST_PRODUCTS; i++) {
        struct term best = {.size = 0};
        double most = -PRODUCT_SLACK, *taken = NULL;
        for (size_t a = 0; a < count; a++) {
            for (size_t b = 0; b < a; b++) {
                if (squares[a][b] / 2 < most + PRODUCT_COST + DETAIL_PRICE)
                    continue;
                const struct term term = product_term(review, factors[a], factors[b], since);
                const double margin = squares[a][b] / 2 - term.cost - price_of(review, &term);
                if (margin > most) {
                    most = margin;
                    best = term;
                    taken = &squares[a][b];
                }
            }
        }
        if (!taken)
            return;
        *taken = -INFINITY;
        trials->places[trials->count] = NONE;
        trials->count += entry_make(review, &trials->at[trials->count], &best);
        /* A product may only stand in for a curve that is too fine for the screen. */
        for (const struct tap *tap = best.taps; tap < best.taps + 2 && !i; tap++)
            if (!review_lists(review, tap->gauge.node))
                add_trial(review, trials, NONE, block_term(*tap, 1 + review->model->basis.count),
                          since);
    }
}

static void note_test(struct review *review, size_t place, double surprise)
{
    if (place != NONE)
        review->tested[place] = (float)larger(review->tested[place], surprise);
}

/* Gives a nominee its best delay and size, and keeps it if it stands the wary test. */
static bool try_nominee(struct review *review, const struct entry *nominee, size_t place)
{
    const double price = price_of(review, &nominee->term);
    if (!review_has_room(review, &nominee->term)) {
        fit_release(review->fit, entry_columns(nominee));
        return false;
    }
    struct entry *entry = review_admit(review, nominee);
    if (entry->term.kind == TERM_BLOCK)
        review_tune(review, entry);
    const double surprise =
        surprise_of(fit_test_warily(review->fit, entry_columns(entry)).square, entry->term.size) -
        entry->term.cost;
    if (surprise > price)
        return true;
    note_test(review, place, surprise);
    review_drop(review, review->count - 1);
    return false;
}

/* Tries the nominees, the most promising first. */
static size_t hold_trials(struct review *review, struct trials *trials)
{
    size_t admitted = 0;
    while (trials->count && (!admitted || review_can_afford(review, 1))) {
        size_t best = 0;
        double most = -INFINITY;
        for (size_t i = 0; i < trials->count; i++) {
            const struct entry *trial = &trials->at[i];
            const double margin = entry_surprise(review, trial) - price_of(review, &trial->term);
            if (margin > most) {
                most = margin;
                best = i;
            }
        }
        if (!(most > -TUNING_SLACK))
            break;
        const struct entry nominee = trials->at[best];
        const size_t place = trials->places[best];
        trials->at[best] = trials->at[--trials->count];
        trials->places[best] = trials->places[trials->count];
        admitted += try_nominee(review, &nominee, place);
    }
    for (size_t i = 0; i < trials->count; i++) {
        note_test(review, trials->places[i], entry_surprise(review, &trials->at[i]));
        fit_release(review->fit, entry_columns(&trials->at[i]));
    }
    return admitted;
}

size_t review_nominate(struct review *review, uint64_t since)
{
    struct span_of_rows rows = review->rows;
    struct pyramid pyramid;
    struct trials trials;
    if (since)
        rows = (struct span_of_rows){since, (size_t)(rows.first + rows.count - since)};
    pyramid_plan(&pyramid, rows, review->reach, review->order);
    screen_pool(review, &pyramid, fit_residual(review->fit) + (rows.first - review->rows.first));
    trials.count = 0;
    add_products(review, &trials, rows, since);
    add_blocks(review, &trials, since);
    fit_enter(review->fit);
    return hold_trials(review, &trials);
}

size_t review_nominate_rivals(struct review *review, const float *unexplained)
{
    struct pyramid pyramid;
    struct trials trials;
    bool taken[COUNT_OF(review->pool)] = {false};
    pyramid_plan(&pyramid, review->rows, review->reach, review->order);
    screen_pool(review, &pyramid, unexplained);
    trials.count = 0;
    for (size_t place = 0; place < review->pool_count; place++)
        taken[place] = review_lists(review, review->pool[place]);
    for (size_t i = 0, place = 0;
         i < MOST_NOMINEES && (place = take_best(review->leads, taken, review->pool_count)) != NONE;
         i++)
        if (review->leads[place].surprise > review->model->price)
            add_block(review, &trials, place, review->leads[place], 0);
    fit_enter(review->fit);
    return hold_trials(review, &trials);
}
