#include "model/default/screen/delay.h"

#include <math.h>
#include <string.h>

enum { FINE = 4, COARSE = 3, DELAYS_AT_ONCE = FINE * COARSE };

#define CURVED_SQUARE 7.0 /* of four curves: below it, they are not worth their columns */

/* The search counts only so much of a delay's cost, as the taps serve the near delays anyway. */
#define SEARCH_COST 0.3

/* Writes the sums of products of the response with a feature at DELAYS_AT_ONCE delays. Shifting
 * both covers them with one patch of products. */
static void correlate(const struct screen *screen, enum feature feature, size_t first, double *sums)
{
    const struct source *source = &screen->source;
    const float *left[COARSE], *right[FINE];
    for (size_t i = 0; i < COARSE; i++)
        left[i] = screen->shifted + first + FINE - 1 + i * FINE;
    for (size_t j = 0; j < FINE; j++)
        right[j] = source->features[feature] + FINE - 1 - j;
    source->dictionary->kernel->dots((struct series_list){left, COARSE},
                                     (struct series_list){right, FINE},
                                     source->back + source->rows.count, NONE, sums, FINE);
}

struct delay delay_find(struct screen *screen, struct scaling source, const float *residuals,
                        size_t skipped, size_t hint)
{
    const struct source *past = &screen->source;
    const size_t count = past->rows.count - skipped, length = past->back + past->rows.count;
    memset(screen->shifted, 0, (length + screen->reach + GAP) * sizeof *screen->shifted);
    source_response(past, residuals + skipped, count, false, screen->shifted + length - count);
    source_load(&screen->source, source);
    double scales[STEP], most = -INFINITY;
    for (size_t k = 0; k < STEP; k++)
        scales[k] = 1 / (past->squares[k] * (double)count / (double)length + 1e-30);
    struct delay best = {1, false}, straight = best;
    double peak = 0, total = 0; /* of the line's chi-squares */
    for (size_t first = 1; first <= screen->reach; first += DELAYS_AT_ONCE) {
        const bool tries_curves =
            first == 1 || (3 * (first + DELAYS_AT_ONCE) > 2 * hint && 2 * first < 3 * hint);
        double sums[STEP][DELAYS_AT_ONCE] = {{0}};
        for (enum feature k = 0; k < (tries_curves ? STEP : EVEN); k++)
            correlate(screen, k, first, sums[k]);
        for (size_t i = 0; i < DELAYS_AT_ONCE && first + i <= screen->reach; i++) {
            double squares[FEATURES] = {0}, curved = 0;
            for (size_t k = EVEN; k < STEP; k++)
                curved += squares[k] = sums[k][i] * sums[k][i] * scales[k];
            squares[LINE] = sums[LINE][i] * sums[LINE][i] * scales[LINE];
            total += squares[LINE];
            if (squares[LINE] > peak) {
                peak = squares[LINE];
                straight = (struct delay){first + i, true};
            }
            double surprise = shape_surprise(squares);
            if (surprise > most && (surprise -= SEARCH_COST * delay_cost(first + i)) > most) {
                most = surprise;
                best = (struct delay){first + i, !tries_curves || curved > CURVED_SQUARE};
            }
        }
    }
    /* The target's own past has taken a smooth source's slow part out of the residuals. All of the
     * line's chi-squares are then too small, by their mean. Near the line's peak, the curves tell
     * more. */
    const double mean = total / (double)screen->reach;
    return mean < 1 && peak / mean / 2 - SEARCH_COST * delay_cost(straight.rows) > most &&
                   (2 * straight.rows > 3 * best.rows || 2 * best.rows > 3 * straight.rows)
               ? straight
               : best;
}
