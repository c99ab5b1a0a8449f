/* Whole runs on simulated logs of each size. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>

enum { LIVE_ROWS = 10000, PAUSE_ROWS = 2000 };
enum { ONE, TWO, SHARD, SMOOTH_ONE, SMOOTH_TWO, PAPER_ONE, PAPER_TWO, RUNS };

static const size_t ROWS[SIZES] = {200000, 100000, 10000, 4000};
static const size_t SMOOTH_ROWS[SIZES] = {40000, 20000, 4000, 2000};
static const size_t PAPER_ROWS[SIZES] = {200000, 40000, 600, 90};

static const struct {
    const char *title, *options[4];
} runs[RUNS] = {
    {"default, chains, to the edges", {"-eedges", "-j1"}},
    {"  two threads", {"-eedges", "-j2"}},
    {"  shard 1/4", {"-eedges", "-j1", "--shard=1/4"}},
    {"default, smooth, to the edges", {"-eedges", "-j1"}},
    {"  two threads", {"-eedges", "-j2"}},
    {"--paper, to the last row", {"--paper", "-L", "-j1"}},
    {"  two threads", {"--paper", "-L", "-j2"}},
};

/* The longest pause, over the mean time of PAUSE_ROWS rows of the same log in one go. */
static double pause_share(const struct bench *bench, size_t nodes)
{
    write_chains(bench, nodes, LIVE_ROWS);
    const double whole =
        best_run(bench, bench->log, (const char *[]){"-eresiduals", "-j1", NULL}).seconds;
    const char *const command[] = {bench->program, "-q", "-eanomaly", "-j1", NULL};
    return longest_pause(command, bench->log) / (whole * PAUSE_ROWS / LIVE_ROWS);
}

static void bench_processes(const struct bench *bench)
{
    double rates[RUNS][SIZES], memory[RUNS][SIZES], linear[SIZES], pauses[SIZES];
    for (size_t i = 0; i < SIZES; i++) {
        for (size_t run = 0; run < RUNS; run++) {
            const size_t rows = (run < SMOOTH_ONE  ? ROWS
                                 : run < PAPER_ONE ? SMOOTH_ROWS
                                                   : PAPER_ROWS)[i];
            if (run == ONE || run == PAPER_ONE)
                write_chains(bench, NODES[i], rows);
            if (run == SMOOTH_ONE)
                write_simulation(bench, "smooth", NODES[i], rows);
            if (run == ONE)
                linear[i] = (double)rows / script_seconds(bench, bench->log);
            const struct measurement best = best_run(bench, bench->log, runs[run].options);
            rates[run][i] = (double)rows / best.seconds;
            memory[run][i] = best.mebibytes;
        }
        pauses[i] = i == 1 || i == 2 ? pause_share(bench, NODES[i]) : NAN;
    }
    for (size_t run = 0; run < RUNS; run++)
        print_line(runs[run].title, rates[run], NULL, 0);
    print_line("the linear script, chains", linear, NULL, 0);
    print_line("default over the script, chains", rates[ONE], linear, 2);
    print_line("default, 2 threads over 1, chains", rates[TWO], rates[ONE], 2);
    print_line("  smooth", rates[SMOOTH_TWO], rates[SMOOTH_ONE], 2);
    print_line("--paper, 2 threads over 1", rates[PAPER_TWO], rates[PAPER_ONE], 2);
    print_line("longest pause over 2,000 rows", pauses, NULL, 2);
    print_line("default, peak resident MiB, chains", memory[ONE], NULL, 0);
    print_line("  shard 1/4", memory[SHARD], NULL, 0);
    print_line("  smooth", memory[SMOOTH_ONE], NULL, 0);
    print_line("--paper, peak resident MiB", memory[PAPER_ONE], NULL, 0);
}

static void bench_order(const struct bench *bench)
{
    write_chains(bench, NODES[1], LIVE_ROWS);
    const double few =
        best_run(bench, bench->log, (const char *[]){"-eedges", "-j1", "-p16"}).seconds;
    const double many =
        best_run(bench, bench->log, (const char *[]){"-eedges", "-j1", "-p64"}).seconds;
    printf("default, N=24: 64 lags take %.1f times as long as 16\n", many / few);
}

void bench_sizes(const struct bench *bench)
{
    printf("\n%-36s%12s%12s%12s%12s\n", "simulated logs, rows a second", "N=5", "N=24", "N=256",
           "N=1000");
    bench_processes(bench);
    bench_order(bench);
}
