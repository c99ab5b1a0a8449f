#include "support/series.h"

#include "base/buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct series unrelated_series(uint64_t seed, size_t nodes, size_t rows, double inertia)
{
    return coupled_series(seed, nodes, nodes, rows, inertia);
}

static double curve(size_t shape, double x)
{
    const double shapes[] = {tanh(2 * x), sin(2 * x), cos(2 * x), smaller(fabs(x), 3) - 0.8};
    return shapes[shape % COUNT_OF(shapes)];
}

struct series coupled_series(uint64_t seed, size_t nodes, size_t spare, size_t rows, double inertia)
{
    struct series series = {nodes, rows, allocate(nodes * rows, sizeof(double)), {{false}}};
    struct random random = {seed};
    const size_t coupled = nodes - spare;
    const double noise = sqrt(larger(1 - inertia * inertia, 0.01));
    const double weight = inertia < 0.8 ? 0.6 : 0.4, reach = inertia < 0.8 ? 1 : 0.5;
    size_t parents[MOST_NODES][2] = {{0}};
    for (size_t node = 0; node < coupled; node++) {
        const size_t step = 1 + random_below(&random, coupled - 2);
        parents[node][0] = (node + step) % coupled;
        parents[node][1] = (node + step + 1) % coupled;
        series.truth[node][parents[node][0]] = series.truth[node][parents[node][1]] = true;
    }
    for (size_t row = 0; row < rows; row++) {
        for (size_t node = 0; node < nodes; node++) {
            double push = random_normal(&random);
            for (size_t i = 0; i < 2 && row >= 2 && node < coupled; i++)
                push += weight *
                        curve(node + i, reach * *value_at(&series, row - 1 - i, parents[node][i]));
            *value_at(&series, row, node) =
                row ? inertia * *value_at(&series, row - 1, node) + noise * push : push;
        }
    }
    return series;
}

static void note_change(void *context, const struct edge *edge)
{
    struct outcome *outcome = context;
    if (outcome->change_count < MOST_CHANGES)
        outcome->changes[outcome->change_count++] =
            (struct event){model_rows(outcome->model), *edge};
}

static void note_incident(void *context, size_t row, const struct incident *incident)
{
    struct outcome *outcome = context;
    if (outcome->alarm_count < MOST_CHANGES)
        outcome->alarms[outcome->alarm_count++] =
            (struct alarm){model_rows(outcome->model) + row + 1, *incident};
}

static void feed(struct outcome *outcome, const struct series *series, struct manner manner)
{
    const size_t nodes = series->nodes;
    struct batch *batch = model_batch(outcome->model);
    struct random random = {manner.cut_seed};
    struct failure failure = {0};
    for (size_t row = 0; row < series->rows; row += batch->rows) {
        batch->rows = min_size(model_room(outcome->model), series->rows - row);
        if (manner.cut_seed)
            batch->rows = 1 + random_below(&random, batch->rows);
        memcpy(batch->values, value_at(series, row, 0), batch->rows * nodes * sizeof(double));
        for (size_t i = 0; i < batch->rows; i++)
            batch->starts[i] = row + i == manner.second_recording;
        if (!model_run(outcome->model, &failure))
            abort();
        memcpy(outcome->predictions + row * nodes, batch->predictions,
               batch->rows * nodes * sizeof(double));
        memcpy(outcome->scores + row, batch->scores, batch->rows * sizeof(double));
        memcpy(outcome->culprits + row, batch->culprits, batch->rows * sizeof(size_t));
    }
}

struct outcome *run_series(const struct series *series, struct settings settings,
                           struct manner manner)
{
    const size_t nodes = series->nodes;
    struct outcome *outcome = allocate(1, sizeof *outcome);
    struct failure failure = {0};
    settings.nodes = settings.target_count = nodes;
    settings.targets = allocate(nodes, sizeof *settings.targets);
    for (size_t node = 0; node < nodes; node++)
        settings.targets[node] = node;
    settings_draw_frequencies(&settings);
    outcome->settings = settings;
    outcome->predictions = allocate(series->rows * nodes, sizeof(double));
    outcome->scores = allocate(series->rows, sizeof(double));
    outcome->culprits = allocate(series->rows, sizeof(size_t));
    const struct run_mode mode = {.kernel = manner.kernel ? manner.kernel : kernel_at(0),
                                  .threads = max_size(manner.threads, 1),
                                  .max_memory = 1e9,
                                  .on_change = note_change,
                                  .on_incident = note_incident,
                                  .context = outcome};
    outcome->model = model_create(&outcome->settings, &mode, &failure);
    feed(outcome, series, manner);
    for (size_t target = 0; target < nodes; target++)
        memcpy(outcome->edges[target], model_edges(outcome->model, target),
               nodes * sizeof(struct edge));
    return outcome;
}

struct outcome *run_default(const struct series *series)
{
    return run_series(series, settings_default(METHOD_RF_NLTISO, false), (struct manner){0});
}

void run_on(struct outcome *outcome, const double *values, size_t rows)
{
    const size_t nodes = outcome->settings.nodes;
    struct batch *batch = model_batch(outcome->model);
    for (size_t row = 0; row < rows; row++) {
        batch->rows = 1;
        batch->starts[0] = false;
        memcpy(batch->values, values + row * nodes, nodes * sizeof *values);
        if (!model_run(outcome->model, &(struct failure){0}))
            abort();
    }
}

void outcome_free(struct outcome *outcome)
{
    model_destroy(outcome->model);
    settings_free(&outcome->settings);
    free(outcome->predictions);
    free(outcome->scores);
    free(outcome->culprits);
    free(outcome);
}

double auroc_among(const struct outcome *outcome, const struct series *series, size_t first,
                   size_t end)
{
    const size_t count = end - first;
    double wins = 0, pairs = 0;
    for (size_t i = 0; i < count * count; i++) {
        const struct edge *edge = &outcome->edges[first + i / count][first + i % count];
        for (size_t j = 0; j < count * count && series->truth[edge->target][edge->source]; j++) {
            const struct edge *other = &outcome->edges[first + j / count][first + j % count];
            if (other->source == other->target || series->truth[other->target][other->source])
                continue;
            wins += edge->norm == other->norm ? 0.5 : edge->norm > other->norm;
            pairs++;
        }
    }
    return wins / pairs;
}

size_t count_edges(const struct outcome *outcome, const struct series *series, bool present,
                   bool true_edge)
{
    size_t count = 0;
    for (size_t target = 0; target < series->nodes; target++)
        for (size_t source = 0; source < series->nodes; source++)
            count += source != target && outcome->edges[target][source].present == present &&
                     series->truth[target][source] == true_edge;
    return count;
}
