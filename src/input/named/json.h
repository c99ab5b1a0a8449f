/* A JSON object as fields. The names of nested values are joined by points. */
#ifndef INPUT_NAMED_JSON_H
#define INPUT_NAMED_JSON_H

#include "input/named/fields.h"

extern const bool READS_JSON; /* in this build */

bool fields_read_json(struct fields *fields, const struct line *line);

#endif
