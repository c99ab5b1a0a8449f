#include "base/clock.h"
#include "base/random.h"
#include "bench/bench.h"
#include "output/table.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

void write_noise(const char *path, size_t nodes, size_t rows)
{
    struct sink sink = {.fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666)};
    struct table table = {&sink, FORMAT_CSV, .digits = 6};
    struct random random = {1};
    for (size_t row = 0; row < rows; row++) {
        for (size_t node = 0; node < nodes; node++)
            table_number(&table, random_normal(&random));
        table_end_line(&table);
    }
    if (!sink_flush(&sink) || close(sink.fd) != 0) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    buffer_free(&sink.pending);
}

struct measurement measure_process(const char *const *command)
{
    const double start = clock_seconds();
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execv(command[0], (char *const *)command);
        _exit(EXIT_FAILURE);
    }
    int status = 0;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0 || status != 0) {
        fprintf(stderr, "%s failed\n", command[0]);
        exit(EXIT_FAILURE);
    }
    return (struct measurement){clock_seconds() - start, (double)usage.ru_maxrss / 1024};
}
