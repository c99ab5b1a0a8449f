/* Evidence is counted as *surprise*: minus the logarithm of the chance to see as much without an
 * effect. A choice among many candidates has a *cost*, the logarithm of their number. */
#ifndef MODEL_DEFAULT_CHANCE_H
#define MODEL_DEFAULT_CHANCE_H

#include "base/common.h"

/* Of a chi-square statistic. */
double surprise_of(double square, size_t freedom);

/* That chance over exp(-square / 2). */
double tail_factor(double square, size_t freedom);

/* Of a sum of `count` independent surprises; a lower bound. */
double surprise_of_sum(double sum, double count);

/* About the standard deviations that are as surprising; above zero, and rising with it. */
double deviations_of(double surprise);

#endif
