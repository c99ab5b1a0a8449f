/* usage: bench PROGRAM SCRATCH_FILE
 *
 * Rows per second, the best of several tries, and the ratios that the manual reports. The kernel
 * lines are --paper (D = 50, P = 2) on one thread, features included, with no input or output. */
#include "bench/bench.h"

#include "base/arena.h"
#include "base/buffer.h"
#include "base/clock.h"
#include "base/random.h"
#include "kernel/reference.h"
#include "model/model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZES = 4, ORDER = 2, FEATURES = 100, TRIES = 4, NOISE_ROWS = 1024 };
enum { PAPER_ONE, PAPER_TWO, PAPER_DENSE, DEFAULT_ONE, DEFAULT_TWO, SHARD, RUNS };

static const size_t NODES[SIZES] = {5, 24, 256, 1000};
static const size_t ROWS[SIZES] = {500000, 100000, 3000, 200};

static const struct {
    const char *title, *options[5];
    size_t most_nodes, row_factor;
} runs[RUNS] = {
    {"--paper, last row, 1 thread", {"--paper", "-L", "-j1"}, 1000, 1},
    {"--paper, last row, 2 threads", {"--paper", "-L", "-j2"}, 1000, 1},
    {"--paper, every row, 1 thread", {"--paper", "-j1"}, 24, 1},
    {"default, residuals, 1 thread", {"-eresiduals", "-j1"}, 1000, 3},
    {"default, residuals, 2 threads", {"-eresiduals", "-j2"}, 1000, 3},
    {"default, shard 1/4, 1 thread", {"-eresiduals", "-j1", "--shard=1/4"}, 1000, 3},
};

static void print_line(const char *title, const double *values, const double *units, int decimals)
{
    printf("%-36s", title);
    for (size_t i = 0; i < SIZES; i++) {
        const double value = units ? values[i] / units[i] : values[i];
        printf(isnan(value) ? "           -" : "%12.*f", decimals ? decimals : value < 100, value);
    }
    printf("\n");
    fflush(stdout);
}

/* Keeps the faster of this run and `best`, which starts as NaN. */
static void try_run(const char *program, size_t run, const char *path, struct measurement *best)
{
    const char *const *options = runs[run].options;
    const char *const command[] = {program, "-q", path, options[0], options[1], options[2], NULL};
    const struct measurement next = measure_process(command);
    if (!(best->seconds < next.seconds))
        *best = next;
}

/* The runs take turns, so that a busy spell of the machine does not fall on one alone. */
static void bench_processes(const char *program, const char *path)
{
    double rates[RUNS][SIZES], memory[RUNS][SIZES];
    for (size_t i = 0; i < SIZES; i++) {
        struct measurement best[RUNS];
        for (size_t turn = 0; turn < TRIES * RUNS; turn++) {
            const size_t run = turn % RUNS, rows = ROWS[i] * runs[run].row_factor;
            if (turn < RUNS)
                best[run] = (struct measurement){NAN, NAN};
            if (run == PAPER_ONE || run == DEFAULT_ONE)
                write_noise(path, NODES[i], rows);
            if (NODES[i] <= runs[run].most_nodes)
                try_run(program, run, path, &best[run]);
            rates[run][i] = (double)rows / best[run].seconds;
            memory[run][i] = best[run].mebibytes;
        }
    }
    for (size_t run = 0; run < RUNS; run++)
        print_line(runs[run].title, rates[run], NULL, 0);
    print_line("--paper, 2 threads over 1", rates[PAPER_TWO], rates[PAPER_ONE], 2);
    print_line("default, 2 threads over 1", rates[DEFAULT_TWO], rates[DEFAULT_ONE], 2);
    print_line("--paper, peak MiB", memory[PAPER_ONE], NULL, 0);
    print_line("default, peak MiB", memory[DEFAULT_ONE], NULL, 0);
    print_line("default, shard 1/4, peak MiB", memory[SHARD], NULL, 0);
}

static void bench_length(const char *program, const char *path, size_t run)
{
    struct measurement brief = {NAN, NAN}, tenfold = {NAN, NAN};
    for (size_t i = 0; i < TRIES; i++) {
        write_noise(path, NODES[1], ROWS[1]);
        try_run(program, run, path, &brief);
        write_noise(path, NODES[1], 10 * ROWS[1]);
        try_run(program, run, path, &tenfold);
    }
    printf("%s, N=24, ten times the rows: time per row x%.2f, memory x%.2f\n", runs[run].title,
           tenfold.seconds / brief.seconds / 10, tenfold.mebibytes / brief.mebibytes);
}

struct subject {
    size_t nodes;
    double *noise; /* [NOISE_ROWS][node] */
    struct reference reference;
    struct model *model;
    size_t row;
};

/* Each does some rows, and returns how many. */
static size_t step_limit(struct subject *subject)
{
    const size_t count = subject->nodes * subject->nodes * ORDER * FEATURES;
    for (size_t row = 0; row < 4; row++)
        limit_pass(subject->reference.weights, round_up(count, 32));
    return 4;
}

static size_t step_reference(struct subject *subject)
{
    double predictions[1000];
    const size_t row = ORDER + subject->row++ % (NOISE_ROWS - ORDER);
    reference_step(&subject->reference, subject->noise + row * subject->nodes, predictions);
    return 1;
}

static size_t step_model(struct subject *subject)
{
    struct batch *batch = model_batch(subject->model);
    batch->rows = model_room(subject->model);
    memcpy(batch->values, subject->noise + subject->row++ * 37 % (NOISE_ROWS / 2) * subject->nodes,
           batch->rows * subject->nodes * sizeof(double));
    model_run(subject->model, &(struct failure){0});
    return batch->rows;
}

static double best_rate(size_t (*step)(struct subject *subject), struct subject *subject)
{
    double best = 0;
    step(subject); /* takes the page faults */
    for (const double first = clock_seconds(); clock_seconds() < first + 1.5;) {
        const double start = clock_seconds();
        size_t rows = 0;
        while (clock_seconds() < start + 0.2)
            rows += step(subject);
        best = larger(best, (double)rows / (clock_seconds() - start));
    }
    return best;
}

/* `kernel` is for step_model. */
static double measure(size_t (*step)(struct subject *subject), const struct kernel *kernel,
                      size_t nodes)
{
    struct settings settings = settings_default(METHOD_RF_NLTISO, true);
    struct arena arena = {.limit = INFINITY};
    struct random random = {1};
    struct subject subject = {nodes, arena_take(&arena, NOISE_ROWS * nodes, sizeof(double))};
    for (size_t i = 0; i < NOISE_ROWS * nodes; i++)
        subject.noise[i] = random_normal(&random);
    settings_draw_frequencies(&settings);
    settings.nodes = settings.target_count = nodes;
    settings.targets = allocate(nodes, sizeof *settings.targets);
    for (size_t node = 0; node < nodes; node++)
        settings.targets[node] = node;
    const size_t blocks = nodes * ORDER;
    const struct run_mode mode = {kernel, 1, INFINITY, .skips_scores = true};
    if (kernel)
        subject.model = model_create(&settings, &mode, &(struct failure){0});
    else
        subject.reference = (struct reference){
            nodes,
            ORDER,
            FEATURES / 2,
            settings.frequencies,
            0.5 / (double)blocks,
            settings.lambda,
            arena_take(&arena, blocks * FEATURES, sizeof(double)),
            arena_take(&arena, round_up(nodes * blocks * FEATURES, 32), sizeof(double)),
            arena_take(&arena, nodes * blocks, sizeof(double))};
    const double rate =
        arena.failed || (kernel && !subject.model) ? NAN : best_rate(step, &subject);
    model_destroy(subject.model);
    settings_free(&settings);
    arena_free(&arena);
    return rate;
}

static void bench_line(const char *title, size_t (*step)(struct subject *subject),
                       const struct kernel *kernel, double *rates)
{
    for (size_t i = 0; i < SIZES; i++)
        rates[i] = measure(step, kernel, NODES[i]);
    print_line(title, rates, NULL, 0);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_USAGE;
    printf("%-36s%12s%12s%12s%12s\n", "whole process, rows per second", "N=5", "N=24", "N=256",
           "N=1000");
    /* First, while this process is small: a child's peak memory includes its parent's. */
    bench_processes(argv[1], argv[2]);
    bench_length(argv[1], argv[2], PAPER_ONE);
    bench_length(argv[1], argv[2], DEFAULT_ONE);
    remove(argv[2]);

    double limit[SIZES], reference[SIZES], fastest[SIZES] = {0}, other[SIZES];
    printf("\nkernel, rows per second\n");
    bench_line("limit: load, FMA, store", step_limit, NULL, limit);
    bench_line("plain C reference", step_reference, NULL, reference);
    for (size_t i = 0; kernel_at(i); i++)
        bench_line(kernel_at(i)->name, step_model, kernel_at(i), i ? other : fastest);
    print_line("fastest over the limit", fastest, limit, 2);
    print_line("fastest over the reference", fastest, reference, 1);
    return EXIT_SUCCESS;
}
