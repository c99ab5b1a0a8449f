/* A line of named values: JSON, name=value or name:value, or InfluxDB's line protocol. */
#ifndef INPUT_NAMED_FORMS_H
#define INPUT_NAMED_FORMS_H

#include "input/named/json.h"

enum line_form { FORM_TABLE, FORM_JSON, FORM_PAIRS, FORM_PROTOCOL };

/* The form that a line has; FORM_TABLE for any other. If pairs are `usual`, one that could be
 * either is taken for pairs. It overwrites the fields. */
enum line_form fields_form_of(struct fields *fields, const struct line *line, enum line_form usual);

/* False if the line does not have that form. */
bool fields_read(struct fields *fields, const struct line *line, enum line_form form);

#endif
