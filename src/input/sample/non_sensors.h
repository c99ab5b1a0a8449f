/* Nodes that turn out to be no sensors: columns of labels, and further clocks. */
#ifndef INPUT_SAMPLE_NON_SENSORS_H
#define INPUT_SAMPLE_NON_SENSORS_H

#include "input/columns/layout.h"
#include "input/sample/row.h"

enum suspicion { NOT_SUSPECT, MAY_BE_CLOCK, IS_CLOCK, HOLDS_LABELS };

struct suspect {
    enum suspicion suspicion;
    double last, steps, rises; /* while it may be a clock */
};

/* Zeroed is the start. */
struct non_sensors {
    struct names names;
    struct suspect *nodes; /* [names.count] */
    size_t layout;         /* that they are for, from 1 */
    bool is_watching;      /* some node is or may be no sensor */
    double *values;        /* [node] */
};

/* Takes the values of labels out of the row, and sets its `has_news`. Unless `may_hold_labels`, the
 * row has no LABEL. */
void non_sensors_watch(struct non_sensors *self, struct row *row, const struct layout *layout,
                       bool may_hold_labels);

void non_sensors_free(struct non_sensors *self);

#endif
