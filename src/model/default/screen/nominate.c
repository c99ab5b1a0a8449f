#include "model/default/screen/nominate.h"

#include "base/order.h"

#include <math.h>

enum {
    /* More nominees find more weak edges, and make a dense graph depend more on chance. */
    NEWCOMERS = 5,
    LAST_NEWCOMERS = 3,
    NEW_NEIGHBOURS = 4,
    SOURCE_TAPS = 12, /* to a delay of 64; a longer one is left to the features */
    OWN_CURVES = 2,
    ROWS_PER_CURVE = 64,
    SETTLING_ROWS =
        16, /* at most; in a very smooth series, their errors would outweigh all others */
    CYCLES_PER_WAVE = 8, /* of a drift */
};

#define CLEAR_HINT 5.0 /* a surprise; with less, a factor's delay is taken to be 1 */

struct search {
    struct screen *screen;
    struct nomination *nomination;
    struct round round;
    struct design *design;
    struct match sizes[MOST_POOL]; /* with the size of the residual, which hints at a factor */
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
    design_start(design,
                 node_term(target, taps_within(max_size(nomination->reach, 2)), 1, 1 + curves));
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

static bool has_node(const struct design *design, size_t node)
{
    for (size_t i = 0; i < design->count; i++)
        if (design->terms[i].kind == TERM_NODE && term_carries(&design->terms[i], node))
            return true;
    return false;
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
    const struct rows rows = {nomination->rows.first + skipped, nomination->rows.count - skipped};
    screen_start(search->screen, rows, nomination->reach);
    const struct delay delay =
        screen_delay(search->screen, scaling_of(search->nomination, node), series + skipped, hint);
    struct term term = node_term(
        scaling_of(search->nomination, node), min_size(SOURCE_TAPS, taps_within(nomination->reach)),
        delay.rows, delay.may_curve ? 1 + search->screen->dictionary->basis->count : 1);
    term.has_step = true;
    term.from = skipped ? from : 0;
    if (design_add(search->design, &term))
        add_shift(nomination, from, search->design);
}

static void add_chosen(const struct search *search)
{
    const struct nomination *nomination = search->nomination;
    const struct fit *fit = search->round.fit;
    for (size_t i = fit->base_count; i < fit->design.count; i++) {
        struct term term = fit->design.terms[i];
        float *effect = search->round.series + (1 + i - fit->base_count) * search->round.stride;
        if (term.kind == TERM_PRODUCT) {
            term.features = PRODUCT_FEATURES;
            design_add(search->design, &term);
            continue;
        }
        search->screen->dictionary->kernel->combine(
            effect, (struct series_list){(const float *[]){effect, search->round.series}, 2},
            (float[]){1, 1}, nomination->rows.count);
        add_source(search, term.nodes[0].node, term.from, term.delays[0], effect);
    }
}

typedef double merit_fn(const struct search *search, size_t place);

static double of_match(const struct search *search, size_t place)
{
    return search->nomination->pool[place].match.surprise;
}

static double of_same_row(const struct search *search, size_t place)
{
    return search->nomination->pool[place].match.same_row / (double)search->nomination->rows.count;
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
            !has_node(search->design, search->nomination->pool[place].node))
            ranking_offer(&best, place, merit(search, place));
    return best.count;
}

static void add_newcomers(const struct search *search)
{
    const struct nomination *nomination = search->nomination;
    size_t places[MOST_POOL];
    for (size_t i = 0; i < nomination->pool_count; i++) {
        const struct nominee *nominee = &nomination->pool[i];
        if (nominee->is_wanted && (nominee->from || search->round.is_last) &&
            !has_node(search->design, nominee->node))
            add_source(search, nominee->node, nominee->from, nominee->match.delay,
                       search->round.series);
    }
    const size_t count = best_places(search, of_match, -INFINITY,
                                     search->round.is_last ? LAST_NEWCOMERS : NEWCOMERS, places);
    for (size_t i = 0; i < count; i++)
        add_source(search, nomination->pool[places[i]].node, nomination->pool[places[i]].from,
                   nomination->pool[places[i]].match.delay, search->round.series);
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
static size_t list_factors(struct search *search, struct factor *factors)
{
    const struct nomination *nomination = search->nomination;
    const struct design *old = &search->round.fit->design;
    size_t count = 0;
    factors[count++] = (struct factor){*design_target(search->design), 1, 0};
    for (size_t place = 0; place < nomination->pool_count; place++)
        for (size_t i = 0; i < old->count; i++)
            if (old->terms[i].kind == TERM_NODE &&
                term_carries(&old->terms[i], nomination->pool[place].node))
                search->sizes[place] = (struct match){1e9, old->terms[i].delays[0], 0};
    while (count < min_size(MOST_FACTORS, 1 + nomination->pool_count)) {
        size_t best = 0;
        for (size_t place = 0; place < nomination->pool_count; place++)
            best = search->sizes[place].surprise > search->sizes[best].surprise ? place : best;
        struct match *hint = &search->sizes[best];
        factors[count++] = (struct factor){
            scaling_of(search->nomination, nomination->pool[best].node),
            hint->surprise > CLEAR_HINT ? hint->delay : 1, nomination->pool[best].from};
        hint->surprise = -INFINITY;
    }
    return count;
}

void nominate_terms(struct screen *screen, struct nomination *nomination, struct round round,
                    float *workspace, struct design *design)
{
    struct search search = {screen, nomination, round, design, {{0, 0, 0}}};
    screen_start(screen, nomination->rows, nomination->reach);
    screen_add(screen, round.series, false);
    screen_add(screen, round.series, true);
    const bool has_steps = !fit_chosen(round.fit);
    if (has_steps) {
        fit_residuals(screen->dictionary, &(struct fit){.design.least_age = design->least_age},
                      *design_target(design), nomination->rows, round.series + round.stride, 0);
        screen_add(screen, round.series + round.stride, false);
    }
    for (size_t place = 0; place < nomination->pool_count; place++) {
        struct match matches[3];
        screen_match(screen, scaling_of(nomination, nomination->pool[place].node), matches);
        nomination->pool[place].match = matches[0];
        if (has_steps)
            nomination->pool[place].comovement = matches[2].same_row;
        search.sizes[place] = matches[matches[1].surprise > matches[0].surprise];
    }
    add_chosen(&search);
    add_newcomers(&search);
    if (round.is_last)
        add_neighbours(&search);
    struct factor factors[MOST_FACTORS];
    const size_t count = list_factors(&search, factors);
    products_nominate(screen->dictionary, factors, count, nomination->rows, round.series,
                      nomination->threshold / 2, workspace, design);
}
