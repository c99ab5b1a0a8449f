/* The default mode's work at a review: shrinkage, gates, evidence and decisions. */
#include "kernel/vector/vector.h"

/* A linear gate is half open when the squared weights are this many times those of pure noise. */
#define LINEAR_GATE_AT 2.2F
/* A Fourier gate is logistic(GATE_SLOPE * record - GATE_OFFSET). The record is the part's gain in
 * fit at a reduced size, and has a floor, so that a new effect need not pay off a long debt. */
#define RECORD_PENALTY 0.2F
#define RECORD_FLOOR 3.0F
#define GATE_SLOPE 0.25F
#define GATE_OFFSET 2.0F
/* Below the 0.5 of the true gain, so a real effect counts even while its estimate is noisy. */
#define EVIDENCE_PENALTY 0.18F
#define ALARM_EFFECT 0.25F /* the size of effect that the alarm looks for, over the noise */
/* An announced edge stays while its evidence or its alarm is above these. */
#define KEEP_EVIDENCE 1.0F
#define KEEP_ALARM 5.0F
#define SLOW_ALLOWANCE 1.3F /* how much slower than white noise residuals may be at full trust */
/* How much heavier than Gaussian the tails may be for a full alarm. */
#define SPREAD_ALLOWANCE 3.0F
#define TINY 1e-30F

/* What a review knows about the targets of a tile. */
struct context {
    floats noise;        /* the variance of the residual */
    floats weight_noise; /* the variance of a weight that fits only noise */
    floats shrink_by;    /* step * lambda, summed since the last review */
    floats trust;        /* at most 1: the share of the residuals that count as independent */
    floats fading;       /* 1 in a lane that has learned nothing since the last review */
};

/* 1 / (1 + e^-x), with e^-x as (1 - x / 64)^64. */
static inline floats logistic(floats x)
{
    floats power = 1 - at_mostf(at_leastf(x, allf(-20)), allf(20)) * (1.0F / 64);
    UNROLLED for (int i = 0; i < 6; i++) power *= power;
    return 1 / (1 + power);
}

static struct context review_targets(const struct gated_shape *shape, floats *target)
{
    struct context context;
    context.fading = choosef(target[TARGET_STEPS] > 0, allf(shape->fading), allf(1));
    context.noise = target[TARGET_NOISE];
    context.weight_noise = target[TARGET_WEIGHT_NOISE] * context.noise;
    context.shrink_by = target[TARGET_STEPS] * shape->lambda;
    target[TARGET_SLOW_POWER] =
        (target[TARGET_SLOW_POWER] + target[TARGET_SUM] * target[TARGET_SUM]) * context.fading;
    target[TARGET_POWER] = (target[TARGET_POWER] + target[TARGET_SQUARES]) * context.fading;
    context.trust = at_mostf((SLOW_ALLOWANCE * target[TARGET_POWER] + TINY) /
                                 (target[TARGET_SLOW_POWER] + TINY),
                             allf(1));
    /* An oscillation cancels within a period, but shows from one row to the next. */
    target[TARGET_ROUGHNESS] *= context.fading;
    floats rough = target[TARGET_ROUGHNESS] + TINY;
    context.trust = at_mostf(
        SLOW_ALLOWANCE * rough / at_leastf(4 * target[TARGET_POWER] - rough, rough), context.trust);
    target[TARGET_STEPS] = target[TARGET_SUM] = target[TARGET_SQUARES] = allf(0);
    return context;
}

/* The group-lasso step. Returns the norm after it. */
static inline floats shrink(floats *weights, size_t count, floats by)
{
    floats energy = {0};
    for (size_t i = 0; i < count; i++)
        energy = fusedf(weights[i], weights[i], energy);
    floats before = rootf(energy), after = at_leastf(before - by, allf(0));
    floats factor = after / (before + TINY);
    for (size_t i = 0; i < count; i++)
        weights[i] *= factor;
    return after;
}

/* Returns the part's alarm. */
static inline floats review_part(const struct gated_shape *shape, const struct context *context,
                                 floats *edge, size_t index)
{
    floats *part = edge + gated_part_at(index);
    floats norm = shrink(edge + gated_weights_at(shape, index),
                         index ? shape->features : shape->order, context->shrink_by);
    floats match = part[PART_MATCH] * context->trust, power = part[PART_POWER] * context->trust;
    part[PART_MATCH] = part[PART_POWER] = allf(0);

    if (index) {
        floats record = part[PART_RECORD] * context->fading + match - RECORD_PENALTY * power;
        part[PART_RECORD] = at_leastf(record, allf(-RECORD_FLOOR));
        float offset = GATE_OFFSET * shape->gate_scale;
        part[PART_GATE] = logistic(GATE_SLOPE * part[PART_RECORD] - offset);
    } else {
        float half_open = LINEAR_GATE_AT * shape->gate_scale * (float)shape->order;
        part[PART_GATE] = norm * norm / (norm * norm + half_open * context->weight_noise + TINY);
    }

    /* The log-likelihood ratio of the part's effect, rescaled to a set size, against none. */
    floats scale = ALARM_EFFECT * rootf(context->noise) / (norm + 1e-3F);
    /* A gain that comes from one or two rows, as when rare events coincide, counts for less. */
    floats evenness = SPREAD_ALLOWANCE * (edge[EDGE_POWER] + TINY) / (edge[EDGE_SPREAD] + TINY);
    floats alarm =
        part[PART_ALARM] + scale * (match - 0.5F * scale * power) * at_mostf(evenness, allf(1));
    return part[PART_ALARM] = at_mostf(at_leastf(alarm, allf(0)), allf(shape->alarm_at));
}

static inline bool any(float_mask mask)
{
    int32_t lanes[FLOAT_LANES], found = 0;
    memcpy(lanes, &mask, sizeof lanes);
    for (size_t i = 0; i < FLOAT_LANES; i++)
        found |= lanes[i];
    return found;
}

static inline void clear_edge(const struct gated_shape *shape, floats *edge, float_mask where)
{
    for (size_t i = 0; i < gated_edge_size(shape); i++)
        edge[i] = choosef(where, allf(0), edge[i]);
}

static inline void review_edge(const struct gated_shape *shape, const struct context *context,
                               floats *edge)
{
    const floats zero = {0};
    floats alarm = zero;
    for (size_t part = 0; part <= shape->order; part++)
        alarm = at_leastf(review_part(shape, context, edge, part), alarm);

    floats match = edge[EDGE_MATCH], power = edge[EDGE_POWER], fading = context->fading;
    edge[EDGE_GAIN] = edge[EDGE_GAIN] * fading + match - EVIDENCE_PENALTY * power;
    /* The variance as measured, but never far below what Gaussian noise would give. */
    edge[EDGE_VARIANCE] =
        edge[EDGE_VARIANCE] * fading * fading + at_leastf(edge[EDGE_SPREAD], 0.5F * power);
    edge[EDGE_MATCH] = edge[EDGE_POWER] = edge[EDGE_SPREAD] = zero;
    floats evidence = edge[EDGE_GAIN] * rootf(context->trust) / rootf(edge[EDGE_VARIANCE] + TINY);

    float_mask was = edge[EDGE_ANNOUNCED] > 0;
    floats loss = edge[EDGE_LOSS] + (0.5F * power - match) * context->trust;
    edge[EDGE_LOSS] = choosef(was, at_leastf(loss, zero), zero);
    float_mask now = (evidence > shape->announce_at) | (alarm >= shape->alarm_at) |
                     (was & ((evidence > KEEP_EVIDENCE) | (alarm > KEEP_ALARM)));
    edge[EDGE_ANNOUNCED] = choosef(now, allf(1), zero);
    edge[EDGE_EVIDENCE] = choosef(now, at_leastf(evidence, rootf(2 * alarm)), evidence);

    /* An edge that has turned harmful starts afresh, so its past cannot announce it again. */
    float_mask harmful = edge[EDGE_LOSS] > shape->alarm_at;
    if (any(harmful))
        clear_edge(shape, edge, harmful);
}

bool VERSIONED(gated_review)(const struct gated_shape *shape, float *tile, const bool *muted)
{
    const struct context context = review_targets(shape, (floats *)tile);
    float_mask changed = {0};
    for (size_t source = 0; source < shape->sources; source++) {
        floats *edge = (floats *)tile + gated_edge_at(shape, source);
        floats before = edge[EDGE_ANNOUNCED];
        if (muted[source])
            memset(edge, 0, gated_edge_size(shape) * sizeof *edge);
        else
            review_edge(shape, &context, edge);
        changed |= before != edge[EDGE_ANNOUNCED];
    }
    return any(changed);
}
