/* The least-squares fit of a sensor to its own past. */
#ifndef MODEL_GATED_OWN_FIT_H
#define MODEL_GATED_OWN_FIT_H

#include "model/gated/sensor.h"

/* Sets the spread, the slopes and the whitening from the moments. The scratch holds
 * 2 * order * (order + 1) doubles. */
void sensor_refit(struct sensor *sensor, size_t order, double *scratch);

#endif
