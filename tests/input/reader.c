#include "support/memory_input.h"
#include "support/suites.h"

#include <string.h>

#define PLAIN "|a|b/|1.5|2/|3|4.5"
#define SORTED .sort = true, .sort_limit = 1e6

static const char *missing[] = {"-9999", "off"};

/* memory_input.h describes the transcript. */
static const struct {
    const char *input, *transcript;
    const char *error; /* part of the message */
    struct input_options options;
} cases[] = {
    {"a,b\n1.5,2\n3,4.5", PLAIN},
    {"\xef\xbb\xbf\"a\",\"b\"\r\n\"1.5\", 2 \r\n\r\n,\r\n3,4.5\r\n\x1a", PLAIN},
    {"a;b;\r1,5;2;\r3;4,5;\r", PLAIN},
    {"sep=|\na|b\n1.5|2\n3|4.5\n", PLAIN},
    {"   a     b\n 1.5     2\n   3   4.5\n", PLAIN},
    {"a,b\n\"1,5\",2\n3,\"4,5\"\n", PLAIN},
    {"Plant 7 export\n# note, with a comma\n\na,b\n[bar],[m]\n1.5,2\n3,4.5\n", PLAIN},
    {"Rate,1000\nChannels,2\n\na,b\n1.5,2\n3,4.5\n", PLAIN},
    {"2024\na,b\n-,-\n1.5,2\n# pause\n3,4.5\n", PLAIN},
    {"# a b\n1.5 2\n3 4.5\n", PLAIN},
    {",a,b\n0,1.5,2\n1,3,4.5\n", PLAIN},
    {"\"a\" \"b\"\n\"1\" 1.5 2\n\"2\" 3 4.5\n", PLAIN},
    {"Title\na,b\n1.5,2\nTitle\na,b\n3,4.5\n", PLAIN},
    {"a,b\n1.5,2\nb,a\n4.5,3\n", PLAIN},
    {"a,b\n1.5,2\nb,a\n4.5,3\na,b\n5,6\n", PLAIN "/|5|6"},
    {"a,note,b\n1.5,\"two\nlines\",2\n3,\"say \"\"hi\"\", ok\",4.5\n", PLAIN},
    {"```csv\na,b\n1.5,2\n3,4.5\n```\n", PLAIN},
    {"junk,1,2\na,b\n1.5,2\n3,4.5\n", PLAIN, NULL, {.skip = 1}},
    {"a:b\n1.5:2\n3:4.5\n", PLAIN, NULL, {.delimiter = ':'}},
    {"a,x,b,y\n1.5,0,2,0\n3,0,4.5,0\n", PLAIN, NULL, {.columns = "b,-2", .exclude = "x"}},
    {"1.5,2\n3,4\n", "|y1|y2/|1.5|2/|3|4"},
    {"1,5 100,5\n", "|y1|y2/|1.5|100.5"},
    {"1.5\n2\n", "|y1/|1.5/|2"},
    {"a\n1,5\n2\n", "|a/|1.5/|2"},
    {"0,1,2\n.5,1,2\n0,1,2\n3,4,5\n", "|0|1|2/|0.5|1|2/|3|4|5"},
    {"0,1\n3,4\n", "|y1|y2/|0|1/|3|4"},
    {"7,9\n3,4\n", "|7|9/|3|4", NULL, {.header = HEADER_YES}},
    {"a,b\n3,4\n", "|y1|y2/|3|4", NULL, {.header = HEADER_NO}},
    {"a,,a\n1,2,3\n", "|a|y2|a_2/|1|2|3"},
    {"\xb0\x43,\x80\n1,2\n", "|°C|€/|1|2"},
    {"\xe4\xe0,b\n1,2\n", "|да|b/|1|2", NULL, {.encoding = "CP1251"}},
    {"Flow rate   Tank level\n1.5   2\n", "|Flow rate|Tank level/|1.5|2"},
    {"a;b\n1.234,5;1.000\n", "|a|b/|1234.5|1000"},
    {"a\tb\n1,234\t0.5\n", "|a|b/|1234|0.5"},
    {"a\tb\n1,234\t5\n", "|a|b/|1.234|5", NULL, {.decimal = ','}},
    {"a\tb\n1,234\t5\n", "", "input:2: column 1: '1,234' may hold"},
    {"a;b\n1.234;5\n2,5;6\n", "|a|b/|1.234|5", "--decimal"},

    {"when,a\n2024-01-02 10:00,1\n", "when|a/2024-01-02 10:00|1"},
    {"Date;Time;a\n02.01.2024;10:00:00;1,5\n", "Date Time|a/02.01.2024 10:00:00|1.5"},
    {"time,a\n,-\n0.5,1\n", "time|a/0.5|1"},
    {"T,a\n20.5,1\n", "|T|a/|20.5|1"},
    {"1700000000123,1.5\n1700000001123,2\n", "time|y2/1700000000123|1.5/1700000001123|2"},
    {"t,a\n5,1\n", "|t|a/|5|1", NULL, {.no_time = true}},
    {"a,n\n1,07\n", "n|a/07|1", NULL, {.time = "2"}},
    {"time,101,102\n10:00,1,2\n", "time|101|102/10:00|1|2"},
    {"procs --memory--\n r b   UTC\n 1 0 2024-01-02 10:00:00\n", "UTC|r|b/2024-01-02 10:00:00|1|0"},
    {"time,a\n10:00,1\nTotal,1\n", "time|a/10:00|1"},
    {"run,a\nx,1\nx,2\ny,3\n", "|a/|1/|2/!|3", NULL, {.segment = "run"}},

    {"a,b,c\nNA,,1\nnull,-inf,#N/A\n#N/A,2,NaN\n", "|a|b|c/|||1/|||/||2|"},
    {"time,a\n10:00,\n10:01,2\n", "time|a/10:00|/10:01|2"},
    {"a,b\noff,1\n-9999.0,2\n", "|a|b/||1/||2", NULL, {.missing = missing, .missing_count = 2}},
    {"a,b,c\nBad,<0.5,1\n2,I/O Timeout,1e999\n", "|a|b|c/|||1/|2||"},
    {"a,b\n1,2\n3\n4,5,6\n\"7\n\"8\",9\n", "|a|b/|1|2/||/||/||/|8|9"},
    {"a,b,c\n1.5,2\n3,4,5\n", "|a|b|c/|||/|3|4|5"},
    {"a,b\n1,2\n3,oops\n", "|a|b/|1|2", "input:3: column 2 (b): 'oops'", {.strict = true}},
    {"a,b\n1,2\n3\n", "|a|b/|1|2", "input:3: column 2: the line has 1 cells", {.strict = true}},

    {"a,b\n1,x\n2,3\n", "|a|b/|1|/|2|3"},
    {"a,b\n1,m\n2.5,3\n", "|a|b/|2.5|3"},
    {",,a\n0,2024-01-01,5\n", "time|a/2024-01-01|5"},
    {"1,2,\n3,4,5\n", "|y1|y2|y3/|1|2|/|3|4|5", NULL, {.columns = "1-"}},
    {"1,2,\n3,4,5\n", "|y1|y2/|1|2", "use -c 1-", {.strict = true}},
    {"time,a\n2024-01-01 10:00:00,123,5\n", "", "the line has 2 cells"},
    {"a,b\n1,5,2\n1,6,3\n", "", "the line has 2 cells"},
    {"a,b\n1,2\na,c\n3,4\n", "|a|b/|1|2", "missing: 'b'; new: 'c'"},
    {"a,b\n1,5,2,5\n3,5,4,5\n", "", "input:1: the line has 2 cells"},
    {"a,b\n1,2\n", "", "no column 'c'; the 2 columns are a, b", {.columns = "c"}},
    {"a,b\n1,2\n", "", "no column '3'", {.exclude = "3"}},
    {"PK\x03\x04rest", "", "zip archive or an xlsx"},
    {"\x7f\x45LF\x02\x01", "", "binary data"},
    {"\xe4Q\n\x01\x02\n7\n", "", "input:2: binary data"},
    {"[\n{\"a\":1}\n]\n", "", "one JSON document"},
    {"a,b,c\n1,2,3\nx1,y1,z1\n4,5,6\n", "|a|b|c/|1|2|3", "the columns differ"},
    {"a,b\n1,2\nx,y,z\n4,5,6\n", "|a|b/|1|2", "a second table"},

    {"time,a,b,c\n10:00,5 %,ON,7\n10:01,6%,off,0x1F\n", "time|c|a|b/10:00|7|5|1/10:01|31|6|0"},
    {"t,p\n1,1.5 kW\n2,900 W\n3,0\n4,3 V\n5,7\n", "t|p/1|1.5/2|0.9/3|0/4|/5|"},
    {"a,b\n1,2\n3,4 kW\n", "|a|b/|1|2", "(b): '4 kW' is in another unit", {.strict = true}},
    {"a,b\n950,2\n1.2k,off\n", "|a|b/|950|2/|1200|"},
    {"a;b\n1,5 °C;yes\n2,5 °C;No\n", "|a|b/|1.5|1/|2.5|0"},
    {"5V,12V\n5.1,11.9\n", "|5V|12V/|5.1|11.9"},
    {"a,b,c\nMM,1.5,1\n2,***,1\n", "|b|c|a/|1.5|1|/||1|2"},
    {"a,b\n１２.５,1.5\n3,4\n", "|b|a/|1.5|12.5/|4|3"},
    {"a,note,b\n1,x \"y,2\n3,z\" w,4\n", "|a|b/|1|2/|3|4"},
    {"\xe2,ab\n1,2\n3,4a", "|â|ab/|1|2", "'4a'", {.encoding = "CP1258", .strict = true}},
    {"K,a,b\nD,1.5,2\nEVENT,door 3 opened\nD,3,4.5\n", PLAIN},
    {"a;b;;,,\n1,5;2;;\n3;4,5;;\n;;;,,\n", PLAIN},
    {"Samples\t9\t9\nRate\t0.5\t0.5\nX\ta\tb\tComment\n\t1.5\t2\n\t3\t4.5\tok\n",
     "|X|a|b/||1.5|2/||3|4.5"},
    {"#a b\n#m/s degC\n1.5 2\n3 4.5\n", PLAIN},
    {"gain=2,offset=3\na,b\n1.5,2\n3,4.5\n", PLAIN},

    {"year,month,day,a\n2031,5,2,1\n2031,5,1,2\n",
     "|year|month|day|a/|2031|5|1|2/|2031|5|2|1",
     NULL,
     {SORTED}},
    {"d,m,y,h,a\n2,5,2031,0,1\n1,5,2031,23,2\n",
     "d m y h|a/1 5 2031 23|2/2 5 2031 0|1",
     NULL,
     {SORTED, .time = "1-4"}},
    {"id;stamp;a\n7;2031060100;1\n7;2031053123;2\n",
     "|id|stamp|a/|7|2031053123|2/|7|2031060100|1",
     NULL,
     {SORTED}},
    {"Date;Time;a\n01/05/2031;13.05.00;1\n01/05/2031;09.05.00;2\n",
     "Date|a/01/05/2031 09.05.00|2/01/05/2031 13.05.00|1",
     NULL,
     {SORTED}},
    {"time,a\n25-06-01,1\n25-05-31,2\n25-05-30,3\n",
     "time|a/25-05-30|3/25-05-31|2/25-06-01|1",
     NULL,
     {SORTED}},
    {"time,a\n00:01,1\n23:59,2\n", "time|a/23:59|2/00:01|1", NULL, {SORTED}},
    {"a,b\n1,2\n", "", "has no time", {SORTED}},
    {"time,a\n1,2\n3,4\n", "", "--sort has no room", {.sort = true}},
    {"time,a\n10:00:10,1\n10:00:50,2\n10:03:00,5\n",
     "time|a/10:00:00|1.5/10:01:00|2/10:02:00|2/10:03:00|5",
     NULL,
     {.interval = {60, true}}},
    {"a\n1\n2\n3\n", "|a/|1.5/|3", NULL, {.interval = {2, false}}},

    {"time,tag,value\n10:00,p,1\n10:00,q,2\n10:01,q,3\n10:02,p,4\n",
     "time|p|q/10:00|1|2/10:01||3/10:02|4|"},
    {"x,what,at\n1,p,10:00\n2,q,10:00\n3,p,10:01\n", "at|p|q/10:00|1|2/10:01|3|"},
    {"time,site,tag,value,unit,quality\n1,A,p,1,bar,Good\n1,B,p,2,bar,Bad\n", "time|A|B/1|1|2"},
    {"time,tag,value\n1,p,1\n1,q,2\n2,p,3\n2,q,4\n3,r,5\n",
     "time|p|q/1|1|2/2|3|4",
     "'r' first appears",
     {.strict = true}},
    {"time,tag,value\n1,p,1\n1,q,2\n2,p,3\n2,q,4\n3,r,5\n",
     "time|q|r/1|2|/2|4|/3||5",
     NULL,
     {.columns = "q,r"}},
    {"time,tag,value\n1,p,1\n1,q,2\n", "time|value/1|1/1|2", NULL, {.exclude = "tag"}},
    {"date,weekday,sales\n2031-05-01,Thu,1\n2031-05-02,Fri,2\n2031-05-03,Sat,3\n",
     "date|sales/2031-05-01|1/2031-05-02|2/2031-05-03|3"},
    {"time,gpu,a,b\n1,0,1,2\n1,1,3,4\n", "time|0.a|0.b|1.a|1.b/1|1|2|3|4", NULL, {.key = "gpu"}},

    {"a:1.5,b:2\nb:4.5,a:3\n", PLAIN},
    {"Booting\na: 1.5 V\tb: 2\na: 3 V\tb: 4.5\n", PLAIN},
    {"a=1.5\nb=2\na=3\nb=4.5\n", PLAIN},
    {"10:00:01.5 -> a=1 msg=\"x y\"\n10:00:02.5 -> a=2 b=3\n10:00:03.5 -> b=4\n",
     "time|a|b/10:00:01.5|1|/10:00:02.5|2|3/10:00:03.5||4"},
    {"m,id=x a=1i,on=t 5\nm,id=y a=2i,on=F 5\nm,id=x a=3i 6\n",
     "time|x.a|x.on|y.a|y.on/5|1|1|2|0/6|3|||"},
#ifdef HAVE_JANSSON
    {"{\"ts\":1,\"p\":{\"a\":1.5,\"v\":[2,NaN]},\"s\":\"x\"}\n{\"p\":{\"a\":\"3\"},\"ts\":2}\n",
     "ts|p.a|p.v.0|p.v.1/1|1.5|2|/2|3||"},
    {"{\"name\":\"a\",\"value\":1.5}\n{\"value\":2,\"name\":\"b\"}\n{\"name\":\"a\",\"value\":3}\n{"
     "\"name\":\"b\",\"value\":4.5}\n",
     PLAIN},
    {"{\"a\":[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]}\n",
     "",
     "input:1: it nests deeper",
     {.strict = true}},
#endif
    {"one\ntwo\nthree\nfour\n", "", "no row of numbers"},
};

START_TEST(inputs_give_their_transcript)
{
    for (uint64_t seed = 0; seed < 3; seed++) {
        struct transcript got =
            read_bytes(cases[_i].input, strlen(cases[_i].input), &cases[_i].options, seed);
        ck_assert_msg(cases[_i].error ? strstr(got.failure.text, cases[_i].error) != NULL
                                      : !got.failure.status,
                      "%s: the failure is '%s'", cases[_i].input, got.failure.text);
        ck_assert_str_eq(buffer_string(&got.text), cases[_i].transcript);
        transcript_free(&got);
    }
}
END_TEST

void reader_tests(TCase *tests)
{
    add_table_test(tests, inputs_give_their_transcript, cases);
}
