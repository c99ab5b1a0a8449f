/* The pairs that move together within one row, beyond what the past and the other nodes explain. */
#ifndef MODEL_DEFAULT_LINKS_H
#define MODEL_DEFAULT_LINKS_H

#include "model/default/decide/pair.h"
#include "model/default/decide/solver.h"

enum { LINK_ROWS = 4096 }; /* at most */

/* fits[node] is NULL for a node that takes no part. Sets an array for the caller to free, and
 * returns its count. */
size_t links_find(struct solver *solver, const struct fit *const *fits,
                  const struct pair *const *pairs, struct rows rows, double threshold,
                  struct link **links);

#endif
