/* What the earlier files of a log have shown, in this run or before it, so that a later one is read
 * as if the log had never been cut. */
#ifndef INPUT_TABLE_PRECEDENT_H
#define INPUT_TABLE_PRECEDENT_H

#include "input/named/forms.h"

/* Zeroed is none. */
struct precedent {
    enum line_form form;
    struct buffer top;    /* the header line; empty without one */
    struct buffer sample; /* the row below it from which the columns got their roles */
    char delimiter;
    char decimal; /* or 0 if no number has shown it */
    bool is_long;
    /* It began in a state before version 3. So that its nodes and steps in time stay the same,
     * legends, vectors and the units of clocks are not read. */
    bool is_from_old_state;
};

/* Under another header, the rest no longer holds. */
void precedent_take_top(struct precedent *precedent, const struct line *top);

void precedent_take_sample(struct precedent *precedent, const struct line *sample);

void precedent_free(struct precedent *precedent);

#endif
