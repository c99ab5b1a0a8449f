/* The default mode. For each period of rows:
 *
 *     values -> sensors -> features -> blocks -> blend -> predictions
 *                      \-> linear VAR ---------/
 *
 * and then a review, at which everything refits and the edges are decided. */
#ifndef MODEL_GATED_GATED_H
#define MODEL_GATED_GATED_H

#include "model/gated/basis.h"
#include "model/gated/copies.h"
#include "model/gated/var.h"

/* Fading sums for the least-squares weight between a target's two predictions. */
struct blend {
    double match, power;
};

struct gated {
    const struct plan *plan;
    struct gated_shape shape;
    double present_at; /* the evidence that makes an edge present in one graph */
    uint64_t period;   /* periods done */
    size_t filled;     /* rows done in this one */
    bool lagged[PERIOD];

    struct sensor *sensors; /* [node] */
    struct basis *bases;    /* [node] */
    struct copies copies;
    struct var *vars; /* [var_count]: the groups that hold a target */
    size_t var_count;
    struct blend *blends; /* [target] */

    size_t lanes, tile_count, tile_size;
    float *tiles;            /* [tile][tile_size] */
    bool *changed;           /* [tile]: the last review changed a decision */
    uint16_t *announced_lag; /* [target][source]: as reported with `appear`; else 0 */

    float *fourier;           /* [order + PERIOD][source][features + 1], as a sensor's history */
    float *linear;            /* [PERIOD][source][order + 1] */
    struct reading *readings; /* [node][PERIOD] */
    double *guesses;          /* [node][PERIOD]: the VAR's predictions */
    double *scratch;          /* [worker][scratch_size] */
    size_t scratch_size;
    const struct lesson *lesson; /* during a run */
};

/* A target's lane of the first vector of its tile. Its other numbers are `lanes` apart. */
static inline float *gated_lane(const struct gated *gated, size_t target)
{
    return gated->tiles + target / gated->lanes * gated->tile_size + target % gated->lanes;
}

/* As struct estimator describes them. */
size_t gated_run(void *self, const struct lesson *lesson);
void gated_target_norms(const void *self, size_t target, double *norms);

#endif
