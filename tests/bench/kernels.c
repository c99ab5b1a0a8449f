/* --paper is run with D = 50 and P = 2, features included, and with no input or output. */
#include "bench/bench.h"

#include "base/arena.h"
#include "base/buffer.h"
#include "base/random.h"
#include "kernel/reference.h"
#include "model/default/features/term.h"
#include "model/default/regression/gram.h"
#include "model/model.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { ORDER = 2, FEATURES = 100, NOISE_ROWS = 1024, GRAM_COLUMNS = 120 };

struct subject {
    size_t nodes;
    double *noise; /* [NOISE_ROWS][node] */
    struct reference reference;
    struct model *model;
    size_t row;
};

/* Each does some rows, and returns how many. */
static double step_reference(void *context)
{
    struct subject *subject = context;
    double predictions[1000];
    const size_t row = ORDER + subject->row++ % (NOISE_ROWS - ORDER);
    reference_step(&subject->reference, subject->noise + row * subject->nodes, predictions);
    return 1;
}

static double step_model(void *context)
{
    struct subject *subject = context;
    struct batch *batch = model_batch(subject->model);
    batch->rows = model_room(subject->model);
    memcpy(batch->values, subject->noise + subject->row++ * 37 % (NOISE_ROWS / 2) * subject->nodes,
           batch->rows * subject->nodes * sizeof(double));
    model_run(subject->model, &(struct failure){0});
    return (double)batch->rows;
}

/* Rows a second; without a kernel, of the plain reference. */
static double paper_rate(const struct kernel *kernel, size_t nodes)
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
    const double rate = arena.failed || (kernel && !subject.model)
                            ? NAN
                            : best_rate(kernel ? step_model : step_reference, &subject);
    model_destroy(subject.model);
    settings_free(&settings);
    arena_free(&arena);
    return rate;
}

/* On each row a weight takes one FMA for the prediction and one for the update. It travels from
 * memory and back once in a window of rows at most. */
static void bench_paper(const struct kernel *kernel, double peak, double bandwidth)
{
    double rates[SIZES], by_peak[SIZES], by_memory[SIZES];
    for (size_t i = 0; i < SIZES; i++) {
        const double weights = (double)(NODES[i] * NODES[i] * ORDER * FEATURES);
        const double bytes = 2 * weights * sizeof(double) / FOURIER_ROWS;
        rates[i] = paper_rate(kernel, NODES[i]);
        by_peak[i] = peak / (2 * weights);
        by_memory[i] = bandwidth / bytes;
    }
    print_line("  --paper, rows a second", rates, NULL, 0);
    print_line("  its share of the peak", rates, by_peak, 2);
    print_line("  of the bandwidth, at most", rates, by_memory, 2);
}

struct products {
    const struct kernel *kernel;
    const int16_t *columns[GRAM_COLUMNS];
    double units[GRAM_COLUMNS];
    double *sums;
};

/* Returns the multiplications that the lower triangle takes. */
static double step_gram(void *context)
{
    struct products *products = context;
    const struct fixed_list list = {products->columns, products->units, GRAM_COLUMNS};
    products->kernel->fixed_dots(list, list, CHUNK_ROWS, 0, products->sums, GRAM_COLUMNS);
    return (double)(gram_cells(GRAM_COLUMNS) * CHUNK_ROWS);
}

/* A vector holds four times as many 16-bit numbers as doubles. */
static void bench_gram(const struct kernel *kernel, double peak)
{
    struct arena arena = {.limit = INFINITY};
    struct products products = {
        kernel, .sums = arena_take(&arena, (size_t)GRAM_COLUMNS * GRAM_COLUMNS, sizeof(double))};
    const int16_t *chunk = arena_take(&arena, GRAM_COLUMNS * CHUNK_STRIDE, sizeof *chunk);
    for (size_t i = 0; i < GRAM_COLUMNS && chunk; i++)
        products.columns[i] = chunk + i * CHUNK_STRIDE;
    if (!arena.failed)
        printf("  the default mode's cross products, share of four times the peak: %.2f\n",
               best_rate(step_gram, &products) / (4 * peak));
    arena_free(&arena);
}

void bench_kernels(void)
{
    const double bandwidth = memory_bandwidth();
    double reference[SIZES];
    printf("\nmemory bandwidth: %.1f GB/s\n", bandwidth / 1e9);
    for (size_t i = 0; i < SIZES; i++)
        reference[i] = paper_rate(NULL, NODES[i]);
    print_line("plain C --paper, rows a second", reference, NULL, 0);
    const struct kernel *kernel = NULL;
    for (size_t i = 0; (kernel = kernel_at(i)) && kernel->double_lanes > 1; i++) {
        const double peak = peak_fma_rate(kernel->double_lanes);
        printf("%s: a peak of %.1f billion FMAs on doubles a second\n", kernel->name, peak / 1e9);
        bench_paper(kernel, peak, bandwidth);
        bench_gram(kernel, peak);
    }
}
