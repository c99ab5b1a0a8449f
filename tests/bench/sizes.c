/* Whole runs on simulated logs of each size. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>

enum { LIVE_ROWS = 10000, PAUSE_ROWS = 2000 };
enum { ONE, TWO, SHARD, SMOOTH_ONE, SMOOTH_TWO, PAPER_ONE, PAPER_TWO, RUNS };

static const size_t ROWS[SIZES] = {200000, 100000, 10000, 4000};
static const size_t SMOOTH_ROWS[SIZES] = {40000, 20000, 4000, 2000};
static const size_t PAPER_ROWS[SIZES] = {200000, 40000, 600, 90};

static const char *const titles[RUNS] = {
    "default, chains, to the edges",
    "  two threads",
    "  shard 1/4",
    "default, smooth, to the edges",
    "  two threads",
    "--paper, to the last row",
    "  two threads",
};

static const struct options options[RUNS] = {
    [ONE] = {{"-eedges", "-j1"}},
    [TWO] = {{"-eedges", "-j2"}},
    [SHARD] = {{"-eedges", "-j1", "--shard=1/4"}},
    [SMOOTH_ONE] = {{"-eedges", "-j1"}},
    [SMOOTH_TWO] = {{"-eedges", "-j2"}},
    [PAPER_ONE] = {{"--paper", "-L", "-j1"}},
    [PAPER_TWO] = {{"--paper", "-L", "-j2"}},
};

/* The longest pause, over the mean time of PAUSE_ROWS rows of the same log in one go. */
static double pause_share(const struct bench *bench, size_t nodes)
{
    write_chains(bench, nodes, LIVE_ROWS);
    struct measurement whole;
    best_runs(bench, bench->log, &(struct options){{"-eresiduals", "-j1"}}, 1, &whole);
    const char *const command[] = {bench->program, "-q", "-eanomaly", "-j1", NULL};
    return longest_pause(command, bench->log) / (whole.seconds * PAUSE_ROWS / LIVE_ROWS);
}

static void bench_processes(const struct bench *bench)
{
    double rates[RUNS][SIZES], memory[RUNS][SIZES], linear[SIZES], pauses[SIZES];
    for (size_t i = 0; i < SIZES; i++) {
        struct measurement best[RUNS];
        write_chains(bench, NODES[i], ROWS[i]);
        linear[i] = (double)ROWS[i] / script_seconds(bench, bench->log);
        best_runs(bench, bench->log, options, SMOOTH_ONE, best);
        write_simulation(bench, "smooth", NODES[i], SMOOTH_ROWS[i]);
        best_runs(bench, bench->log, options + SMOOTH_ONE, 2, best + SMOOTH_ONE);
        write_chains(bench, NODES[i], PAPER_ROWS[i]);
        best_runs(bench, bench->log, options + PAPER_ONE, 2, best + PAPER_ONE);
        for (size_t run = 0; run < RUNS; run++) {
            const size_t *rows = run < SMOOTH_ONE  ? ROWS
                                 : run < PAPER_ONE ? SMOOTH_ROWS
                                                   : PAPER_ROWS;
            rates[run][i] = (double)rows[i] / best[run].seconds;
            memory[run][i] = best[run].mebibytes;
        }
        pauses[i] = i == 1 || i == 2 ? pause_share(bench, NODES[i]) : NAN;
    }
    for (size_t run = 0; run < RUNS; run++)
        print_line(titles[run], rates[run], NULL, 0);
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
    const struct options orders[] = {{{"-eedges", "-j1", "-p16"}}, {{"-eedges", "-j1", "-p64"}}};
    struct measurement best[2];
    best_runs(bench, bench->log, orders, 2, best);
    printf("default, N=24: 64 lags take %.1f times as long as 16\n",
           best[1].seconds / best[0].seconds);
}

void bench_sizes(const struct bench *bench)
{
    printf("\n%-36s%12s%12s%12s%12s\n", "simulated logs, rows a second", "N=5", "N=24", "N=256",
           "N=1000");
    bench_processes(bench);
    bench_order(bench);
}
