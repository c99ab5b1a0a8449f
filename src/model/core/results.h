/* What goes into a model and what comes out, whichever estimator is inside. A `target` is an index
 * into settings->targets; a `source` or `node` is an index into all nodes. NaN stands for a value
 * that is missing or does not exist. */
#ifndef MODEL_CORE_RESULTS_H
#define MODEL_CORE_RESULTS_H

#include "kernel/kernel.h"
#include "model/core/settings.h"

#include <math.h>

struct edge {
    size_t source, target;
    size_t lag;      /* the strongest, from 1; a delay that was found may exceed the order */
    double norm;     /* over all lags */
    double evidence; /* in standard deviations; NaN if the estimator does not decide edges */
    bool present;
    bool is_assumed; /* it is present on the user's word, and has too little evidence */
    double strength; /* of a present edge: a partial correlation, with its sign at the lag */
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
    size_t threads;         /* at most */
    double max_memory;      /* bytes */
    bool frozen;            /* predict without learning */
    bool skips_scores;      /* nothing reads the anomaly score, and the model is not to be saved */
    bool skips_predictions; /* the same for them too, and the default mode leaves them unset */
    bool row_norms;         /* keep every row's norms in the batch */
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
    double *expected;    /* out: [row][target]: the same by the long fit alone, or as above */
    double *norms;       /* out: [row][target][lag][source], or NULL */
    double *scores;      /* out: [row]: the anomaly score */
    size_t *culprits;    /* out: [row]: the target behind it, or NONE */
    /* Out: the values and predictions without the jumps that mean nothing: a meter's are of its
     * rate, and an angle's lie about its usual direction. `expected` is in this form too. */
    double *signals;   /* [row][node] */
    double *forecasts; /* [row][target] */
};

/* What a node is taken for. */
struct treatment {
    enum signal_kind kind; /* never KIND_AUTO */
    bool is_told;          /* by the user */
    double period;         /* of an angle */
    size_t interval;       /* the rows between real readings; 0 if each row has one */
    bool is_interpolated;  /* between those; else it is held */
    bool has_offsets;      /* one for each recording, which are taken out */
    bool has_stopped;      /* its zeros were left out while nearly all nodes had them */
    uint64_t skipped;      /* first rows that are left out as not typical, */
    double skipped_value;  /* and the first reading among them */
};

/* The latest change of summer time that the rows have shown, and their stamps have not. */
struct summer_change {
    uint64_t row; /* the first after it, from 0; 0 if there has been none */
    bool begins;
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

/* One line of the graph: an edge, or a link that no edge covers. Both ends are nodes. */
struct tie {
    size_t source, target;
    size_t lag;      /* 0 for a link */
    double strength; /* a partial correlation, with its sign */
    double evidence; /* in standard deviations */
    bool is_directed;
    bool is_assumed; /* as for an edge */
    bool is_instant; /* the source leads a link too, and so acts within the row */
};

enum { CURVE_POINTS = 41 };

/* What a target does after a lasting step of a source. */
struct response {
    double gain;                     /* in the target's units for one of the source's */
    double dead_time, response_time; /* rows until 10% and 63% of that */
    double spacing;                  /* rows between the points of */
    double shares[CURVE_POINTS];     /* the change so far over the gain, from the step's row on */
};

static inline struct response response_unknown(void)
{
    return (struct response){.gain = NAN, .dead_time = NAN, .response_time = NAN};
}

struct curve {
    double x[CURVE_POINTS];      /* in the source's units */
    double effect[CURVE_POINTS]; /* in the target's units */
};

#endif
