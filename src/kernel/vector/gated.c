/* The default mode's work on every row; kernel/gated.h has the layout. */
#include "kernel/vector/vector.h"

/* The step is STEP_SCALE / (rows + STEP_DELAY): close to a running mean. */
#define STEP_SCALE 1.4F
#define STEP_DELAY 40.0F
#define NOISE_MEMORY 200.0F /* rows */
#define LEAST_NOISE 1e-4F
#define RESIDUAL_LIMIT 4.0F /* standard deviations */

/* What one row does to every part of a tile. */
struct update {
    floats step;
    floats residual;
    floats damped;    /* the residual, scaled down so that all parts together cannot overshoot */
    floats precision; /* 1 / noise */
};

ALWAYS_INLINE floats part_predict(floats *part, const floats *weights, const float *features,
                                  size_t count, floats *leverage)
{
    floats effect = {0};
    UNROLLED for (size_t i = 0; i < count; i++) effect =
        fusedf(weights[i], allf(features[i]), effect);
    part[PART_EFFECT] = effect;
    *leverage = fusedf(part[PART_GATE], allf(features[count]), *leverage);
    return part[PART_GATE] * effect;
}

/* Returns the part's share of the prediction. */
ALWAYS_INLINE floats part_learn(floats *part, floats *weights, const float *features, size_t count,
                                const struct update *update)
{
    floats effect = part[PART_EFFECT], share = part[PART_GATE] * effect;
    floats scaled = effect * update->precision;
    part[PART_MATCH] = fusedf(update->residual + share, scaled, part[PART_MATCH]);
    part[PART_POWER] = fusedf(effect, scaled, part[PART_POWER]);
    floats gain = update->step * (update->damped + share - effect) /
                  fusedf(update->step, allf(features[count]), allf(1));
    UNROLLED for (size_t i = 0; i < count; i++) weights[i] =
        fusedf(gain, allf(features[i]), weights[i]);
    return share;
}

/* Updates the target's own fields. In a lane with no observation the update is all zero. */
static inline struct update take_residual(const struct gated_shape *shape, floats *target,
                                          floats residual, floats least_noise, floats leverage)
{
    const floats zero = {0};
    const float_mask known = residual > -INFINITY;
    const floats one = choosef(known, allf(1), zero);
    const floats rows = target[TARGET_ROWS] += one;
    const floats noise =
        choosef(rows > 1, at_leastf(target[TARGET_NOISE], least_noise + LEAST_NOISE), allf(1));
    const floats deviation = rootf(noise), limit = deviation * RESIDUAL_LIMIT;

    struct update update;
    update.step = one * (shape->step > 0 ? allf(shape->step)
                                         : at_leastf(STEP_SCALE / (rows + STEP_DELAY),
                                                     allf(shape->least_step)));
    update.residual = one * at_mostf(at_leastf(residual, -limit), limit);
    update.damped = update.residual / (1 + update.step * leverage);
    update.precision = one / noise;

    floats square = update.residual * update.residual, keep = 1 - update.step;
    target[TARGET_NOISE] = noise + one * (square - noise) / at_mostf(rows + 8, allf(NOISE_MEMORY));
    target[TARGET_WEIGHT_NOISE] =
        keep * keep * target[TARGET_WEIGHT_NOISE] + update.step * update.step;
    target[TARGET_STEPS] += update.step;
    const floats scaled = update.residual / deviation, move = one * (scaled - target[TARGET_LAST]);
    target[TARGET_SUM] += scaled;
    target[TARGET_LAST] += move;
    target[TARGET_ROUGHNESS] += move * move;
    target[TARGET_SQUARES] += square * update.precision;
    return update;
}

ALWAYS_INLINE void learn(const struct gated_shape shape, floats *restrict target,
                         const float *restrict linear, const float *restrict fourier,
                         const float *observed, float *predicted)
{
    const size_t order = shape.order, width = shape.features + 1;
    floats prediction = {0}, leverage = {0}, value, least_noise;
    for (size_t source = 0; source < shape.sources; source++) {
        floats *edge = target + gated_edge_at(&shape, source), load = {0};
        floats share = part_predict(edge + gated_part_at(0), edge + gated_weights_at(&shape, 0),
                                    linear + source * (order + 1), order, &load);
        for (size_t lag = 1; lag <= order; lag++)
            share += part_predict(edge + gated_part_at(lag), edge + gated_weights_at(&shape, lag),
                                  fourier + ((order - lag) * shape.sources + source) * width,
                                  shape.features, &load);
        prediction += share;
        leverage += load;
    }
    memcpy(predicted, &prediction, sizeof prediction);
    memcpy(&value, observed, sizeof value);
    memcpy(&least_noise, observed + FLOAT_LANES, sizeof least_noise);

    const struct update update =
        take_residual(&shape, target, value - prediction, least_noise, leverage);
    for (size_t source = 0; source < shape.sources; source++) {
        floats *edge = target + gated_edge_at(&shape, source);
        floats share = part_learn(edge + gated_part_at(0), edge + gated_weights_at(&shape, 0),
                                  linear + source * (order + 1), order, &update);
        for (size_t lag = 1; lag <= order; lag++)
            share += part_learn(edge + gated_part_at(lag), edge + gated_weights_at(&shape, lag),
                                fourier + ((order - lag) * shape.sources + source) * width,
                                shape.features, &update);
        floats scaled = share * update.precision, match = (update.residual + share) * scaled;
        edge[EDGE_MATCH] += match;
        edge[EDGE_POWER] = fusedf(share, scaled, edge[EDGE_POWER]);
        edge[EDGE_SPREAD] = fusedf(match, match, edge[EDGE_SPREAD]);
    }
}

void VERSIONED(gated_learn)(const struct gated_shape *shape, float *tile, const float *linear,
                            const float *fourier, const float *observed, float *predicted)
{
    /* The same call twice: in the first, the compiler knows the default sizes and unrolls. */
    if (shape->order == 2 && shape->features == 8) /* NOLINT(bugprone-branch-clone) */
        learn(*shape, (floats *)tile, linear, fourier, observed, predicted);
    else
        learn(*shape, (floats *)tile, linear, fourier, observed, predicted);
}

void VERSIONED(gated_norms)(const struct gated_shape *shape, const float *tile, size_t source,
                            float *norms)
{
    const floats *edge = (const floats *)tile + gated_edge_at(shape, source);
    for (size_t lag = 1; lag <= shape->order; lag++) {
        const floats *weights = edge + gated_weights_at(shape, lag);
        floats energy = {0}, gate = edge[gated_part_at(lag) + PART_GATE];
        for (size_t i = 0; i < shape->features; i++)
            energy = fusedf(weights[i], weights[i], energy);
        floats linear =
            edge[gated_part_at(0) + PART_GATE] * edge[gated_weights_at(shape, 0) + lag - 1];
        floats norm = rootf(gate * gate * energy + linear * linear);
        memcpy(norms + (lag - 1) * FLOAT_LANES, &norm, sizeof norm);
    }
}
