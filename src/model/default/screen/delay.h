/* The single delay at which a source best matches some residuals. */
#ifndef MODEL_DEFAULT_DELAY_H
#define MODEL_DEFAULT_DELAY_H

#include "model/default/screen/screen.h"

struct delay {
    size_t rows;
    bool may_curve; /* a line is not known to do */
};

/* The residuals are as for screen_add, and the first `skipped` do not count. Curves are tried at
 * near delays and about the `hint`. */
struct delay delay_find(struct screen *screen, struct scaling source, const float *residuals,
                        size_t skipped, size_t hint);

#endif
