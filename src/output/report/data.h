/* The page's data, as JSON. Each function writes `before`, and then a value. */
#ifndef OUTPUT_REPORT_DATA_H
#define OUTPUT_REPORT_DATA_H

#include "base/buffer.h"

#include <stdint.h>

void data_string(struct buffer *out, const char *before, const char *string);

/* null, unless it is finite. */
void data_number(struct buffer *out, const char *before, double value, int digits);

void data_numbers(struct buffer *out, const char *before, const double *values, size_t count,
                  int digits);

/* A row's number and its time. */
void data_moment(struct buffer *out, const char *before, uint64_t row, const char *time);

#endif
