/* The logs that the benchmark makes, and the time that the program and the script take on a log. */
#include "bench/bench.h"

#include "base/random.h"
#include "output/table.h"

#include <ctype.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHAIN = 6, LEAST_TRIES = 3, MOST_TRIES = 9 };

#define ENOUGH_SECONDS 2.0 /* short runs vary most, so they are tried more often */

void write_chains(const struct bench *bench, size_t nodes, size_t rows)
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

void write_simulation(const struct bench *bench, const char *name, size_t nodes, size_t rows)
{
    char width[32], length[32];
    snprintf(width, sizeof width, "--nodes=%zu", nodes);
    snprintf(length, sizeof length, "--rows=%zu", rows);
    measure_process(
        (const char *[]){bench->program, "--generate", name, width, length, "--digits=9", NULL},
        bench->log);
}

static bool tries_again(size_t tries, double seconds)
{
    return tries < LEAST_TRIES || (tries < MOST_TRIES && seconds < ENOUGH_SECONDS);
}

void best_runs(const struct bench *bench, const char *log, const struct options *options,
               size_t count, struct measurement *best)
{
    double spent = 0;
    for (size_t tries = 0; tries_again(tries, spent / (double)count); tries++) {
        for (size_t i = 0; i < count; i++) {
            const char *const *words = options[i].words;
            const struct measurement next = measure_process(
                (const char *[]){bench->program, "-q", log, words[0], words[1], words[2], NULL},
                "/dev/null");
            if (!tries || next.seconds < best[i].seconds)
                best[i] = next;
            spent += next.seconds;
        }
    }
}

double script_seconds(const struct bench *bench, const char *log)
{
    double best = NAN, spent = 0;
    for (size_t tries = 0; tries_again(tries, spent); tries++) {
        spent += measure_process((const char *[]){bench->script, log, NULL}, bench->answer).seconds;
        best = fmin(find_answer(bench, "seconds").number, best);
    }
    return best;
}

struct answer find_answer(const struct bench *bench, const char *key)
{
    struct answer answer = {0, NAN};
    FILE *file = fopen(bench->answer, "r");
    if (!file)
        return answer;
    const size_t length = strlen(key);
    char *line = NULL;
    size_t size = 0;
    while (getline(&line, &size, file) > 0)
        if (strncmp(line, key, length) == 0 && isspace((unsigned char)line[length]))
            answer = (struct answer){answer.lines + 1, strtod(line + length, NULL)};
    free(line);
    fclose(file);
    return answer;
}
