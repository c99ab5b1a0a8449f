/* Medians and other order statistics, and the few best of many. */
#ifndef BASE_ORDER_H
#define BASE_ORDER_H

#include "base/common.h"

/* The value with `rank` values before it in ascending order. It reorders values[count]. */
double order_statistic(double *values, size_t count, size_t rank);

/* The few best of many items, the best first; of equals, the earlier. */
struct ranking {
    size_t most, count;
    size_t *items;  /* [most] */
    double *merits; /* [most] */
};

void ranking_offer(struct ranking *ranking, size_t item, double merit);

#endif
