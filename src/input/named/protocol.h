/* InfluxDB's line protocol: MEASUREMENT[,TAG=TEXT]... FIELD=VALUE[,FIELD=VALUE]... [TIME] */
#ifndef INPUT_NAMED_PROTOCOL_H
#define INPUT_NAMED_PROTOCOL_H

#include "input/named/fields.h"

/* `is_sure` is set if the line could not as well be pairs, as "a=1 b=2" and "10:00 a=1" are. */
bool fields_read_protocol(struct fields *fields, const struct line *line, bool *is_sure);

#endif
