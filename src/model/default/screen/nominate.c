#include "model/default/screen/nominate.h"

#include "base/order.h"
#include "model/default/screen/delay.h"

#include <math.h>

enum {
    /* More nominees find more weak edges, and make a dense graph depend more on chance. */
    NEWCOMERS = 5,
    LAST_NEWCOMERS = 3,
    NEW_NEIGHBOURS = 4,
    SOURCE_TAPS = 12, /* to a delay of 64; a longer one is left to the features */
    OWN_CURVES = 2,
    ROWS_PER_CURVE = 64,
    SETTLING_ROWS = 16,  /* at most; in a smooth series, their errors would outweigh all others */
    CYCLES_PER_WAVE = 8, /* of a drift */
};

/* The surprise that all but the best newcomer need; one unrelated source in 15 has it. The best is
 * tried in any case, as the target's own past can hide a smooth source from the screen. */
#define LEAST_MATCH 3.0

#define CLEAR_HINT 5.0 /* a surprise; with less, a factor's delay is taken to be 1 */

struct search {
    struct screen *screen;
    struct nomination *nomination;
    struct design *design;
};

static struct scaling scaling_of(const struct nomination *nomination, size_t node)
{
    return sensor_scaling(&nomination->sensors[node], node);
}

/* An effect that begins or ends moves the target's mean too, which is no evidence of anything. */
static void add_shift(const struct nomination *nomination, uint64_t row, struct design *design)
{
    const struct term shift = constant_term(*design_target(design), row);
    if (row > nomination->rows.first)
        design_add(design, &shift);
}

void nominate_base(const struct nomination *nomination, const struct basis *basis,
                   const struct rhythms *rhythms, const struct design *old, struct design *design)
{
    const struct scaling target = scaling_of(nomination, nomination->target);
    const size_t curves =
        min_size(min_size(nomination->rows.count / ROWS_PER_CURVE, OWN_CURVES), basis->count);
    const size_t delay =
        sensor_own_delay(&nomination->sensors[nomination->target], nomination->reach);
    design_start(design,
                 node_term(target, taps_within(max_size(nomination->reach, 2)), delay, 1 + curves));
    design->least_age = (size_t)clamp((double)nomination->reach / 2, 2, SETTLING_ROWS);
    for (size_t i = 0; i < rhythms->count; i++) {
        struct term term = constant_term(target, nomination->rows.first);
        term.rhythm = rhythms->at[i];
        term.kind = TERM_HARMONICS;
        term.features = 2 * rhythm_harmonics(&term.rhythm);
        design_add(design, &term);
        term.kind = TERM_DRIFT;
        term.drift_rows = term.moving_rows = 2 * (double)nomination->rows.count;
        term.features = 2 * (size_t)smaller(term.drift_rows / term.rhythm.rows / CYCLES_PER_WAVE,
                                            DRIFT_FEATURES / 2.0);
        if (term.features)
            design_add(design, &term);
        term.kind = TERM_SEASONAL;
        term.features = SEASONAL_FEATURES;
        term.seen = nomination->rows.first + nomination->rows.count;
        design_add(design, &term);
    }
    for (size_t i = 0; i < old->count; i++) {
        struct term term = old->terms[i];
        term.is_base = true;
        if (term.until > nomination->rows.first && design_add(design, &term)) {
            add_shift(nomination, term.from, design);
            add_shift(nomination, term.until, design);
        }
    }
}

/* A node's dictionary among the nominated terms, or NULL. */
static const struct term *term_of(const struct design *design, size_t node)
{
    for (size_t i = 0; i < design->count; i++)
        if (design->terms[i].kind == TERM_NODE && term_carries(&design->terms[i], node))
            return &design->terms[i];
    return NULL;
}

/* Adds a source's dictionary, with its curves at the delay that best matches the series. */
static void add_source(const struct search *search, size_t node, uint64_t from, size_t hint,
                       const float *series)
{
    const struct nomination *nomination = search->nomination;
    const size_t skipped =
        from > nomination->rows.first ? (size_t)(from - nomination->rows.first) : 0;
    if (skipped >= nomination->rows.count)
        return;
    const struct delay delay =
        delay_find(search->screen, scaling_of(nomination, node), series, skipped, hint);
    struct term term = node_term(
        scaling_of(search->nomination, node), min_size(SOURCE_TAPS, taps_within(nomination->reach)),
        delay.rows, delay.may_curve ? 1 + search->screen->source.dictionary->basis->count : 1);
    term.has_step = true;
    term.from = skipped ? from : 0;
    if (design_add(search->design, &term))
        add_shift(nomination, from, search->design);
}

void nominate_chosen(struct screen *screen, struct nomination *nomination, const struct fit *fit,
                     float *series, size_t stride, bool is_first, struct design *design)
{
    const struct search search = {screen, nomination, design};
    nomination->response = screen_add(screen, series, false);
    if (is_first)
        fit_residuals(screen->source.dictionary,
                      &(struct fit){.design.least_age = design->least_age}, *design_target(design),
                      nomination->rows, series, 0);
    screen_add(screen, series, !is_first);
    for (size_t i = fit->base_count; i < fit->design.count; i++) {
        struct term term = fit->design.terms[i];
        float *effect = series + (1 + i - fit->base_count) * stride;
        if (term.kind == TERM_PRODUCT) {
            term.features = PRODUCT_FEATURES;
            design_add(design, &term);
            continue;
        }
        screen->source.dictionary->kernel->combine(
            effect, (struct series_list){(const float *[]){effect, series}, 2}, (float[]){1, 1},
            nomination->rows.count);
        add_source(&search, term.nodes[0].node, term.from, term.delays[0], effect);
    }
}

/* From the chi-squares of the steps. A hidden factor moves all nodes alike, so each counts only by
 * its part in the sum. */
static void weigh_comovement(struct nomination *nomination)
{
    double total = 1e-30;
    for (size_t i = 0; i < nomination->pool_count; i++)
        total += nomination->pool[i].comovement;
    for (struct nominee *nominee = nomination->pool;
         nominee < nomination->pool + nomination->pool_count; nominee++)
        nominee->comovement *= log1p(nominee->comovement / 2) / total;
}

void nominate_match(struct screen *screen, struct nomination *nominations, size_t count,
                    bool is_first)
{
    size_t places[MOST_RESPONSES] = {0};
    for (size_t node = 0; node < screen->source.dictionary->history->nodes; node++) {
        struct match matches[MOST_RESPONSES], *wanted[MOST_RESPONSES];
        size_t numbers[MOST_RESPONSES], used = 0;
        for (size_t i = 0; i < count; i++) {
            struct nomination *nomination = &nominations[i];
            if (places[i] == nomination->pool_count || nomination->pool[places[i]].node != node)
                continue;
            struct nominee *nominee = &nomination->pool[places[i]++];
            if (!used)
                screen_load(screen, scaling_of(nominations, node));
            numbers[used] = nomination->response;
            wanted[used++] = &nominee->match;
            if (is_first) {
                nominee->comovement = screen_same_row(screen, nomination->response + 1);
                nominee->size.surprise = -INFINITY;
                continue;
            }
            nominee->same_row = screen_same_row(screen, nomination->response);
            numbers[used] = nomination->response + 1;
            wanted[used++] = &nominee->size;
        }
        if (used)
            screen_match(screen, numbers, used, matches);
        for (size_t i = 0; i < used; i++)
            *wanted[i] = matches[i];
    }
    for (size_t i = 0; i < count && is_first; i++)
        weigh_comovement(&nominations[i]);
}

typedef double merit_fn(const struct search *search, size_t place);

static double of_match(const struct search *search, size_t place)
{
    return search->nomination->pool[place].match.surprise;
}

static double of_same_row(const struct search *search, size_t place)
{
    return search->nomination->pool[place].same_row / (double)search->nomination->rows.count;
}

/* Writes up to `most` places in the pool whose merit is above `least`, the best first, and returns
 * their count. Those with a dictionary in the design are passed over. */
static size_t best_places(const struct search *search, merit_fn *merit, double least, size_t most,
                          size_t *places)
{
    double merits[MOST_POOL];
    struct ranking best = {most, .merits = merits};
    best.items = places;
    for (size_t place = 0; place < search->nomination->pool_count; place++)
        if (merit(search, place) > least &&
            !term_of(search->design, search->nomination->pool[place].node))
            ranking_offer(&best, place, merit(search, place));
    return best.count;
}

static void add_newcomers(const struct search *search, const float *series, bool is_last)
{
    const struct nomination *nomination = search->nomination;
    size_t places[MOST_POOL];
    for (size_t i = 0; i < nomination->pool_count; i++) {
        const struct nominee *nominee = &nomination->pool[i];
        if ((nominee->is_known || (nominee->is_wanted && (nominee->from || is_last))) &&
            !term_of(search->design, nominee->node))
            add_source(search, nominee->node, nominee->from, nominee->match.delay, series);
    }
    const size_t count =
        best_places(search, of_match, -INFINITY, is_last ? LAST_NEWCOMERS : NEWCOMERS, places);
    for (size_t i = 0; i < count; i++) {
        const struct nominee *nominee = &nomination->pool[places[i]];
        const struct term *tried = term_of(&nomination->fitted, nominee->node);
        if (i && !(nominee->match.surprise > LEAST_MATCH))
            continue;
        /* One that comes back keeps its delay, and so its cross products. */
        if (tried && !tried->from)
            design_add(search->design, tried);
        else
            add_source(search, nominee->node, nominee->from, nominee->match.delay, series);
    }
}

/* Nodes that move with the target within a row, whose steps may explain an edge away. */
static void add_neighbours(const struct search *search)
{
    size_t places[MOST_POOL];
    const size_t count = best_places(search, of_same_row, LEAST_SAME_ROW, NEW_NEIGHBOURS, places);
    for (size_t i = 0; i < count; i++) {
        struct term term =
            node_term(scaling_of(search->nomination, search->nomination->pool[places[i]].node),
                      min_size(NEIGHBOUR_TAPS, search->nomination->reach), 1, 0);
        term.has_step = true;
        term.from = search->nomination->pool[places[i]].from;
        design_add(search->design, &term);
    }
}

/* The factors are the target itself, its chosen sources, and those that best match its noise. */
static size_t list_factors(const struct search *search, struct factor *factors)
{
    const struct nomination *nomination = search->nomination;
    const struct design *design = search->design;
    struct match hints[MOST_POOL];
    size_t places[MOST_FACTORS];
    double merits[MOST_FACTORS];
    struct ranking best = {MOST_FACTORS - 1, 0, places, merits};
    for (size_t place = 0; place < nomination->pool_count; place++) {
        const struct nominee *nominee = &nomination->pool[place];
        const struct term *term = term_of(design, nominee->node);
        hints[place] = term ? (struct match){INFINITY, term->delays[0]}
                       : nominee->size.surprise > nominee->match.surprise ? nominee->size
                                                                          : nominee->match;
        ranking_offer(&best, place, hints[place].surprise);
    }
    factors[0] = (struct factor){*design_target(design), 1, 0};
    for (size_t i = 0; i < best.count; i++) {
        const struct nominee *nominee = &nomination->pool[places[i]];
        factors[1 + i] =
            (struct factor){scaling_of(nomination, nominee->node),
                            merits[i] > CLEAR_HINT ? hints[places[i]].delay : 1, nominee->from};
    }
    return 1 + best.count;
}

void nominate_new(struct screen *screen, struct nomination *nomination, bool is_last, float *series,
                  float *workspace, struct design *design)
{
    const struct search search = {screen, nomination, design};
    struct factor factors[MOST_FACTORS];
    const bool tries_products = is_last || nomination->rows.count < FEW_ROWS;
    const size_t count = tries_products ? list_factors(&search, factors) : 0;
    screen_response(screen, nomination->response, series);
    add_newcomers(&search, series, is_last);
    if (is_last)
        add_neighbours(&search);
    if (tries_products)
        products_nominate(screen->source.dictionary, factors, count, nomination->rows, series,
                          nomination->threshold / 2, workspace, design);
}
