/* A table's names: the nearest line above its rows that fits them. */
#ifndef INPUT_TABLE_HEADER_H
#define INPUT_TABLE_HEADER_H

#include "input/table/detector.h"

/* Sets the candidate's header, if there is one. `may_name_rows` says that the first column could be
 * one of row names, for which R writes no name. */
void header_find(struct detector *detector, struct candidate *candidate, bool may_name_rows);

/* Sets the dialect's names from the candidate's header, or from a legend. False if there are none.
 */
bool header_take(struct detector *detector, const struct candidate *candidate);

#endif
