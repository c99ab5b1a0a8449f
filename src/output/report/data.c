#include "output/report/data.h"

#include "output/escape.h"
#include "output/format.h"

#include <math.h>
#include <string.h>

void data_string(struct buffer *out, const char *before, const char *string)
{
    buffer_add_string(out, before);
    escape_json(out, string, strlen(string));
}

void data_number(struct buffer *out, const char *before, double value, int digits)
{
    char text[FORMAT_ROOM];
    buffer_add_string(out, before);
    if (isfinite(value))
        buffer_add(out, text, (size_t)(format_number(text, value, digits) - text));
    else
        buffer_add_string(out, "null");
}

void data_numbers(struct buffer *out, const char *before, const double *values, size_t count,
                  int digits)
{
    buffer_printf(out, "%s[", before);
    for (size_t i = 0; i < count; i++)
        data_number(out, i ? "," : "", values[i], digits);
    buffer_add_char(out, ']');
}

void data_moment(struct buffer *out, const char *before, uint64_t row, const char *time)
{
    buffer_printf(out, "%s{\"row\":%llu", before, (unsigned long long)row);
    data_string(out, ",\"time\":", time);
    buffer_add_char(out, '}');
}
