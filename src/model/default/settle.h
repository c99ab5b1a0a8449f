/* What falls due between blocks of rows: kinds, copies and rhythms, the watch, and the reviews. */
#ifndef MODEL_DEFAULT_SETTLE_H
#define MODEL_DEFAULT_SETTLE_H

#include "model/default/target.h"

/* Takes up the kinds that the user has given, if they are new. For the start of a lesson. */
void settle_given_kinds(struct default_model *model);

void default_settle(void *self, const struct lesson *lesson);

#endif
