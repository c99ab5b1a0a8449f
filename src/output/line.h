/* How the drawings of the graph tell its lines apart. */
#ifndef OUTPUT_LINE_H
#define OUTPUT_LINE_H

#include "model/core/results.h"

/* Otherwise it is a link. An assumed edge takes the lag 0 of a link that it covers. */
static inline bool tie_is_edge(const struct tie *tie)
{
    return tie->lag > 0 || tie->is_assumed;
}

/* Its strength over that of the strongest, from 0 to 1. */
static inline double tie_share(const struct tie *tie, const struct tie *strongest)
{
    return fabs(strongest->strength) > 0 ? clamp(fabs(tie->strength / strongest->strength), 0, 1)
                                         : 0;
}

#endif
