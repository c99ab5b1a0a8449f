#include "model/shortlist/pair.h"

#include <math.h>

#define LEAST_SURPRISE (-30.0)

void pair_rate(struct pair *pair, double surprise, double share, double price, double rows)
{
    /* Smooth and rising, so that even the weakest pairs keep their order. */
    const double evidence = (surprise + sqrt(surprise * surprise + 4)) / 2;
    const bool is_none = !(surprise > LEAST_SURPRISE);
    pair->surprise = (float)(is_none ? LEAST_SURPRISE : surprise);
    pair->norm =
        is_none ? 0
        : surprise > price
            ? (float)sqrt(larger(share, 2 * evidence / (2 * evidence + rows)))
            : (float)(sqrt(2 * evidence / (2 * evidence + rows)) * smaller(evidence / price, 1));
}

void pair_favour(struct pair *pair, double surprise, double price, double rows)
{
    struct pair favoured = *pair;
    const double sum = pair->surprise + surprise;
    pair_rate(&favoured, sum > 0 ? sum / (1 + sum / price) : sum, 0, price, rows);
    pair->norm = pair->surprise > price || pair->present ? pair->norm : favoured.norm;
}
