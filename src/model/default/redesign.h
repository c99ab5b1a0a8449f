/* A target's new design. It is drawn from the stored rows, in rounds that start from the base, and
 * not from the design before: a climb from one to the next would depend on where it began. */
#ifndef MODEL_DEFAULT_REDESIGN_H
#define MODEL_DEFAULT_REDESIGN_H

#include "model/default/target.h"

/* The most targets that can share the screen's work now. */
size_t redesign_room(const struct default_model *model);

/* Their cross products then hold all rows in hand. No design depends on the other targets. */
void redesign(const struct default_model *model, struct target *const *targets, size_t count,
              struct workspace *workspace);

#endif
