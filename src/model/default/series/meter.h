/* A total that only rises, until it starts again or wraps round. */
#ifndef MODEL_DEFAULT_METER_H
#define MODEL_DEFAULT_METER_H

#include "base/common.h"

#include <math.h>

/* What the steps so far say. Zeroed is new. */
struct meter {
    double steps;                /* the count of all, */
    double rises, falls, resets; /* and of three sorts */
    double falling;              /* the share of falls among the latest moves */
    double risen, bends;         /* the sums of the rises, and of their changes in size */
    double jerks, grain; /* the sum of the changes of those, and the least of them; 0 if none */
    double rise, bend;   /* the latest */
};

/* It starts again from near zero, or from the negative end of a signed register. */
static inline bool meter_resets(double last, double read)
{
    return (last > 0) & (read < last / 4);
}

#define FALLING_MEMORY 32.0 /* moves */
#define CANDIDATE_FALLS 4.0 /* with more, a column is not worth a close look */

/* Without a branch on the step's sign, which in most columns is a coin's toss. */
static inline void meter_watch(struct meter *meter, double last, double read)
{
    const double step = read - last, rises = step > 0;
    const double resets = meter_resets(last, read);
    const double falls = (double)(step < 0) - resets, change = rises * (step - meter->rise);
    meter->steps++;
    meter->rises += rises;
    meter->falls += falls;
    meter->resets += resets;
    meter->falling += (falls - (rises + falls) * meter->falling) / FALLING_MEMORY;
    meter->risen += rises * step;
    meter->bends += larger(change, -change);
    meter->rise += change;
    if (meter->falls < CANDIDATE_FALLS && change != 0) {
        meter->jerks += fabs(change - meter->bend);
        meter->bend = change;
        if (fabs(change) > 1e-12 * fabs(read) && !(meter->grain > 0 && meter->grain < fabs(change)))
            meter->grain = fabs(change);
    }
}

/* Whether the column is a meter now, if it `was` one so far. For the end of each block. */
bool meter_judge(struct meter *meter, bool was);

/* The rise from one reading to the next, across a reset too if it comes out as usual; else NaN. */
double meter_rise(const struct meter *meter, double last, double read);

#endif
