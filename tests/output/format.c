#include "output/format.h"

#include "base/random.h"
#include "output/escape.h"
#include "support/suites.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { COUNT = 75 };

/* Of any size, or a tie in rounding, or next to a power of ten. */
static double awkward_value(struct random *random, size_t kind)
{
    const double power = pow(10, (double)random_below(random, 16) - 8);
    const double values[] = {
        pow(10, -5 * random_uniform(random)),
        random_uniform(random) * power,
        pow(10, 620 * random_uniform(random) - 315),
        (double)(1 + random_below(random, 4000)) / 1024,
        ((double)random_below(random, 1000000) + 0.5) / 1e6,
        power * (1 - pow(10, -17 * random_uniform(random))),
        power,
    };
    return values[kind % COUNT_OF(values)] * (random_below(random, 2) ? 1 : -1);
}

START_TEST(numbers_are_written_as_printf_writes_them)
{
    struct random random = {(uint64_t)_i};
    for (size_t round = 0; round < (_i == 6 ? 5000 : 400); round++) {
        double values[COUNT];
        char ours[COUNT * FORMAT_ROOM], expected[COUNT * FORMAT_ROOM], *end = expected;
        for (size_t i = 0; i < COUNT; i++) {
            values[i] = awkward_value(&random, i);
            end += snprintf(end, FORMAT_ROOM, ",%.*g", _i, values[i]);
        }
        *format_numbers(ours, values, COUNT, _i, ',') = '\0';
        ck_assert_str_eq(ours, expected);
    }
}
END_TEST

START_TEST(what_is_not_finite_is_left_empty)
{
    char text[8 * FORMAT_ROOM];
    *format_numbers(text, (double[]){NAN, -NAN, INFINITY, -INFINITY, 0, -0.0, 1, 0.25}, 8, 6, ',') =
        '\0';
    ck_assert_str_eq(text, ",,,,,0,0,1,0.25");
}
END_TEST

static const struct {
    void (*escape)(struct buffer *out, const char *text, size_t length);
    const char *text, *written;
} texts[] = {
    {escape_csv, "a,\"b\"\n", "\"a,\"\"b\"\"\n\""},
    {escape_csv, "=1+1", "'=1+1"},
    {escape_csv, "-2+3", "'-2+3"},
    {escape_csv, "@a,b", "\"'@a,b\""},
    {escape_csv, "-1.5e-3", "-1.5e-3"},
    {escape_tsv, "+a\tb\\\n", "'+a\\tb\\\\\\n"},
    {escape_json, "</script>\"\033é", "\"\\u003c/script>\\\"\\u001bé\""},
};

START_TEST(text_stays_text)
{
    struct buffer out = {0};
    texts[_i].escape(&out, texts[_i].text, strlen(texts[_i].text));
    buffer_add_char(&out, '\0');
    ck_assert_str_eq(out.data, texts[_i].written);
    buffer_free(&out);
}
END_TEST

void format_tests(TCase *tests)
{
    tcase_add_loop_test(tests, numbers_are_written_as_printf_writes_them, 1, MAX_DIGITS + 1);
    tcase_add_test(tests, what_is_not_finite_is_left_empty);
    add_table_test(tests, text_stays_text, texts);
}
