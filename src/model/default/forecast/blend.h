/* The prediction of a step: no step at all, the model's, and the model's as corrected by its own
 * recent errors, mixed by their recent losses. So it is never much worse than the last value. */
#ifndef MODEL_DEFAULT_BLEND_H
#define MODEL_DEFAULT_BLEND_H

#include "base/common.h"

enum { NO_STEP, MODEL_STEP, CORRECTED_STEP, BLEND_PARTS };

/* The correction's inputs: the model's step, its last two errors, and the last two steps. */
enum { BLEND_INPUTS = 5 };

/* In the node's own units. All members are doubles, to be saved as they are. Zeroed is new. */
struct blend {
    double rows;
    double low, high, largest_step; /* so far; no part goes far beyond them */
    double inputs[BLEND_INPUTS];
    double products[BLEND_INPUTS + 1][BLEND_INPUTS]; /* fading; the last row is with the step */
    double weights[BLEND_INPUTS];                    /* beyond the model's step as it is */
    double parts[BLEND_PARTS], losses[BLEND_PARTS];
};

/* The step to expect after the value `last`, if the model gives `step`. */
double blend_predict(struct blend *blend, double last, double step);

/* Takes the value that came. With `learns` false, it only serves as the past of the next. */
void blend_update(struct blend *blend, double last, double value, bool learns);

/* After a row whose step is not known. */
void blend_skip(struct blend *blend);

#endif
