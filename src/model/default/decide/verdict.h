/* From a target's cross products to its fit, and to a verdict on each of its terms. */
#ifndef MODEL_DEFAULT_VERDICT_H
#define MODEL_DEFAULT_VERDICT_H

#include "model/default/decide/choose.h"
#include "model/default/decide/pair.h"

struct verdict {
    struct finding finding;
    size_t place;       /* in the fit, or NONE */
    double mean, power; /* of its effect in the fit: the mean, and the mean square about that */
    bool is_neighbour;  /* its node moves with the target within a row */
};

struct verdicts {
    struct verdict of[MOST_TERMS]; /* by the design's terms, beyond the base */
    double own_curves;             /* the share that the target's own curves explain, if clear */
    size_t neighbours;             /* nodes that move with the target within a row */
};

/* `gram` holds the cross products of `design` over `rows`. Unless `pairs` is NULL, an
 * announced edge keeps the proof that it has there. */
void judge_terms(struct solver *solver, const struct design *design, const struct gram *gram,
                 struct rows rows, double threshold, const struct pair *pairs, struct fit *fit,
                 struct verdicts *verdicts);

#endif
