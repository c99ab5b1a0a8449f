/* What a target does after a lasting step of one source, the others held. */
#ifndef MODEL_DEFAULT_RESPONSE_H
#define MODEL_DEFAULT_RESPONSE_H

#include "model/default/decide/solver.h"
#include "model/default/series/sensor.h"

struct step_test {
    struct solver *solver;
    const struct sensor *sensors;
    const struct fit *fit; /* the target's, for its rhythms and its effects' first rows */
    struct rows rows;
    size_t reach; /* the longest delay */
};

/* The arrows are all those into the target. Figures that the rows cannot give are NaN. */
void responses_find(const struct step_test *test, const struct tie *arrows, size_t count,
                    struct response *responses);

#endif
