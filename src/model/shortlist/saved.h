/* The default mode in a state file; rfnltiso(5) has the layout. */
#ifndef MODEL_SHORTLIST_SAVED_H
#define MODEL_SHORTLIST_SAVED_H

#include "model/shortlist/shortlist.h"

/* A version 1 state becomes the inheritance of an empty model. */
void shortlist_transfer(void *self, struct archive *archive);

/* adopt.c, as struct judge describes them. */
const char *shortlist_cannot_adapt(const void *self);
void shortlist_adopt(void *self, const void *before, const struct succession *succession);

#endif
