/* The screen on the latest residuals alone. It ranks the sources of a large model for the reviews,
 * and sees an effect that has only just begun. */
#ifndef MODEL_SHORTLIST_GLANCE_H
#define MODEL_SHORTLIST_GLANCE_H

#include "model/shortlist/shortlist.h"

/* All targets against all sources, on the rows since the last such glance. */
void glance_at_all(struct shortlist *model);

/* One target against all sources, on the rows since its noise began to rise. */
void glance_at_unrest(const struct shortlist *model, struct target *target, struct workshop *shop);

#endif
