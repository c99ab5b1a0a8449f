/* From options to a model's settings, fresh or as a state has them. */
#ifndef CLI_SETUP_H
#define CLI_SETUP_H

#include "cli/options.h"
#include "input/columns/layout.h"

/* The settings of a new model, but for its nodes and targets. */
bool setup_fresh(struct settings *settings, const struct options *options, struct failure *failure);

/* Fails if an option contradicts a state's settings. */
bool setup_check_saved(const struct settings *saved, const struct options *options,
                       struct failure *failure);

/* Fails if the method cannot give the view, and warns about options that have no effect. */
bool setup_check_view(const struct settings *settings, const struct options *options,
                      struct failure *failure);

/* Sets the nodes and targets of new settings, or checks those of saved ones. */
bool setup_nodes(struct settings *settings, const struct options *options,
                 const struct layout *layout, struct failure *failure);

/* Sets the nodes and targets of settings that are otherwise the `old` ones. origins[node] is the
 * old node, or NONE. They must be freed either way. */
bool setup_other_nodes(struct settings *settings, const struct settings *old, const size_t *origins,
                       const struct options *options, const struct layout *layout,
                       struct failure *failure);

/* Fails if the view needs all nodes as targets, and they are not. */
bool setup_check_shard(const struct settings *settings, const struct options *options,
                       struct failure *failure);

/* Writes a line of "NAME<separator>VALUE" for each setting that the method uses. */
void setup_describe(const struct settings *settings, const char *separator, const char *line_end,
                    struct buffer *out);

#endif
