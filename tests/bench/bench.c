/* usage: bench PROGRAM LINEAR_SCRIPT FOLDER
 *
 * The table of rfnltiso(7). The logs are simulated, and are written into the folder. */
#include "bench/bench.h"

#include "base/clock.h"
#include "base/failure.h"
#include "base/random.h"
#include "output/table.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { TRIES = 2, CHAIN = 6, PATH_SIZE = 4096, LIVE_ROWS = 10000, PAUSE_ROWS = 2000 };
enum { ONE, TWO, SHARD, PAPER_ONE, PAPER_TWO, RUNS };

const size_t NODES[SIZES] = {5, 24, 256, 1000};
static const size_t ROWS[SIZES] = {200000, 100000, 10000, 4000};
static const size_t PAPER_ROWS[SIZES] = {200000, 40000, 600, 200};

static const struct {
    const char *title, *options[4];
} runs[RUNS] = {
    {"default, to the edges", {"-eedges", "-j1"}},
    {"  two threads", {"-eedges", "-j2"}},
    {"  shard 1/4", {"-eedges", "-j1", "--shard=1/4"}},
    {"--paper, to the last row", {"--paper", "-L", "-j1"}},
    {"  two threads", {"--paper", "-L", "-j2"}},
};

struct bench {
    const char *program, *script;
    char log[PATH_SIZE], answer[PATH_SIZE];
};

void print_line(const char *title, const double *values, const double *units, int decimals)
{
    printf("%-36s", title);
    for (size_t i = 0; i < SIZES; i++) {
        const double value = units ? values[i] / units[i] : values[i];
        printf(isnan(value) ? "           -" : "%12.*f", decimals ? decimals : value < 100, value);
    }
    printf("\n");
    fflush(stdout);
}

double best_rate(double (*step)(void *context), void *context)
{
    double best = 0;
    step(context); /* takes the page faults */
    for (const double first = clock_seconds(); clock_seconds() < first + 0.8;) {
        const double start = clock_seconds();
        double work = 0;
        while (clock_seconds() < start + 0.2)
            work += step(context);
        best = larger(best, work / (clock_seconds() - start));
    }
    return best;
}

/* Chains of nodes, each of which drives the next through a curve that saturates. */
static void write_log(const struct bench *bench, size_t nodes, size_t rows)
{
    struct sink sink = {.fd = open(bench->log, O_WRONLY | O_CREAT | O_TRUNC, 0666)};
    struct table table = {&sink, FORMAT_CSV, .digits = 6};
    struct random random = {1};
    double *values = allocate(nodes, sizeof *values);
    for (size_t row = 0; row < rows; row++) {
        for (size_t node = nodes; node--;) {
            const double push = node % CHAIN ? tanh(values[node - 1]) : 0;
            values[node] = 0.6 * values[node] + 0.8 * push + random_normal(&random);
            table_number(&table, values[node]);
        }
        table_end_line(&table);
    }
    if (!sink_flush(&sink) || close(sink.fd) != 0) {
        perror(bench->log);
        exit(EXIT_FAILURE);
    }
    buffer_free(&sink.pending);
    free(values);
}

static struct measurement best_run(const struct bench *bench, const char *const *options)
{
    const char *const command[] = {bench->program, "-q",       bench->log, options[0],
                                   options[1],     options[2], NULL};
    struct measurement best = {INFINITY, NAN};
    for (size_t i = 0; i < TRIES; i++) {
        const struct measurement next = measure_process(command, "/dev/null");
        best = next.seconds < best.seconds ? next : best;
    }
    return best;
}

static double script_seconds(const struct bench *bench)
{
    double best = INFINITY;
    for (size_t i = 0; i < TRIES; i++) {
        char text[64] = "nan";
        measure_process((const char *[]){bench->script, bench->log, NULL}, bench->answer);
        FILE *answer = fopen(bench->answer, "r");
        if (answer && fgets(text, sizeof text, answer))
            best = smaller(strtod(text, NULL), best);
        if (answer)
            fclose(answer);
    }
    return best;
}

/* The longest pause, over the mean time of PAUSE_ROWS rows of the same log in one go. */
static double pause_share(const struct bench *bench, size_t nodes)
{
    write_log(bench, nodes, LIVE_ROWS);
    const double whole = best_run(bench, (const char *[]){"-eresiduals", "-j1", NULL}).seconds;
    const char *const command[] = {bench->program, "-q", "-eanomaly", "-j1", NULL};
    return longest_pause(command, bench->log) / (whole * PAUSE_ROWS / LIVE_ROWS);
}

static void bench_processes(const struct bench *bench)
{
    double rates[RUNS][SIZES], memory[RUNS][SIZES], linear[SIZES], pauses[SIZES];
    for (size_t i = 0; i < SIZES; i++) {
        for (size_t run = 0; run < RUNS; run++) {
            const size_t rows = run < PAPER_ONE ? ROWS[i] : PAPER_ROWS[i];
            if (run == ONE || run == PAPER_ONE)
                write_log(bench, NODES[i], rows);
            if (run == ONE)
                linear[i] = (double)rows / script_seconds(bench);
            const struct measurement best = best_run(bench, runs[run].options);
            rates[run][i] = (double)rows / best.seconds;
            memory[run][i] = best.mebibytes;
        }
        pauses[i] = i == 1 || i == 2 ? pause_share(bench, NODES[i]) : NAN;
    }
    for (size_t run = 0; run < RUNS; run++)
        print_line(runs[run].title, rates[run], NULL, 0);
    print_line("the linear script", linear, NULL, 0);
    print_line("default over the script", rates[ONE], linear, 2);
    print_line("default, 2 threads over 1", rates[TWO], rates[ONE], 2);
    print_line("--paper, 2 threads over 1", rates[PAPER_TWO], rates[PAPER_ONE], 2);
    print_line("longest pause over 2,000 rows", pauses, NULL, 2);
    print_line("default, peak MiB", memory[ONE], NULL, 0);
    print_line("  shard 1/4", memory[SHARD], NULL, 0);
    print_line("--paper, peak MiB", memory[PAPER_ONE], NULL, 0);
}

static void bench_order(const struct bench *bench)
{
    write_log(bench, NODES[1], LIVE_ROWS);
    const double few = best_run(bench, (const char *[]){"-eedges", "-j1", "-p16"}).seconds;
    const double many = best_run(bench, (const char *[]){"-eedges", "-j1", "-p64"}).seconds;
    printf("default, N=24: 64 lags take %.1f times as long as 16\n", many / few);
}

/* Dense, strongly nonlinear couplings keep the reviews busy. */
static void bench_lorenz(const struct bench *bench)
{
    const char *const options[] = {"-eedges", "-j1", NULL};
    write_log(bench, NODES[1], LIVE_ROWS);
    const double chains = best_run(bench, options).seconds;
    char width[32], length[32];
    snprintf(width, sizeof width, "--nodes=%zu", NODES[1]);
    snprintf(length, sizeof length, "--rows=%d", LIVE_ROWS);
    measure_process((const char *[]){bench->program, "--generate=lorenz96", width, length, NULL},
                    bench->log);
    printf("default, N=24: Lorenz-96 takes %.1f times as long as chains\n",
           best_run(bench, options).seconds / chains);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return EXIT_USAGE;
    struct bench bench = {argv[1], argv[2]};
    snprintf(bench.log, PATH_SIZE, "%s/bench.csv", argv[3]);
    snprintf(bench.answer, PATH_SIZE, "%s/bench.out", argv[3]);
    printf("%-36s%12s%12s%12s%12s\n", "whole process, rows a second", "N=5", "N=24", "N=256",
           "N=1000");
    /* First, while this process is small: a child's peak memory includes its parent's. */
    bench_processes(&bench);
    bench_order(&bench);
    bench_lorenz(&bench);
    remove(bench.log);
    remove(bench.answer);
    bench_kernels();
    return EXIT_SUCCESS;
}
