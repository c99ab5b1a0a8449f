/* The default mode on simulated systems. */
#include "support/plants.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>

START_TEST(curved_couplings_are_found)
{
    struct series series = coupled_series((uint64_t)_i, 12, 0, 2000, 0.4);
    struct outcome *outcome = run_default(&series);
    ck_assert_double_ge(auroc_among(outcome, &series, 0, 12), 0.995);
    ck_assert_uint_eq(count_edges(outcome, &series, false, true), 0);
    ck_assert_uint_le(count_edges(outcome, &series, true, false), 1);
    finish(&series, outcome);
}
END_TEST

START_TEST(couplings_of_slow_sensors_are_found)
{
    struct series series = coupled_series((uint64_t)_i, 12, 0, 4000, 0.95);
    struct outcome *outcome = run_default(&series);
    ck_assert_double_ge(auroc_among(outcome, &series, 0, 12), 0.99);
    ck_assert_uint_le(
        count_edges(outcome, &series, false, true) + count_edges(outcome, &series, true, false), 4);
    finish(&series, outcome);
}
END_TEST

START_TEST(two_hundred_rows_give_a_useful_ranking)
{
    struct series series = coupled_series((uint64_t)_i, 8, 0, 200, 0.4);
    struct outcome *outcome = run_default(&series);
    ck_assert_double_ge(auroc_among(outcome, &series, 0, 8), 0.8);
    finish(&series, outcome);
}
END_TEST

/* At a level of 0.05, more than 5 of 40 graphs would have a false edge in 1.4% of such tests. */
START_TEST(the_false_edge_rate_holds)
{
    static const double inertias[] = {0, 0.9, 0.99, 1};
    size_t graphs_with_edges = 0;
    for (size_t seed = 0; seed < 40; seed++) {
        struct series series = unrelated_series(seed, 8, 2000, inertias[seed % 4]);
        struct outcome *outcome = run_default(&series);
        graphs_with_edges += count_edges(outcome, &series, true, false) > 0;
        finish(&series, outcome);
    }
    ck_assert_uint_le(graphs_with_edges, 5);
}
END_TEST

/* Two lags describe none of these, and what they leave looks like a slow source's doing. */
START_TEST(noisy_walks_trends_and_smooth_series_have_no_edges)
{
    struct series series = unrelated_series(8, 12, 4000, _i == 0 ? 1 : 0.95);
    struct random random = {8};
    for (size_t i = 0; i < series.rows * series.nodes && _i < 2; i++)
        series.values[i] += random_normal(&random) + (_i ? 1e-3 * (double)i : 0);
    for (size_t pass = 0; pass < 2 && _i == 2; pass++)
        for (size_t i = series.nodes; i < series.rows * series.nodes; i++)
            series.values[i] += 0.92 * series.values[i - series.nodes];
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_le(count_edges(outcome, &series, true, false), 1);
    finish(&series, outcome);
}
END_TEST

START_TEST(units_and_offsets_do_not_matter)
{
    struct series series = coupled_series(1, 6, 0, 1000, 0.9);
    struct outcome *before = run_default(&series);
    for (size_t i = 0; i < series.rows * 6; i++)
        series.values[i] =
            (series.values[i] + 1000 * (double)(i % 6)) * pow(1000, (double)(i % 6) - 3);
    struct outcome *after = run_default(&series);
    for (size_t i = 0; i < 36; i++) {
        ck_assert_double_eq_tol(after->edges[i / 6][i % 6].norm, before->edges[i / 6][i % 6].norm,
                                1e-4);
        ck_assert(after->edges[i / 6][i % 6].present == before->edges[i / 6][i % 6].present);
    }
    outcome_free(before);
    finish(&series, after);
}
END_TEST

static void couple(struct series *series, size_t source, size_t target, size_t from, size_t to)
{
    for (size_t row = from; row < to; row++)
        *value_at(series, row, target) += 0.8 * cos(2 * *value_at(series, row - 2, source));
}

START_TEST(an_edge_appears_and_vanishes_once_and_soon)
{
    struct series series = unrelated_series((uint64_t)_i, 5, 9000, 0);
    couple(&series, 3, 1, 3000, 6000);
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(outcome->change_count, 2);
    for (size_t i = 0; i < 2; i++) {
        const struct event *event = &outcome->changes[i];
        ck_assert(event->edge.source == 3 && event->edge.target == 1 && event->edge.lag == 2);
        ck_assert(event->edge.present == (i == 0));
        ck_assert_uint_gt(event->row, 3000 * (i + 1));
        ck_assert_uint_le(event->row, 3000 * (i + 1) + 600);
    }
    finish(&series, outcome);
}
END_TEST

START_TEST(a_cosine_is_recovered_in_the_units_of_the_input)
{
    struct series series = unrelated_series(2, 4, 4000, 0);
    couple(&series, 0, 2, 2, series.rows);
    for (size_t row = 0; row < series.rows; row++) {
        *value_at(&series, row, 0) = 10 * *value_at(&series, row, 0) + 50;
        *value_at(&series, row, 2) *= 100;
    }
    struct outcome *outcome = run_default(&series);
    struct curve curve;
    model_curve(outcome->model, &outcome->edges[2][0], &curve);
    double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        const double truth = 80 * cos(2 * (curve.x[i] - 50) / 10), learned = curve.effect[i];
        x += truth / CURVE_POINTS;
        y += learned / CURVE_POINTS;
        xx += truth * truth / CURVE_POINTS;
        xy += truth * learned / CURVE_POINTS;
        yy += learned * learned / CURVE_POINTS;
    }
    ck_assert_double_ge((xy - x * y) / sqrt((xx - x * x) * (yy - y * y)), 0.97);
    ck_assert_double_eq_tol((xy - x * y) / (xx - x * x), 1, 0.2);
    finish(&series, outcome);
}
END_TEST

START_TEST(slow_sensors_are_predicted_better_than_by_their_last_value)
{
    struct series series = coupled_series(4, 6, 0, 3000, 0.95);
    struct outcome *outcome = run_default(&series);
    double ours = 0, naive = 0;
    for (size_t i = 200 * series.nodes; i < series.rows * series.nodes; i++) {
        ours += pow(series.values[i] - outcome->predictions[i], 2);
        naive += pow(series.values[i] - series.values[i - series.nodes], 2);
    }
    const double noise = (1 - 0.95 * 0.95) * (double)((series.rows - 200) * series.nodes);
    ck_assert_double_lt(ours, naive);
    ck_assert_double_lt(ours, 1.05 * noise);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_jump_is_a_surprise_and_an_analysers_rhythm_is_not)
{
    struct series series = unrelated_series(6, 5, 1000, 0.9);
    for (size_t row = 0; row < series.rows; row++) {
        *value_at(&series, row, 1) = *value_at(&series, row - row % 5, 1);
        *value_at(&series, row, 3) += row >= 900 ? 6 : 0;
    }
    struct outcome *outcome = run_default(&series);
    ck_assert(isnan(outcome->scores[10]));
    for (size_t row = 100; row < 900; row++)
        ck_assert_double_lt(outcome->scores[row], 5);
    ck_assert_double_gt(outcome->scores[900], 10);
    ck_assert_uint_eq(outcome->culprits[900], 3);
    finish(&series, outcome);
}
END_TEST

void recovery_tests(TCase *tests)
{
    tcase_add_loop_test(tests, curved_couplings_are_found, 1, 4);
    tcase_add_loop_test(tests, couplings_of_slow_sensors_are_found, 1, 4);
    tcase_add_loop_test(tests, two_hundred_rows_give_a_useful_ranking, 1, 4);
    tcase_add_test(tests, the_false_edge_rate_holds);
    tcase_add_loop_test(tests, noisy_walks_trends_and_smooth_series_have_no_edges, 0, 3);
    tcase_add_test(tests, units_and_offsets_do_not_matter);
    tcase_add_loop_test(tests, an_edge_appears_and_vanishes_once_and_soon, 1, 4);
    tcase_add_test(tests, a_cosine_is_recovered_in_the_units_of_the_input);
    tcase_add_test(tests, slow_sensors_are_predicted_better_than_by_their_last_value);
    tcase_add_test(tests, a_jump_is_a_surprise_and_an_analysers_rhythm_is_not);
}
