/* Doubles as text: the bytes of printf's "%.*g", many times faster. */
#ifndef OUTPUT_FORMAT_H
#define OUTPUT_FORMAT_H

#include "base/common.h"

enum { MAX_DIGITS = 17, FORMAT_ROOM = 48 };

/* Writes a finite value, and returns its end. All FORMAT_ROOM bytes at `out` may be used.
 * Negative zero is written as 0. */
char *format_number(char *out, double value, int digits);

/* Writes `separator` and then the value, for each of values[count]. One that is not finite is
 * left empty. `out` needs FORMAT_ROOM bytes for each. */
char *format_numbers(char *out, const double *values, size_t count, int digits, char separator);

char *format_integer(char *out, uint64_t value);

#endif
