/* Sensors as they really behave must not spoil the graph among the others. */
#include "support/series.h"
#include "support/suites.h"

#include <math.h>
#include <stdlib.h>

/* Node 0 has edges, and node SPARE has none. */
enum { SPARE = 10, NODES = 11, ROWS = 3000 };

enum fault {
    CONSTANT,
    VALVE,
    COUNTER,
    COPY,
    EMPTY,
    SPIKE,
    FIRST_SPIKE,
    STUCK,
    STARTS_FLAT,
    GAPS,
    FAULTS
};

static void spoil(struct series *series, enum fault fault)
{
    struct random random = {9};
    bool open = false;
    for (size_t row = 0; row < ROWS; row++) {
        double *values = value_at(series, row, 0);
        open ^= random_uniform(&random) < 0.005;
        const double spares[] = {4.2, open, 1e9 + (double)row, 32 + 1.8 * values[0], NAN};
        if (fault <= EMPTY)
            values[SPARE] = spares[fault];
        if ((fault == SPIKE && row == 1000) || (fault == FIRST_SPIKE && row == 0))
            values[0] = 1e9;
        if ((fault == STUCK && row > 1000 && row <= 1600) ||
            (fault == STARTS_FLAT && row && row < 600))
            values[0] = *value_at(series, row - 1, 0);
        for (size_t node = 0; node < NODES && fault == GAPS; node++)
            values[node] = random_uniform(&random) < 0.05 ? NAN : values[node];
    }
}

START_TEST(a_fault_leaves_the_other_nodes_alone)
{
    const enum fault fault = (enum fault)(_i / 2);
    struct series series = coupled_series(21, NODES, 1, ROWS, _i % 2 ? 0.95 : 0.4);
    struct outcome *sound = run_default(&series);
    spoil(&series, fault);
    struct outcome *spoiled = run_default(&series);
    ck_assert_double_ge(auroc_among(spoiled, &series, 1, SPARE),
                        auroc_among(sound, &series, 1, SPARE) - (fault == GAPS ? 0.02 : 0.01));
    for (size_t node = 0; node < SPARE; node++) {
        ck_assert(!spoiled->edges[node][SPARE].present);
        ck_assert(fault == COPY || !spoiled->edges[SPARE][node].present);
        ck_assert_double_lt(fabs(spoiled->predictions[(size_t)(ROWS - 1) * NODES + node]), 100);
    }
    const struct condition condition = model_condition(spoiled->model, SPARE);
    ck_assert(condition.constant == (fault == CONSTANT) && condition.empty == (fault == EMPTY));
    ck_assert_uint_eq(condition.copy_of, fault == COPY ? 0 : NONE);
    outcome_free(sound);
    outcome_free(spoiled);
    free(series.values);
}
END_TEST

START_TEST(a_missing_target_is_not_learned_from)
{
    const struct settings settings = settings_default((enum method)(_i / 2), _i % 2);
    struct series series = coupled_series(5, 4, 0, 480, 0.4);
    for (size_t row = 300; row < series.rows; row++)
        *value_at(&series, row, 2) = NAN;
    struct outcome *late = run_series(&series, settings, (struct manner){0});
    series.rows = 320;
    struct outcome *early = run_series(&series, settings, (struct manner){0});
    for (size_t source = 0; source < series.nodes; source++)
        ck_assert_double_eq_tol(late->edges[2][source].norm, early->edges[2][source].norm, 1e-6);
    ck_assert(late->edges[1][3].norm != early->edges[1][3].norm);
    outcome_free(late);
    outcome_free(early);
    free(series.values);
}
END_TEST

void sensor_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fault_leaves_the_other_nodes_alone, 0, 2 * FAULTS);
    tcase_add_loop_test(tests, a_missing_target_is_not_learned_from, 0, 2 * METHOD_COUNT);
}
