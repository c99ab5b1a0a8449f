#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include "base/common.h"

/* One pass of load, FMA and store over values[count], on the widest vectors that the processor
 * has. The values are aligned to 64 bytes, and `count` is a multiple of 32. */
void limit_pass(double *values, size_t count);

struct measurement {
    double seconds, mebibytes; /* the second is the peak of resident memory */
};

/* Writes a CSV file of Gaussian noise. */
void write_noise(const char *path, size_t nodes, size_t rows);

/* Runs a command, a NULL-terminated list, with its output thrown away. */
struct measurement measure_process(const char *const *command);

#endif
