/* Warns once when time runs backwards, and once when it has a gap. */
#ifndef INPUT_SAMPLE_TIME_ORDER_H
#define INPUT_SAMPLE_TIME_ORDER_H

#include "input/sample/row.h"

/* Zeroed, with the first two set, is the start. */
struct time_order {
    struct source source;
    bool allows_gaps;
    struct timestamp last;
    bool has_last;
    double usual_step; /* a running median */
    unsigned steps;
    bool warned_backwards;
};

/* A source's `next`. */
bool time_order_next(void *stage, struct row *row);

#endif
