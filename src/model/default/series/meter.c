#include "model/default/series/meter.h"

#include <math.h>

/* A level that warms up or travels also only rises for a while, but by steps that hardly change, or
 * that its last digit often swallows. Such a column must rise for longer. */
#define LEAST_RISES 128.0
#define MOST_RISES 4096.0
#define CLEAR_BEND 0.02 /* the mean change of a rise, over its size */
#define BUSY_SHARE 0.9  /* of the steps */
#define IDLE_FACTOR 4.0
#define FINE_GRAINS 32.0 /* unless its steps go to and fro by far more than their rounding */

#define RISES_PER_FALL 64.0 /* a reading may be corrected now and then */
#define RISES_PER_RESET 6.0
#define MOST_FALLING 0.25
#define COUNTED_MOVES 16384.0 /* after which all counts are halved */
#define USUAL_BENDS 4.0 /* mean ones, by which a rise across a reset may differ from the last */

static double rises_needed(const struct meter *meter)
{
    if (meter->jerks > meter->bends && meter->bends > FINE_GRAINS * meter->grain * meter->rises)
        return LEAST_RISES + RISES_PER_FALL * meter->falls;
    /* The first rise is a change from none. */
    const double bend = larger(meter->bends - meter->rise, 0) / meter->risen;
    const bool is_idle = meter->rises < BUSY_SHARE * meter->steps && meter->resets == 0;
    const double factor = larger(pow(CLEAR_BEND / bend, 2), is_idle ? IDLE_FACTOR : 1);
    return smaller(LEAST_RISES * factor, MOST_RISES) + RISES_PER_FALL * meter->falls;
}

bool meter_judge(struct meter *meter, bool was)
{
    double *const sums[] = {&meter->steps, &meter->rises, &meter->falls, &meter->resets,
                            &meter->risen, &meter->bends, &meter->jerks};
    const bool fades = meter->rises + meter->falls + meter->resets > COUNTED_MOVES;
    for (size_t i = 0; i < COUNT_OF(sums) && fades; i++)
        *sums[i] /= 2;
    if (was && meter->falling > MOST_FALLING)
        meter->falls = meter->rises; /* it is a level that rises for long, and may do so again */
    if (meter->falling > MOST_FALLING || meter->rises < RISES_PER_RESET * meter->resets)
        return false;
    return was || (meter->rises > RISES_PER_FALL * meter->falls + LEAST_RISES &&
                   meter->rises > rises_needed(meter));
}

double meter_rise(const struct meter *meter, double last, double read)
{
    if (!meter_resets(last, read))
        return read - last;
    const double binary = exp2(floor(log2(last)) + 1);
    /* Where it may have ended: at a register's size, a dial's, a turn's, or with the last reading.
     */
    const double ends[] = {read < 0 ? 2 * binary : binary, pow(10, floor(log10(last)) + 1), 360,
                           2 * M_PI, last};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const double rise = ends[i] - last + read;
        if (ends[i] >= last && rise > 0 &&
            fabs(rise - meter->rise) * meter->rises <= USUAL_BENDS * meter->bends)
            return rise;
    }
    return NAN;
}
