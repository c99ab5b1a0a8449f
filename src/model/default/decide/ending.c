#include "model/default/decide/ending.h"

#define GONE_GAIN 0.25

/* An effect with more than this times its earlier power is where its curve was never fitted. */
#define USUAL_POWER 4.0

/* Within the rows, and so apart from any shift in the level, the effect's gain must be near zero,
 * and they must be far likelier without it. */
static bool is_gone(const float *effect, const float *residuals, double noise, size_t count,
                    double least)
{
    double rows = 0, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (size_t row = 0; row < count; row++) {
        const double without = effect[row] + residuals[row];
        rows += residuals[row] != 0;
        x += effect[row];
        y += without;
        xx += (double)effect[row] * effect[row];
        xy += effect[row] * without;
        yy += without * without;
    }
    xx -= x * x / rows;
    xy -= x * y / rows;
    yy -= y * y / rows;
    return fabs(xy) < GONE_GAIN * xx && xx / 2 - xy > least * larger(noise, yy / rows);
}

/* The mean square of the effect about its mean, over the rows that are known. */
static double power_of(const float *effect, double mean, const float *residuals, size_t count)
{
    double rows = 0, squares = 0;
    for (size_t row = 0; row < count; row++) {
        rows += residuals[row] != 0;
        squares += residuals[row] != 0 ? pow(effect[row] - mean, 2) : 0;
    }
    return squares / rows;
}

size_t ending_of(const float *effect, double mean, const float *residuals, double noise,
                 size_t count, double least)
{
    double harm = 0, peak = 0, record = 0;
    size_t since = 0;
    for (size_t row = 0; row < count; row++) {
        if (residuals[row] != 0)
            harm = harm_after(harm, effect[row] - mean, residuals[row], noise);
        peak = larger(peak, harm);
        if (harm == 0) {
            record = larger(record, peak);
            since = row + 1;
        }
    }
    return harm > larger(least, OVER_RECORD * record) &&
                   is_recent((double)(count - since), (double)count) &&
                   power_of(effect + since, mean, residuals + since, count - since) <
                       USUAL_POWER * power_of(effect, mean, residuals, since) &&
                   is_gone(effect + since, residuals + since, noise, count - since, least)
               ? since
               : NONE;
}
