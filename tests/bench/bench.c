/* usage: bench PROGRAM LINEAR_SCRIPT FOLDER [LOG]...
 *
 * The tables of rfnltiso(7); given logs, only the first, with a line for each of them. Simulated
 * logs are written into the folder. */
#include "bench/bench.h"

#include "base/failure.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const size_t NODES[SIZES] = {5, 24, 256, 1000};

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

int main(int argc, char **argv)
{
    if (argc < 4)
        return EXIT_USAGE;
    struct bench bench = {argv[1], argv[2]};
    snprintf(bench.log, PATH_SIZE, "%s/bench.csv", argv[3]);
    snprintf(bench.answer, PATH_SIZE, "%s/bench.out", argv[3]);
    snprintf(bench.state, PATH_SIZE, "%s/bench.state", argv[3]);
    bench_logs(&bench, argv + 4, (size_t)argc - 4);
    if (argc == 4) {
        /* First, while this process is small: a child's peak memory includes its parent's. */
        bench_sizes(&bench);
        bench_kernels();
    }
    remove(bench.log);
    remove(bench.answer);
    remove(bench.state);
    return EXIT_SUCCESS;
}
