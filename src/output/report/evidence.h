/* Why to believe a line of the graph: what the latest rows show of it, apart from the model's fit.
 */
#ifndef OUTPUT_REPORT_EVIDENCE_H
#define OUTPUT_REPORT_EVIDENCE_H

#include "output/recent.h"

enum { EVIDENCE_ROWS = 4096, MOST_DELAYS = 48, STRETCH_POINTS = 160 };

/* The latest rows, in rings. */
struct latest {
    size_t nodes;
    uint64_t count, last_row; /* the rows taken, and the number of the last */
    double *values;           /* [EVIDENCE_ROWS][node]: the signals, so a meter's rate */
    char times[EVIDENCE_ROWS][LABEL_SIZE];
};

struct evidence {
    /* The correlation of what is new in the source's effect with what is new in the target. Each
     * is the largest of `delay_step` delays, from 0 on. */
    size_t delay_count, delay_step;
    double strengths[MOST_DELAYS];

    /* The stretch in which the source has the most effect: the target at rows `row_step` apart,
     * and the source one delay before each. */
    size_t point_count, row_step;
    uint64_t first_row;
    const char *first_time, *last_time;
    double source[STRETCH_POINTS], target[STRETCH_POINTS];
};

void latest_add(struct latest *latest, const struct moment *moment);

/* The highest value less the lowest; NaN without one. */
double latest_range(const struct latest *latest, size_t node);

/* Without a curve, the effect is the source itself. The counts are 0 if there are too few rows. */
void evidence_gather(struct evidence *evidence, const struct latest *latest, const struct tie *tie,
                     const struct curve *curve);

/* 1 for an effect that only rises with its source, -1 for one that only falls. */
double curve_trend(const struct curve *curve);

#endif
