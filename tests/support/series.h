/* Simulated series with a known graph, and a model run over them. */
#ifndef TESTS_SUPPORT_SERIES_H
#define TESTS_SUPPORT_SERIES_H

#include "base/random.h"
#include "model/model.h"

enum { MOST_NODES = 48, MOST_CHANGES = 256 };

struct series {
    size_t nodes, rows;
    double *values;                     /* [row][node] */
    bool truth[MOST_NODES][MOST_NODES]; /* [target][source] */
};

static inline double *value_at(const struct series *series, size_t row, size_t node)
{
    return &series->values[row * series->nodes + node];
}

/* Independent series that keep `inertia` of their last value; 1 makes random walks. */
struct series unrelated_series(uint64_t seed, size_t nodes, size_t rows, double inertia);

/* Each node has two parents, which act through curves. The last `spare` nodes have no edges. */
struct series coupled_series(uint64_t seed, size_t nodes, size_t spare, size_t rows,
                             double inertia);

struct event {
    uint64_t row;
    struct edge edge;
};

struct alarm {
    uint64_t row;
    struct incident incident;
};

struct outcome {
    struct edge edges[MOST_NODES][MOST_NODES]; /* [target][source], at the end */
    double *predictions;                       /* [row][target] */
    double *scores;                            /* [row] */
    size_t *culprits;                          /* [row] */
    struct event changes[MOST_CHANGES];
    size_t change_count;
    struct alarm alarms[MOST_CHANGES];
    size_t alarm_count;
    struct settings settings;
    struct model *model;
};

/* How to run; zeroed is the fastest kernel on one thread, in full batches. */
struct manner {
    const struct kernel *kernel;
    size_t threads;
    uint64_t cut_seed;       /* if not 0, batches have random sizes */
    size_t second_recording; /* if not 0, the row at which one starts */
};

/* Runs a model with all nodes as targets. */
struct outcome *run_series(const struct series *series, struct settings settings,
                           struct manner manner);
struct outcome *run_default(const struct series *series);

/* Gives the model more rows, and keeps only their events. */
void run_on(struct outcome *outcome, const double *values, size_t rows);

void outcome_free(struct outcome *outcome);

/* Of the norms, among the nodes from `first` up to `end`. */
double auroc_among(const struct outcome *outcome, const struct series *series, size_t first,
                   size_t end);

/* The pairs with that decision and that truth. */
size_t count_edges(const struct outcome *outcome, const struct series *series, bool present,
                   bool true_edge);

#endif
