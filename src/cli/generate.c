#include "cli/commands.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { FIRST_SECOND = 1735689600 }; /* 2025-01-01 */

struct series {
    struct names names;
    struct table truth; /* its sink's descriptor is -1 without --truth */
};

static void write_truth(void *context, const struct truth_line *line)
{
    struct series *series = context;
    struct table *table = &series->truth;
    if (table->sink->fd < 0)
        return;
    table_string(table, series->names.name[line->source]);
    table_string(table, series->names.name[line->target]);
    table_integer(table, line->lag);
    table_number(table, line->weight);
    table_integer(table, line->row);
    table_end_line(table);
}

static void write_header(struct table *table, struct names *names, const struct options *options)
{
    const struct generator *generator = options->generator;
    if (generator->seconds)
        table_column(table, "time");
    for (size_t node = 0; node < options->nodes; node++) {
        char numbered[32];
        snprintf(numbered, sizeof numbered, "y%zu", node + 1);
        names_add(names, generator->node_name ? generator->node_name(node) : numbered);
        table_column(table, names->name[node]);
    }
    table_end_header(table);
}

static void write_time(struct table *table, uint64_t seconds)
{
    const time_t moment = (time_t)(FIRST_SECOND + seconds);
    struct tm parts;
    char text[48];
    table_text(table, text, strftime(text, sizeof text, "%FT%T", gmtime_r(&moment, &parts)));
}

static void write_series(const struct options *options, struct sink *sink, struct sink *truth)
{
    const struct generator *generator = options->generator;
    struct series series = {.truth = {truth, FORMAT_CSV, .digits = options->view.digits}};
    struct table table = {sink, options->view.format, .digits = options->view.digits};
    struct simulation simulation = {
        options->nodes, {options->settings.seed}, 1, write_truth, &series, NULL};
    double *values = allocate(options->nodes, sizeof *values);
    write_header(&table, &series.names, options);
    table_columns(&series.truth, "source,target,lag,weight,t");
    table_end_header(&series.truth);
    generator->start(&simulation);
    for (; simulation.row <= options->rows && !sink->error && !truth->error; simulation.row++) {
        generator->step(&simulation, values);
        if (generator->seconds)
            write_time(&table, (simulation.row - 1) * generator->seconds);
        table_numbers(&table, values, options->nodes);
        table_end_line(&table);
    }
    free(simulation.self);
    free(values);
    table_free(&table);
    names_free(&series.names);
}

void command_generate(const struct options *options, struct sink *sink, struct failure *failure)
{
    const char *path = options->given[OPTION_TRUTH];
    struct sink truth = {.fd = path ? open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666) : -1};
    if (path && truth.fd < 0) {
        truth.error = errno;
    } else {
        write_series(options, sink, &truth);
        if (path && sink_flush(&truth) && close(truth.fd) != 0)
            truth.error = errno;
    }
    if (truth.error)
        failure_set(failure, EXIT_DATA, "%s: cannot write: %s", path, strerror(truth.error));
    buffer_free(&truth.pending);
}
