/* Whatever stands above and below a table, its names and rows are found, however long it is. */
#include "support/memory_input.h"
#include "support/suites.h"

#include <stdio.h>

#define SPACES "%zu.5   %zu   %zu.25\n"
#define COMMAS "%zu.5,%zu,%zu.25\n"
#define TABS "%zu.5\t%zu\t%zu.25\n"

/* A row is written from its number, three times that and five times that. */
static const struct {
    const char *top, *row, *names, *footer;
} files[] = {
    /* Banners and settings */
    {"MIXER 4 (2 June 2031)\nGrid step in x,y = 0.5 0.5\n  2 by 2\nrun 40\n  u v w\n", SPACES,
     "|u|v|w", "Done in 3.5 s with 40 steps\n"},
    {"Mixer test rig\n1 June 2031\nu v w\n", SPACES, "|u|v|w"},
    {"Rig log\nJune 2, 2031\nu, v, w\n", COMMAS, "|u|v|w"},
    {"40 3\nu v w\n", SPACES, "|u|v|w"},
    {"Rig\n40\nu,v,w\n", COMMAS, "|u|v|w"},
    {"Rig\n0.5 2 3\nu v w\n------ ----- -----\n", SPACES, "|u|v|w", "----------\nmean 1 2\n"},
    {"Port : 2 (SN 7)\nInput range : 10 V\nOutput range : 5 V\nu\tv\tw\n", TABS, "|u|v|w"},
    {"[Channel 1]\nGain=2\nOffset=0\n[Channel 2]\nGain=4\nOffset=1\n[Data]\nu,v,w\n", COMMAS,
     "|u|v|w"},
    {"Gain=2\nOffset=0\nGain=4\nOffset=1\nu,v,w\n", COMMAS, "|u|v|w"},
    {"\"Rate\",\"10.0\",\"Hz\",,\"End\",\"4.0\"\n\n\"u\",\"v\",\"w\"\n\"m\",\"%\",\"C\"\n\n",
     COMMAS, "|u|v|w"},
    {"Rate,10,\nPoints,40,\nOperator,Jo,Lab\n\nu,v,w\n", COMMAS, "|u|v|w"},
    {"Source,Latitude,Longitude,Height\nsatellite,39.5,-105.2,1800\nu,v,w\n", COMMAS, "|u|v|w"},
    {"Channel,Gain,Offset\nA,1.5,0\nB,2.5,0\nC,2,1\nD,1,1\nu,v,w\n", COMMAS, "|u|v|w"},
    {"Calibration\n0.0,0.1\n1.0,1.1\nu,v,w\n", COMMAS, "|u|v|w"},
    {"u,v,w\nleast,0,0\nmost,90,90\n", COMMAS, "|u|v|w"},
    {"{\"rate\": 10}\nu,v,w\n", COMMAS, "|u|v|w"},
    {"Rate,10\nPoints,40\n", COMMAS, "|y1|y2|y3"},
#ifdef HAVE_JANSSON
    {"{\n \"rate\": 10,\n \"gains\": [\n 1.5,\n 2.5\n ]\n}\nu,v,w\n", COMMAS, "|u|v|w"},
#endif
    {"1.0\nu,v,w\n", COMMAS, "|u|v|w"},
    {"2031-06-01 10:00,100\nu,v,w\n", COMMAS, "|u|v|w"},
    {"u v w\n", SPACES, "|u|v|w",
     "Run took 1.5 s\n99% of one core in use\nTime by task:\nPair | 1.0 | 84.1\n"},
    /* Names */
    {"% made by a script\n% u v w\n", SPACES, "|u|v|w"},
    {"#Fields: u v w\n", SPACES, "|u|v|w"},
    {"# u v w\n#---------\n", SPACES, "|u|v|w"},
    {"Mixer test rig\nflow in   flow out   level\n", SPACES, "|flow in|flow out|level"},
    {"@ title \"Rig\"\n@ s0 legend \"v\"\n@ s1 legend \"w 1\"\n", SPACES, "|y1|v|w 1"},
    {"# Column 1: u\n# Column 2: v\n# Column 3: w\n#\n", COMMAS, "|u|v|w"},
    {"Columns\n 1) u\n 2) v\n 3) w\n", TABS, "|u|v|w"},
    {"# 1: first\n# 2: second\n# 3: third\nu,v,w\n", COMMAS, "|u|v|w"},
    {"u,v,w,Start,Step\nCount,Volt,Volt,-1e-5,2e-9\n", COMMAS, "|u|v|w"},
    {"TITLE = \"rig\"\nVARIABLES = \"u\", \"v\", \"w\"\nZONE I=40, F=POINT\n", SPACES, "|u|v|w"},
    {"#! FIELDS u v w\n#! SET pi\n", SPACES, "|u|v|w"},
    {"(\"u\" \"v\" \"w\")\n", SPACES, "|u|v|w"},
    {"u,v,w\n", SPACES, "|u|v|w"},
    /* Cells */
    {"u;v;w\n", "%zu.5;{%zu;%zu.25}\n", "|u|v|w"},
    {"\"u,v,w\"\n", "\"%zu.5,%zu,%zu.25\"\n", "|u|v|w"},
    {"\"u;\"\"v\"\";w\";;\n", "\"%zu,5;%zu;%zu,25\";;\n", "|u|v|w"},
    {"\"u,\"\"v\"\",w\"\n", COMMAS, "|u|v|w"},
    {"", "\"%zu.5 %zu %zu.25\"\n", "|y1|y2|y3"},
    {"# u v w\n", "%zu.5   (%zu %zu.25)\n", "|u|v|w"},
    {"# u\tp\n", "%zu.5\t((%zu) (%zu.25))\n", "|u|p.0|p.1"},
    {"u,p\n", "%zu.5,\"[%zu, %zu.25]\"\n", "|u|p.0|p.1"},
    {"p,w\n", "[%zu.5,%zu],%zu.25\n", "|p.0|p.1|w"},
    {"u;p\n", "%zu,5;(%zu %zu,25)\n", "|u|p.0|p.1"},
    {"u,v,w\n", "(%zu.5, %zu, %zu.25)\n", "|u|v|w"},
    {"", "[%zu.5, %zu, %zu.25]\n", "|y1|y2|y3"},
};

START_TEST(the_table_is_found)
{
    static const size_t lengths[] = {4, 19, 20, 250};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        struct buffer text = {0}, expected = {0};
        buffer_add_string(&text, files[_i].top);
        buffer_add_string(&expected, files[_i].names);
        for (size_t row = 0; row < lengths[i]; row++) {
            buffer_printf(&text, files[_i].row, row, 3 * row, 5 * row);
            buffer_printf(&expected, "/|%zu.5|%zu|%zu.25", row, 3 * row, 5 * row);
        }
        buffer_add_string(&text, files[_i].footer ? files[_i].footer : "");
        struct transcript got = read_bytes(text.data, text.length, &(struct input_options){0}, i);
        ck_assert_msg(!got.failure.status && strcmp(buffer_string(&got.text), expected.data) == 0,
                      "%.200s\n%s\n%.300s", text.data, got.failure.text, buffer_string(&got.text));
        transcript_free(&got);
        buffer_free(&text);
        buffer_free(&expected);
    }
}
END_TEST

START_TEST(many_settings_of_one_shape_are_no_table)
{
    struct buffer text = {0};
    for (size_t line = 0; line < 400; line++)
        buffer_printf(&text, _i ? "%zu,CH%zu,1.0,0.5\n" : "Gain %zu,%zu.5\n", line, line);
    buffer_add_string(&text, "u,v\n");
    for (size_t line = 0; line < 20; line++)
        buffer_add_string(&text, "1.5,2\n");
    struct transcript got = read_bytes(text.data, text.length, &(struct input_options){0}, 0);
    ck_assert_int_eq(strncmp(got.text.data, "|u|v/|1.5|2/", 12), 0);
    ck_assert_uint_eq(got.values.length, 40 * sizeof(double));
    transcript_free(&got);
    buffer_free(&text);
}
END_TEST

/* Each is a line's start, a piece that is repeated, and its end. */
static const char *const long_lines[][3] = {
    {"x=1 ", "a>", ""},     {"", "a>", " x=1"},      {"x=1 ", "1>", ""},
    {"x=1 ", "a:b>", "=1"}, {"x=1", ",a>", ""},      {"", "x=[ ", ""},
    {"x=1 ", "\"a ", ""},   {"1 ", "(", ""},         {"1 ", "(1 ", ""},
    {"m", "\\ ", " x=1"},   {"", "a ", "{\"x\":1}"}, {"{\"x\":\"", "\\ud800", "\"}"},
};

/* At this length, time that grows with its square would run into the limit against a hang. */
START_TEST(a_long_line_is_read_in_linear_time)
{
    struct buffer text = {0};
    buffer_add_string(&text, "x=1 y=2\nx=2 y=3\n");
    const size_t start = text.length;
    buffer_add_string(&text, long_lines[_i][0]);
    while (text.length < 2 << 20)
        buffer_add_string(&text, long_lines[_i][1]);
    buffer_printf(&text, "%s\nx=3 y=4\nx=4 y=5\n", long_lines[_i][2]);
    for (size_t from = 0; from <= start; from += start) {
        struct transcript got =
            read_bytes(text.data + from, text.length - from, &(struct input_options){0}, 0);
        ck_assert_msg(strstr(buffer_string(&got.text), "|4|5") ||
                          strstr(got.failure.text, "limit of"),
                      "%.100s: %s", buffer_string(&got.text), got.failure.text);
        transcript_free(&got);
    }
    buffer_free(&text);
}
END_TEST

void top_tests(TCase *tests)
{
    add_table_test(tests, the_table_is_found, files);
    tcase_add_loop_test(tests, many_settings_of_one_shape_are_no_table, 0, 2);
    add_table_test(tests, a_long_line_is_read_in_linear_time, long_lines);
}
