/* A target's new design. It is drawn from the stored rows, in rounds that start from the base, and
 * not from the design before: a climb from one to the next would depend on where it began. */
#ifndef MODEL_DEFAULT_REDESIGN_H
#define MODEL_DEFAULT_REDESIGN_H

#include "model/default/decide/verdict.h"
#include "model/default/target.h"

/* The most targets that can share the screen's work now. */
size_t redesign_room(const struct default_model *model);

/* Their cross products then hold all rows in hand. No design depends on the other targets. */
void redesign(const struct default_model *model, struct target *const *targets, size_t count,
              struct workspace *workspace);

/* Takes the nominees that a review has found hopeless out of the design, until the next one. */
void redesign_prune(const struct default_model *model, struct target *target,
                    const struct verdicts *verdicts, const struct solver *solver);

#endif
