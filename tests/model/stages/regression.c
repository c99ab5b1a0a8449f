/* Least squares and its checks, on plain columns. */
#include "base/random.h"
#include "model/default/regression/chance.h"
#include "model/default/regression/validate.h"
#include "support/suites.h"

#include <math.h>

enum { ROWS = 4800, SIZE = 30, LAST = SIZE - 1 };

static float columns[SIZE][ROWS + SERIES_PAD];
static struct arena arena;

static void draw_columns(void)
{
    struct random random = {1};
    arena = (struct arena){.limit = 1e8};
    for (size_t i = 0; i < (size_t)SIZE * ROWS; i++)
        columns[i / ROWS][i % ROWS] = (float)random_normal(&random);
}

static void free_arena(void)
{
    arena_free(&arena);
}

static struct gram gram_of(size_t first, size_t size, size_t row, size_t count)
{
    struct gram gram = {size, arena_take(&arena, gram_cells(size), sizeof(double))};
    const float *list[SIZE];
    for (size_t i = 0; i < size; i++)
        list[i] = columns[first + i] + row;
    gram_add(&gram, kernel_at(0), list, count);
    return gram;
}

START_TEST(cross_products_add_up_row_by_row)
{
    struct gram gram = gram_of(0, SIZE, 0, 1600);
    const float *rest[SIZE];
    for (size_t i = 0; i < SIZE; i++)
        rest[i] = columns[i] + 1600;
    gram_scale(&gram, 0.5);
    gram_add(&gram, kernel_at(0), rest, ROWS - 1600);
    for (size_t i = 0; i < (size_t)SIZE * SIZE; i++) {
        double sum = 0;
        for (size_t row = 0; row < ROWS; row++)
            sum += (row < 1600 ? 0.5 : 1) * columns[i / SIZE][row] * columns[i % SIZE][row];
        ck_assert_double_eq_tol(gram_at(&gram, i / SIZE, i % SIZE), sum, 0.02);
    }
}
END_TEST

START_TEST(columns_go_in_and_out_and_a_copy_stays_out)
{
    for (size_t row = 0; row < ROWS; row++) {
        columns[1][row] += columns[0][row];
        columns[2][row] = columns[0][row] - columns[1][row];
        columns[LAST][row] = 3 * columns[0][row] - 2 * columns[1][row] + columns[LAST][row] / 100;
    }
    const struct gram gram = gram_of(0, SIZE, 0, ROWS);
    struct sweep sweep;
    sweep_create(&sweep, kernel_at(0), &arena, SIZE);
    sweep_load(&sweep, &gram, NULL, SIZE, ROWS);
    sweep_enter(&sweep, 0, LAST);
    ck_assert_double_eq(sweep.freedom, ROWS - LAST + 1);
    ck_assert_double_eq_tol(sweep_weight(&sweep, 0, LAST), 3, 1e-3);
    ck_assert_double_eq_tol(sweep_weight(&sweep, 1, LAST), -2, 1e-3);
    ck_assert_double_eq(sweep_weight(&sweep, 2, LAST), 0);
    ck_assert_double_eq_tol(sweep_residual(&sweep, LAST) / ROWS, 1e-4, 3e-5);
    sweep_leave(&sweep, 1, LAST - 1);
    ck_assert_double_eq_tol(sweep_weight(&sweep, 0, LAST),
                            gram_at(&gram, 0, LAST) / gram_at(&gram, 0, 0), 1e-5);
}
END_TEST

enum noise { WHITE, SAME_RHYTHM, SAME_BURST, NOISES };

START_TEST(a_shared_rhythm_or_burst_makes_a_match_less_telling)
{
    for (size_t row = 0; row < ROWS; row++) {
        const float burst = _i == SAME_BURST && row / 50 == 7 ? 30 : 1,
                    wave = _i == SAME_RHYTHM ? 1 : 0;
        columns[0][row] = (columns[0][row] * burst + 4 * wave * sinf((float)row)) / 100;
        columns[1][row] = columns[1][row] * burst + wave * cosf((float)row);
    }
    struct transform transform;
    transform_create(&transform, kernel_at(0), &arena, ROWS);
    const struct chance_match match = validate_variance(&transform, columns[0], columns[1], ROWS);
    ck_assert(_i == WHITE ? fabs(match.inflation - 1) < 0.2 : match.inflation > 30);
    ck_assert((match.unevenness > 5) == (_i == SAME_BURST));
    ck_assert((tail_weight(columns[1], ROWS) > 1.1) == (_i == SAME_BURST));
}
END_TEST

/* The effect is there in the first _i folds. */
START_TEST(held_out_rows_show_an_effect_only_if_most_folds_have_it)
{
    struct gram folds[FOLDS], training = gram_of(0, 2, 0, 0);
    struct sweep sweep;
    for (size_t row = 0; row < (size_t)_i * ROWS / FOLDS; row++)
        columns[1][row] += columns[0][row];
    for (size_t fold = 0; fold < FOLDS; fold++)
        folds[fold] = gram_of(0, 2, fold * ROWS / FOLDS, ROWS / FOLDS);
    sweep_create(&sweep, kernel_at(0), &arena, 2);
    const double share = validate_on_folds(folds, &training, &sweep);
    ck_assert(_i < 3 ? share < 0.001 : _i == 3 || fabs(share - 0.48) < 0.08);
}
END_TEST

START_TEST(surprise_is_minus_the_logarithm_of_the_chance)
{
    ck_assert_double_eq_tol(surprise_of(10.828, 1), log(1000), 0.06);
    ck_assert_double_eq_tol(surprise_of(29.588, 10), log(1000), 0.001);
    ck_assert_double_eq_tol(deviations_of(surprise_of(100, 1)), 10, 0.1);
}
END_TEST

void regression_stage_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, draw_columns, free_arena);
    tcase_add_test(tests, cross_products_add_up_row_by_row);
    tcase_add_test(tests, columns_go_in_and_out_and_a_copy_stays_out);
    tcase_add_loop_test(tests, a_shared_rhythm_or_burst_makes_a_match_less_telling, 0, NOISES);
    tcase_add_loop_test(tests, held_out_rows_show_an_effect_only_if_most_folds_have_it, 0,
                        FOLDS + 1);
    tcase_add_test(tests, surprise_is_minus_the_logarithm_of_the_chance);
}
