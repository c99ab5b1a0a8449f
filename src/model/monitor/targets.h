/* The monitor's targets on the row in hand, and the graph among them. */
#ifndef MODEL_MONITOR_TARGETS_H
#define MODEL_MONITOR_TARGETS_H

#include "model/core/estimator.h"
#include "model/monitor/signs.h"

#include <math.h>

#define ORDINARY_SCORE 4.0
#define LARGEST_SCORE 1000.0

struct targets {
    const struct plan *plan;
    const struct judge *judge; /* or NULL */
    const void *estimator;
    size_t count;
    double knee;              /* in standard deviations: what has the ordinary score */
    struct signs *signs;      /* [target] */
    struct reading *readings; /* [target] */
};

static inline double score_of(const struct targets *targets, double square)
{
    return smaller(sqrt(square) * ORDINARY_SCORE / targets->knee, LARGEST_SCORE);
}

static inline double square_of(const struct targets *targets, double score)
{
    const double sign = score * targets->knee / ORDINARY_SCORE;
    return sign * sign;
}

/* True if the graph has an edge from one target to another. */
static inline bool drives(const struct targets *targets, size_t source, size_t target)
{
    struct edge edge = {.source = targets->plan->settings->targets[source], .target = target};
    if (targets->judge && source != target)
        targets->judge->decide(targets->estimator, &edge);
    return edge.present;
}

#endif
