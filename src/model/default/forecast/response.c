/* The fit that decides edges is sparse, and its short filters would bias a gain. So the target is
 * regressed again on its own taps and those of its arrows, and the step is simulated on that. */
#include "model/default/forecast/response.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>

/* In standard errors. The gain of a target that integrates has those of its pull back to a level,
 * which follow the Dickey-Fuller distribution; 1 in 500 of them is larger. */
#define LEAST_GAIN 4.0

#define DEAD_SHARE 0.1
#define RESPONSE_SHARE 0.63
#define SETTLED_SHARE 0.1 /* of the gain: how near to it the simulated step must end */
#define SHOWN_TIMES 4.0   /* response times that the points span */

enum { ROWS_PER_COLUMN = 3 };

/* The regression, once it is in solver->all. */
struct regression {
    const struct sweep *all;
    struct design design;
    size_t response;
    size_t horizon; /* rows to simulate */
    double *sums;   /* [horizon + 1]: of the target's simulated values so far */
};

static double weight_of(const struct regression *regression, size_t term, size_t column)
{
    return sweep_weight(regression->all, regression->design.starts[term] + column,
                        regression->response);
}

/* The covariance of the weights that two terms give to a lasting level, over the noise. Those
 * are their features' and their first taps'. */
static double level_covariance(const struct regression *regression, size_t a, size_t b)
{
    const struct design *design = &regression->design;
    const struct sweep *all = regression->all;
    double sum = 0;
    for (size_t i = design->starts[a]; i <= design->starts[a] + design->terms[a].features; i++)
        for (size_t j = design->starts[b]; j <= design->starts[b] + design->terms[b].features; j++)
            sum -= all->is_in[i] && all->is_in[j] ? sweep_at(all, i, j) : 0;
    return sum;
}

static double level_weight(const struct regression *regression, size_t term)
{
    double sum = 0;
    for (size_t i = 0; i <= regression->design.terms[term].features; i++)
        sum += weight_of(regression, term, i);
    return sum;
}

/* In standard units, or NaN. Its variance is by the delta method. */
static double gain_of(const struct regression *regression, size_t term)
{
    const struct sweep *all = regression->all;
    const double noise = sweep_residual(all, regression->response) / all->freedom;
    const double pull = -level_weight(regression, OWN_TERM),
                 gain = level_weight(regression, term) / pull;
    const double variance = level_covariance(regression, term, term) +
                            2 * gain * level_covariance(regression, term, OWN_TERM) +
                            gain * gain * level_covariance(regression, OWN_TERM, OWN_TERM);
    return fabs(gain) * pull > LEAST_GAIN * sqrt(noise * variance) ? gain : NAN;
}

/* The sum of a series before a row: of the simulated target, or with NULL of the unit step. */
static double sum_before(const double *sums, size_t row, size_t back)
{
    return back >= row ? 0 : sums ? sums[row - back] : (double)(row - back);
}

static double taps_effect(const struct regression *regression, size_t term, const double *sums,
                          size_t row)
{
    const struct term *form = &regression->design.terms[term];
    double effect = 0, before = 0;
    for (size_t i = 0; i < form->taps; i++) {
        const struct tap tap = tap_at(i);
        const double mean = (sum_before(sums, row, tap.first - 1) -
                             sum_before(sums, row, tap.first - 1 + tap.width)) /
                            (double)tap.width;
        effect += weight_of(regression, term, form->features + i) * (mean - before);
        before = mean;
    }
    return effect;
}

static struct response simulate(const struct regression *regression, size_t term)
{
    const struct term *source = &regression->design.terms[term];
    const double gain = gain_of(regression, term);
    double *sums = regression->sums, value = 0;
    struct response response = {
        gain * source->nodes->scale / design_target(&regression->design)->scale, NAN, NAN, 0, {0}};
    for (size_t row = 0; row < regression->horizon && !isnan(gain); row++) {
        value +=
            taps_effect(regression, OWN_TERM, sums, row) +
            taps_effect(regression, term, NULL, row) +
            (source->features && row >= source->delays[0] ? weight_of(regression, term, 0) : 0) +
            (source->has_step && !row ? weight_of(regression, term, term_size(source) - 1) : 0);
        sums[row + 1] = sums[row] + value;
        if (isnan(response.dead_time) && value / gain >= DEAD_SHARE)
            response.dead_time = (double)row;
        if (isnan(response.response_time) && value / gain >= RESPONSE_SHARE)
            response.response_time = (double)row;
    }
    if (!(fabs(value / gain - 1) < SETTLED_SHARE))
        return response_unknown();
    response.spacing = ceil(SHOWN_TIMES * (response.response_time + 1) / (CURVE_POINTS - 1));
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        const size_t row = min_size(i * (size_t)response.spacing, regression->horizon - 1);
        response.shares[i] = (sums[row + 1] - sums[row]) / gain;
    }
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
    struct regression regression = {&solver->all, .horizon = test->rows.count};
    struct design *design = &regression.design;
    const size_t taps = taps_within(max_size(test->reach, 2));
    size_t *places = allocate(count, sizeof *places);
    start_design(test, taps, design);
    for (size_t i = 0; i < count; i++)
        places[i] = add_arrow(test, &arrows[i], taps, design);
    regression.response = design_step(design, OWN_TERM);
    regression.sums = allocate(regression.horizon + 1, sizeof *regression.sums);
    struct gram gram = {0, allocate(gram_cells(design_size(design)), sizeof *gram.cells)};
    solver_add_columns(solver, design, test->rows, &gram);
    solver_start(solver, design, &gram);
    for (size_t i = OWN_TERM + 1; i < design->count; i++)
        if (design->terms[i].has_step)
            sweep_enter(&solver->all, design_step(design, i));
    for (size_t i = 0; i < count; i++)
        if (places[i] != NONE && solver->all.freedom > (double)(ROWS_PER_COLUMN * gram.size))
            responses[i] = simulate(&regression, places[i]);
    free(gram.cells);
    free(regression.sums);
    free(places);
}
