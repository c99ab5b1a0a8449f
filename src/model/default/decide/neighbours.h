/* A target's neighbours are the nodes that move with it within a row. What reaches the target
 * through one of them is no edge. */
#ifndef MODEL_DEFAULT_NEIGHBOURS_H
#define MODEL_DEFAULT_NEIGHBOURS_H

#include "model/default/decide/choose.h"

enum { MOST_NEIGHBOURS = 7 };

struct neighbours {
    size_t count;
    size_t terms[MOST_NEIGHBOURS];
    double share; /* of the fit's residual that they explain */
};

/* The squared correlation of what is new in a node's step with what is new in the target's. */
double same_row_share(struct solver *solver, const struct sweep *from, const struct design *design,
                      size_t term);

/* Takes their steps and their last values into solver->all. */
struct neighbours neighbours_enter(struct solver *solver, const struct design *design,
                                   double threshold);

/* A chosen term's test beside the neighbours, if they explain a part of it; or else `test`. */
struct test neighbours_test(struct solver *solver, const struct design *design,
                            const struct neighbours *neighbours, size_t term, struct test test,
                            double inflation, double threshold);

#endif
