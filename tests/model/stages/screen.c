/* The screen's matches, delays and products. */
#include "model/default/screen/delay.h"
#include "model/default/screen/products.h"
#include "support/stages.h"
#include "support/suites.h"

#include <math.h>

static const size_t delays[] = {1, 2, 7, 13, 45, 200, 256};

START_TEST(a_source_is_matched_at_its_delay_through_a_line_or_a_curve)
{
    const size_t delay = delays[_i / 2];
    struct series series = unrelated_series((uint64_t)_i, 3, 4000, 0.8);
    struct stages *stages = stages_create(&series, 0);
    float *residuals = stages_floats(stages, series.rows);
    struct random random = {99};
    for (size_t row = delay; row < series.rows; row++) {
        const double x = *value_at(&series, row - delay, 1);
        residuals[row] = (float)((_i % 2 ? cos(1.5 * x) : x) + random_normal(&random));
    }
    struct screen screen;
    struct match match, other;
    screen_create(&screen, &stages->dictionary, &stages->arena, series.rows, LONGEST_TAP);
    screen_start(&screen, stages->rows, LONGEST_TAP);
    screen_add(&screen, residuals, false);
    screen_load(&screen, unscaled(1));
    screen_match(&screen, NULL, 1, &match);
    screen_load(&screen, unscaled(2));
    screen_match(&screen, NULL, 1, &other);
    ck_assert_double_gt(match.surprise, other.surprise + 2);
    ck_assert_double_lt(other.surprise, 7);
    const struct delay found = delay_find(&screen, unscaled(1), residuals, 0, match.delay);
    ck_assert_uint_eq(found.rows, delay);
    ck_assert(found.may_curve || _i % 2 == 0);
    stages_free(stages, &series);
}
END_TEST

START_TEST(the_one_product_that_matches_is_nominated)
{
    struct series series = unrelated_series(1, 5, 2000, 0);
    struct stages *stages = stages_create(&series, 0);
    float *residuals = stages_floats(stages, series.rows);
    for (size_t row = 3; row < series.rows; row++)
        residuals[row] = (float)(*value_at(&series, row, 0) +
                                 *value_at(&series, row - 1, 2) * *value_at(&series, row - 3, 4));
    const struct factor factors[] = {
        {unscaled(4), 3}, {unscaled(1), 1}, {unscaled(2), 1}, {unscaled(3), 1}};
    struct design design = {0};
    products_nominate(&stages->dictionary, factors, COUNT_OF(factors), stages->rows, residuals, 5,
                      stages_floats(stages, 2 * MOST_FACTORS * CHUNK_STRIDE), &design);
    ck_assert_uint_eq(design.count, 1);
    ck_assert(term_carries(design.terms, 2) && term_carries(design.terms, 4));
    ck_assert(design.terms[0].delays[0] == 1 && design.terms[0].delays[1] == 3);
    stages_free(stages, &series);
}
END_TEST

void screen_stage_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_source_is_matched_at_its_delay_through_a_line_or_a_curve, 0,
                        2 * COUNT_OF(delays));
    tcase_add_test(tests, the_one_product_that_matches_is_nominated);
}
