/* The fit that decides edges is sparse, and its short filters would bias a gain. So the target is
 * regressed again on its own taps and those of its arrows, and the step is simulated on that. */
#include "model/default/forecast/response.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>

/* In standard errors. The gain of a target that integrates has those of its pull back to a level,
 * which follow the Dickey-Fuller distribution; 1 in 500 of them is larger. */
#define LEAST_GAIN 4.0
#define CLEAR_CHANGE 2.5 /* the same, for a response that goes on after some row */

#define DEAD_SHARE 0.1
#define RESPONSE_SHARE 0.63

enum {
    SETTLING_TIMES = 4, /* response times, after which a first-order lag has gone 98% of its way */
    MOST_HORIZONS = 16,
    FIRST_HORIZON = 8,
    ROWS_PER_COLUMN = 3,
};

/* The regression, once it is in solver->all. */
struct regression {
    const struct sweep *all;
    struct design design;
    size_t response;
    double noise;
    size_t rows;     /* to simulate */
    double *impulse; /* [rows + 1]: the sums before each row, of the target after a shock, */
    double *sums;    /* and after the step in hand */
};

/* The target's change so many rows after the step, in standard units. */
struct estimate {
    size_t row;
    double value, error;
};

static double value_at(const double *sums, size_t row)
{
    return sums[row + 1] - sums[row];
}

/* The sum of a series before a row: of the simulated target, or with NULL of the unit step. */
static double sum_before(const double *sums, size_t row, size_t back)
{
    return back >= row ? 0 : sums ? sums[row - back] : (double)(row - back);
}

/* A term's columns in one row. The target's own step is the response, and stays zero. */
static void columns_at(const struct term *term, const double *sums, size_t row, double *columns)
{
    if (term->features)
        *columns++ = row >= term->delays[0];
    double before = 0;
    for (size_t i = 0; i < term->taps; i++) {
        const struct tap tap = tap_at(i);
        const double mean = (sum_before(sums, row, tap.first - 1) -
                             sum_before(sums, row, tap.first - 1 + tap.width)) /
                            (double)tap.width;
        *columns++ = mean - before;
        before = mean;
    }
    *columns = !sums && !row;
}

static double effect_at(const struct regression *regression, size_t term, const double *sums,
                        size_t row)
{
    const struct design *design = &regression->design;
    double columns[MOST_TERM_COLUMNS] = {0}, effect = 0;
    columns_at(&design->terms[term], sums, row, columns);
    for (size_t i = 0; i < term_size(&design->terms[term]); i++)
        effect += columns[i] *
                  sweep_weight(regression->all, design->starts[term] + i, regression->response);
    return effect;
}

/* After a step in the source of a term, or with NONE after a shock to the target itself. */
static void simulate(const struct regression *regression, size_t term, double *sums)
{
    double value = term == NONE;
    for (size_t row = 0; row < regression->rows; row++) {
        value += effect_at(regression, OWN_TERM, sums, row) +
                 (term == NONE ? 0 : effect_at(regression, term, NULL, row));
        sums[row + 1] = sums[row] + value;
    }
}

/* By the delta method. A weight acts through its column, as a series of shocks. */
static struct estimate estimate_at(const struct regression *regression, size_t term, size_t end)
{
    const struct design *design = &regression->design;
    const struct sweep *all = regression->all;
    const size_t own = term_size(&design->terms[OWN_TERM]),
                 count = own + term_size(&design->terms[term]);
    double slopes[2 * MOST_TERM_COLUMNS] = {0}, columns[2 * MOST_TERM_COLUMNS] = {0}, variance = 0;
    for (size_t row = 0; row <= end; row++) {
        columns_at(&design->terms[OWN_TERM], regression->sums, row, columns);
        columns_at(&design->terms[term], NULL, row, columns + own);
        for (size_t i = 0; i < count; i++)
            slopes[i] += columns[i] * value_at(regression->impulse, end - row);
    }
    size_t places[2 * MOST_TERM_COLUMNS];
    for (size_t i = 0; i < count; i++)
        places[i] = i < own ? design->starts[OWN_TERM] + i : design->starts[term] + i - own;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            if (all->is_in[places[i]] && all->is_in[places[j]])
                variance -= slopes[i] * slopes[j] * sweep_at(all, places[i], places[j]);
    return (struct estimate){end, value_at(regression->sums, end),
                             sqrt(variance * regression->noise)};
}

/* The first row in which the change has reached a share of the estimate. */
static size_t time_to(const struct regression *regression, struct estimate estimate, double share)
{
    size_t row = 0;
    while (row < estimate.row && !(value_at(regression->sums, row) / estimate.value >= share))
        row++;
    return row;
}

/* Slow noise makes the far end of a response uncertain. So this is Lepski's rule: the first of the
 * doubling horizons that is clear, has settled, and is not contradicted by a later one. Its row is
 * 0 if there is none. */
static struct estimate final_change(const struct regression *regression, size_t term)
{
    struct estimate estimates[MOST_HORIZONS];
    size_t count = 0;
    for (size_t row = FIRST_HORIZON; row < regression->rows && count < MOST_HORIZONS; row *= 2)
        estimates[count++] = estimate_at(regression, term, row);
    for (size_t i = 0; i < count; i++) {
        const struct estimate estimate = estimates[i];
        bool holds = fabs(estimate.value) > LEAST_GAIN * estimate.error &&
                     SETTLING_TIMES * time_to(regression, estimate, RESPONSE_SHARE) < estimate.row;
        for (size_t j = i + 1; j < count; j++)
            holds &=
                !(fabs(estimates[j].value - estimate.value) > CLEAR_CHANGE * estimates[j].error);
        if (holds)
            return estimate;
    }
    return (struct estimate){0, 0, 0};
}

static struct response response_to(const struct regression *regression, size_t term)
{
    const struct design *design = &regression->design;
    simulate(regression, term, regression->sums);
    const struct estimate change = final_change(regression, term);
    struct response response = response_unknown();
    if (!change.row)
        return response;
    response.gain = change.value * design->terms[term].nodes->scale / design_target(design)->scale;
    response.dead_time = (double)time_to(regression, change, DEAD_SHARE);
    response.response_time = (double)time_to(regression, change, RESPONSE_SHARE);
    response.spacing = ceil(SETTLING_TIMES * (response.response_time + 1) / (CURVE_POINTS - 1));
    for (size_t i = 0; i < CURVE_POINTS; i++)
        response.shares[i] = value_at(regression->sums, min_size(i * (size_t)response.spacing,
                                                                 regression->rows - 1)) /
                             change.value;
    return response;
}

/* The target's own taps, and the rest of its base: rhythms, and effects that have ended. */
static void start_design(const struct step_test *test, size_t taps, struct design *design)
{
    const struct design *fitted = &test->fit->design;
    design_start(design, node_term(*design_target(fitted), taps, 1, 0));
    design->least_age = fitted->least_age;
    for (size_t i = OWN_TERM + 1; i < test->fit->base_count; i++)
        if (fitted->terms[i].kind != TERM_SEASONAL)
            design_add(design, &fitted->terms[i]);
}

/* Returns its place in the design, or NONE. */
static size_t add_arrow(const struct step_test *test, const struct tie *arrow, size_t taps,
                        struct design *design)
{
    const struct design *fitted = &test->fit->design;
    struct term term = node_term(sensor_scaling(&test->sensors[arrow->source], arrow->source), taps,
                                 max_size(arrow->lag, 1), 1);
    term.is_base = true;
    term.has_step = arrow->is_instant;
    for (size_t i = test->fit->base_count; i < fitted->count; i++)
        if (term_carries(&fitted->terms[i], arrow->source))
            term.from = fitted->terms[i].from;
    return design_add(design, &term) ? design->count - 1 : NONE;
}

void responses_find(const struct step_test *test, const struct tie *arrows, size_t count,
                    struct response *responses)
{
    for (size_t i = 0; i < count; i++)
        responses[i] = response_unknown();
    if (!test->fit->design.count)
        return;
    struct solver *solver = test->solver;
    struct regression regression = {&solver->all, .rows = test->rows.count};
    struct design *design = &regression.design;
    const size_t taps = taps_within(max_size(test->reach, 2));
    size_t *places = allocate(count, sizeof *places);
    start_design(test, taps, design);
    for (size_t i = 0; i < count; i++)
        places[i] = add_arrow(test, &arrows[i], taps, design);
    regression.response = design_step(design, OWN_TERM);
    regression.sums = allocate(regression.rows + 1, sizeof *regression.sums);
    regression.impulse = allocate(regression.rows + 1, sizeof *regression.impulse);
    struct gram gram = {design_size(design),
                        allocate(gram_cells(design_size(design)), sizeof *gram.cells)};
    solver_add_rows(solver, design, test->rows, &gram);
    solver_start(solver, design, &gram);
    for (size_t i = OWN_TERM + 1; i < design->count; i++)
        if (design->terms[i].has_step)
            sweep_enter(&solver->all, design_step(design, i), 1);
    /* Under heavy tails, proofs find the variance too small by about the root of the dispersion. */
    regression.noise = sweep_residual(&solver->all, regression.response) /
                       larger(solver->all.freedom, 1) * sqrt(test->fit->design.dispersion);
    simulate(&regression, NONE, regression.impulse);
    for (size_t i = 0; i < count; i++)
        if (places[i] != NONE && solver->all.freedom > (double)(ROWS_PER_COLUMN * gram.size))
            responses[i] = response_to(&regression, places[i]);
    free(gram.cells);
    free(regression.sums);
    free(regression.impulse);
    free(places);
}
