#include "model/default/screen/delay.h"

#include <math.h>
#include <string.h>

enum { FINE = 4, COARSE = 3, DELAYS_AT_ONCE = FINE * COARSE };

#define CURVED_SQUARE 7.0 /* of four curves: below it, they are not worth their columns */

/* The search counts only so much of a delay's cost, as the taps serve the near delays anyway. */
#define SEARCH_COST 0.3

/* Adds the z-scores of the response and a feature at DELAYS_AT_ONCE delays, in units of `unit`.
 * Shifting both covers them with one patch of products. */
static void correlate(const struct screen *screen, enum feature feature, double unit, size_t first,
                      double *scores)
{
    const struct source *source = &screen->source;
    const int16_t *left[COARSE], *right[FINE];
    for (size_t i = 0; i < COARSE; i++)
        left[i] = screen->shifted + first + FINE - 1 + i * FINE;
    for (size_t j = 0; j < FINE; j++)
        right[j] = screen->past[feature] + FINE - 1 - j;
    source->dictionary->kernel->fixed_dots(
        (struct fixed_list){left, (double[COARSE]){unit, unit, unit}, COARSE},
        (struct fixed_list){right, (double[FINE]){1, 1, 1, 1}, FINE},
        source->back + source->rows.count, NONE, scores, FINE);
}

/* Puts the response and the features in fixed point, and writes the unit of each one's z-score. */
static void load_both(struct screen *screen, struct scaling source, const float *residuals,
                      size_t count, double *units)
{
    struct source *past = &screen->source;
    const struct kernel *kernel = past->dictionary->kernel;
    const size_t length = past->back + past->rows.count;
    memset(screen->shifted, 0, (length + screen->reach + GAP) * sizeof *screen->shifted);
    source_response(past, residuals, count, false, past->features[0]);
    const double unit =
        kernel->quantize(screen->shifted + length - count, past->features[0], NULL, count).unit;
    source_load(past, source);
    for (size_t k = 0; k < STEP; k++) {
        const struct quantized fixed =
            kernel->quantize(screen->past[k], past->features[k], NULL, length + FINE);
        units[k] = unit * fixed.unit / sqrt(fixed.squares * (double)count / (double)length + 1e-30);
    }
}

struct delay delay_find(struct screen *screen, struct scaling source, const float *residuals,
                        size_t skipped, size_t hint)
{
    double units[STEP], most = -INFINITY;
    load_both(screen, source, residuals + skipped, screen->source.rows.count - skipped, units);
    struct delay best = {1, false}, straight = best;
    double peak = 0, total = 0; /* of the line's chi-squares */
    for (size_t first = 1; first <= screen->reach; first += DELAYS_AT_ONCE) {
        const bool tries_curves =
            first == 1 || (3 * (first + DELAYS_AT_ONCE) > 2 * hint && 2 * first < 3 * hint);
        double scores[FEATURES * DELAYS_AT_ONCE] = {0};
        for (enum feature k = 0; k < (tries_curves ? STEP : EVEN); k++)
            correlate(screen, k, units[k], first, scores + (size_t)k * DELAYS_AT_ONCE);
        for (size_t i = 0; i < DELAYS_AT_ONCE && first + i <= screen->reach; i++) {
            const double line = pow(scores[LINE * DELAYS_AT_ONCE + i], 2);
            double curved = 0;
            for (size_t k = EVEN; k < STEP; k++)
                curved += pow(scores[k * DELAYS_AT_ONCE + i], 2);
            total += line;
            if (line > peak) {
                peak = line;
                straight = (struct delay){first + i, true};
            }
            double surprise = shape_surprise(scores + i, DELAYS_AT_ONCE);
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
