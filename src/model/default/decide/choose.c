#include "model/default/decide/choose.h"

#include "model/default/regression/chance.h"
#include "model/default/screen/screen.h"

#include <math.h>

enum {
    ROWS_PER_COLUMN = 3, /* that a form must leave, for its chi-square to mean anything */
    FEWEST_OWN_TAPS = 8,
};

#define FORM_COST 0.7 /* each longer filter or finer curve is half as likely, */
#define TERM_COST 1.2 /* and with this the chances of all forms add up to about 1 */

/* Of the threshold: a prediction may use more than the graph declares. */
#define LEAST_TO_FIT 0.75

/* Heavy tails do not keep out a first term that explains much: its dispersion is at most 1 in so
 * many rows. Without that, edges planted in real logs are missed. */
#define ROWS_PER_DISPERSION 250.0

#define NEGLIGIBLE 250.0 /* in an exponent; no tail factor makes up for it */

#define KNOWN_SURPRISE 1e9 /* more than any window of rows can give */

#define HELPFUL_SQUARE 8.0 /* of a pair of base columns; chance gives more in 1 of 50 */

/* One form of a term, and what is left with it. */
struct form {
    size_t features, taps;
    double cost;
    double residual, freedom;
};

struct forms {
    size_t count;
    struct form at[4 * (1 + TAPS)];
};

static bool ends_filter(size_t taps)
{
    return taps <= 2 || (taps <= 8 && taps % 2 == 0) || taps % 4 == 0;
}

/* The line, with two curves, or with all. */
static bool ends_curve(const struct term *term, size_t features)
{
    return features == 1 || features == 3 || features == term->features;
}

/* `sweep` has the form in, and the response first. */
static void add_form(struct forms *forms, const struct sweep *sweep, size_t features, size_t taps,
                     double cost)
{
    forms->at[forms->count++] =
        (struct form){features, taps, cost, sweep_residual(sweep, 0), sweep->freedom};
}

/* Against the first form, which is empty. A form's weight is exp(its surprise), which is taken over
 * that of the largest exponent, to stay in range. */
static struct test weigh_forms(const struct forms *forms, double dispersion)
{
    const struct form *empty = forms->at;
    struct test tests[COUNT_OF(forms->at)];
    double largest = -INFINITY;
    size_t count = 0;
    for (const struct form *form = empty + 1; form < forms->at + forms->count; form++) {
        const size_t freedom = (size_t)(ptrdiff_t)(empty->freedom - form->freedom + 0.5);
        if (!freedom || form->freedom < (double)(ROWS_PER_COLUMN * freedom))
            continue;
        const double left = smaller(form->residual / empty->residual, 1);
        const double square = -(form->freedom + (double)freedom / 2 - 1) * log(left) / dispersion;
        largest = larger(square / 2 - form->cost, largest);
        tests[count++] =
            (struct test){square / 2 - form->cost,      form->features, form->taps, freedom, square,
                          (1 - left) * empty->residual, 1 - left};
    }
    struct test best = {.freedom = 0};
    double sum = 0, most = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(tests[i].surprise > largest - NEGLIGIBLE))
            continue;
        const double weight =
            exp(tests[i].surprise - largest) / tail_factor(tests[i].square, tests[i].freedom);
        sum += weight;
        if (weight > most) {
            most = weight;
            best = tests[i];
        }
    }
    best.surprise = sum > 0 ? largest + log(sum) : -INFINITY;
    return best;
}

static void add_curved_forms(struct solver *solver, const struct term *term, size_t taps,
                             double cost, struct forms *forms)
{
    sweep_copy(&solver->corner, &solver->part, NULL, 1 + term->features);
    for (size_t features = 1; features <= term->features; features++) {
        const double before = solver->corner.freedom;
        sweep_eliminate(&solver->corner);
        if (!ends_curve(term, features) || (features == 1 && solver->corner.freedom == before))
            continue;
        add_form(forms, &solver->corner, features, taps, cost);
        cost += FORM_COST;
    }
}

struct test test_term(struct solver *solver, const struct sweep *from, const struct term *term,
                      size_t first, size_t response, double dispersion)
{
    /* In reverse, since the last column is the first to be eliminated. */
    struct sweep *part = &solver->part;
    size_t columns[MOST_TERM_COLUMNS], count = 0;
    columns[count++] = response;
    for (size_t i = term->features; i--;)
        columns[count++] = first + i;
    for (size_t i = term->taps; i--;)
        columns[count++] = first + term->features + i;
    sweep_copy(part, from, columns, count);
    sweep_leave(part, 1, count - 1);

    struct forms forms;
    forms.count = 0;
    double cost = TERM_COST;
    if (term->kind == TERM_PRODUCT)
        cost += delay_cost(term->delays[1]) + log((double)solver->dictionary->history->nodes);
    const double curve_cost = delay_cost(term->delays[0]);
    for (size_t taps = 0; taps <= term->taps; taps++) {
        if (taps)
            sweep_eliminate(part);
        if (!ends_filter(taps))
            continue;
        cost += taps ? FORM_COST : 0;
        add_form(&forms, part, 0, taps, cost);
        add_curved_forms(solver, term, taps, cost + curve_cost, &forms);
    }
    return weigh_forms(&forms, dispersion);
}

double test_discounted(const struct test *test, double inflation, double rows)
{
    if (!test->freedom)
        return test->surprise;
    const double square =
        inflation > 1 ? rows * test->share / inflation : -rows * log1p(-test->share);
    return test->surprise - surprise_of(test->square, test->freedom) +
           surprise_of(square, test->freedom);
}

static void set_form(struct solver *solver, const struct design *design, size_t index,
                     struct test test, struct term *form)
{
    const struct term *term = &design->terms[index];
    const size_t features = design->starts[index], taps = features + term->features;
    form->features = test.features;
    form->taps = test.taps;
    sweep_leave(&solver->all, features + test.features, term->features - test.features);
    sweep_leave(&solver->all, taps + test.taps, term->taps - test.taps);
    sweep_enter(&solver->all, taps, test.taps);
    sweep_enter(&solver->all, features, test.features);
}

struct test test_at(struct solver *solver, const struct sweep *from, const struct design *design,
                    size_t term, double dispersion)
{
    return test_term(solver, from, &design->terms[term], design->starts[term],
                     design_step(design, OWN_TERM), dispersion);
}

/* A known edge goes in first and stays, as long as it has any form. */
static double merit_of(const struct solver *solver, const struct design *design, size_t index,
                       const struct test *test)
{
    const struct term *term = &design->terms[index];
    const bool is_known =
        term->kind == TERM_NODE && test->freedom &&
        solver_prior(solver, term->nodes[0].node, design_target(design)->node) == PRIOR_KNOWN;
    return test->surprise + (is_known ? KNOWN_SURPRISE : 0);
}

/* Heavy tails raise the bar for a place in the fit, as shocks are shared by chance. The user has
 * named an input for a likely cause, so its proof alone judges it. */
static struct test test_entry(struct solver *solver, const struct design *design, size_t index,
                              bool is_first)
{
    const bool is_input = solver_is_input(solver, &design->terms[index]);
    const double most = is_input   ? 1
                        : is_first ? larger(solver->all.freedom / ROWS_PER_DISPERSION, 1)
                                   : INFINITY;
    return test_at(solver, &solver->all, design, index, smaller(design->dispersion, most));
}

void choose_terms(struct solver *solver, const struct design *design, double threshold,
                  struct test *tests, struct term *forms)
{
    const double least = LEAST_TO_FIT * threshold;
    for (size_t i = 0; i < design->count; i++) {
        forms[i] = design->terms[i];
        forms[i].features = forms[i].taps = 0;
    }
    for (size_t round = 0, count = 0;; round++) {
        size_t best = NONE;
        double most = least;
        for (size_t i = 0; i < design->count; i++) {
            if (design->terms[i].is_base || form_is_chosen(&forms[i]))
                continue;
            tests[i] = test_entry(solver, design, i, !count);
            const double merit = merit_of(solver, design, i, &tests[i]);
            if (merit > most) {
                most = merit;
                best = i;
            }
        }
        if (best == NONE || count == MOST_CHOSEN || round == 2 * MOST_CHOSEN)
            return;
        set_form(solver, design, best, tests[best], &forms[best]);
        count++;
        for (size_t i = 0; i < design->count; i++) {
            if (i == best || !form_is_chosen(&forms[i]))
                continue;
            tests[i] = test_entry(solver, design, i, false);
            const bool stays = merit_of(solver, design, i, &tests[i]) > least;
            set_form(solver, design, i, stays ? tests[i] : (struct test){.taps = 0}, &forms[i]);
            count -= !stays;
        }
    }
}

/* About the chi-square of a pair of columns that are in. */
static double pair_square(const struct sweep *all, size_t first, size_t response)
{
    double sum = 0;
    for (size_t i = first; i < first + 2; i++)
        sum -= all->is_in[i] ? pow(sweep_at(all, i, response), 2) / sweep_at(all, i, i) : 0;
    return sum * all->freedom / sweep_residual(all, response);
}

/* Takes the last pairs of `count` columns out for as long as they add little. Returns the rest. */
static size_t trim(struct sweep *all, size_t first, size_t count, size_t fewest, size_t response,
                   double least)
{
    for (; count >= fewest + 2 && !(pair_square(all, first + count - 2, response) > least);
         count -= 2)
        sweep_leave(all, first + count - 2, 2);
    return count;
}

void choose_base(struct solver *solver, struct design *base)
{
    struct design full = *base;
    struct term *own = &full.terms[OWN_TERM];
    const size_t response = design_step(&full, OWN_TERM);
    own->taps = trim(&solver->all, full.starts[OWN_TERM] + own->features, own->taps,
                     FEWEST_OWN_TAPS, response, HELPFUL_SQUARE * base->dispersion);
    /* Each is judged without those after it, which could stand in for it. */
    for (size_t i = full.count; i-- > OWN_TERM;) {
        struct term *term = &full.terms[i];
        if (!term_has_rhythm(term))
            continue;
        const size_t kept =
            trim(&solver->all, full.starts[i], term->features, 0, response, HELPFUL_SQUARE);
        sweep_leave(&solver->all, full.starts[i], kept);
        /* The rows so far hold only half of a drift's waves, and cannot tell which will be needed.
         */
        term->features = kept && term->kind == TERM_DRIFT ? term->features : kept;
    }
    base->count = OWN_TERM;
    for (size_t i = OWN_TERM; i < full.count; i++)
        if (term_size(&full.terms[i]))
            design_add(base, &full.terms[i]);
}
