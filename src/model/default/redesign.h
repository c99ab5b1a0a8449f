/* A target's new design. It is drawn from the stored rows, in rounds that start from the base, and
 * not from the design before: a climb from one to the next would depend on where it began. */
#ifndef MODEL_DEFAULT_REDESIGN_H
#define MODEL_DEFAULT_REDESIGN_H

#include "model/default/target.h"

/* Leaves the cross products empty. */
void redesign(const struct default_model *model, struct target *target,
              struct workspace *workspace);

#endif
