/* Everything that decides a model's numbers. A state file holds all of it. */
#ifndef MODEL_CORE_SETTINGS_H
#define MODEL_CORE_SETTINGS_H

#include "model/core/knowledge.h"

enum method { METHOD_RF_NLTISO, METHOD_NL_TISO, METHOD_TIRSO, METHOD_COUNT };

enum {
    MAX_NODES = 100000,
    MAX_ORDER = 256,
    MAX_FREQUENCIES = 10000,
    MAX_WINDOW = 100000000,
    LEAST_MEMORY = 32,
    DEFAULT_MEMORY = 16000, /* rows, in the default mode */
    DEFAULT_REACH = 256,    /* its longest delay */
    MAX_REACH = 32768,
    MOST_RHYTHMS = 3,
};

/* A number of rows, or of seconds. */
struct span {
    double amount;
    bool is_time;
};

/* With `step` seconds between rows; 0 for a time while that is not known. */
static inline double span_rows(struct span span, double step)
{
    return !span.is_time ? span.amount : step > 0 ? span.amount / step : 0;
}

/* What the user or a column's name says of a node. */
enum node_kind {
    NODE_UNTOLD, /* a sensor, unless its values turn out to count rows or time */
    NODE_SENSOR,
    NODE_NO_SENSOR, /* it is predicted, but has no part in edges, links or incidents */
};

enum signal_kind { KIND_AUTO, KIND_LEVEL, KIND_SWITCH, KIND_METER, KIND_ANGLE, KIND_COUNT };

/* What the user says that a node is. Zeroed leaves it to the data. */
struct told_kind {
    enum signal_kind kind;
    double period; /* of an angle; 0 is that of degrees or radians */
};

struct settings {
    enum method method;
    bool paper;
    bool standardize;
    size_t order;           /* lags */
    size_t frequency_count; /* per block; half the features */
    double *frequencies;    /* [frequency_count]; owned */
    double kernel_variance;
    double lambda;
    double step; /* 0 leaves it to the method */
    uint64_t seed;
    struct span memory;    /* 0 never forgets */
    struct span max_delay; /* 0 is the default */
    bool finds_periods;
    size_t period_count; /* given ones */
    struct span periods[MOST_RHYTHMS];
    double level;  /* the chance of any false edge in one graph */
    size_t window; /* NL-TISO: samples kept; 0 keeps all */
    double forget; /* TIRSO */
    size_t nodes;
    size_t target_count;
    size_t *targets;      /* [target_count]: the nodes whose incoming edges are estimated; owned */
    unsigned char *kinds; /* [nodes]: each an enum node_kind; owned. NULL leaves all untold */
    struct knowledge knowledge; /* owned */
    struct told_kind *told;     /* [nodes]; owned, or NULL. It may change between batches */
};

static inline enum node_kind settings_kind(const struct settings *settings, size_t node)
{
    return settings->kinds ? (enum node_kind)settings->kinds[node] : NODE_UNTOLD;
}

/* The defaults of a method, without frequencies, nodes or targets. */
struct settings settings_default(enum method method, bool paper);

/* True for RF-NLTISO without --paper, the one estimator that decides edges. */
bool settings_decide_edges(const struct settings *settings);

/* Sets the frequencies from their count, the kernel variance and the seed. */
void settings_draw_frequencies(struct settings *settings);

/* A constant step is stable below this; infinite where the bound depends on the data. */
double settings_step_bound(const struct settings *settings);

/* The step of --paper: the one that is given, or a quarter of that bound. */
double settings_paper_step(const struct settings *settings);

/* Loading fails on settings that no run could have saved. */
void settings_transfer(struct settings *settings, struct archive *archive);

void settings_free(struct settings *settings);

#endif
