/* When a target is reviewed, and the review: from its rows to its fit and its edges. */
#ifndef MODEL_DEFAULT_REVIEW_H
#define MODEL_DEFAULT_REVIEW_H

#include "model/default/target.h"

/* Calls for the reviews and designs that fall due as the rows grow, and with `redesigns` for new
 * designs in any case. All targets keep the same times, which depend on nothing but the row count.
 */
void reviews_plan(struct default_model *model, bool redesigns);

/* Reviews the targets that are due. */
void reviews_run(struct default_model *model);

/* A new design and its fit, without deciding any edge. */
void review_fit(const struct default_model *model, struct target *target,
                struct workspace *workspace);

/* Gives every target a new design and a review, at once. */
void reviews_revise(void *self);

#endif
