/* What the default mode has learned, into and out of a state. rfnltiso(5) has the format. */
#ifndef MODEL_DEFAULT_SAVED_H
#define MODEL_DEFAULT_SAVED_H

#include "model/default/target.h"

void default_transfer(void *self, struct archive *archive);

#endif
