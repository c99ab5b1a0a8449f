/* A target's work on every row: the prediction, a step on each edge's gain, and the alarms. */
#ifndef MODEL_SHORTLIST_PREDICT_H
#define MODEL_SHORTLIST_PREDICT_H

#include "model/shortlist/shortlist.h"

/* For the lesson in hand, whose rows are the latest of the history. */
void predict_target(const struct shortlist *model, size_t index, struct workshop *shop);

#endif
