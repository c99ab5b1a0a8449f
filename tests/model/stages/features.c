/* The dictionary's columns. */
#include "support/stages.h"
#include "support/suites.h"

#include <math.h>

enum { SECOND_RECORDING = 700 };

/* Before a recording's first row, its first value stands. */
static double tap_mean(const struct series *series, size_t row, struct tap tap)
{
    const size_t age = row < SECOND_RECORDING ? row : row - SECOND_RECORDING;
    double sum = 0;
    for (size_t delay = tap.first; delay < tap.first + tap.width; delay++)
        sum += *value_at(series, row - min_size(delay, age), 0);
    return sum / (double)tap.width;
}

START_TEST(taps_are_means_that_cover_every_delay_once_within_a_recording)
{
    struct series series = unrelated_series(1, 1, 1000, 0.9);
    struct stages *stages = stages_create(&series, SECOND_RECORDING);
    const struct term term = node_term(unscaled(0), TAPS, 37, 1);
    const struct rows rows = {400, 500};
    float *columns = stages_floats(stages, MOST_TERM_COLUMNS * CHUNK_STRIDE);
    term_columns(&stages->dictionary, &term, rows, columns);
    for (size_t i = 0, next = 1; i < TAPS; next += tap_at(i++).width) {
        ck_assert_uint_eq(tap_at(i).first, next);
        ck_assert_uint_eq(taps_within(next - 1), i);
    }
    ck_assert_uint_eq(taps_within(LONGEST_TAP), TAPS);
    for (size_t row = 0; row < rows.count; row++) {
        double sum = 0;
        ck_assert_double_eq_tol(columns[row],
                                tap_mean(&series, rows.first + row, (struct tap){37, 1}), 1e-5);
        for (size_t i = 0; i < TAPS; i++) {
            sum += columns[(1 + i) * CHUNK_STRIDE + row];
            ck_assert_double_eq_tol(sum, tap_mean(&series, rows.first + row, tap_at(i)), 1e-5);
        }
    }
    stages_free(stages, &series);
}
END_TEST

START_TEST(no_column_depends_on_how_the_rows_are_cut_or_on_its_own_row)
{
    struct series series = unrelated_series(2, 2, 1000, 0.9);
    struct stages *stages = stages_create(&series, SECOND_RECORDING);
    const size_t features[TERM_KINDS] = {1, 6, PRODUCT_FEATURES, 6, 4, SEASONAL_FEATURES};
    const struct term term = {(enum term_kind)_i,
                              .features = features[_i],
                              .taps = _i == TERM_NODE ? TAPS : 0,
                              .nodes = {unscaled(0), unscaled(1)},
                              .delays = {1, 5},
                              .rhythm = {CLOCK_ROWS, false, 24.5, 0, 24.5},
                              .drift_rows = 2000,
                              .moving_rows = 900,
                              .from = 20,
                              .until = 990};
    float weights[MOST_TERM_COLUMNS], *whole = stages_floats(stages, series.rows),
                                      *piece = stages_floats(stages, 1);
    for (size_t i = 0; i < COUNT_OF(weights); i++)
        weights[i] = 1 + (float)i;
    term_effect(&stages->dictionary, &term, weights, stages->rows, whole);
    ck_assert(whole[19] == 0 && whole[500] != 0 && whole[990] == 0);
    for (size_t row = series.rows; --row;) {
        /* A recording's first row stands in for its own past, and is never learned from. */
        *history_values(&stages->history, 0, row) = *history_values(&stages->history, 1, row) = 99;
        term_effect(&stages->dictionary, &term, weights, (struct rows){row, 1}, piece);
        ck_assert(row == SECOND_RECORDING || *piece == whole[row]);
    }
    stages_free(stages, &series);
}
END_TEST

START_TEST(the_curves_are_orthonormal_beyond_the_line)
{
    struct series series = unrelated_series(3, 1, 40000, 0);
    struct stages *stages = stages_create(&series, 0);
    const struct term term = node_term(unscaled(0), 0, 1, 1 + stages->basis.count);
    float *a = stages_floats(stages, series.rows), *b = stages_floats(stages, series.rows);
    for (size_t pair = 0; pair < term.features * term.features; pair++) {
        const size_t i = pair / term.features, j = pair % term.features;
        float first[MOST_TERM_COLUMNS] = {0}, second[MOST_TERM_COLUMNS] = {0};
        double mean = 0;
        first[i] = second[j] = 1;
        term_effect(&stages->dictionary, &term, first, stages->rows, a);
        term_effect(&stages->dictionary, &term, second, stages->rows, b);
        for (size_t row = 0; row < series.rows; row++)
            mean += a[row] * b[row] / (double)series.rows;
        ck_assert_double_eq_tol(mean, i == j, 0.15);
    }
    stages_free(stages, &series);
}
END_TEST

/* Hourly rows, of which the five before row 100 are missing. */
START_TEST(a_cycle_that_spans_a_gap_has_fewer_rows)
{
    struct series series = unrelated_series(4, 1, 200, 0);
    struct stages *stages = stages_create(&series, 0);
    const struct rhythm day = {CLOCK_STAMPED, false, DAY_SECONDS, 0, 24};
    const struct rhythm_run expected[] = {{24, 101 - 50}, {19, 24}, {24, 200 - 125}};
    for (size_t row = 0; row < series.rows; row++)
        stages->history.seconds[CLOCK_STAMPED][row] = HOUR * (double)(row < 100 ? row : row + 5);
    for (size_t i = 0, row = 50; i < COUNT_OF(expected); row += expected[i++].count) {
        const struct rhythm_run run =
            rhythm_run(&day, &stages->history, 0, (struct rows){row, series.rows - row}, 1);
        ck_assert_uint_eq(run.delay, expected[i].delay);
        ck_assert_uint_eq(run.count, expected[i].count);
    }
    stages_free(stages, &series);
}
END_TEST

START_TEST(a_term_names_its_strongest_delay)
{
    const struct term term = node_term(unscaled(0), 4, 50, 1);
    double near[2] = {0}, far[2] = {0};
    /* The taps' columns are differences, so these weights put 2 on the delay of 3 alone. */
    ck_assert_uint_eq(term_energies(&term, (float[]){1, 2, 2, 2, 0}, 0, near, 2), 3);
    ck_assert(near[0] == 0 && near[1] == 5);
    ck_assert_uint_eq(term_energies(&term, (float[]){3, 1, 0, 0, 0}, 0, far, 2), 50);
    ck_assert(far[0] == 1 && far[1] == 9);
}
END_TEST

void feature_stage_tests(TCase *tests)
{
    tcase_add_test(tests, taps_are_means_that_cover_every_delay_once_within_a_recording);
    tcase_add_loop_test(tests, no_column_depends_on_how_the_rows_are_cut_or_on_its_own_row, 0,
                        TERM_KINDS);
    tcase_add_test(tests, the_curves_are_orthonormal_beyond_the_line);
    tcase_add_test(tests, a_cycle_that_spans_a_gap_has_fewer_rows);
    tcase_add_test(tests, a_term_names_its_strongest_delay);
}
