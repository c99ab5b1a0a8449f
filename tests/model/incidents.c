/* Faults open one incident at the right node, and ordinary life opens none. */
#include "support/plants.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>

enum { NODES = 8, ROWS = 5000, ONSET = 3000, REPAIR = 3400 };

/* Node 1 drives 2, which drives 3. */
static struct series healthy(uint64_t seed)
{
    struct series series = unrelated_series(seed, NODES, ROWS, 0.7);
    add_effect(&series, 1, 2, 2, 2, 0.5);
    add_effect(&series, 2, 3, 1, 1, 0.5);
    return series;
}

enum fault { LEVEL, DRIFT, VARIANCE, RELATION, STUCK, FAULTS };

START_TEST(a_fault_opens_an_incident_that_lasts_as_long_as_it_does)
{
    struct series series = healthy(1), plain = unrelated_series(1, NODES, ROWS, 0.7);
    const size_t node = _i == RELATION ? 3 : 5;
    for (size_t row = ONSET; row < REPAIR; row++) {
        double *value = value_at(&series, row, node);
        const double faulty[] = {*value + 6, *value + (double)(row - ONSET) / 40, *value * 3,
                                 *value_at(&plain, row, node) - *value_at(&series, row - 1, 2),
                                 *value_at(&series, ONSET - 1, node)};
        *value = faulty[_i];
    }
    struct outcome *outcome = run_default(&series);
    const struct alarm *first = outcome->alarms, *last = first + outcome->alarm_count - 1;
    ck_assert_uint_ge(outcome->alarm_count, 2);
    ck_assert(first->incident.event == INCIDENT_START && last->incident.event == INCIDENT_END);
    ck_assert_uint_eq(last->incident.number, 1);
    ck_assert_uint_eq(first->incident.target, node);
    ck_assert_uint_eq(last->incident.target, node);
    ck_assert(first->row > ONSET && first->row < ONSET + (_i == DRIFT ? 200 : 40));
    /* The edge's gain follows a new relation, which then stops showing, and follows its repair. */
    const size_t end = _i == RELATION ? ONSET + 40 : REPAIR;
    ck_assert(last->row >= end && last->row < end + 150);
    ck_assert_double_gt(last->incident.score, 5);
    free(plain.values);
    finish(&series, outcome);
}
END_TEST

START_TEST(the_upstream_node_is_named_and_the_louder_ones_follow)
{
    struct series series = unrelated_series(2, NODES, ROWS, 0.7);
    for (size_t row = ONSET; row < ROWS; row++)
        *value_at(&series, row, 1) += smaller((double)(row - ONSET) / 50, 8);
    add_effect(&series, 1, 2, 1, 3, 0.9);
    add_effect(&series, 2, 3, 1, 3, 0.9);
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(outcome->alarm_count, 4);
    ck_assert_uint_eq(outcome->alarms[0].incident.target, 1);
    ck_assert(outcome->alarms[1].incident.event == INCIDENT_SPREAD);
    ck_assert_uint_eq(outcome->alarms[1].incident.target + outcome->alarms[2].incident.target, 5);
    /* The change lasts, and becomes the new normal. */
    ck_assert_double_eq_tol((double)(outcome->alarms[3].row - outcome->alarms[0].row), 950, 51);
    finish(&series, outcome);
}
END_TEST

enum habit { RHYTHM, VALVE, LAST_DIGIT, MISSING, RECORDING, HABITS };

START_TEST(ordinary_life_is_no_incident)
{
    struct series series = healthy(3);
    struct random random = {3};
    struct manner manner = {.second_recording = _i == RECORDING ? ONSET : 0};
    add_cycles(&series, 3, 96, _i == RHYTHM ? 8 : 0);
    for (size_t row = 0; row < ROWS; row++) {
        double *values = value_at(&series, row, 0);
        values[5] = _i == VALVE        ? row % 700 > 450
                    : _i == LAST_DIGIT ? 20 + 0.1 * (row > ONSET && values[5] > 0)
                                       : values[5];
        for (size_t node = 0; node < NODES; node++) {
            const bool is_lost = random_uniform(&random) < 0.05 || (node == 2 && row / 300 == 9);
            values[node] += _i == MISSING && is_lost          ? NAN
                            : _i == RECORDING && row >= ONSET ? 30
                                                              : 0;
        }
    }
    struct outcome *outcome =
        run_series(&series, settings_default(METHOD_RF_NLTISO, false), manner);
    ck_assert_uint_eq(outcome->alarm_count, 0);
    finish(&series, outcome);
}
END_TEST

START_TEST(what_a_valve_does_downstream_soon_becomes_normal)
{
    struct series series = unrelated_series(4, 3, 12000, 0.5);
    for (size_t row = 0; row < series.rows; row++)
        *value_at(&series, row, 0) = row % 700 > 450;
    add_effect(&series, 0, 1, 1, 10, 0.8);
    struct outcome *outcome = run_default(&series);
    for (size_t i = 0; i < outcome->alarm_count; i++)
        ck_assert_uint_lt(outcome->alarms[i].row, 2500);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_lone_spike_scores_high_and_opens_nothing_long)
{
    struct series series = healthy(5);
    *value_at(&series, ONSET, 2) += _i ? 1e9 : 8;
    struct outcome *outcome = run_default(&series);
    ck_assert_double_gt(outcome->scores[ONSET], 6);
    ck_assert_uint_eq(outcome->culprits[ONSET], 2);
    ck_assert(!outcome->alarm_count || outcome->alarms[outcome->alarm_count - 1].row < ONSET + 40);
    finish(&series, outcome);
}
END_TEST

START_TEST(ordinary_rows_score_two_to_four)
{
    struct series series = unrelated_series(6, _i ? MOST_NODES : 6, 4000, 0.9);
    struct outcome *outcome = run_default(&series);
    double mean = 0, high = 0;
    for (size_t row = 1000; row < series.rows; row++) {
        mean += outcome->scores[row] / 3000;
        high += outcome->scores[row] > 5;
    }
    ck_assert(mean > 1.8 && mean < 4);
    ck_assert_double_le(high, 3);
    ck_assert_uint_eq(outcome->alarm_count, 0);
    finish(&series, outcome);
}
END_TEST

void incident_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_opens_an_incident_that_lasts_as_long_as_it_does, 0, FAULTS);
    tcase_add_test(tests, the_upstream_node_is_named_and_the_louder_ones_follow);
    tcase_add_loop_test(tests, ordinary_life_is_no_incident, 0, HABITS);
    tcase_add_test(tests, what_a_valve_does_downstream_soon_becomes_normal);
    tcase_add_loop_test(tests, a_lone_spike_scores_high_and_opens_nothing_long, 0, 2);
    tcase_add_loop_test(tests, ordinary_rows_score_two_to_four, 0, 2);
}
