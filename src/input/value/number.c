#include "input/value/number.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LENGTH = 400, MAX_EXACT_POWER = 22, MAX_DIGITS = 19 };

static const double POWERS[MAX_EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* digits * 10^exponent, where one rounding is sure to give it. */
static inline bool scale(uint64_t digits, long exponent, double *value)
{
    if (labs(exponent) > MAX_EXACT_POWER)
        return false;
    const double power = POWERS[labs(exponent)];
    if (digits <= UINT64_C(1) << DBL_MANT_DIG) {
        *value = exponent < 0 ? (double)digits / power : (double)digits * power;
        return true;
    }
    const long double wide =
        exponent < 0 ? (long double)digits / power : (long double)digits * power;
    const long double error = wide * 2 * LDBL_EPSILON;
    *value = (double)(wide - error);
    return *value == (double)(wide + error);
}

static double by_library(const char *text, size_t length)
{
    char copy[MAX_LENGTH + 1];
    for (size_t i = 0; i < length; i++)
        copy[i] = (char)(text[i] == ',' ? '.' : is_letter(text[i]) ? 'e' : text[i]);
    copy[length] = '\0';
    return strtod(copy, NULL);
}

static inline const char *take_digits(const char *at, const char *end, uint64_t *digits)
{
    for (; at < end && is_digit(*at); at++)
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Fortran writes D for E, always with a sign. */
static bool read_exponent(const char *at, const char *end, long *exponent)
{
    const char letter = (char)(*at++ | ' ');
    const bool negative = at < end && *at == '-', has_sign = negative || (at < end && *at == '+');
    at += has_sign;
    uint64_t digits = 0;
    if (!(letter == 'e' || (letter == 'd' && has_sign)) || at == end || end - at > 6 ||
        take_digits(at, end, &digits) != end)
        return false;
    *exponent += negative ? -(long)digits : (long)digits;
    return true;
}

static inline bool read_plain(const char *text, size_t length, char mark, double *value)
{
    const char *const end = text + length, *start = text + (*text == '-' || *text == '+');
    uint64_t digits = 0;
    const char *at = take_digits(start, end, &digits);
    long count = at - start, exponent = 0;
    if (at < end && *at == mark) {
        start = at + 1;
        at = take_digits(start, end, &digits);
        exponent = start - at;
        count += at - start;
    }
    if (!count || (at < end && !read_exponent(at, end, &exponent)))
        return false;
    if (count <= MAX_DIGITS && scale(digits, exponent, value))
        *value *= 1 - 2 * (*text == '-');
    else
        *value = by_library(text, length);
    return true;
}

static size_t starts_with(const char *at, const char *end, const char *prefix)
{
    const size_t length = strlen(prefix);
    return (size_t)(end - at) >= length && memcmp(at, prefix, length) == 0 ? length : 0;
}

static size_t group_mark(const char *at, const char *end, char mark)
{
    const char *const marks[] = {
        mark == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"};
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(marks) && !length; i++)
        length = starts_with(at, end, marks[i]);
    return length;
}

/* A number with a typeset minus, or in groups: 1,234,567 or 12,34,567. */
static bool read_decorated(const char *at, const char *end, char mark, double *value)
{
    char plain[MAX_LENGTH];
    size_t length = 0, group = 0, groups = 0;
    const size_t minus = starts_with(at, end, "\u2212");
    if (minus || *at == '-' || *at == '+') {
        plain[length++] = (char)(minus ? '-' : *at);
        at += minus ? minus : 1;
    }
    const bool leading_zero = at < end && *at == '0';
    while (at < end) {
        const size_t gap = group_mark(at, end, mark);
        if (gap && (leading_zero || group > 3 || group < (groups ? 2 : 1) ||
                    (groups && group == 2 && at[-3] != ',')))
            return false;
        if (!gap && !is_digit(*at))
            break;
        if (!gap)
            plain[length++] = *at;
        at += gap ? gap : 1;
        group = gap ? 0 : group + 1;
        groups += gap > 0;
    }
    if (groups ? group != 3 : !minus)
        return false;
    memcpy(plain + length, at, (size_t)(end - at));
    return read_plain(plain, length + (size_t)(end - at), mark, value);
}

bool number_read(const char *text, size_t length, char mark, double *value)
{
    return length && length <= MAX_LENGTH &&
           (read_plain(text, length, mark, value) ||
            read_decorated(text, text + length, mark, value));
}

bool number_read_either(const char *text, size_t length, double *value)
{
    return number_read(text, length, '.', value) || number_read(text, length, ',', value);
}
