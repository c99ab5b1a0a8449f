#include "base/message.h"
#include "support/suites.h"

int main(void)
{
    static const struct {
        const char *name;
        void (*add)(TCase *tests);
    } files[] = {{"base", base_tests},
                 {"number", number_tests},
                 {"timestamp", timestamp_tests},
                 {"reader", reader_tests},
                 {"tops", top_tests},
                 {"dialects", dialect_property_tests},
                 {"layouts", layout_property_tests},
                 {"kernel", kernel_tests},
                 {"series", series_stage_tests},
                 {"features", feature_stage_tests},
                 {"regression", regression_stage_tests},
                 {"screen", screen_stage_tests},
                 {"decide", decision_stage_tests},
                 {"forecast", forecast_stage_tests},
                 {"steady", steady_tests},
                 {"recovery", recovery_tests},
                 {"direct", direct_tests},
                 {"rhythms", rhythm_tests},
                 {"incidents", incident_tests},
                 {"sensors", sensor_tests},
                 {"kinds", kind_tests},
                 {"rivals", rival_tests},
                 {"format", format_tests}};
    Suite *suite = suite_create("rfnltiso");
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        TCase *tests = tcase_create(files[i].name);
        tcase_set_timeout(tests, 300); /* against a hang; no test is timed */
        files[i].add(tests);
        suite_add_tcase(suite, tests);
    }
    message_set_level(MESSAGE_ERROR);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
