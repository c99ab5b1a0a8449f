/* Simulated logs with the habits of real ones: bursts, shared rhythms, jumps and drifting weights.
 */
#include "support/plants.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>

/* All nodes are many times louder in the same few stretches of rows. */
static void add_bursts(struct series *series)
{
    for (size_t i = 0; i < series->rows * series->nodes; i++)
        series->values[i] *= i / series->nodes % 700 >= 680 ? 6 : 1;
}

static struct series rough_plant(uint64_t seed)
{
    struct series series = unrelated_series(seed, 10, 6000, 0.9);
    add_bursts(&series);
    for (size_t node = 1; node < 7; node++)
        add_effect(&series, node / 2, node, 1 + 3 * (node % 3), node % 2 ? 1.5 : -1.5, 0.7);
    add_noise(&series, seed + 50, 0.1);
    return series;
}

START_TEST(the_graph_does_not_depend_on_the_first_row)
{
    struct series series = rough_plant((uint64_t)_i), later = series;
    later.values += 7 * series.nodes;
    later.rows -= 7;
    struct outcome *whole = run_default(&series), *rest = run_default(&later);
    ck_assert_uint_eq(count_edges(whole, &series, true, true), 6);
    for (size_t i = 0; i < 100; i++)
        ck_assert(whole->edges[i / 10][i % 10].present == rest->edges[i / 10][i % 10].present);
    outcome_free(rest);
    finish(&series, whole);
}
END_TEST

START_TEST(a_plant_that_does_not_change_stops_announcing)
{
    struct series series = rough_plant((uint64_t)_i);
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_ge(outcome->change_count, 6);
    /* A weak edge may take long to be announced, but nothing is taken back. */
    for (const struct event *event = outcome->changes;
         event < outcome->changes + outcome->change_count; event++)
        ck_assert(event->row < series.rows / 2 ||
                  (event->edge.present && series.truth[event->edge.target][event->edge.source]));
    finish(&series, outcome);
}
END_TEST

/* The level allows one graph in 20 to have a false edge. */
START_TEST(shared_bursts_and_an_unknown_rhythm_are_no_edges)
{
    size_t wrong = 0;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        struct series series = unrelated_series(seed, 8, 4000, 0.5);
        struct settings settings = settings_default(METHOD_RF_NLTISO, false);
        settings.finds_periods = false;
        add_bursts(&series);
        for (size_t i = 0; i < series.rows * series.nodes; i++)
            series.values[i] += 0.3 * sin(floor((double)i / (double)series.nodes) / 70 +
                                          (double)(i % series.nodes));
        struct outcome *outcome = run_series(&series, settings, (struct manner){0});
        wrong += wrong_edges(outcome, &series);
        finish(&series, outcome);
    }
    ck_assert_uint_le(wrong, 1);
}
END_TEST

/* Among rare spikes of all sizes, some delay and some curve pick out any one row. */
START_TEST(a_spike_before_the_only_step_of_a_target_is_no_edge)
{
    struct series series = unrelated_series((uint64_t)_i, 6, 1500, 0);
    struct random random = {(uint64_t)_i + 100};
    for (size_t row = 0; row < series.rows; row++) {
        for (size_t node = 1; node < series.nodes; node++) {
            double *value = value_at(&series, row, node);
            *value = random_uniform(&random) < 0.1 ? pow(*value, 3) : 0;
        }
        const bool is_read = (row >= 407 && row < 482) || (row >= 599 && row < 831);
        *value_at(&series, row, 0) = !is_read ? NAN : row >= 599 && row < 725 ? 2 : 1;
    }
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    finish(&series, outcome);
}
END_TEST

/* A switch, a level that jumps, one that sticks, a counter that wraps, and a state that copies the
 * switch ten rows later. */
START_TEST(no_sensor_is_predicted_much_worse_than_by_its_last_value)
{
    struct series series = unrelated_series((uint64_t)_i, 6, 3000, 0.95);
    struct random random = {(uint64_t)_i};
    for (size_t row = 0; row < series.rows; row++) {
        double *values = value_at(&series, row, 0);
        const double *last = row ? values - series.nodes : (double[6]){0};
        values[0] = random_uniform(&random) < 0.01 ? 1 - last[0] : last[0];
        values[1] += row < 1000 ? 0 : row < 2000 ? 1e4 : -1e6;
        values[2] = row > 1500 ? last[2] : values[2];
        values[3] = (double)(row % 700) + values[3] / 100;
        values[4] = row < 10 ? 0 : *value_at(&series, row - 10, 0);
    }
    struct outcome *outcome = run_default(&series);
    for (size_t node = 0; node < series.nodes; node++) {
        double ours = 0, naive = 0;
        for (size_t row = 2; row < series.rows; row++) {
            ours += pow(
                *value_at(&series, row, node) - outcome->predictions[row * series.nodes + node], 2);
            naive += pow(*value_at(&series, row, node) - *value_at(&series, row - 1, node), 2);
        }
        ck_assert_double_lt(ours, 1.15 * naive);
    }
    finish(&series, outcome);
}
END_TEST

static const double swing_rows[] = {209, 2000, INFINITY};

START_TEST(a_norm_follows_its_weight_and_holds_still_with_it)
{
    enum { ROWS = 9000, FIRST = 3000, EVERY = 10, LOOKS = (ROWS - FIRST) / EVERY };
    struct series series = unrelated_series(7, 3, ROWS, 0);
    double weights[ROWS], x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (size_t row = 1; row < ROWS; row++) {
        weights[row] = 1.6 + 1.2 * sin(2 * M_PI * (double)row / swing_rows[_i]);
        *value_at(&series, row, 1) += weights[row] * tanh(2 * *value_at(&series, row - 1, 0));
    }
    series.rows = FIRST;
    struct outcome *outcome = run_default(&series);
    for (size_t row = FIRST; row < ROWS; row += EVERY) {
        run_on(outcome, value_at(&series, row, 0), EVERY);
        const double norm = model_norms(outcome->model, 1)[0], weight = weights[row + EVERY - 1];
        x += weight / LOOKS;
        y += norm / LOOKS;
        xx += weight * weight / LOOKS;
        xy += weight * norm / LOOKS;
        yy += norm * norm / LOOKS;
    }
    if (isinf(swing_rows[_i]))
        ck_assert_double_lt(sqrt(yy - y * y), 0.02 * y);
    else
        ck_assert_double_gt((xy - x * y) / sqrt((xx - x * x) * (yy - y * y)), _i ? 0.88 : 0.75);
    ck_assert_uint_eq(outcome->change_count, 1);
    finish(&series, outcome);
}
END_TEST

void steady_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_graph_does_not_depend_on_the_first_row, 1, 4);
    tcase_add_loop_test(tests, a_plant_that_does_not_change_stops_announcing, 1, 4);
    tcase_add_loop_test(tests, a_spike_before_the_only_step_of_a_target_is_no_edge, 1, 9);
    tcase_add_test(tests, shared_bursts_and_an_unknown_rhythm_are_no_edges);
    tcase_add_loop_test(tests, no_sensor_is_predicted_much_worse_than_by_its_last_value, 1, 4);
    add_table_test(tests, a_norm_follows_its_weight_and_holds_still_with_it, swing_rows);
}
