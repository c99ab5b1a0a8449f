/* What an estimator gives to model.c, and what it gets. */
#ifndef MODEL_CORE_ESTIMATOR_H
#define MODEL_CORE_ESTIMATOR_H

#include "base/arena.h"
#include "base/pool.h"
#include "model/core/results.h"

/* Fixed for the life of an estimator. */
struct plan {
    const struct settings *settings;
    struct run_mode mode;
    struct pool *pool; /* of mode.threads */
    struct arena *arena;
};

/* A batch as an estimator sees it. The default mode conditions `inputs` itself and gets them raw.
 * The others get them from the scaler, with gaps filled, and learn from `observed`. */
struct lesson {
    size_t rows;
    const double *inputs;     /* [row][node] */
    const double *observed;   /* [row][target]; NaN is not to be learned from */
    const bool *lagged;       /* [row]: all of the row's lags lie in its own recording */
    double *predictions;      /* [row][target] */
    double *norms;            /* [row][target][lag][source], or NULL */
    const bool *starts;       /* [row], as in the batch */
    const struct tick *ticks; /* [row], as in the batch */
    double *expected;  /* [row][target], as in the batch; only the default mode has its own */
    double *signals;   /* [row][node], */
    double *forecasts; /* and [row][target], likewise */
    bool *restarts;    /* [node]: the default mode sets it when the node's signal becomes another */
};

/* How the nodes and targets of a model follow from those of an earlier one. NONE is none. */
struct succession {
    const size_t *old_nodes;   /* [node] */
    const size_t *new_nodes;   /* [old node] */
    const size_t *old_targets; /* [target] */
};

/* What an estimator that decides edges can tell besides. model.h has the contracts. */
struct judge {
    /* Completes an edge that edge_from_norms has made. */
    void (*decide)(const void *self, struct edge *edge);
    /* Makes the decisions that fall due after the lesson just run. Until then the graph is that of
     * its first row, however the rows were cut into lessons. */
    void (*settle)(void *self, const struct lesson *lesson);
    /* Calls on_change for what the last lesson has changed. */
    void (*report)(void *self);
    void (*curve)(void *self, const struct edge *edge, struct curve *curve);
    struct condition (*condition)(const void *self, size_t node);
    void (*outline)(const void *self, struct outline *outline);
    size_t (*links)(void *self, struct link **links);
    const char *(*cannot_adapt)(const void *self);
    /* Takes over what an old estimator knows; it must not look at that one's settings. */
    void (*adopt)(void *self, const void *old, const struct succession *succession);
    void (*respond)(void *self, size_t target, const struct tie *arrows, size_t count,
                    struct response *responses);
    void (*revise)(void *self);
    struct treatment (*treatment)(const void *self, size_t node);
    struct summer_change (*summer_change)(const void *self);
};

struct estimator {
    /* All memory comes from the arena; once that has failed, the result is not used. */
    void *(*create)(const struct plan *plan);
    /* The most rows in the next lesson. */
    size_t (*room)(const void *self);
    /* Returns the rows done, which fall short only if the arena fails. */
    size_t (*run)(void *self, const struct lesson *lesson);
    /* Writes norms[lag][source]. */
    void (*norms)(const void *self, size_t target, double *norms);
    void (*transfer)(void *self, struct archive *archive);
    /* NULL for an estimator that takes its inputs from the scaler, and decides nothing. */
    const struct judge *judge;
    /* The most rows in any lesson; 0 if that is the room of a new estimator. */
    size_t capacity;
    /* Extends the next lesson to the end of the work that its rows begin, within the room. NULL if
     * a row costs the same in any lesson. */
    size_t (*round_rows)(const void *self, size_t rows);
};

extern const struct estimator paper_estimator, default_estimator, nltiso_estimator, tirso_estimator;

/* Blocks per target. */
static inline size_t block_count(const struct settings *settings)
{
    return settings->nodes * settings->order;
}

/* Where the norms of a target go for one row of a lesson. */
static inline double *lesson_norms(const struct lesson *lesson, const struct settings *settings,
                                   size_t row, size_t target)
{
    return lesson->norms + (row * settings->target_count + target) * block_count(settings);
}

/* Moves lags[lag][node] on by one row. */
void push_lags(double *lags, const double *row, const struct settings *settings);

/* An undecided edge, from its target's norms[lag][source]. */
struct edge edge_from_norms(const struct settings *settings, const double *norms, size_t source,
                            size_t target);

#endif
