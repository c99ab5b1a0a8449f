/* What a model has learned, carried over to one with other nodes. struct judge has the contracts.
 */
#ifndef MODEL_DEFAULT_ADOPT_H
#define MODEL_DEFAULT_ADOPT_H

#include "model/default/target.h"

const char *default_cannot_adapt(const void *self);
void default_adopt(void *self, const void *before, const struct succession *succession);

#endif
