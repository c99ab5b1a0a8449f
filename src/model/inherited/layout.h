/* The default mode's part of a version 1 state. The fields that only served learning are carried
 * along unread. Every number here is fixed by that format. */
#ifndef MODEL_INHERITED_LAYOUT_H
#define MODEL_INHERITED_LAYOUT_H

#include "model/inherited/inheritance.h"

enum {
    OLD_PERIOD = 16, /* rows between its reviews */
    OLD_PAD = 8,
    OLD_ECHOES = 3, /* running means of a node, of which its own fit may take one */
    OLD_SIGNATURE = 6,
    OLD_REGRESSORS = 128, /* of a linear model, at most */
    /* A target's floats: its own fields, then for each source the edge's fields, those of each of
     * order + 1 parts, and their weights. The first part is linear, and the others are the lags'.
     */
    OLD_TARGET_FIELDS = 10,
    OLD_EDGE_FIELDS = 8,
    OLD_EVIDENCE = 6,
    OLD_ANNOUNCED = 7,
    OLD_PART_FIELDS = 6, /* of which the first is the gate */
};

/* Fading sums: the weight, then `stride` means, then `kept` rows of cross products. */
struct old_moments {
    size_t kept, stride;
    double *at;
};

struct old_node {
    struct {
        double seen, origin, spread, noise, low, high, wild_run, last_read, same_run, repeats;
    } is;
    double *history; /* [order + OLD_PERIOD]; the lags come first, oldest first */
    unsigned char flags[2 * OLD_PERIOD];
    struct old_moments own; /* of the lags, the step and the echoes */
    struct {
        double age, means[OLD_ECHOES], of_rows[OLD_PERIOD][OLD_ECHOES], slopes[OLD_ECHOES];
    } echoes;
    double *slopes;         /* [order], then the lags' whitening as [order][order] */
    struct old_moments raw; /* of the value and its Fourier features */
    double *whitening;      /* [features][features + 1] */
    double signature[OLD_SIGNATURE];
    size_t original; /* from 1; or 0 */
};

/* A linear model of the steps of some neighbouring nodes. */
struct old_group {
    size_t first, nodes;
    struct old_moments moments;
    double *slopes; /* [regressor][nodes, padded], then each regressor's limit */
};

struct inheritance {
    const struct plan *plan;
    size_t nodes, order, features, edge_size, group_size;
    uint64_t periods;
    struct old_node *node;
    struct old_group *groups; /* those without a target have no nodes */
    double *doubles;          /* the arrays of both */
    float *fourier;           /* [order + OLD_PERIOD][source][features + 1], as `history` */
    double *blends;           /* [target][2]: sums for the weight of the linear model */
    float *edges;             /* [target][OLD_TARGET_FIELDS + source * edge_size] */
    uint16_t *announced_lags; /* [target][source] */
    float *linear;            /* scratch: [source][order], then a few more features */
    double *scratch;          /* [node], then the features of one value */
};

static inline const float *old_edge(const struct inheritance *old, size_t source, size_t target)
{
    return old->edges + target * (OLD_TARGET_FIELDS + old->nodes * old->edge_size) +
           OLD_TARGET_FIELDS + source * old->edge_size;
}

static inline float old_gate(const float *edge, size_t part)
{
    return edge[OLD_EDGE_FIELDS + part * OLD_PART_FIELDS];
}

static inline const float *old_weights(const struct inheritance *old, const float *edge,
                                       size_t part)
{
    return edge + OLD_EDGE_FIELDS + (old->order + 1) * OLD_PART_FIELDS +
           (part ? old->order + (part - 1) * old->features : 0);
}

static inline const double *old_means(const struct old_moments *moments)
{
    return moments->at + 1;
}

/* The unit of a node's effects. */
double old_scale(const struct old_node *node);

/* A node's whitened lags, from lags[order], oldest first; and the whitened features of a value. */
void old_linear(const struct inheritance *old, const struct old_node *node, const double *lags,
                float *features);
void old_fourier(const struct inheritance *old, const struct old_node *node, double value,
                 float *features);

/* A part's effect, with its gate. */
double old_effect(const struct inheritance *old, const float *edge, size_t part,
                  const float *features);

#endif
