/* The model as the rest of the program sees it, whichever estimator is inside.
 *
 * Rows go in as batches, and how they are cut into batches never changes a result. A `target` is
 * an index into settings->targets; a `source` or `node` is an index into all nodes. NaN stands
 * for a value that is missing or does not exist. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/failure.h"
#include "kernel/kernel.h"
#include "model/settings.h"

struct model;

struct edge {
    size_t source, target;
    size_t lag;      /* the strongest, from 1; a delay that was found may exceed the order */
    double norm;     /* over all lags */
    double evidence; /* in standard deviations; NaN if the estimator does not decide edges */
    bool present;
};

/* Called at the end of a batch for each edge that has appeared or vanished with its last row. */
typedef void change_fn(void *context, const struct edge *edge);

enum incident_event { INCIDENT_START, INCIDENT_SPREAD, INCIDENT_END };

struct incident {
    uint64_t number; /* from 1 */
    enum incident_event event;
    size_t target; /* where it began, what it has drawn in, or where its peak was */
    double score;
};

/* Called during a batch, with the row's place in it. */
typedef void incident_fn(void *context, size_t row, const struct incident *incident);

/* How to run. Apart from `frozen` and the kernel's rounding, none of this changes a result. */
struct run_mode {
    const struct kernel *kernel;
    size_t threads;    /* at most */
    double max_memory; /* bytes */
    bool frozen;       /* predict without learning */
    bool skips_scores; /* nothing reads the anomaly score, and the model is not to be saved */
    bool row_norms;    /* keep every row's norms in the batch */
    change_fn *on_change;
    incident_fn *on_incident;
    void *context;
};

/* The time from the row before to this one. Zeroed is unknown. */
struct tick {
    bool known;
    double seconds;
    double zone_change; /* by which the stamps' offset from UTC has grown */
};

struct batch {
    size_t rows;
    double *values;      /* in:  [row][node] */
    bool *starts;        /* in:  [row]: this row begins a new recording */
    struct tick *ticks;  /* in:  [row] */
    double *predictions; /* out: [row][target] */
    double *norms;       /* out: [row][target][lag][source], or NULL */
    double *scores;      /* out: [row]: the anomaly score */
    size_t *culprits;    /* out: [row]: the target behind it, or NONE */
};

/* What is odd about a node's readings so far. */
struct condition {
    bool empty, constant, is_no_sensor;
    size_t copy_of; /* a node, or NONE */
};

/* What a model that decides edges has made of the log as a whole. */
struct outline {
    double step;       /* the usual seconds between rows; 0 without times */
    double remembered; /* the most rows that the graph rests on; 0 for all */
    size_t period_count;
    struct span periods[MOST_RHYTHMS]; /* of the rhythms in use */
    size_t edges;                      /* present ones */
    size_t ended;                      /* edges whose effect has ceased at some time */
    size_t linked;                     /* targets that move with another node within a row */
};

/* Two nodes that move together within a row. */
struct link {
    size_t a, b;     /* a < b */
    double strength; /* a correlation */
    double evidence; /* in standard deviations */
    size_t leads;    /* the end that clearly moves first, or NONE */
};

enum { CURVE_POINTS = 41 };

struct curve {
    double x[CURVE_POINTS];      /* in the source's units */
    double effect[CURVE_POINTS]; /* in the target's units */
};

/* `settings` must outlive the model. NULL if it would take too much memory. */
struct model *model_create(const struct settings *settings, const struct run_mode *mode,
                           struct failure *failure);
/* NULL, or why the model cannot go on with other nodes. */
const char *model_cannot_adapt(const struct model *model);

/* A model for `settings` that knows what `old` knows of each node's origins[node], unless that is
 * NONE. `old_settings` are a copy of the old model's, which it no longer has itself. */
struct model *model_adapt(struct model *old, const struct settings *old_settings,
                          const struct settings *settings, const size_t *origins,
                          const struct run_mode *mode, struct failure *failure);

void model_destroy(struct model *model);

/* The batch to fill. It stays as it is after a run, until the caller writes to it. */
struct batch *model_batch(struct model *model);

/* The most rows that the next batch may hold, and that any batch may. */
size_t model_room(const struct model *model);
size_t model_capacity(const struct model *model);

/* Predicts and learns each row of the batch. On failure, batch->rows is cut to the good rows and
 * the model must not be saved. */
bool model_run(struct model *model, struct failure *failure);

uint64_t model_rows(const struct model *model); /* since the first run of all */
double model_bytes(const struct model *model);
size_t model_threads_used(const struct model *model);

/* The block norms of one target, as [lag][source]. Valid until the next call on the model. */
const double *model_norms(struct model *model, size_t target);

/* The edges into one target, as [source]. Valid until the next call on the model. */
const struct edge *model_edges(struct model *model, size_t target);

/* The peak so far of the incident that is open; NULL if none is. */
const struct incident *model_open_incident(const struct model *model);

/* These are for models that decide edges. */
struct condition model_condition(const struct model *model, size_t node);
void model_curve(struct model *model, const struct edge *edge, struct curve *curve);
struct outline model_outline(const struct model *model);

/* Sets an array of the present links, for the caller to free, and returns their count. All nodes
 * must be targets. */
size_t model_links(struct model *model, struct link **links);

void model_transfer(struct model *model, struct archive *archive);

#endif
