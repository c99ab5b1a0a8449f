/* From a given design to verdicts, and from findings to edges. */
#include "model/default/decide/ending.h"
#include "model/default/decide/verdict.h"
#include "support/plants.h"
#include "support/stages.h"
#include "support/suites.h"

#define THRESHOLD 7.0

static struct gram empty_gram(struct stages *stages, size_t size)
{
    return (struct gram){size,
                         arena_take(&stages->arena, gram_cells(MOST_COLUMNS), sizeof(double))};
}

/* Node 0 is the target, and term OWN_TERM + i is that of node i. */
static void judge(struct series *series, struct fit *fit, struct verdicts *verdicts)
{
    struct stages *stages = stages_create(series, 0);
    struct design design;
    struct solver solver;
    design_start(&design, node_term(unscaled(0), 4, 1, 1));
    for (size_t node = 1; node < series->nodes; node++) {
        struct term term = node_term(unscaled(node), 8, 1, 6);
        term.has_step = true;
        design_add(&design, &term);
    }
    struct gram gram = empty_gram(stages, design_size(&design));
    solver_create(&solver, &stages->dictionary, &stages->plan, series->rows);
    solver_add_rows(&solver, &design, stages->rows, &gram);
    judge_terms(&solver, &design, &gram, stages->rows, THRESHOLD, NULL, fit, verdicts);
    stages_free(stages, series);
}

START_TEST(the_parent_is_chosen_in_its_simplest_form_and_the_grandparent_is_not)
{
    struct series series = unrelated_series((uint64_t)_i, 4, 3000, 0);
    struct fit fit;
    struct verdicts verdicts;
    add_effect(&series, 2, 1, 1, 2, 0);
    add_effect(&series, 1, 0, 2, 0.5, 0);
    judge(&series, &fit, &verdicts);
    for (size_t node = 1; node < 4; node++)
        ck_assert(finding_holds(&verdicts.of[OWN_TERM + node].finding, 1) == (node == 1));
    const struct verdict *parent = &verdicts.of[OWN_TERM + 1];
    ck_assert_uint_eq(term_size(&fit.design.terms[parent->place]), 2);
    ck_assert_double_eq_tol(fit_weights(&fit, parent->place)[1], 0.5, 0.03);
    ck_assert_double_eq_tol(parent->power, 1.25, 0.15);
    ck_assert_double_eq_tol(fit.noise, 1, 0.08);
}
END_TEST

START_TEST(an_effect_in_one_stretch_of_rows_is_significant_but_has_no_proof)
{
    struct series series = unrelated_series(4, 2, 3000, 0);
    struct fit fit;
    struct verdicts verdicts;
    for (size_t row = 1100; row < 1800; row++)
        *value_at(&series, row, 0) += *value_at(&series, row - 1, 1);
    judge(&series, &fit, &verdicts);
    ck_assert_double_gt(verdicts.of[OWN_TERM + 1].finding.margin, 1);
    ck_assert_double_lt(verdicts.of[OWN_TERM + 1].finding.proof, 0);
}
END_TEST

/* One source goes, one comes, one is cut short, and one moves to another delay and place. */
START_TEST(cross_products_that_are_kept_equal_those_summed_anew)
{
    const struct term before[] = {node_term(unscaled(1), 8, 3, 6), node_term(unscaled(2), 8, 1, 6),
                                  node_term(unscaled(3), 6, 2, 3)},
                      after[] = {node_term(unscaled(3), 8, 9, 6), node_term(unscaled(4), 4, 1, 1),
                                 node_term(unscaled(1), 2, 3, 3)};
    struct series series = unrelated_series(6, 5, 1300, 0.9);
    struct stages *stages = stages_create(&series, 700);
    struct design old, design;
    struct solver solver;
    design_start(&old, node_term(unscaled(0), 4, 1, 3));
    design = old;
    for (size_t i = 0; i < COUNT_OF(before); i++) {
        design_add(&old, &before[i]);
        design_add(&design, &after[i]);
    }
    struct gram kept = empty_gram(stages, 0), anew = empty_gram(stages, design_size(&design));
    solver_create(&solver, &stages->dictionary, &stages->plan, series.rows);
    solver_change_design(&solver, &(struct design){0}, &old, stages->rows, &kept);
    solver_change_design(&solver, &old, &design, stages->rows, &kept);
    solver_add_rows(&solver, &design, stages->rows, &anew);
    ck_assert_uint_eq(kept.size, anew.size);
    ck_assert_double_eq_tol(gram_at(&kept, 0, 0), 1300 - 2 * 2, 0.01);
    for (size_t i = 0; i < gram_cells(anew.size); i++)
        ck_assert_double_eq_tol(kept.cells[i], anew.cells[i], 1e-9);
    stages_free(stages, &series);
}
END_TEST

START_TEST(an_announcement_takes_more_than_an_edge_and_outlasts_it)
{
    static const struct {
        double margin;
        bool has_held, present, announced;
    } steps[] = {{0.9, false, false, false}, {5, false, true, false}, {1.2, true, true, false},
                 {5, true, true, true},      {0.8, true, true, true}, {0.2, true, false, false}};
    struct pair pair = {0};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        pair.has_held = steps[i].has_held;
        const struct standard standard = standard_for(THRESHOLD, 1000);
        pair_decide(&pair,
                    &(struct finding){steps[i].margin * THRESHOLD, 0.25, steps[i].margin,
                                      steps[i].margin, 1},
                    &standard);
        ck_assert(pair.present == steps[i].present && pair.announced == steps[i].announced);
        ck_assert(pair.present ? pair.norm == 0.5 : pair.norm < 0.15);
    }
}
END_TEST

enum course { ENDS, WEAKENS, COMES_AND_GOES, COURSES };

START_TEST(only_an_effect_that_is_gone_as_never_before_has_ended)
{
    enum { ROWS = 3000, END = 2800 };
    struct random random = {5};
    float effect[ROWS], residuals[ROWS];
    for (size_t row = 0; row < ROWS; row++) {
        const bool is_off = row >= END || (_i == COMES_AND_GOES && row % 1000 >= 800);
        effect[row] = (float)random_normal(&random);
        residuals[row] =
            (float)(random_normal(&random) - is_off * (_i == WEAKENS ? 0.6 : 1) * effect[row]);
    }
    const size_t since = ending_of(effect, 0, residuals, 1, ROWS, 15);
    ck_assert(_i == ENDS ? since > END - 20 && since < END + 20 : since == NONE);
}
END_TEST

void decision_stage_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_parent_is_chosen_in_its_simplest_form_and_the_grandparent_is_not,
                        1, 4);
    tcase_add_test(tests, an_effect_in_one_stretch_of_rows_is_significant_but_has_no_proof);
    tcase_add_test(tests, cross_products_that_are_kept_equal_those_summed_anew);
    tcase_add_test(tests, an_announcement_takes_more_than_an_edge_and_outlasts_it);
    tcase_add_loop_test(tests, only_an_effect_that_is_gone_as_never_before_has_ended, 0, COURSES);
}
