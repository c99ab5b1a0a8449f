/* Every option with its argument and its line of help. */
#ifndef CLI_OPTION_TABLE_H
#define CLI_OPTION_TABLE_H

#include "base/buffer.h"
#include "cli/option_id.h"

struct option_entry {
    int id;               /* an enum option_id; 0 for a heading */
    const char *name;     /* the long form */
    const char *argument; /* or NULL */
    const char *help;
};

/* NULL past the last. */
const struct option_entry *option_at(size_t index);

const char *option_name(enum option_id id);

void write_help(struct buffer *out);

#endif
