/* The stored past, and the rhythms in it. */
#include "model/default/rhythm/period.h"
#include "model/default/series/copies.h"
#include "support/plants.h"
#include "support/stages.h"
#include "support/suites.h"

#include <math.h>

START_TEST(gaps_spikes_and_first_rows_are_not_learned_from)
{
    struct series series = unrelated_series(1, 1, 400, 0.5);
    *value_at(&series, 100, 0) = NAN;
    *value_at(&series, 200, 0) = 1e6;
    struct stages *stages = stages_create(&series, 300);
    float *mask = stages_floats(stages, series.rows);
    ck_assert_uint_eq(history_mask(&stages->history, 0, stages->rows, 3, mask), 400 - 10);
    for (size_t row = 0; row < series.rows; row++)
        ck_assert_float_eq(mask[row], row % 100 >= (row % 300 < 100 ? 3 : 2));
    ck_assert_double_lt(fabs(*history_values(&stages->history, 0, 200)), 5);
    stages_free(stages, &series);
}
END_TEST

START_TEST(a_copy_and_a_counter_drive_nothing)
{
    struct series series = unrelated_series(2, 4, 600, 0.5);
    for (size_t row = 0; row < series.rows; row++) {
        *value_at(&series, row, 2) = 32 - 1.8 * *value_at(&series, row, 0);
        *value_at(&series, row, 3) = (double)row;
    }
    struct stages *stages = stages_create(&series, 0);
    struct signature signatures[4];
    ck_assert(copies_find(stages->sensors, &stages->history, &stages->settings, signatures));
    for (size_t source = 0; source < series.nodes; source++)
        ck_assert(sensor_may_drive(stages->sensors, source, 1) == (source == 0));
    ck_assert(!sensor_may_drive(stages->sensors, 0, 2) && sensor_may_drive(stages->sensors, 1, 2));
    stages_free(stages, &series);
}
END_TEST

START_TEST(a_shared_period_is_found_and_none_in_noise)
{
    struct series series = unrelated_series(3, 4, 2200, 0.8);
    add_cycles(&series, 3, 41.7, 3 * _i);
    struct stages *stages = stages_create(&series, 0);
    struct period_finder finder;
    struct rhythms rhythms = {0};
    period_finder_create(&finder, &stages->plan, &stages->history, stages->sensors);
    ck_assert(period_find(&finder, series.rows, &rhythms) == (_i == 1));
    ck_assert_uint_eq(rhythms.count, _i);
    ck_assert_double_eq_tol(rhythms.at[0].rows, 41.7 * _i, 0.1);
    stages_free(stages, &series);
}
END_TEST

void series_stage_tests(TCase *tests)
{
    tcase_add_test(tests, gaps_spikes_and_first_rows_are_not_learned_from);
    tcase_add_test(tests, a_copy_and_a_counter_drive_nothing);
    tcase_add_loop_test(tests, a_shared_period_is_found_and_none_in_noise, 0, 2);
}
