#include "input/value/timestamp.h"

#include "support/suites.h"

#include <math.h>
#include <string.h>

static const char *const same_moment[] = {
    "2024-03-31T14:05:09",       "2024-03-31 14:05:09.000",
    "2024-03-31T14:05:09Z",      "2024-03-31T16:05:09+02:00",
    "2024-03-31 09:05:09 -0500", "20240331T140509",
    "2024/03/31 14:05:09",       "31.03.2024 14:05:09",
    "31/03/2024 14:05:09",       "3/31/2024 2:05:09 PM",
    "31-Mar-24 14:05:09",        "31. März 2024 14:05:09",
    "Mar 31, 2024 2:05:09 pm",   "Sun Mar 31 14:05:09 UTC 2024",
    "2024年3月31日 14:05:09",    "1711893909",
};

START_TEST(spellings_of_one_moment_agree)
{
    const struct timestamp stamp = timestamp_of_cell(same_moment[_i], strlen(same_moment[_i]));
    ck_assert_double_eq(fmax(stamp.seconds[0], stamp.seconds[1]), 1711893909);
}
END_TEST

static const char *const no_times[] = {"1.234.567",  "10.0.0.1", "Marker", "sensor 1",
                                       "12:5",       "2024",     "1,2,3",  "1 2 3",
                                       "45/45/2024", "dec_1",    "0932 -8"};

START_TEST(other_text_is_no_time)
{
    ck_assert_uint_eq(timestamp_read(no_times[_i], strlen(no_times[_i])).parts, 0);
}
END_TEST

START_TEST(steps_cover_both_readings_and_midnight)
{
    double least = 0, most = 0;
    ck_assert(timestamp_steps(timestamp_read("01/02/2024", 10), timestamp_read("02/02/2024", 10),
                              &least, &most));
    ck_assert(least == 86400 && most == 31 * 86400);
    ck_assert(timestamp_steps(timestamp_read("23:59:59", 8), timestamp_read("00:00:01", 8), &least,
                              &most));
    ck_assert_double_eq(least, 2);
}
END_TEST

void timestamp_tests(TCase *tests)
{
    add_table_test(tests, spellings_of_one_moment_agree, same_moment);
    add_table_test(tests, other_text_is_no_time, no_times);
    tcase_add_test(tests, steps_cover_both_readings_and_midnight);
}
