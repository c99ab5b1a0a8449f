/* What is usual for one node: its value, and the size of each of its signs of trouble. */
#ifndef MODEL_MONITOR_BASELINE_H
#define MODEL_MONITOR_BASELINE_H

#include "base/common.h"

enum sign {
    SIGN_ERROR,    /* of this row's prediction */
    SIGN_RESIDUAL, /* the same by the long fit, which does not follow a fault; it feeds these two:
                    */
    SIGN_BIAS,     /* a running mean of the residuals: a relation has broken */
    SIGN_ENERGY,   /* one of their squares: the variance has grown */
    SIGN_LEVEL,    /* the distance from the usual value */
    SIGN_DRIFT,    /* a running mean of that */
    /* The lengths of runs have an exponential tail, so these two are their square roots. */
    SIGN_REST,    /* the rows for which the value has stood still, or moved in a straight line */
    SIGN_SILENCE, /* the rows for which it has been missing */
    SIGNS
};

enum { LEARNING_ROWS = 16 }; /* in a block; what is usual is learned one or two blocks late */

#define RUNNING_SHARE (1.0 / 16) /* of the newest row in a running mean */
#define DIGIT_SHARE 0.01 /* of a value that seldom moves: a smaller step may be its resolution */

/* Weighed sums over some rows. All members here and below are doubles, to be saved as they are. */
struct sums {
    double rows[SIGNS], squares[SIGNS], fourths[SIGNS];
    double level;       /* of the distances, with their signs */
    double block_steps; /* of the squared steps from one block's mean to the next */
    double steps;       /* of those from one reading to the next */
    double repeats;     /* of the readings that are the same as the one before */
    double grain;       /* no sum, but the smallest step; 0 without one */
};

/* Zeroed knows nothing. */
struct baseline {
    struct sums usual;     /* fading, over the rows outside incidents */
    struct sums all;       /* the same over all rows, in case they turn out to be normal */
    struct sums blocks[2]; /* not yet usual: the block before this one, and this one */
    double centre;         /* the usual value, */
    double centre_rows;    /* and the rows behind it */
    double block_mean;     /* of the latest block */
    double recurrences;    /* a fading count of its incidents, */
    double precedent;      /* and the largest squared sign of the last one */
};

/* What follows from a baseline. Each scale is 1 / a usual square, and 0 while that is not known. */
struct scales {
    double usual[SIGNS];
    double all[SIGNS];
    double jump;       /* of an error that the next reading bears out */
    double lessons[2]; /* the largest squared error and residual that are learned */
};

static inline void baseline_add(struct baseline *baseline, enum sign sign, double square)
{
    struct sums *block = &baseline->blocks[1];
    block->rows[sign]++;
    block->squares[sign] += square;
    block->fourths[sign] += square * square;
}

static inline double finer_grain(double grain, double step)
{
    return step > 0 && (step < grain || grain == 0) ? step : grain;
}

static inline bool baseline_is_constant(const struct baseline *baseline)
{
    return baseline->usual.grain == 0;
}

/* Ends a block of rows. The one before it becomes part of what is usual, if it `is_normal`. */
void baseline_learn(struct baseline *baseline, bool is_normal);

/* After an incident that the node has come back from, where its largest squared sign was `peak`. */
void baseline_recover(struct baseline *baseline, double peak);

/* After a change that has lasted: the node's present ways are the usual ones from now on. */
void baseline_settle(struct baseline *baseline);

/* After a rest or a silence that has lasted: the sensor is out of service, and its level stays. */
void baseline_retire(struct baseline *baseline);

void baseline_scales(const struct baseline *baseline, struct scales *scales);

#endif
