/* The default mode's update, in single precision. rfnltiso(7) gives the reasons.
 *
 * An edge has order + 1 *parts*: a linear one over all lags, then one of Fourier features per lag.
 * Each part fits what the rest of the model leaves, and enters the prediction times its *gate*,
 * a group shrinkage between 0 and 1. Gates and decisions move at reviews, every few rows.
 *
 * A tile is an array of vectors: the target fields, then for each source the edge fields, the
 * part fields of each part, and the weights of each part. Effects are in units of the RMS of the
 * target's own-past residual. */
#ifndef KERNEL_GATED_H
#define KERNEL_GATED_H

#include "base/common.h"

enum gated_target_field {
    TARGET_ROWS,         /* rows learned from */
    TARGET_NOISE,        /* the variance of the residual */
    TARGET_WEIGHT_NOISE, /* the variance of a weight that fits only noise, over TARGET_NOISE */
    TARGET_STEPS,        /* since the review: the sum of the steps, */
    TARGET_SUM,          /* of the scaled residuals, */
    TARGET_SQUARES,      /* and of their squares */
    TARGET_SLOW_POWER,   /* a fading sum of TARGET_SUM^2 */
    TARGET_POWER,        /* a fading sum of TARGET_SQUARES */
    TARGET_LAST,         /* the latest scaled residual */
    TARGET_ROUGHNESS,    /* a fading sum of the squared steps between them */
    TARGET_FIELDS
};

/* With f the edge's share of the prediction and r the residual without it, over the noise: */
enum gated_edge_field {
    EDGE_MATCH,     /* since the review: the sum of r f, */
    EDGE_POWER,     /* of f^2, */
    EDGE_SPREAD,    /* and of (r f)^2 */
    EDGE_GAIN,      /* a fading sum of the gain in fit */
    EDGE_VARIANCE,  /* its variance if there is no edge */
    EDGE_LOSS,      /* a CUSUM of the harm that an announced edge does */
    EDGE_EVIDENCE,  /* in standard deviations */
    EDGE_ANNOUNCED, /* 1 from `appear` to `vanish`, else 0 */
    EDGE_FIELDS
};

/* With f the part's effect before its gate: */
enum gated_part_field {
    PART_GATE,
    PART_EFFECT, /* f for the row in hand */
    PART_MATCH,  /* since the review: the sum of r f, */
    PART_POWER,  /* and of f^2 */
    PART_RECORD, /* a fading sum of the gain in fit, which sets a Fourier part's gate */
    PART_ALARM,  /* a CUSUM for a new effect in the direction of the weights */
    PART_FIELDS
};

struct gated_shape {
    size_t sources, order;
    size_t features;   /* per Fourier part */
    float step;        /* a constant step; 0 for one that falls as 1 / rows */
    float least_step;  /* where that fall stops */
    float lambda;      /* the group-lasso weight */
    float fading;      /* what a sum keeps from one review to the next */
    float gate_scale;  /* 1 up to some dozens of sources; above that, gates need more to open */
    float announce_at; /* the evidence that announces an edge */
    float alarm_at;    /* the CUSUM that announces or withdraws one */
};

/* Offsets in vectors. */
static inline size_t gated_part_at(size_t part)
{
    return EDGE_FIELDS + part * PART_FIELDS;
}

static inline size_t gated_weights_at(const struct gated_shape *shape, size_t part)
{
    size_t first = gated_part_at(shape->order + 1);
    return part ? first + shape->order + (part - 1) * shape->features : first;
}

static inline size_t gated_edge_size(const struct gated_shape *shape)
{
    return gated_weights_at(shape, shape->order + 1);
}

static inline size_t gated_edge_at(const struct gated_shape *shape, size_t source)
{
    return TARGET_FIELDS + source * gated_edge_size(shape);
}

/* Predicts one row and learns from it; a lane whose `observed` is NaN stays as it is. A second
 * vector follows in `observed`: the least noise variance to reckon with.
 * linear[source][order + 1] and fourier[lag][source][features + 1], oldest lag first, hold
 * whitened features, each group followed by its sum of squares. */
typedef void gated_learn_fn(const struct gated_shape *shape, float *tile, const float *linear,
                            const float *fourier, const float *observed, float *predicted);

/* Shrinks, sets the gates and decides the edges. Edges from a source with muted[source] are
 * cleared. True if EDGE_ANNOUNCED changed anywhere. */
typedef bool gated_review_fn(const struct gated_shape *shape, float *tile, const bool *muted);

/* The gated norm of each lag of one source, as norms[lag][lanes]. */
typedef void gated_norms_fn(const struct gated_shape *shape, const float *tile, size_t source,
                            float *norms);

#endif
