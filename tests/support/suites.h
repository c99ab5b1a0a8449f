/* Each file of tests adds its own to a test case. */
#ifndef TESTS_SUPPORT_SUITES_H
#define TESTS_SUPPORT_SUITES_H

#include "base/common.h"

#include <check.h>

/* Runs a test once for each entry of a table, whose index is _i. */
#define add_table_test(tests, test, table) tcase_add_loop_test(tests, test, 0, COUNT_OF(table))

void base_tests(TCase *tests);
void number_tests(TCase *tests);
void timestamp_tests(TCase *tests);
void reader_tests(TCase *tests);
void top_tests(TCase *tests);
void dialect_property_tests(TCase *tests);
void layout_property_tests(TCase *tests);
void kernel_tests(TCase *tests);
void series_stage_tests(TCase *tests);
void feature_stage_tests(TCase *tests);
void regression_stage_tests(TCase *tests);
void screen_stage_tests(TCase *tests);
void decision_stage_tests(TCase *tests);
void forecast_stage_tests(TCase *tests);
void steady_tests(TCase *tests);
void recovery_tests(TCase *tests);
void direct_tests(TCase *tests);
void rhythm_tests(TCase *tests);
void incident_tests(TCase *tests);
void sensor_tests(TCase *tests);
void kind_tests(TCase *tests);
void rival_tests(TCase *tests);
void format_tests(TCase *tests);

#endif
