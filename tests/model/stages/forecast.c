/* Gains and the blend, on plain numbers. */
#include "base/random.h"
#include "model/default/forecast/blend.h"
#include "model/default/forecast/gain.h"
#include "support/suites.h"

#include <math.h>

START_TEST(a_gain_holds_still_until_its_weight_moves)
{
    struct random random = {1};
    struct gain gain = gain_start(0, 1, NULL);
    for (size_t row = 1; row <= 4000; row++) {
        const double effect = random_normal(&random), weight = row <= 3000 ? 1 : 0.3;
        gain_learn(&gain, (struct gain_rule){0, 0.001}, effect,
                   (weight - gain.value) * effect + random_normal(&random), 1);
        if (row % GAIN_ROWS == 0)
            gain_reweigh(&gain);
        if (row <= 3000 || row > 3200)
            ck_assert_double_eq_tol(gain.value, weight, row <= 3000 ? 0.05 : 0.35);
    }
    /* A new fit that is half as strong leaves the effect as it was. */
    const struct gain refitted = gain_start(0, 0.25, &gain);
    ck_assert_double_eq_tol(refitted.value, 2 * gain.value, 1e-6);
}
END_TEST

enum model_kind { RIGHT, BIASED, ABSURD, MODEL_KINDS };

START_TEST(the_blend_keeps_a_right_model_mends_a_biased_one_and_survives_an_absurd_one)
{
    struct random random = {2};
    struct blend blend = {0};
    double last = 1e40, ours = 0, naive = 0;
    for (size_t row = 0; row < 4000; row++) {
        const double known = 1e30 * random_normal(&random),
                     step = known + 0.5e30 * random_normal(&random);
        const double offered[] = {known, known / 2 + 1e30, 1e60 * random_normal(&random)};
        const double error = step - blend_predict(&blend, last, offered[_i]);
        blend_update(&blend, last, last + step, true);
        last += step;
        ours += row < 200 ? 0 : error * error;
        naive += row < 200 ? 0 : step * step;
    }
    const double bounds[] = {0.22, 0.45, 1.03};
    ck_assert_double_lt(ours / naive, bounds[_i]);
}
END_TEST

/* A migrated state has such effects. */
START_TEST(an_effect_that_had_no_weights_starts_with_a_gain_of_one)
{
    const struct gain unfitted = {0};
    ck_assert_double_eq(gain_start(0, 2, &unfitted).value, 1);
}
END_TEST

void forecast_stage_tests(TCase *tests)
{
    tcase_add_test(tests, an_effect_that_had_no_weights_starts_with_a_gain_of_one);
    tcase_add_test(tests, a_gain_holds_still_until_its_weight_moves);
    tcase_add_loop_test(tests,
                        the_blend_keeps_a_right_model_mends_a_biased_one_and_survives_an_absurd_one,
                        0, MODEL_KINDS);
}
