/* Shared rhythms and same-row effects are no edges. */
#include "support/plants.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>

static const double periods[] = {24, 37.3, 288};

START_TEST(a_cycle_is_found_and_only_the_true_edge_stays)
{
    struct series series = unrelated_series(3, 6, 8000, 0.9);
    add_cycles(&series, 3, periods[_i], 4);
    add_effect(&series, 1, 4, 5, 1, 0.9);
    struct outcome *outcome = run_default(&series);
    const struct outline outline = model_outline(outcome->model);
    ck_assert_uint_eq(outline.period_count, 1);
    ck_assert_double_eq_tol(outline.periods[0].amount, periods[_i], 2e-3 * periods[_i]);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    size_t standing = 0;
    for (size_t i = 0; i < outcome->change_count; i++)
        standing += outcome->changes[i].edge.present ? 1 : SIZE_MAX;
    ck_assert_uint_eq(standing, 1);
    finish(&series, outcome);
}
END_TEST

/* The window's first rows then look back on cycles that are no longer stored. */
START_TEST(a_cycle_stays_no_edge_while_the_window_moves_on)
{
    struct series series = unrelated_series(6, 4, 9000, 0.9);
    struct settings settings = settings_default(METHOD_RF_NLTISO, false);
    settings.memory.amount = 2000;
    add_cycles(&series, 6, 120, 4);
    /* Too sharp for the harmonics. */
    for (size_t row = 0; row < series.rows; row++)
        for (size_t node = 0; node < series.nodes; node++)
            *value_at(&series, row, node) += (row + 7 * node) % 120 < 30 ? 8 : 0;
    add_effect(&series, 1, 3, 5, 1, 0.9);
    struct outcome *outcome = run_series(&series, settings, (struct manner){0});
    ck_assert_uint_eq(model_outline(outcome->model).period_count, 1);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    finish(&series, outcome);
}
END_TEST

static double late_error(const struct series *series, const struct outcome *outcome)
{
    double sum = 0;
    for (size_t i = series->rows * series->nodes / 2; i < series->rows * series->nodes; i++)
        sum += pow(series->values[i] - outcome->predictions[i], 2);
    return sum;
}

START_TEST(a_rhythm_helps_predictions_and_costs_nothing_where_there_is_none)
{
    struct series series = unrelated_series(4, 4, 4000, 0.9);
    struct settings without = settings_default(METHOD_RF_NLTISO, false);
    without.finds_periods = false;
    add_cycles(&series, 4, 24, _i ? 6 : 0);
    struct outcome *with = run_default(&series),
                   *plain = run_series(&series, without, (struct manner){0});
    if (_i)
        ck_assert_double_lt(late_error(&series, with), 0.9 * late_error(&series, plain));
    else
        ck_assert_double_eq(late_error(&series, with), late_error(&series, plain));
    outcome_free(plain);
    finish(&series, with);
}
END_TEST

START_TEST(a_shape_may_drift_with_the_seasons)
{
    struct series series = unrelated_series(5, 5, 8000, 0.8);
    for (size_t row = 0; row < series.rows; row++) {
        const double season = sin(2 * M_PI * (double)row / 8760), day = 2 * M_PI * (double)row / 24;
        for (size_t node = 0; node < series.nodes; node++)
            *value_at(&series, row, node) +=
                (3 + 1.5 * season) * sin(day + (double)node + 0.3 * season);
    }
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    finish(&series, outcome);
}
END_TEST

START_TEST(links_are_direct_signed_and_no_edges)
{
    struct series series = unrelated_series((uint64_t)_i, 6, 3000, 0.7);
    add_effect(&series, 0, 1, 0, 1, 0);
    add_effect(&series, 1, 2, 0, -1, 0);
    add_effect(&series, 3, 4, 1, 2, 0.7);
    add_effect(&series, 3, 5, 1, 2, 0.7);
    add_noise(&series, 11, 0.1);
    struct outcome *outcome = run_default(&series);
    struct link *links = NULL;
    ck_assert_uint_eq(model_links(outcome->model, &links), 2);
    ck_assert(links[0].a == 0 && links[0].b == 1 && links[0].strength > 0.3);
    ck_assert(links[1].a == 1 && links[1].b == 2 && links[1].strength < -0.3);
    ck_assert(links[0].leads == NONE && links[1].leads == NONE);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    free(links);
    finish(&series, outcome);
}
END_TEST

START_TEST(the_end_that_moves_first_leads)
{
    struct series series = unrelated_series(2, 3, 3000, 0.7);
    add_effect(&series, 2, 0, 0, 3, 0.6);
    struct outcome *outcome = run_default(&series);
    struct link *links = NULL;
    ck_assert_uint_eq(model_links(outcome->model, &links), 1);
    ck_assert_uint_eq(links[0].leads, 2);
    free(links);
    finish(&series, outcome);
}
END_TEST

/* A source drives one end of a link. The other end follows it, or is a second sensor beside it. */
START_TEST(a_link_explains_an_edge_only_in_one_direction)
{
    struct series series = unrelated_series(8, 4, 3000, 0);
    add_effect(&series, 0, 1, 3, 1, 0);
    for (size_t row = 0; row < series.rows; row++) {
        double *values = value_at(&series, row, 0);
        values[2] = values[1] + (_i ? 0.05 : 1) * values[2];
        values[1] += _i ? 0.05 * values[3] : 0;
        values[3] = 0;
    }
    struct outcome *outcome = run_default(&series);
    ck_assert(outcome->edges[1][0].present);
    ck_assert(outcome->edges[2][0].present == (_i == 1));
    finish(&series, outcome);
}
END_TEST

void rhythm_tests(TCase *tests)
{
    add_table_test(tests, a_cycle_is_found_and_only_the_true_edge_stays, periods);
    tcase_add_test(tests, a_cycle_stays_no_edge_while_the_window_moves_on);
    tcase_add_loop_test(tests, a_rhythm_helps_predictions_and_costs_nothing_where_there_is_none, 0,
                        2);
    tcase_add_test(tests, a_shape_may_drift_with_the_seasons);
    tcase_add_loop_test(tests, links_are_direct_signed_and_no_edges, 1, 4);
    tcase_add_test(tests, the_end_that_moves_first_leads);
    tcase_add_loop_test(tests, a_link_explains_an_edge_only_in_one_direction, 0, 2);
}
