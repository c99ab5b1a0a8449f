/* JSON that is valid or usual, but that Jansson refuses, spelled so that it does not. */
#ifndef INPUT_NAMED_STANDARD_JSON_H
#define INPUT_NAMED_STANDARD_JSON_H

#include "input/bytes/lines.h"

enum { MAX_NESTING = 16 };

/* Adds a line to `out`. False if it nests too deeply. */
bool json_standardize(const struct line *line, struct buffer *out);

#endif
