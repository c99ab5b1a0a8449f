/* One target's way through a lesson: its predictions, and what it learns from each row. */
#ifndef MODEL_DEFAULT_PREDICT_H
#define MODEL_DEFAULT_PREDICT_H

#include "model/default/target.h"

void predict_target(const struct default_model *model, size_t index,
                    const struct dictionary *dictionary);

#endif
