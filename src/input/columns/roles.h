/* Gives each column its role. The first file decides; later ones are matched to it by name. */
#ifndef INPUT_COLUMNS_ROLES_H
#define INPUT_COLUMNS_ROLES_H

#include "input/columns/heading.h"
#include "input/columns/layout.h"

/* Decides the roles. `expected`, if not NULL, names the nodes that there must be, in order;
 * unless it `adapts`, and then they only come first. */
bool layout_decide(struct layout *layout, const struct heading *heading,
                   const struct input_options *options, const struct names *expected, bool adapts,
                   struct failure *failure);

/* Moves the roles to where a later header has their columns. */
bool layout_match(struct layout *layout, const struct heading *heading, struct failure *failure);

#endif
