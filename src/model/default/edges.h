/* From the verdicts on a target's terms to a decision on each of its sources. */
#ifndef MODEL_DEFAULT_EDGES_H
#define MODEL_DEFAULT_EDGES_H

#include "model/default/decide/verdict.h"
#include "model/default/target.h"

void edges_decide(const struct default_model *model, struct target *target,
                  const struct verdicts *verdicts);

#endif
