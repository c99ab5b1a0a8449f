/* Finds the table at the top of a file. */
#ifndef INPUT_TABLE_FIND_TABLE_H
#define INPUT_TABLE_FIND_TABLE_H

#include "input/table/dialect.h"

/* False if there is no row; then `failure` is set unless the file is merely empty of rows. */
bool dialect_detect(struct dialect *dialect, struct lines *lines,
                    const struct input_options *options, struct failure *failure);

/* Reads on until lines[index] exists. False at the end of the file, or of what may be held. */
bool dialect_peek(struct dialect *dialect, struct lines *lines, const struct input_options *options,
                  size_t index);

#endif
