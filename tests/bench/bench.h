#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include "base/common.h"

enum { SIZES = 4 };

extern const size_t NODES[SIZES];

/* A value for each size, over units[size] unless that is NULL. NaN is shown as a dash. */
void print_line(const char *title, const double *values, const double *units, int decimals);

/* `step` does some work and returns how much. This is the most of it in a second, over some
 * tries. */
double best_rate(double (*step)(void *context), void *context);

/* limit.c: what one core can do. The first is in FMAs on doubles a second, in vectors of so many;
 * the second in bytes a second, read and written back, far beyond the caches. */
double peak_fma_rate(size_t double_lanes);
double memory_bandwidth(void);

/* kernels.c: each hot loop, and its share of the limit that binds it. */
void bench_kernels(void);

/* process.c. A command is a NULL-terminated list. */
struct measurement {
    double seconds, mebibytes; /* the second is the peak of resident memory */
};

/* Runs a command, with its output going to a file. */
struct measurement measure_process(const char *const *command, const char *output);

/* Gives a filter the lines of a file one by one, and returns the longest wait for a line's answer
 * after the first few, in seconds. */
double longest_pause(const char *const *command, const char *path);

#endif
