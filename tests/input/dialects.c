/* Random tables, written in random dialects and cut into random reads, give their values back. */
#include "base/random.h"
#include "support/memory_input.h"
#include "support/suites.h"

#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

struct writer {
    struct random random;
    struct buffer text, values;
    char delimiter, decimal;
    const char *line_end;
    bool quotes, pads, trails, groups;
    size_t column;
};

static bool one_in(struct writer *writer, size_t count)
{
    return random_below(&writer->random, count) == 0;
}

static void put_cell(struct writer *writer, const char *cell)
{
    const bool aligned = writer->delimiter == ' ';
    const char *quote = writer->quotes || strchr(cell, writer->delimiter) ? "\"" : "";
    if (writer->column++)
        buffer_add_char(&writer->text, writer->delimiter);
    buffer_printf(&writer->text, "%*s%s%s%s",
                  writer->pads || aligned ? (int)random_below(&writer->random, 3) : 0, "", quote,
                  cell, quote);
}

static void end_line(struct writer *writer)
{
    if (writer->trails)
        buffer_add_char(&writer->text, writer->delimiter);
    buffer_add_string(&writer->text, writer->line_end);
    if (one_in(writer, 12))
        buffer_add_string(&writer->text, writer->line_end);
    writer->column = 0;
}

/* The first cell of a table shows its decimal mark. */
static void put_value(struct writer *writer, bool may_be_missing)
{
    static const char *const gaps[] = {"NA", "NaN", "null", "#N/A", "inf", ""};
    double value = NAN;
    char cell[64];
    if (may_be_missing && one_in(writer, 8)) {
        put_cell(writer,
                 gaps[random_below(&writer->random, COUNT_OF(gaps) - (writer->delimiter == ' '))]);
    } else {
        const double drawn =
            random_normal(&writer->random) * pow(10, (double)random_below(&writer->random, 5));
        snprintf(cell, sizeof cell, one_in(writer, 6) ? "%.5e" : "%.4f", drawn);
        value = strtod(cell, NULL);
        char *point = strchr(cell, '.');
        *point = writer->decimal;
        if (writer->groups && fabs(value) >= 1000 && !strchr(cell, 'e')) {
            memmove(point - 2, point - 3, strlen(point - 3) + 1);
            point[-3] = writer->decimal == '.' ? ',' : '.';
        }
        put_cell(writer, cell);
    }
    buffer_add(&writer->values, (const char *)&value, sizeof value);
}

static void put_header(struct writer *writer, size_t nodes, bool timed)
{
    static const char *const names[] = {"flow",     "Tank level", "température",
                                        "p, inlet", "x;y",        "T1"};
    if (timed)
        put_cell(writer, "time");
    for (size_t node = 0; node < nodes; node++)
        put_cell(writer, names[node]);
    end_line(writer);
}

static void put_table(struct writer *writer)
{
    static const char *const times[] = {"2024-05-06T07:08:%02zu", "06.05.2024 07:08:%02zu",
                                        "5/6/2024 7:08:%02zu AM", "17149792%02zu"};
    const size_t nodes = 2 + random_below(&writer->random, 5),
                 rows = 2 + random_below(&writer->random, 40);
    const char *time =
        one_in(writer, 2) ? times[random_below(&writer->random, COUNT_OF(times))] : NULL;
    const bool headed = !one_in(writer, 4);
    if (one_in(writer, 4))
        buffer_printf(&writer->text, "%s%s", headed ? "Unit 4 export" : "#", writer->line_end);
    if (headed)
        put_header(writer, nodes, time);
    if (headed && one_in(writer, 4)) {
        for (size_t column = 0; column < nodes + (time != NULL); column++)
            put_cell(writer, column % 2 ? "bar" : "[°C]");
        end_line(writer);
    }
    for (size_t row = 0; row < rows; row++) {
        char cell[64];
        if (row && headed && one_in(writer, 20))
            put_header(writer, nodes, time);
        if (time) {
            snprintf(cell, sizeof cell, time, row);
            put_cell(writer, cell);
        }
        for (size_t node = 0; node < nodes; node++)
            put_value(writer, node && (row || headed));
        end_line(writer);
    }
    if (one_in(writer, 3))
        writer->text.length -= strlen(writer->line_end);
}

static void encode(struct buffer *text, const char *encoding)
{
    struct buffer out = {0};
    size_t left = text->length, room = 4 * left + 8;
    char *from = text->data, *to = buffer_reserve(&out, room);
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    out.length = (size_t)(to - out.data);
    buffer_free(text);
    *text = out;
}

/* As two gzip members. */
static void compress_text(struct buffer *text)
{
    struct buffer out = {0};
    const size_t ends[] = {0, text->length / 3, text->length};
    for (size_t i = 0; i < 2; i++) {
        z_stream z = {.next_in = (Bytef *)text->data + ends[i],
                      .avail_in = (uInt)(ends[i + 1] - ends[i])};
        deflateInit2(&z, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
        z.avail_out = z.avail_in + 100;
        z.next_out = (Bytef *)buffer_reserve(&out, z.avail_out);
        ck_assert_int_eq(deflate(&z, Z_FINISH), Z_STREAM_END);
        out.length += z.total_out;
        deflateEnd(&z);
    }
    buffer_free(text);
    *text = out;
}

static void check_table(uint64_t seed)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static const char *const encodings[] = {"UTF-8", "UTF-8", "UTF-16", "UTF-16BE", "CP1252"};
    struct writer writer = {.random = {seed}};
    writer.delimiter = ",;\t| "[random_below(&writer.random, 5)];
    writer.decimal = one_in(&writer, 3) ? ',' : '.';
    writer.line_end = line_ends[random_below(&writer.random, COUNT_OF(line_ends))];
    writer.quotes = one_in(&writer, 4);
    writer.pads = one_in(&writer, 4);
    writer.trails = one_in(&writer, 5);
    writer.groups = one_in(&writer, 4);
    put_table(&writer);
    char *shown = copy_text(writer.text.data, min_size(writer.text.length, 300));
    encode(&writer.text, encodings[random_below(&writer.random, COUNT_OF(encodings))]);
    if (one_in(&writer, 3))
        compress_text(&writer.text);

    struct transcript got = read_bytes(writer.text.data, writer.text.length,
                                       &(struct input_options){.strict = true}, seed);
    ck_assert_msg(!got.failure.status && got.values.length == writer.values.length &&
                      memcmp(got.values.data, writer.values.data, got.values.length) == 0,
                  "seed %llu: %s\n%s\n%.300s", (unsigned long long)seed, got.failure.text, shown,
                  buffer_string(&got.text));
    free(shown);
    transcript_free(&got);
    buffer_free(&writer.text);
    buffer_free(&writer.values);
}

START_TEST(random_tables_read_back)
{
    for (uint64_t seed = 1; seed <= 500; seed++)
        check_table(seed + 500 * (uint64_t)_i);
}
END_TEST

void dialect_property_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_tables_read_back, 0, 8);
}
