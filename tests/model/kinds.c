/* Columns that are no smooth levels. In each plant node 0 drives node 1, and node 2 is unrelated.
 */
#include "support/plants.h"
#include "support/suites.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>

enum { CAUSE, EFFECT, OTHER, NODES };
enum { ROWS = 3000, DELAY = 3, SETTLED = 16 };

/* The effect has a standard deviation of about 2. */
static struct series plant(uint64_t seed, double inertia, double noise)
{
    struct series series = unrelated_series(seed, NODES, ROWS, inertia);
    struct random random = {seed + 100};
    for (size_t row = 0; row < ROWS; row++)
        *value_at(&series, row, EFFECT) = row < DELAY ? 0
                                                      : 0.5 * *value_at(&series, row - 1, EFFECT) +
                                                            *value_at(&series, row - DELAY, CAUSE) +
                                                            noise * random_normal(&random);
    series.truth[EFFECT][CAUSE] = true;
    return series;
}

/* Also checks that the way the rows are cut into batches changes nothing. */
static struct outcome *run_checked(const struct series *series)
{
    const struct settings settings = settings_default(METHOD_RF_NLTISO, false);
    struct outcome *whole = run_default(series),
                   *cut = run_series(series, settings, (struct manner){.cut_seed = 7});
    ck_assert_mem_eq(whole->predictions, cut->predictions, series->rows * NODES * sizeof(double));
    ck_assert_mem_eq(whole->scores, cut->scores, series->rows * sizeof(double));
    outcome_free(cut);
    ck_assert_uint_eq(wrong_edges(whole, series), 0);
    return whole;
}

static double error_at(const struct series *series, const struct outcome *outcome, size_t row,
                       size_t node)
{
    return *value_at(series, row, node) - outcome->predictions[row * NODES + node];
}

static const struct {
    double start, end; /* its first total, and that at which it wraps, or 0 */
    size_t day;        /* the rows after which it starts again, or 0 */
} meters[] = {{5000, 0, 0}, {0, 0, 288}, {0, 0, 24}, {700, 1024, 0}, {9000, 10000, 0}};

START_TEST(a_meter_drives_by_its_rate)
{
    struct series series = plant(1 + _i, 0.8, 0.4);
    for (size_t node = CAUSE; node < NODES; node += OTHER) {
        double total = meters[_i].start;
        for (size_t row = 0; row < ROWS; row++) {
            total = meters[_i].day && row % meters[_i].day == 0 ? 0 : total;
            total += 10 + *value_at(&series, row, node);
            *value_at(&series, row, node) =
                meters[_i].end > 0 ? fmod(total, meters[_i].end) : total;
        }
    }
    struct outcome *outcome = run_checked(&series);
    ck_assert_int_eq(model_treatment(outcome->model, CAUSE).kind, KIND_METER);
    ck_assert_int_eq(model_treatment(outcome->model, EFFECT).kind, KIND_LEVEL);
    ck_assert_uint_eq(outcome->edges[EFFECT][CAUSE].lag, DELAY);
    for (size_t row = 300; row < ROWS; row++) {
        if (*value_at(&series, row, CAUSE) > *value_at(&series, row - 1, CAUSE))
            ck_assert_double_lt(fabs(error_at(&series, outcome, row, CAUSE)), 5);
        else
            ck_assert_double_lt(outcome->scores[row], 5);
    }
    finish(&series, outcome);
}
END_TEST

START_TEST(a_level_that_has_only_risen_is_a_level_again_once_it_falls)
{
    struct series series = plant(6, 0.8, 0.4);
    double total = 0;
    for (size_t row = 0; row < ROWS; row++) {
        total += row < 400 ? 10 + *value_at(&series, row, OTHER) : 0;
        *value_at(&series, row, OTHER) = total + (row < 400 ? 0 : *value_at(&series, row, OTHER));
    }
    series.rows = 400;
    struct outcome *early = run_default(&series);
    ck_assert_int_eq(model_treatment(early->model, OTHER).kind, KIND_METER);
    outcome_free(early);
    series.rows = ROWS;
    struct outcome *outcome = run_checked(&series);
    ck_assert_int_eq(model_treatment(outcome->model, OTHER).kind, KIND_LEVEL);
    for (size_t row = 600; row < ROWS; row++)
        ck_assert_double_lt(fabs(error_at(&series, outcome, row, OTHER)), 5);
    finish(&series, outcome);
}
END_TEST

static const struct {
    double period, low, centre; /* the last two in turns */
} angles[] = {
    {360, 0, 0}, {360, 0, 0.92}, {360, -0.5, 0.46}, {2 * M_PI, 0, 0.05}, {2 * M_PI, -0.5, 0.5}};

START_TEST(crossing_north_is_no_jump)
{
    const double period = angles[_i].period, low = angles[_i].low;
    struct series series = plant(11 + _i, 0.98, 0.05);
    size_t crossings = 0;
    for (size_t i = 0; i < ROWS * (size_t)NODES; i++) {
        const double turns = angles[_i].centre + series.values[i] / (i % NODES ? 36 : 18) - low;
        if (i % NODES != OTHER)
            series.values[i] = period * (turns - floor(turns) + low);
    }
    struct outcome *outcome = run_checked(&series);
    const struct treatment treatment = model_treatment(outcome->model, CAUSE);
    ck_assert(treatment.kind == KIND_ANGLE && treatment.period == period);
    for (size_t row = SETTLED; row < ROWS; row++) {
        const double turns = outcome->predictions[row * NODES + CAUSE] / period - low;
        ck_assert(!crossings || (turns >= 0 && turns <= 1));
        ck_assert_double_lt(fabs(remainder(error_at(&series, outcome, row, CAUSE) / period, 1)),
                            0.1);
        if (fabs(*value_at(&series, row, CAUSE) - *value_at(&series, row - 1, CAUSE)) < period / 2)
            continue;
        crossings++;
        ck_assert(row < 300 || outcome->scores[row] < 5);
    }
    ck_assert_uint_gt(crossings, 10);
    finish(&series, outcome);
}
END_TEST

/* Rain, a load that is switched off from near 360, and noise within the range of radians. */
START_TEST(a_level_that_jumps_is_no_angle)
{
    struct series series = unrelated_series(17, NODES, ROWS, 0);
    for (size_t row = 0; row < ROWS; row++) {
        double *values = value_at(&series, row, 0);
        values[0] = row == 1000 ? 6.2 : values[0] > 2 ? values[0] - 2 : 0;
        values[1] = row % 400 < 300 ? 340 + 2 * values[1] : 0;
        values[2] = clamp(values[2], -3.1, 3.1);
    }
    struct outcome *outcome = run_default(&series);
    for (size_t node = 0; node < NODES; node++)
        ck_assert_int_eq(model_treatment(outcome->model, node).kind, KIND_LEVEL);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_switch_acts_by_its_rises_and_is_predicted_within_its_values)
{
    struct series series = unrelated_series(20 + _i, NODES, ROWS, 0.8);
    struct random random = {20 + _i};
    for (size_t row = 0, onset = 100, end = 0; row < ROWS; row++) {
        onset = row > onset + 200 ? row + random_below(&random, 100) : onset;
        end = row == onset ? onset + 90 + random_below(&random, 30) : end;
        *value_at(&series, row, CAUSE) = row >= onset && row < onset + 80;
        *value_at(&series, row, EFFECT) = row >= onset + 10 && row < end ? 24 : 5;
    }
    series.truth[EFFECT][CAUSE] = true;
    struct outcome *outcome = run_checked(&series);
    ck_assert_int_eq(model_treatment(outcome->model, EFFECT).kind, KIND_SWITCH);
    ck_assert_uint_eq(outcome->edges[EFFECT][CAUSE].lag, 10);
    for (size_t row = 200; row < ROWS; row++)
        ck_assert_double_le(fabs(outcome->predictions[row * NODES + EFFECT] - 14.5), 9.5);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_held_or_interpolated_reading_does_not_turn_its_edge_round)
{
    const bool is_interpolated = _i % 2;
    const size_t interval = _i < 2 ? 10 : 4, node = is_interpolated ? EFFECT : CAUSE;
    struct series series = plant(30 + _i, 0.97, 0.1);
    for (size_t row = 0; row + interval < ROWS; row++) {
        const size_t read = row - row % interval;
        const double from = *value_at(&series, read, node),
                     to = is_interpolated ? *value_at(&series, read + interval, node) : from;
        *value_at(&series, row, node) =
            from + (to - from) * (double)(row - read) / (double)interval;
    }
    series.rows -= interval;
    struct outcome *outcome = run_checked(&series);
    const struct treatment treatment = model_treatment(outcome->model, node);
    ck_assert(treatment.interval == interval && treatment.is_interpolated == is_interpolated);
    ck_assert_uint_eq(model_treatment(outcome->model, OTHER).interval, 0);
    finish(&series, outcome);
}
END_TEST

static const struct {
    size_t rows;
    double value, step; /* of the cause on those rows */
} beginnings[] = {{100, 0, 0}, {400, 0, 0}, {5, -9999, 0}, {8, 1e80, 3e79}, {300, 0, 1}};

START_TEST(an_untypical_beginning_is_left_out)
{
    struct series series = plant(40 + _i, 0.8, 0.4);
    for (size_t row = 0; row < ROWS; row++)
        *value_at(&series, row, CAUSE) =
            row < beginnings[_i].rows ? beginnings[_i].value + beginnings[_i].step * (double)row
                                      : 1000 + *value_at(&series, row, CAUSE);
    struct outcome *outcome = run_checked(&series);
    ck_assert_uint_eq(model_treatment(outcome->model, CAUSE).skipped, beginnings[_i].rows);
    ck_assert_uint_eq(model_treatment(outcome->model, EFFECT).skipped, 0);
    ck_assert(!model_condition(outcome->model, CAUSE).is_no_sensor);
    for (size_t row = 1000; row < ROWS; row++)
        ck_assert_double_lt(fabs(error_at(&series, outcome, row, CAUSE)), 5);
    finish(&series, outcome);
}
END_TEST

/* With one node at zero the plant has not stopped, and that node has just been switched off. */
START_TEST(the_zeros_of_a_stopped_plant_tie_no_nodes_together)
{
    struct series series = plant(50, 0.8, 0.4);
    for (size_t i = 0; i < ROWS * (size_t)NODES; i++)
        series.values[i] =
            i / NODES % 1000 >= 900 && (_i || i % NODES == OTHER) ? 0 : 40 + series.values[i];
    struct outcome *outcome = run_checked(&series);
    ck_assert_int_eq(model_treatment(outcome->model, OTHER).has_stopped, _i);
    ck_assert_double_eq_tol(outcome->predictions[(ROWS - 1) * (size_t)NODES + OTHER], 0, 0.5);
    finish(&series, outcome);
}
END_TEST

START_TEST(a_recording_with_an_offset_of_its_own_is_centred)
{
    struct series series = plant(60, 0.8, 0.4);
    for (size_t i = ROWS / 2 * (size_t)NODES; i < ROWS * (size_t)NODES; i++)
        series.values[i] += 20 * _i;
    struct outcome *outcome = run_series(&series, settings_default(METHOD_RF_NLTISO, false),
                                         (struct manner){.second_recording = ROWS / 2});
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    for (size_t node = 0; node < NODES; node++) {
        ck_assert_int_eq(model_treatment(outcome->model, node).has_offsets, _i);
        for (size_t row = 2000; row < ROWS; row++)
            ck_assert_double_lt(fabs(error_at(&series, outcome, row, node)), 3);
    }
    finish(&series, outcome);
}
END_TEST

START_TEST(a_told_kind_overrules_the_rows)
{
    struct series series = plant(70, 0.98, 0.05);
    struct settings settings = settings_default(METHOD_RF_NLTISO, false);
    double total = 0;
    for (size_t row = 0; row < ROWS; row++) {
        double *values = value_at(&series, row, 0);
        values[CAUSE] = fmod(24 + values[CAUSE], 24);
        values[OTHER] = total += 5 + values[OTHER];
    }
    settings.told = allocate(NODES, sizeof *settings.told);
    settings.told[CAUSE] = (struct told_kind){KIND_ANGLE, 24};
    settings.told[OTHER] = (struct told_kind){KIND_LEVEL, 0};
    struct outcome *outcome = run_series(&series, settings, (struct manner){0});
    ck_assert_uint_eq(wrong_edges(outcome, &series), 0);
    ck_assert_double_eq(model_treatment(outcome->model, CAUSE).period, 24);
    ck_assert_int_eq(model_treatment(outcome->model, OTHER).kind, KIND_LEVEL);
    for (size_t row = SETTLED; row < ROWS; row++)
        ck_assert_double_lt(fabs(remainder(error_at(&series, outcome, row, CAUSE), 24)), 1.5);
    finish(&series, outcome);
}
END_TEST

void kind_tests(TCase *tests)
{
    add_table_test(tests, a_meter_drives_by_its_rate, meters);
    tcase_add_test(tests, a_level_that_has_only_risen_is_a_level_again_once_it_falls);
    add_table_test(tests, crossing_north_is_no_jump, angles);
    tcase_add_test(tests, a_level_that_jumps_is_no_angle);
    tcase_add_loop_test(tests, a_switch_acts_by_its_rises_and_is_predicted_within_its_values, 0, 2);
    tcase_add_loop_test(tests, a_held_or_interpolated_reading_does_not_turn_its_edge_round, 0, 4);
    add_table_test(tests, an_untypical_beginning_is_left_out, beginnings);
    tcase_add_loop_test(tests, the_zeros_of_a_stopped_plant_tie_no_nodes_together, 0, 2);
    tcase_add_loop_test(tests, a_recording_with_an_offset_of_its_own_is_centred, 0, 2);
    tcase_add_test(tests, a_told_kind_overrules_the_rows);
}
