/* A JSON object as fields. The names of nested values are joined by points. */
#ifndef INPUT_NAMED_JSON_H
#define INPUT_NAMED_JSON_H

#include "input/named/fields.h"

extern const bool READS_JSON; /* in this build */

/* Where a line's object begins, or NONE if it has none. A time and a topic may come before it. */
size_t json_start(const struct line *line);

bool fields_read_json(struct fields *fields, const struct line *line);

#endif
