/* A linear VAR of the increments, solved from moments. It serves the predictions only: real
 * sensors are so collinear that an exact solution beats any gradient step. To keep its cost
 * linear in the nodes, each VAR covers a group of neighbouring columns. */
#ifndef MODEL_GATED_VAR_H
#define MODEL_GATED_VAR_H

#include "model/gated/sensor.h"

struct var {
    size_t first, nodes;    /* the group */
    struct moments moments; /* of each node's lag 1 and lag differences, then of the increments */
    double *slopes;         /* [regressor][nodes, padded] */
    double *limits;         /* [regressor]: how far from its mean it is believed */
};

/* The nodes in every group but the last. */
size_t var_group_size(const struct settings *settings);

/* The doubles of scratch that the functions below need. */
size_t var_scratch_size(const struct settings *settings);

/* For the group that begins at the node `first`. */
void var_create(struct var *var, const struct plan *plan, size_t first);

/* Writes guesses[node][PERIOD] for the group's nodes, for the rows from..to - 1 of the period. */
void var_predict(const struct var *var, const struct sensor *sensors, const struct plan *plan,
                 size_t from, size_t to, double *guesses, double *scratch);

/* Learns the period's rows that are `lagged`, after the sensors' reviews; `refit` also solves. */
void var_review(struct var *var, const struct sensor *sensors, const struct plan *plan,
                const bool *lagged, bool refit, double *scratch);

void var_transfer(struct var *var, struct archive *archive);

#endif
