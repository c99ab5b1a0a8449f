/* What the program does instead of filtering. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/options.h"

/* --generate */
void command_generate(const struct options *options, struct sink *sink, struct failure *failure);

/* --describe */
void command_describe(const struct options *options, struct sink *sink, struct failure *failure);

#endif
