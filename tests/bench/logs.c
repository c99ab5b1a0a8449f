/* From file to graph, a line for each log: simulated ones from easy to hard, then the user's. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The size of the oil plant's log in rfnltiso(7). */
enum { SENSORS = 24, ROWS = 4320 };

/* Returns the speed over the script's; NaN if that cannot read the log. */
static double bench_log(const struct bench *bench, const char *title, const char *log)
{
    remove(bench->state);
    measure_process(
        (const char *[]){bench->program, "-q", "-eedges", "--state", bench->state, log, NULL},
        "/dev/null");
    measure_process((const char *[]){bench->program, "--describe", "--state", bench->state, NULL},
                    bench->answer);
    const double rows = find_answer(bench, "rows").number;
    const double sensors = (double)find_answer(bench, "node").lines;
    struct measurement best[2];
    best_runs(bench, log, (const struct options[]){{{"-eedges", "-j1"}}, {{"-eedges", "-j2"}}}, 2,
              best);
    const struct measurement one = best[0], two = best[1];
    const double pace = script_seconds(bench, log) / one.seconds;
    printf("%-24.24s%8.0f%8.0f%9.0f%8.2f", title, rows, sensors, rows / one.seconds,
           1e6 * one.seconds / (rows * sensors));
    printf(isnan(pace) ? "       -" : "%8.3f", pace);
    printf("%10.2f%9.1f\n", one.seconds / two.seconds, one.mebibytes);
    fflush(stdout);
    return pace;
}

void bench_logs(const struct bench *bench, char *const *logs, size_t count)
{
    static const char *const format = "%-24s%8s%8s%9s%8s%8s%10s%9s\n";
    static const char *const generators[] = {"plant", "lorenz96", "smooth"};
    printf(format, "default mode,", "", "", "rows a", "us a", "over", "2 threads", "resident");
    printf(format, "from file to graph", "rows", "sensors", "second", "cell", "script", "over 1",
           "MiB");
    write_chains(bench, SENSORS, ROWS);
    bench_log(bench, "simulated: chains", bench->log);
    for (size_t i = 0; i < COUNT_OF(generators); i++) {
        char title[64];
        snprintf(title, sizeof title, "simulated: %s", generators[i]);
        write_simulation(bench, generators[i], SENSORS, ROWS);
        bench_log(bench, title, bench->log);
    }
    double sum = 0;
    size_t compared = 0;
    for (size_t i = 0; i < count; i++) {
        const char *slash = strrchr(logs[i], '/');
        const double pace = bench_log(bench, slash ? slash + 1 : logs[i], logs[i]);
        sum += isnan(pace) ? 0 : log(pace);
        compared += !isnan(pace);
    }
    if (compared > 1)
        printf("over the script, geometric mean of the %zu given logs that it reads: %.3f\n",
               compared, exp(sum / (double)compared));
}
