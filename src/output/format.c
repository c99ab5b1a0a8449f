/* A value is scaled to an integer of `digits` digits. Where the scaling's rounding error could
 * change the result, printf decides. */
#include "output/format.h"

#include "kernel/kernel.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REACH = 325, SHORT_DIGITS = 8, RUN = 64 }; /* the tables cover 1e-325 to 1e325 */

#define ZEROS UINT64_C(0x3030303030303030)

static const struct kernel *kernel; /* NULL until the tables are filled */
static double powers[2 * REACH + 1];
static long double wide_powers[2 * REACH + 1];
static uint32_t quads[10000]; /* four digits as bytes from 0 to 9, the first lowest */

static void fill_tables(void)
{
    kernel = kernel_at(0);
    for (int i = -REACH; i <= REACH; i++) {
        char text[16];
        snprintf(text, sizeof text, "1e%d", i);
        powers[REACH + i] = strtod(text, NULL);
        wide_powers[REACH + i] = strtold(text, NULL);
    }
    for (uint32_t i = 0; i < COUNT_OF(quads); i++)
        quads[i] = i / 1000 | i / 100 % 10 << 8 | i / 10 % 10 << 16 | i % 10 << 24;
}

static inline uint64_t eight_digits(uint32_t number)
{
    return quads[number / 10000] | (uint64_t)quads[number % 10000] << 32;
}

/* Stores eight characters, the lowest byte first. */
static inline void put_word(char *out, uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(out, &word, sizeof word);
}

/* The power of ten at or below a positive normal value. */
static inline int decimal_exponent(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const int low = (int)(((bits >> 52) * 78913 + 24129601) >> 18) - 400; /* times log10(2) */
    return low + (value >= powers[REACH + low + 1]);
}

static inline char *put_exponent(char *out, int exponent)
{
    const int size = abs(exponent);
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    *out = (char)('0' + size / 100);
    out += size >= 100;
    *out++ = (char)('0' + size / 10 % 10);
    *out++ = (char)('0' + size % 10);
    return out;
}

/* Up to eight digits, which stay in one register. NULL if the rounding is too close to call. */
static inline char *format_short(char *out, double value, int digits)
{
    int exponent = decimal_exponent(value);
    const double scaled = value * powers[REACH + digits - 1 - exponent] + 0.5;
    uint32_t number = (uint32_t)scaled;
    if (fabs(scaled - number - 0.5) > 0.5 - 1e-7)
        return NULL;
    if (number >= powers[REACH + digits]) {
        number /= 10;
        exponent++;
    }
    uint64_t word = eight_digits(number) >> 8 * (SHORT_DIGITS - digits);
    const int count = SHORT_DIGITS - __builtin_clzll(word) / 8;
    word |= ZEROS;
    if (exponent < 0 && exponent >= -4) {
        put_word(out, ZEROS ^ ('0' ^ '.') << 8);
        put_word(out + 1 - exponent, word);
        return out + 1 - exponent + count;
    }
    const bool plain = exponent >= 0 && exponent < digits;
    const int whole = plain ? exponent + 1 : 1;
    put_word(out, word);
    out[whole] = '.';
    put_word(out + whole + 1, word >> 8 * (whole - 1) >> 8);
    out += count > whole ? count + 1 : whole;
    return plain ? out : put_exponent(out, exponent);
}

static char *format_long(char *out, double value, int digits)
{
    int exponent = decimal_exponent(value);
    const long double scaled = value * wide_powers[REACH + digits - 1 - exponent];
    if (!(scaled < 1e18L)) /* where a long double is no wider than a double */
        return NULL;
    const uint64_t number = (uint64_t)(int64_t)(scaled + 0.5L);
    if (fabsl(scaled - (long double)number) > 0.5L - 2 * scaled * LDBL_EPSILON ||
        scaled < wide_powers[REACH + digits - 1] || number >= wide_powers[REACH + digits])
        return NULL;
    char all[3 * SHORT_DIGITS];
    put_word(all, eight_digits((uint32_t)(number / 10000000000000000)) | ZEROS);
    put_word(all + 8, eight_digits((uint32_t)(number / 100000000 % 100000000)) | ZEROS);
    put_word(all + 16, eight_digits((uint32_t)(number % 100000000)) | ZEROS);
    const char *text = all + sizeof all - digits;
    int count = digits;
    while (text[count - 1] == '0')
        count--;

    const bool plain = exponent >= -4 && exponent < digits;
    if (plain && exponent < 0) {
        put_word(out, ZEROS ^ ('0' ^ '.') << 8);
        return (char *)memcpy(out + 1 - exponent, text, (size_t)count) + count;
    }
    const int whole = plain ? exponent + 1 : 1;
    out = (char *)memcpy(out, text, (size_t)whole) + whole;
    if (count > whole) {
        *out++ = '.';
        out = (char *)memcpy(out, text + whole, (size_t)(count - whole)) + count - whole;
    }
    return plain ? out : put_exponent(out, exponent);
}

static char *format_any(char *out, double value, int digits)
{
    char *end = NULL;
    if (value >= DBL_MIN && value <= DBL_MAX) {
        end = digits <= SHORT_DIGITS && value > 1e-299 ? format_short(out, value, digits)
                                                       : format_long(out, value, digits);
    } else if (!(value > 0 && value < INFINITY)) {
        *out = '0';
        return out + (value == 0);
    }
    return end ? end : out + snprintf(out, FORMAT_ROOM - 2, "%.*g", digits, value);
}

static inline char *put_number(char *out, double value, uint64_t packed, int digits)
{
    const uint64_t word = packed << 16 >> 16;
    *out = '-';
    if (!word)
        return format_any(out + ((value < 0) & (value > -INFINITY)), fabs(value), digits);
    out += signbit(value) != 0;
    put_word(out, ZEROS ^ ('0' ^ '.') << 8);
    out += 2 + (packed >> 48 & 3);
    put_word(out, word | ZEROS);
    return out + 1 + (63 ^ (unsigned)__builtin_clzll(word)) / 8;
}

/* Norms are mostly fractions, and a row has many, so the vector unit works out their digits. */
char *format_numbers(char *out, const double *values, size_t count, int digits, char separator)
{
    if (!kernel)
        fill_tables();
    uint64_t packed[RUN];
    for (size_t run = 0; count; values += run, count -= run) {
        run = min_size(count, RUN);
        const size_t prepared = digits == 6 ? run - run % KERNEL_PAD : 0;
        kernel->fraction_digits(values, prepared, packed);
        for (size_t i = 0; i < run; i++) {
            *out = separator;
            out = put_number(out + 1, values[i], i < prepared ? packed[i] : 0, digits);
        }
    }
    return out;
}

char *format_number(char *out, double value, int digits)
{
    char text[FORMAT_ROOM];
    const size_t length = (size_t)(format_numbers(text, &value, 1, digits, ' ') - text) - 1;
    return (char *)memcpy(out, text + 1, length) + length;
}

char *format_integer(char *out, uint64_t value)
{
    char text[20], *start = text + sizeof text;
    do
        *--start = (char)('0' + value % 10);
    while (value /= 10);
    const size_t length = (size_t)(text + sizeof text - start);
    return (char *)memcpy(out, start, length) + length;
}
