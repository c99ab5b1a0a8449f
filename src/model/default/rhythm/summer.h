/* Summer time in a log whose stamps ignore it, as those in UTC do: the working day moves by an
 * hour.
 */
#ifndef MODEL_DEFAULT_SUMMER_H
#define MODEL_DEFAULT_SUMMER_H

#include "model/default/rhythm/rhythm.h"
#include "model/default/series/sensor.h"

/* Looks twice a day, at the end of a block of `fresh` rows, if the day is among the rhythms. True
 * if the day has moved; then the shifted clock has too, and the day and the week go by it. */
bool summer_find(struct history *history, const struct sensor *sensors, size_t fresh,
                 struct rhythms *rhythms);

#endif
