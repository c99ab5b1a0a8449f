/* The signs of trouble in one node, each in units of what is usual for it. */
#ifndef MODEL_MONITOR_SIGNS_H
#define MODEL_MONITOR_SIGNS_H

#include "model/monitor/baseline.h"

/* What runs from row to row within a recording. All members are doubles, to be saved as they are.
 */
struct running {
    double has_read;     /* 1 after the first reading */
    double last, step;   /* the latest one, and the step to it */
    double error;        /* of the row before, if that may have begun a jump; or 0 */
    double residuals[2]; /* of the last two rows; 0 where there was none */
    double distances[2]; /* of the last two readings from the usual value */
    double bias, energy, drift;
    double rest, silence; /* rows */
};

struct range {
    double readings, low, high;
};

/* Zeroed knows nothing. */
struct signs {
    struct baseline baseline;
    struct scales scales; /* by the baseline; signs_rescale follows each change of that */
    struct running running;
    struct range range;
    double excused; /* rows for which its errors mean nothing, as the model is catching up */
};

/* A node on one row. NaN is a value that is missing, or an error that means nothing. */
struct observation {
    double value;
    double error, residual; /* the value less its prediction, and less the long fit's */
};

/* The squares of a row's signs. */
struct reading {
    struct observation observation;
    double largest; /* of those that take more than one row to show */
    double rest, silence;
    double excess;  /* the sum of their logarithms over the knee, where they are above it */
    double anomaly; /* the largest of all, against all rows so far; -1 while nothing is usual yet */
};

/* `knee` is the largest sign that chance gives, in standard deviations. */
void signs_read(struct signs *signs, struct observation observation, double knee,
                struct reading *reading);

bool signs_are_far_from(const struct signs *signs, double value);

static inline void signs_rescale(struct signs *signs)
{
    baseline_scales(&signs->baseline, &signs->scales);
}

#endif
