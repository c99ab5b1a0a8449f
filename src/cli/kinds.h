/* --kind, which overrules what a column is taken for. */
#ifndef CLI_KINDS_H
#define CLI_KINDS_H

#include "cli/options.h"
#include "input/columns/layout.h"

/* Adds a kind as the option would name it. */
void kinds_name(enum signal_kind kind, double period, struct buffer *out);

/* The option's form, which needs no input. */
bool kinds_check(const struct options *options, struct failure *failure);

/* Sets settings->told for the columns that the option names. The others keep what a state knew. */
bool kinds_take(struct settings *settings, const struct options *options,
                const struct layout *layout, struct failure *failure);

#endif
