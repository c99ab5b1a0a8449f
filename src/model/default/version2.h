/* The migration of format version 2, whose default mode had other terms. Its state holds the rows
 * themselves, so today's model is fitted to those. Its edges stand until the next review. */
#ifndef MODEL_DEFAULT_VERSION2_H
#define MODEL_DEFAULT_VERSION2_H

#include "model/default/target.h"

/* One target of the section LIST. */
void version2_read_target(const struct default_model *model, struct target *target,
                          struct archive *archive);

/* Once the whole state is read. */
void version2_refit(struct default_model *model);

#endif
