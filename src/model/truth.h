/* A true graph that may change with time, and how well estimated norms match it. */
#ifndef MODEL_TRUTH_H
#define MODEL_TRUTH_H

#include "model/core/settings.h"

/* From `row` on, the edge has this weight; 0 removes it. */
struct truth_line {
    uint64_t row;
    size_t source, target; /* both are nodes */
    size_t lag;            /* 0 if it is not known */
    double weight;         /* infinite if it is not known */
};

/* Between different nodes; NaN where there is nothing to count. */
struct accuracy {
    double auroc;        /* of the norms over all lags */
    double missed;       /* P_MD: the share of true edges with a norm below delta */
    double false_alarms; /* P_FA: the share of the others with a norm above it */
};

struct truth;

struct truth *truth_create(const struct settings *settings);

/* Lines may come in any order of rows, but all before the first comparison. */
void truth_add(struct truth *truth, const struct truth_line *line);

/* Starts a comparison with the graph at a row, which must not be earlier than the last one's. */
void truth_start(struct truth *truth, uint64_t row);

/* Takes a target's norms[lag][source], which are divided by `unit`. P_MD and P_FA count each lag
 * on its own if all lines have one, and a true weight below `delta` as no edge. */
void truth_compare(struct truth *truth, size_t target, const double *norms, double unit,
                   double delta);

struct accuracy truth_accuracy(struct truth *truth);

void truth_destroy(struct truth *truth);

#endif
