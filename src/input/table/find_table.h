/* Finds the table in a file: the first long run of lines of one shape. Whatever stands above it is
 * only searched for its names. rfnltiso(5) says how long a run must be. */
#ifndef INPUT_TABLE_FIND_TABLE_H
#define INPUT_TABLE_FIND_TABLE_H

#include "input/table/dialect.h"
#include "input/table/precedent.h"

/* False if there is no row; then `failure` is set unless the file is merely empty of rows. */
bool dialect_detect(struct dialect *dialect, struct lines *lines,
                    const struct input_options *options, const struct precedent *precedent,
                    struct failure *failure);

#endif
