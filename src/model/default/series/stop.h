/* A plant that stands still, and logs zeros. They say nothing of the running plant, and their jumps
 * would tie every node to every other. One node at zero has just been switched off, and counts. */
#ifndef MODEL_DEFAULT_STOP_H
#define MODEL_DEFAULT_STOP_H

#include "model/default/series/sensor.h"

/* Writes for each row of the lesson whether nearly all nodes are at a zero far from their values.
 */
void stop_find(const struct sensor *sensors, size_t nodes, const struct lesson *lesson,
               bool *stopped);

#endif
