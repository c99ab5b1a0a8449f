/* Pairs of nodes that move together within a row, from the targets' latest residuals. */
#ifndef MODEL_SHORTLIST_LINKS_H
#define MODEL_SHORTLIST_LINKS_H

#include "model/shortlist/shortlist.h"

/* As struct judge describes it. It changes nothing in the model. */
size_t shortlist_links(void *self, struct link **links);

#endif
