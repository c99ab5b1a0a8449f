/* Faults open one incident at the right node, and ordinary life opens none. */
#include "model/monitor/monitor.h"
#include "support/plants.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NODES = 8, ROWS = 5000, ONSET = 3000, REPAIR = 3400 };

/* Node 1 drives 2, which drives 3. */
static struct series healthy(uint64_t seed)
{
    struct series series = unrelated_series(seed, NODES, ROWS, 0.7);
    add_effect(&series, 1, 2, 2, 2, 0.5);
    add_effect(&series, 2, 3, 1, 1, 0.5);
    return series;
}

struct span_of_rows {
    uint64_t start, end; /* 0 while it is open */
    size_t origin;
};

static struct span_of_rows span_of(const struct outcome *outcome, uint64_t number)
{
    struct span_of_rows span = {0, 0, NONE};
    for (const struct alarm *alarm = outcome->alarms;
         alarm < outcome->alarms + outcome->alarm_count; alarm++) {
        if (alarm->incident.number == number && alarm->incident.event == INCIDENT_START)
            span = (struct span_of_rows){alarm->row, 0, alarm->incident.target};
        if (alarm->incident.number == number && alarm->incident.event == INCIDENT_END)
            span.end = alarm->row;
    }
    return span;
}

/* Rows count from 1, and both ends are included. */
struct step {
    size_t node, first, last;
    double size;
};

/* Node 4 is a flag that is always 1, and node 6 a constant 0. Each step is one incident. */
static const struct step STEPS[][3] = {
    {{4, 2000, 2050, -1}},
    {{6, 2000, 2050, 1e-3}, {6, 2300, 2350, 1e-3}},
    {{0, 2000, 2200, NAN}, {0, 3000, 3700, NAN}, {0, 4000, 4100, NAN}},
    {{0, 2000, 2001, 100}},
    {{0, 2000, 2020, 30}},
    {{0, 1000, 1020, 1e6}, {0, 3000, 3050, 15}},
    {{0, 200, 250, 100}, {0, 1000, 1050, 100}},
    {{0, 2000, 2400, 10}, {5, 2200, 2250, 200}},
    {{0, 2000, 2400, 200}, {5, 2200, 2250, 10}},
    {{0, 1000, 1020, 12}, {0, 2000, 2020, 12}, {0, 3000, 3020, 500}},
};

START_TEST(each_step_is_an_incident_of_its_own_that_ends_soon_after_it)
{
    struct series series = healthy(7);
    const struct step *steps = STEPS[_i];
    size_t count = 0;
    for (size_t row = 0; row < ROWS; row++) {
        *value_at(&series, row, 4) = 1;
        *value_at(&series, row, 6) = 0;
    }
    for (; count < COUNT_OF(*STEPS) && steps[count].first; count++)
        for (size_t row = steps[count].first; row <= steps[count].last; row++)
            *value_at(&series, row - 1, steps[count].node) += steps[count].size;
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(model_monitor(outcome->model)->incidents.count, count);
    for (size_t i = 0; i < count; i++) {
        const struct span_of_rows span = span_of(outcome, i + 1);
        /* A sensor that is silent for 500 rows is out of service. */
        const size_t last = min_size(steps[i].last, steps[i].first + 520);
        ck_assert_uint_eq(span.origin, steps[i].node);
        ck_assert(span.start >= steps[i].first && span.start <= steps[i].first + 32);
        ck_assert(span.end >= last && span.end <= last + 40);
    }
    finish(&series, outcome);
}
END_TEST

START_TEST(the_anomaly_score_falls_during_a_fault_and_is_not_deaf_after_it)
{
    struct series series = healthy(8);
    for (size_t row = 1000; row < 1600; row++)
        *value_at(&series, row, 0) += 300;
    for (size_t row = ONSET; row < REPAIR; row++)
        *value_at(&series, row, 0) += 20;
    struct outcome *outcome = run_default(&series);
    ck_assert_double_gt(outcome->scores[1001], 50);
    ck_assert_double_lt(outcome->scores[1500], 5);
    ck_assert_uint_gt(span_of(outcome, 1).end, 1600);
    ck_assert_double_gt(outcome->scores[ONSET + 5], 8);
    finish(&series, outcome);
}
END_TEST

/* Every sensor fails in its turn, too long after the last to be the same fault. */
START_TEST(more_faults_than_places_are_all_told)
{
    enum { SENSORS = 20, APART = 40 };
    struct series series = unrelated_series(9, SENSORS, 2900, 0.5);
    for (size_t node = 0; node < SENSORS; node++)
        for (size_t row = 2000 + APART * node; row < series.rows; row++)
            *value_at(&series, row, node) += 500;
    struct outcome *outcome = run_default(&series);
    ck_assert_uint_eq(outcome->alarm_count, SENSORS);
    for (size_t node = 0; node < SENSORS; node++) {
        ck_assert_uint_eq(outcome->alarms[node].incident.target, node);
        ck_assert_uint_eq(outcome->alarms[node].incident.number, min_size(node + 1, MOST_OPEN));
    }
    finish(&series, outcome);
}
END_TEST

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
    ck_assert_uint_eq(first->incident.target, node);
    ck_assert_uint_eq(last->incident.target, node);
    ck_assert(first->row > ONSET && first->row < ONSET + (_i == DRIFT ? 200 : 40));
    ck_assert_uint_eq(last->incident.number, 1);
    ck_assert(last->row >= REPAIR && last->row < REPAIR + 60);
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
        values[5] = _i == VALVE        ? row % 700 < 100 || row % 700 > 450
                    : _i == LAST_DIGIT ? 20 + 0.1 * (row > ONSET && values[5] > 0)
                                       : values[5];
        for (size_t node = 0; node < NODES; node++) {
            const bool is_lost = random_uniform(&random) < 0.05 || (node == 6 && row % 100 > 60);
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

/* As a historian gives it: a coarse reading on every 60th row, and straight lines between them. */
START_TEST(an_interpolated_sensor_is_quiet)
{
    struct series series = healthy(10), readings = unrelated_series(11, 1, ROWS / 60 + 2, 0);
    for (size_t row = 0; row < ROWS; row++) {
        const double from = round(readings.values[row / 60]),
                     to = round(readings.values[row / 60 + 1]);
        *value_at(&series, row, 6) = from + (to - from) * (double)(row % 60) / 60;
    }
    struct outcome *outcome = run_default(&series);
    size_t high = 0;
    for (size_t row = 0; row < ROWS; row++)
        high += outcome->scores[row] > 5;
    ck_assert_uint_le(high, ROWS / 100);
    for (size_t i = 0; i < outcome->alarm_count; i++)
        ck_assert(outcome->alarms[i].row < 1000 || outcome->alarms[i].incident.target != 6);
    free(readings.values);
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

START_TEST(a_lone_spike_scores_high_and_opens_nothing)
{
    struct series series = healthy(5);
    *value_at(&series, ONSET, 3) += _i ? 1e9 : 8;
    struct outcome *outcome = run_default(&series);
    ck_assert_double_gt(outcome->scores[ONSET], 6);
    ck_assert_uint_eq(outcome->culprits[ONSET], 3);
    ck_assert_uint_eq(outcome->alarm_count, 0);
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

/* The monitor's section as version 2 wrote it for one target with unit noise about 50, which is in
 * incident 7. */
static void write_version_2(struct archive *archive)
{
    enum { SUMS = 20, ROWS_AT = 0, SQUARES_AT = 6, FOURTHS_AT = 12, FIGURES_AT = 4 * SUMS + 12 };
    static const double variances[6] = {1, 0.03, 0.06, 1, 0.03, 0};
    double signs[109] = {0};
    for (size_t set = 0; set < 2; set++) {
        for (size_t sign = 0; sign < COUNT_OF(variances); sign++) {
            signs[set * SUMS + ROWS_AT + sign] = 4000;
            signs[set * SUMS + SQUARES_AT + sign] = 4000 * variances[sign];
            signs[set * SUMS + FOURTHS_AT + sign] = 4000 * 3 * variances[sign] * variances[sign];
        }
        signs[set * SUMS + SUMS - 1] = 30;
    }
    /* Low, high, the block's mean, centre, grain, the last reading, its flag, and the count. */
    memcpy(signs + FIGURES_AT, (double[]){46, 80, 80, 50, 0.001, 80, 1, 4000}, 8 * sizeof(double));
    archive_doubles(archive, signs, COUNT_OF(signs));
    archive_flags(archive, &(bool){true}, 1);
    archive_doubles(archive, &(double){0}, 1);
    archive_numbers(archive, (uint64_t[]){4000, 100, 0, 0}, sizeof(uint64_t), 4, 1);
    archive_flags(archive, &(bool){true}, 1);
    archive_numbers(archive, (uint64_t[]){7, 0}, sizeof(uint64_t), 2, 1);
    archive_doubles(archive, &(double){30}, 1);
}

START_TEST(a_version_2_monitor_keeps_what_is_usual_and_its_open_incident)
{
    struct series series = unrelated_series(12, 1, 1500, 0), first = series;
    for (size_t row = 0; row < series.rows; row++)
        series.values[row] += row / 50 == 10 || row / 50 == 24 ? 80 : 50;
    first.rows = 496;
    struct outcome *outcome = run_default(&first);
    struct archive archive = {.file = tmpfile(), .version = 2};
    ck_assert_ptr_nonnull(archive.file);
    write_version_2(&archive);
    archive =
        (struct archive){archive.file, true, .left = (uint64_t)ftell(archive.file), .version = 2};
    ck_assert_int_eq(fseek(archive.file, 0, SEEK_SET), 0);
    monitor_transfer(model_monitor(outcome->model), &archive);
    ck_assert(!archive.failed && !archive.left);
    fclose(archive.file);

    run_on(outcome, series.values + 500, 20);
    const struct ranking ranking = monitor_rank_incident(model_monitor(outcome->model), 7);
    ck_assert(ranking.count == 1 && ranking.suspects[0].symptom == SYMPTOM_HIGH);
    ck_assert_double_eq(ranking.suspects[0].usual, 50);
    run_on(outcome, series.values + 520, 980);
    ck_assert_uint_eq(outcome->alarm_count, 3);
    ck_assert_double_eq_tol((double)span_of(outcome, 7).end, 565, 20);
    ck_assert_double_eq_tol((double)span_of(outcome, 8).start, 1200, 5);
    finish(&series, outcome);
}
END_TEST

void incident_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_step_is_an_incident_of_its_own_that_ends_soon_after_it, 0,
                        COUNT_OF(STEPS));
    tcase_add_test(tests, the_anomaly_score_falls_during_a_fault_and_is_not_deaf_after_it);
    tcase_add_test(tests, more_faults_than_places_are_all_told);
    tcase_add_test(tests, an_interpolated_sensor_is_quiet);
    tcase_add_test(tests, a_version_2_monitor_keeps_what_is_usual_and_its_open_incident);
    tcase_add_loop_test(tests, a_fault_opens_an_incident_that_lasts_as_long_as_it_does, 0, FAULTS);
    tcase_add_test(tests, the_upstream_node_is_named_and_the_louder_ones_follow);
    tcase_add_loop_test(tests, ordinary_life_is_no_incident, 0, HABITS);
    tcase_add_test(tests, what_a_valve_does_downstream_soon_becomes_normal);
    tcase_add_loop_test(tests, a_lone_spike_scores_high_and_opens_nothing, 0, 2);
    tcase_add_loop_test(tests, ordinary_rows_score_two_to_four, 0, 2);
}
