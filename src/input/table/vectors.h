/* Numbers in brackets, such as (1 2 3) or "[1, 2, 3]", as cells of their own. */
#ifndef INPUT_TABLE_VECTORS_H
#define INPUT_TABLE_VECTORS_H

#include "input/bytes/lines.h"
#include "input/value/cell.h"

/* Starts the cell that stands for a whole vector; the number of its elements follows. */
#define VECTOR_MARK '\x01'

/* Writes the line with each vector's elements between delimiters; or, if the delimiter is 0, with a
 * mark in its place. Returns the number of vectors. */
size_t vectors_open(const struct line *line, char delimiter, struct buffer *out);

#endif
