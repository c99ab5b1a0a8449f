/* Whether a term's effect has ceased. */
#ifndef MODEL_DEFAULT_ENDING_H
#define MODEL_DEFAULT_ENDING_H

#include "base/common.h"

#include <math.h>

#define LARGEST_HARM 2.0 /* that one row may add or take */

/* A change is news only if it is this many times the most that came to nothing before, */
#define OVER_RECORD 2.0

/* and if there are enough rows before it to tell that. An older one is left to the reviews. */
#define LEAST_RECORD_ROWS 500.0
static inline bool is_recent(double rows, double all_rows)
{
    return all_rows - rows > larger(2 * rows, LEAST_RECORD_ROWS);
}

/* One step of a CUSUM of the log-likelihood without an effect, over that with it. The effect is
 * about its mean, and the residual is that with it. */
static inline double harm_after(double harm, double effect, double residual, double noise)
{
    const double sum =
        harm + clamp(-effect * (residual + effect / 2) / noise, -LARGEST_HARM, LARGEST_HARM);
    return (sum + fabs(sum)) / 2;
}

/* The first of the last rows on which an effect is gone, or NONE. That takes more harm than
 * `least`, and far more than it has done at any earlier time. Rows with a residual of 0 are
 * unknown. */
size_t ending_of(const float *effect, double mean, const float *residuals, double noise,
                 size_t count, double least);

#endif
