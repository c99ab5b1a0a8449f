#include "input/value/number.h"

#include "base/random.h"
#include "support/suites.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

START_TEST(random_numbers_read_as_strtod_reads_them)
{
    static const char *const formats[] = {"%.*g", "%.*e", "%.*f", "%+.*E"};
    struct random random = {1};
    for (size_t i = 0; i < 300000; i++) {
        char text[400];
        const double reach = i % 16 ? 12 : 300;
        const double size = pow(10, reach * (2 * random_uniform(&random) - 1));
        snprintf(text, sizeof text, formats[i / 16 % COUNT_OF(formats)],
                 (int)random_below(&random, 21), size * random_normal(&random));
        double value = NAN;
        if (!number_read(text, strlen(text), '.', &value) || value != strtod(text, NULL))
            ck_abort_msg("%s was read as %.17g", text, value);
    }
}
END_TEST

static const struct {
    const char *text;
    char mark;
    double value; /* NaN if it is no number */
} spellings[] = {
    {"9007199254740993", '.', 9007199254740992.0},
    {"9007199254740995", '.', 9007199254740996.0},
    {"123456789012345678901234567890", '.', 123456789012345678901234567890.0},
    {".5", '.', 0.5},
    {"5.", '.', 5},
    {"1.5D+02", '.', 150},
    {"-1,5e3", ',', -1500},
    {"1,234,567.5", '.', 1234567.5},
    {"12,34,567", '.', 1234567},
    {"1.234.567,5", ',', 1234567.5},
    {"1\u202f234,5", ',', 1234.5},
    {"1'234.5", '.', 1234.5},
    {"\u22122.5", '.', -2.5},
    {"1,23", '.', NAN},
    {"0,123", '.', NAN},
    {"1234,567", '.', NAN},
    {"01.02.202", ',', NAN},
    {"1e", '.', NAN},
    {"0x10", '.', NAN},
    {"-", '.', NAN},
    {"1.2.3", '.', NAN},
    {"12abc", '.', NAN},
};

START_TEST(spellings_have_their_value)
{
    double value = NAN;
    const char *text = spellings[_i].text;
    ck_assert_int_eq(number_read(text, strlen(text), spellings[_i].mark, &value),
                     !isnan(spellings[_i].value));
    ck_assert(isnan(spellings[_i].value) || value == spellings[_i].value);
}
END_TEST

void number_tests(TCase *tests)
{
    tcase_add_test(tests, random_numbers_read_as_strtod_reads_them);
    add_table_test(tests, spellings_have_their_value, spellings);
}
