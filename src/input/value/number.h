/* Decimal text to doubles, rounded exactly as strtod does. */
#ifndef INPUT_VALUE_NUMBER_H
#define INPUT_VALUE_NUMBER_H

#include "base/common.h"

/* True if the whole text is a number whose decimal mark is `mark`, '.' or ','. Thousands may be
 * grouped with the other mark, a space or an apostrophe. */
bool number_read(const char *text, size_t length, char mark, double *value);

/* The same with either mark; the point is tried first. */
bool number_read_either(const char *text, size_t length, double *value);

#endif
