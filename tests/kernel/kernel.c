#include "kernel/agreement.h"
#include "support/series.h"
#include "support/suites.h"

#include <stdlib.h>

START_TEST(every_version_agrees_with_plain_c)
{
    for (size_t i = 0; kernel_at(i); i++) {
        const double difference = agreements[_i].difference(kernel_at(i));
        ck_assert_msg(difference <= agreements[_i].tolerance, "%s: %s differs by %g",
                      kernel_at(i)->name, agreements[_i].name, difference);
    }
}
END_TEST

START_TEST(batches_and_threads_change_no_bit)
{
    struct series series = coupled_series(3, _i / 2 == METHOD_NL_TISO ? 9 : 41, 0, 600, 0.5);
    const struct settings settings = settings_default((enum method)(_i / 2), _i % 2);
    struct outcome *whole = run_series(&series, settings, (struct manner){0});
    struct outcome *cut = run_series(&series, settings, (struct manner){NULL, 3, 11});
    ck_assert_mem_eq(whole->predictions, cut->predictions,
                     series.rows * series.nodes * sizeof(double));
    ck_assert_double_eq(whole->edges[8][1].norm, cut->edges[8][1].norm);
    outcome_free(whole);
    outcome_free(cut);
    free(series.values);
}
END_TEST

START_TEST(a_short_published_batch_runs_to_the_end_of_its_window)
{
    const size_t window = fourier_shape_for(24, 2, 100).rows, done = (size_t)_i;
    struct series series = unrelated_series(1, 24, window + done, 0.5);
    struct outcome *outcome =
        run_series(&series, settings_default(METHOD_RF_NLTISO, true), (struct manner){NULL, 2});
    ck_assert_uint_eq(model_rows_near(outcome->model, 1), window - done);
    ck_assert_uint_eq(model_rows_near(outcome->model, window - done), window - done);
    ck_assert_uint_eq(model_rows_near(outcome->model, window + 1), 2 * window - done);
    ck_assert_uint_eq(model_rows_near(outcome->model, SIZE_MAX), model_room(outcome->model));
    outcome_free(outcome);
    free(series.values);
}
END_TEST

START_TEST(denormals_are_zero_inside_the_kernel_only)
{
    volatile double tiny = 1e-300;
    const uint64_t mode = kernel_enter();
    volatile double inside = tiny * 1e-15;
    kernel_leave(mode);
#if defined __x86_64__ || defined __aarch64__
    ck_assert(inside == 0);
#endif
    ck_assert(tiny * 1e-15 > 0 && inside < tiny);
}
END_TEST

void kernel_tests(TCase *tests)
{
    add_table_test(tests, every_version_agrees_with_plain_c, agreements);
    tcase_add_loop_test(tests, batches_and_threads_change_no_bit, 0, 2 * METHOD_COUNT);
    tcase_add_loop_test(tests, a_short_published_batch_runs_to_the_end_of_its_window, 0, 3);
    tcase_add_test(tests, denormals_are_zero_inside_the_kernel_only);
}
