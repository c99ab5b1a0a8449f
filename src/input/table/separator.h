/* The best way to cut a line that may be a row. */
#ifndef INPUT_TABLE_SEPARATOR_H
#define INPUT_TABLE_SEPARATOR_H

#include "input/table/detector.h"

/* Tries each delimiter on a line that has been read, and looks for a header above it. */
struct candidate best_candidate(struct detector *detector, size_t index, bool opens_vectors);

#endif
