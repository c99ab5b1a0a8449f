/* name=value, as logfmt has it, and name:value, as serial plotters do; perhaps after a time. */
#ifndef INPUT_NAMED_PAIRS_H
#define INPUT_NAMED_PAIRS_H

#include "input/named/fields.h"

bool fields_read_pairs(struct fields *fields, const struct line *line);

#endif
