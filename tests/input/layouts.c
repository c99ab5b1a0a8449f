/* Random tables, written in every layout, read back as the same samples. */
#include "base/random.h"
#include "input/named/json.h"
#include "support/memory_input.h"
#include "support/suites.h"

#include <math.h>

enum { MOST_SENSORS = 6, MOST_ROWS = 60 };
enum form {
    WIDE,
    NEWEST_FIRST,
    WITH_UNITS,
    LONG,
    LONG_BY_SENSOR,
    LONG_UNEVEN,
    DEVICES,
    PAIRS,
    PROTOCOL,
    JSON,
    FORMS
};

struct table {
    size_t sensors, rows;
    double values[MOST_ROWS][MOST_SENSORS];
    struct random random;
};

static struct table random_table(uint64_t seed)
{
    struct table table = {.random = {seed}};
    table.sensors = 2 + random_below(&table.random, MOST_SENSORS - 1);
    table.rows = 3 + random_below(&table.random, MOST_ROWS - 2);
    for (size_t row = 0; row < table.rows; row++)
        for (size_t i = 0; i < table.sensors; i++)
            table.values[row][i] = round(1e4 * random_normal(&table.random)) / 16;
    return table;
}

static void add_time(struct buffer *text, size_t row, size_t second)
{
    buffer_printf(text, "2031-05-01T10:%02zu:%02zu", row, second);
}

/* The first row fixes the order of the nodes, and the others have them in any. */
static size_t sensor_at(const struct table *table, size_t row, size_t place)
{
    return (place + row * row) % table->sensors;
}

static void write_wide(struct buffer *text, const struct table *table, enum form form)
{
    buffer_add_string(text, "time");
    for (size_t i = 0; i < table->sensors; i++)
        buffer_printf(text, ",s%zu", i);
    for (size_t line = 0; line < table->rows; line++) {
        const size_t row = form == NEWEST_FIRST ? table->rows - 1 - line : line;
        buffer_add_char(text, '\n');
        add_time(text, row, 0);
        for (size_t i = 0; i < table->sensors; i++) {
            const bool is_large = form == WITH_UNITS && row % 2;
            buffer_printf(text, ",%.12g%s", table->values[row][i] / (is_large ? 1024 : 1),
                          is_large             ? " KiB"
                          : form == WITH_UNITS ? "B"
                                               : "");
        }
    }
}

static void write_long(struct buffer *text, struct table *table, enum form form)
{
    const char *const names[] = {"time", form == DEVICES ? "box" : "tag", "value", "unit"};
    const size_t turn = random_below(&table->random, COUNT_OF(names));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        buffer_printf(text, "%s%c", names[(i + turn) % 4], i < 3 ? ';' : '\n');
    for (size_t line = 0; line < table->rows * table->sensors; line++) {
        const size_t row = form == LONG_BY_SENSOR ? line % table->rows : line / table->sensors;
        const size_t place = line % table->sensors;
        const size_t sensor =
            form == LONG_BY_SENSOR ? line / table->rows : sensor_at(table, row, place);
        for (size_t i = turn; i < turn + 4; i++) {
            if (i % 4 == 0)
                add_time(text, row,
                         form == LONG_UNEVEN ? 9 * place + random_below(&table->random, 9) : 0);
            else if (i % 4 == 2)
                buffer_printf(text, "%.12g", table->values[row][sensor]);
            else
                buffer_printf(text, i % 4 == 1 ? "s%zu" : "u%zu", sensor);
            buffer_add_char(text, i < turn + 3 ? ';' : '\n');
        }
    }
}

static void write_named(struct buffer *text, const struct table *table, enum form form)
{
    for (size_t row = 0; row < table->rows; row++) {
        buffer_add_string(text, form == JSON    ? "{\"time\":\""
                                : form == PAIRS ? "time="
                                                : "plant,site=a ");
        if (form != PROTOCOL)
            add_time(text, row, 0);
        for (size_t place = 0; place < table->sensors; place++) {
            const size_t sensor = sensor_at(table, row, place);
            buffer_add_string(text, form == PAIRS ? " " : place ? "," : form == JSON ? "\"," : "");
            buffer_printf(text, form == JSON ? "\"s%zu\":%.12g" : "s%zu=%.12g", sensor,
                          table->values[row][sensor]);
        }
        if (form == PROTOCOL)
            buffer_printf(text, " %zu000000000", 1935360000 + 60 * row);
        buffer_add_string(text, form == JSON ? "}\n" : "\n");
    }
}

START_TEST(every_layout_gives_the_same_samples)
{
    const enum form form = (enum form)_i;
    const struct input_options options = {.sort = form == NEWEST_FIRST || form == LONG_BY_SENSOR,
                                          .sort_limit = 1e6,
                                          .interval = {form == LONG_UNEVEN ? 60 : 0, true},
                                          .key = form == DEVICES ? "box" : NULL,
                                          .strict = true};
    for (uint64_t seed = 1; seed <= 100; seed++) {
        struct table table = random_table(seed);
        struct buffer text = {0};
        if (form < LONG)
            write_wide(&text, &table, form);
        else if (form < PAIRS)
            write_long(&text, &table, form);
        else
            write_named(&text, &table, form);
        struct transcript got = read_bytes(text.data, text.length, &options, seed);
        ck_assert_msg(!got.failure.status, "%s", got.failure.text);
        ck_assert_msg(strncmp(got.text.data, "time|s0|s1", 10) == 0, "%.200s", got.text.data);
        ck_assert_uint_eq(got.values.length, table.rows * table.sensors * sizeof(double));
        for (size_t i = 0; i < table.rows * table.sensors; i++)
            ck_assert_double_eq_tol(((double *)(void *)got.values.data)[i],
                                    table.values[i / table.sensors][i % table.sensors], 1e-6);
        transcript_free(&got);
        buffer_free(&text);
    }
}
END_TEST

void layout_property_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_layout_gives_the_same_samples, 0, READS_JSON ? FORMS : JSON);
}
