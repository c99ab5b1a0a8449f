/* NL-TISO and TIRSO against plain statements of their formulas. */
#include "support/series.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>

enum { NODES = 3, ORDER = 2, BLOCKS = NODES * ORDER, ROWS = 150 };

static double lagged(const struct series *series, size_t row, size_t block)
{
    return *value_at(series, row - 1 - block / NODES, block % NODES);
}

static double kernel_between(const struct series *series, size_t row, size_t earlier, size_t block,
                             double variance)
{
    return exp(-pow(lagged(series, row, block) - lagged(series, earlier, block), 2) /
               (2 * variance));
}

static void check_nltiso(const struct series *series, struct outcome *outcome, size_t target)
{
    const struct settings *settings = &outcome->settings;
    const double variance = settings->kernel_variance;
    double weights[BLOCKS][ROWS] = {{0}}, norms[BLOCKS] = {0};
    for (size_t row = ORDER; row < ROWS; row++) {
        const size_t oldest = settings->window && row + 1 > ORDER + settings->window
                                  ? row + 1 - settings->window
                                  : ORDER;
        double prediction = 0;
        for (size_t block = 0; block < BLOCKS; block++)
            for (size_t i = oldest; i <= row; i++)
                prediction += weights[block][i] * kernel_between(series, row, i, block, variance);
        ck_assert_double_eq_tol(outcome->predictions[row * NODES + target], prediction, 1e-10);
        const double gain = settings->step * (*value_at(series, row, target) - prediction);
        for (size_t block = 0; block < BLOCKS; block++) {
            double norm = 0;
            for (size_t i = oldest; i <= row; i++) {
                weights[block][i] += gain * kernel_between(series, row, i, block, variance);
                norm = hypot(norm, weights[block][i]);
            }
            norms[block] = fmax(0, norm - settings->step * settings->lambda);
            for (size_t i = oldest; i <= row; i++)
                weights[block][i] *= norms[block] / norm;
        }
    }
    for (size_t block = 0; block < BLOCKS; block++)
        ck_assert_double_eq_tol(model_norms(outcome->model, target)[block], norms[block], 1e-10);
}

START_TEST(nltiso_follows_its_formula)
{
    struct series series = coupled_series(1, NODES, 0, ROWS, 0.4);
    struct settings settings = settings_default(METHOD_NL_TISO, true);
    settings.window = _i ? 13 : 0;
    settings.step = 0.005;
    settings.lambda = 0.3;
    struct outcome *outcome = run_series(&series, settings, (struct manner){0});
    for (size_t target = 0; target < NODES; target++)
        check_nltiso(&series, outcome, target);
    outcome_free(outcome);
    free(series.values);
}
END_TEST

static void check_tirso(const struct series *series, const struct outcome *outcome, size_t target)
{
    const double keep = outcome->settings.forget;
    double moments[BLOCKS][BLOCKS] = {{0}}, cross[BLOCKS] = {0}, weights[BLOCKS] = {0};
    for (size_t i = 0; i < BLOCKS; i++)
        moments[i][i] = 1e-4;
    for (size_t row = ORDER; row < ROWS; row++) {
        double prediction = 0, trace = 0, gradient[BLOCKS];
        for (size_t i = 0; i < BLOCKS; i++) {
            const double x = lagged(series, row, i);
            prediction += weights[i] * x;
            cross[i] = keep * cross[i] + (1 - keep) * x * *value_at(series, row, target);
            gradient[i] = -cross[i];
            for (size_t j = 0; j < BLOCKS; j++) {
                moments[i][j] = keep * moments[i][j] + (1 - keep) * x * lagged(series, row, j);
                gradient[i] += moments[i][j] * weights[j];
            }
            trace += moments[i][i];
        }
        ck_assert_double_eq_tol(outcome->predictions[row * NODES + target], prediction, 1e-10);
        for (size_t source = 0; source < NODES; source++) {
            const double first = weights[source] - gradient[source] / trace;
            const double second = weights[NODES + source] - gradient[NODES + source] / trace;
            const double shrink =
                source == target
                    ? 1
                    : fmax(0, 1 - outcome->settings.lambda / trace / hypot(first, second));
            weights[source] = first * shrink;
            weights[NODES + source] = second * shrink;
        }
    }
}

START_TEST(tirso_follows_its_formula)
{
    struct series series = coupled_series(2, NODES, 0, ROWS, 0.4);
    struct outcome *outcome =
        run_series(&series, settings_default(METHOD_TIRSO, true), (struct manner){0});
    for (size_t target = 0; target < NODES; target++)
        check_tirso(&series, outcome, target);
    outcome_free(outcome);
    free(series.values);
}
END_TEST

START_TEST(without_paper_a_rival_finds_a_link_in_raw_units)
{
    struct series series = unrelated_series(3, 4, 2000, 0.3);
    for (size_t row = series.rows; row-- > 0;) {
        *value_at(&series, row, 1) += row ? tanh(*value_at(&series, row - 1, 2)) : 0;
        *value_at(&series, row, 0) = 1e6 + 1e3 * *value_at(&series, row, 0);
    }
    series.truth[1][2] = true;
    struct outcome *outcome =
        run_series(&series, settings_default((enum method)_i, false), (struct manner){0});
    ck_assert_double_eq(auroc_among(outcome, &series, 0, series.nodes), 1);
    outcome_free(outcome);
    free(series.values);
}
END_TEST

void rival_tests(TCase *tests)
{
    tcase_add_loop_test(tests, nltiso_follows_its_formula, 0, 2);
    tcase_add_test(tests, tirso_follows_its_formula);
    tcase_add_loop_test(tests, without_paper_a_rival_finds_a_link_in_raw_units, METHOD_NL_TISO,
                        METHOD_COUNT);
}
