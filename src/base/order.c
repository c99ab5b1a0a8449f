#include "base/order.h"

/* Hoare's selection. */
double order_statistic(double *values, size_t count, size_t rank)
{
    ptrdiff_t low = 0, high = (ptrdiff_t)count - 1;
    while (low < high) {
        const double pivot = values[rank];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (pivot < values[j])
                j--;
            if (i <= j) {
                const double swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        low = j < (ptrdiff_t)rank ? i : low;
        high = (ptrdiff_t)rank < i ? j : high;
    }
    return values[rank];
}

void ranking_offer(struct ranking *ranking, size_t item, double merit)
{
    size_t at = ranking->count;
    ranking->count += ranking->count < ranking->most;
    for (; at && ranking->merits[at - 1] < merit; at--) {
        if (at < ranking->most) {
            ranking->items[at] = ranking->items[at - 1];
            ranking->merits[at] = ranking->merits[at - 1];
        }
    }
    if (at < ranking->most) {
        ranking->items[at] = item;
        ranking->merits[at] = merit;
    }
}
