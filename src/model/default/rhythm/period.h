/* Finds the rhythms that at least two nodes share, from all nodes alike, so shards agree. */
#ifndef MODEL_DEFAULT_PERIOD_H
#define MODEL_DEFAULT_PERIOD_H

#include "model/default/rhythm/rhythm.h"
#include "model/default/rhythm/spectrum.h"
#include "model/default/series/sensor.h"

/* The two nodes that stand highest above their backgrounds at one frequency. */
struct peak {
    double ratios[2];
    size_t nodes[2];
};

struct period_finder {
    const struct plan *plan;
    const struct history *history;
    const struct sensor *sensors;
    struct spectrum spectrum;
    struct peak *peaks; /* [SPECTRUM_POINTS / 2] */
    float *series;      /* scratch, in runs of `length` */
    size_t length;
};

void period_finder_create(struct period_finder *finder, const struct plan *plan,
                          const struct history *history, const struct sensor *sensors);

/* Takes the settings' periods, or looks for some in the latest `window` rows. True if the rhythms
 * are others than before; else their periods may have moved a little, but not their phases now. */
bool period_find(struct period_finder *finder, size_t window, struct rhythms *rhythms);

#endif
