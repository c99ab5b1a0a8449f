/* Direct edges, at any delay. */
#include "support/plants.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>

static struct settings defaults(void)
{
    return settings_default(METHOD_RF_NLTISO, false);
}

START_TEST(a_grandparent_is_no_edge)
{
    struct series series = unrelated_series((uint64_t)_i, 7, 3000, 0.5);
    for (size_t node = 1; node < series.nodes; node++)
        add_effect(&series, node < 5 ? node - 1 : 1, node, 1 + node % 2, node % 3 ? 3 : -3, 0.5);
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    ck_assert_double_eq(auroc_among(outcome, &series, 0, series.nodes), 1);
    ck_assert_double_lt(outcome->edges[2][0].norm, 0.1);
    size_t vanished = 0;
    for (size_t i = 0; i < outcome->change_count; i++)
        vanished += !outcome->changes[i].edge.present;
    ck_assert_uint_eq(vanished, 0);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_node_that_only_shares_a_hidden_disturbance_is_no_edge)
{
    struct series series = unrelated_series((uint64_t)_i, 6, 4000, 0);
    struct series hidden = unrelated_series(100 + (uint64_t)_i, 1, series.rows, 0);
    add_effect(&series, 0, 1, 1, 1.5, 0);
    for (size_t row = 0; row < series.rows; row++)
        for (size_t node = 0; node < series.nodes; node++)
            *value_at(&series, row, node) += 1.2 * hidden.values[row];
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    free(hidden.values);
    finish(&series, outcome);
}
END_TEST

static const size_t delays[] = {3, 17, 60, 230};

START_TEST(a_dead_time_is_found_and_helps_the_prediction)
{
    struct series series = unrelated_series((uint64_t)_i, 4, 6000, 0.8);
    add_effect(&series, 2, 0, delays[_i], 3, 0.8);
    struct outcome *outcome = run_default(&series);
    const struct edge *edge = &outcome->edges[0][2];
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    ck_assert_uint_eq(edge->lag, delays[_i]);
    ck_assert_double_eq_tol(model_norms(outcome->model, 0)[series.nodes + 2], edge->norm, 0.01);
    double squares = 0;
    for (size_t row = 4000; row < series.rows; row++)
        squares +=
            pow(*value_at(&series, row, 0) - outcome->predictions[row * series.nodes], 2) / 2000;
    ck_assert_double_lt(squares, 1.1 * (1 - 0.8 * 0.8));
    finish(&series, outcome);
}
END_TEST

START_TEST(the_longest_delay_can_be_set)
{
    struct series series = unrelated_series(5, 3, 9000, 0);
    struct settings settings = defaults();
    add_effect(&series, 0, 1, 600, 1, 0);
    add_effect(&series, 0, 2, 20, 1, 0);
    settings.max_delay.amount = _i ? 800 : 10;
    struct outcome *outcome = run_series(&series, settings, (struct manner){0});
    ck_assert(outcome->edges[2][0].present == (_i == 1));
    ck_assert(outcome->edges[1][0].present == (_i == 1));
    ck_assert(!_i || outcome->edges[1][0].lag == 600);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_log_sampled_far_too_fast_gives_its_graph)
{
    struct series series = unrelated_series(6, 4, 40000, 0.99);
    add_effect(&series, 0, 1, 30, 2, 0.99);
    add_effect(&series, 1, 3, 24, -1, 0.99);
    add_noise(&series, 6, 0.05);
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    ck_assert_double_eq_tol((double)outcome->edges[1][0].lag, 30, 8);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_step_test_gives_its_edge)
{
    struct series series = unrelated_series((uint64_t)_i, 3, 800, 0);
    struct random random = {(uint64_t)_i};
    double set_point = 0;
    for (size_t row = 0; row < series.rows; row++) {
        set_point = row % 113 == 50 ? 2 * random_uniform(&random) - 1 : set_point;
        *value_at(&series, row, 0) = set_point;
        *value_at(&series, row, 1) *= 0.001;
    }
    add_effect(&series, 0, 1, 1, 1, 0.95);
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_product_counts_for_both_of_its_sources)
{
    struct series series = unrelated_series((uint64_t)_i, 8, 3000, 0.3);
    for (size_t row = 1; row < series.rows; row++)
        *value_at(&series, row, 4) +=
            *value_at(&series, row - 1, 1) * *value_at(&series, row - 1, 6);
    series.truth[4][1] = series.truth[4][6] = true;
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    struct curve curve;
    model_curve(outcome->model, &outcome->edges[4][1], &curve);
    ck_assert_double_eq_tol((curve.effect[27] - curve.effect[13]) / (curve.x[27] - curve.x[13]), 1,
                            0.25);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_whole_recording_keeps_a_weak_edge_and_one_that_has_ended)
{
    struct series series = unrelated_series(7, 3, 150000, 0);
    struct settings settings = defaults();
    add_effect(&series, 0, 1, 1, 0.025, 0);
    series.rows = 60000;
    add_effect(&series, 0, 2, 1, 0.8, 0);
    series.rows = 150000;
    settings.memory.amount = _i ? 0 : settings.memory.amount;
    struct outcome *outcome = run_series(&series, settings, (struct manner){0});
    ck_assert(outcome->edges[2][0].present == (_i == 1));
    ck_assert(!_i || outcome->edges[1][0].present);
    ck_assert_uint_eq(count_edges(outcome, &series, true, false), 0);
    finish(&series, outcome);
}
END_TEST

START_TEST(dropping_the_first_rows_changes_no_edge)
{
    struct series series = coupled_series(9, 8, 0, 1500, 0.6), later = series;
    later.values += (size_t)(3 * _i) * series.nodes;
    later.rows -= (size_t)(3 * _i);
    struct outcome *whole = run_default(&series), *rest = run_default(&later);
    for (size_t i = 0; i < 64; i++)
        ck_assert(whole->edges[i / 8][i % 8].present == rest->edges[i / 8][i % 8].present);
    outcome_free(rest);
    finish(&series, whole);
}
END_TEST

START_TEST(a_short_recording_ranks_a_linear_chain)
{
    double mean = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        struct series series = unrelated_series(seed, 5, 200, 0.7);
        for (size_t node = 1; node < series.nodes; node++)
            add_effect(&series, node - 1, node, 1, 0.7, 0.7);
        struct outcome *outcome = run_default(&series);
        mean += auroc_among(outcome, &series, 0, series.nodes) / 10;
        finish(&series, outcome);
    }
    ck_assert_double_ge(mean, 0.9);
}
END_TEST

void direct_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_grandparent_is_no_edge, 1, 4);
    tcase_add_loop_test(tests, a_node_that_only_shares_a_hidden_disturbance_is_no_edge, 1, 4);
    add_table_test(tests, a_dead_time_is_found_and_helps_the_prediction, delays);
    tcase_add_loop_test(tests, the_longest_delay_can_be_set, 0, 2);
    tcase_add_test(tests, a_log_sampled_far_too_fast_gives_its_graph);
    tcase_add_loop_test(tests, a_step_test_gives_its_edge, 1, 4);
    tcase_add_loop_test(tests, a_product_counts_for_both_of_its_sources, 1, 4);
    tcase_add_loop_test(tests, a_whole_recording_keeps_a_weak_edge_and_one_that_has_ended, 0, 2);
    tcase_add_loop_test(tests, dropping_the_first_rows_changes_no_edge, 1, 6);
    tcase_add_test(tests, a_short_recording_ranks_a_linear_chain);
}
