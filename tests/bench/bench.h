#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include "base/common.h"

enum { SIZES = 4, PATH_SIZE = 4096 };

extern const size_t NODES[SIZES];

struct bench {
    const char *program, *script;
    char log[PATH_SIZE], answer[PATH_SIZE], state[PATH_SIZE]; /* scratch files */
};

/* A value for each size, over units[size] unless that is NULL. NaN is shown as a dash. */
void print_line(const char *title, const double *values, const double *units, int decimals);

/* limit.c. `step` does some work and returns how much. This is the most of it in a second of this
 * thread's time, over some tries. */
double best_rate(double (*step)(void *context), void *context);

/* What one core can do. The first is in FMAs on doubles a second, in vectors of so many;
 * the second in bytes a second, read and written back, far beyond the caches. */
double peak_fma_rate(size_t double_lanes);
double memory_bandwidth(void);

/* kernels.c: each hot loop, and its share of the limit that binds it. */
void bench_kernels(void);

/* logs.c and sizes.c: the tables of whole runs. */
void bench_logs(const struct bench *bench, char *const *logs, size_t count);
void bench_sizes(const struct bench *bench);

/* process.c. A command is a NULL-terminated list. */
struct measurement {
    double seconds, mebibytes; /* the second is the peak of resident memory */
};

/* Runs a command, with its output going to a file. */
struct measurement measure_process(const char *const *command, const char *output);

/* Gives a filter the lines of a file one by one, and returns the longest wait for a line's answer
 * after the first few, in seconds. */
double longest_pause(const char *const *command, const char *path);

/* runs.c. These two write bench->log: chains of nodes, each of which drives the next through a
 * curve that saturates; and what --generate gives. */
void write_chains(const struct bench *bench, size_t nodes, size_t rows);
void write_simulation(const struct bench *bench, const char *name, size_t nodes, size_t rows);

struct options {
    const char *words[3]; /* the last may be NULL */
};

/* The fastest of some runs on a log, for each set of options. The sets take turns, so that a busy
 * spell of the machine does not bend their ratios. */
void best_runs(const struct bench *bench, const char *log, const struct options *options,
               size_t count, struct measurement *best);

/* The fastest run of the linear script; NaN if it cannot read the log. */
double script_seconds(const struct bench *bench, const char *log);

/* The lines of bench->answer that start with a word, and the number after the last; else NaN. */
struct answer {
    size_t lines;
    double number;
};

struct answer find_answer(const struct bench *bench, const char *key);

#endif
