#include "input/named/forms.h"

#include "input/named/pairs.h"
#include "input/named/protocol.h"
#include "input/value/quantity.h"

#include <stdio.h>

static bool read_as(struct fields *fields, const struct line *line, enum line_form form,
                    bool *is_sure)
{
    fields->list.length = 0;
    buffer_set(&fields->text, "", 0);
    snprintf(fields->fault, sizeof fields->fault, "it is not a line of %s",
             form == FORM_PROTOCOL ? "the line protocol" : "named values");
    if (!(form == FORM_JSON       ? fields_read_json(fields, line)
          : form == FORM_PROTOCOL ? fields_read_protocol(fields, line, is_sure)
                                  : fields_read_pairs(fields, line)))
        return false;
    if (fields_count(fields) > MAX_COLUMNS)
        snprintf(fields->fault, sizeof fields->fault, "it has more than the limit of %d values",
                 MAX_COLUMNS);
    return fields_count(fields) <= MAX_COLUMNS;
}

bool fields_read(struct fields *fields, const struct line *line, enum line_form form)
{
    bool is_sure = false;
    return read_as(fields, line, form, &is_sure);
}

static bool has_reading(const struct fields *fields)
{
    for (size_t i = 0; i < fields_count(fields); i++)
        if (field_at(fields, i)->kind == FIELD_VALUE && cell_is_quantity(field_value(fields, i)))
            return true;
    return false;
}

enum line_form fields_form_of(struct fields *fields, const struct line *line, enum line_form usual)
{
    bool is_sure = false;
    if (json_start(line) != NONE)
        return FORM_JSON;
    if (!memchr(line->text, '=', line->length) && !memchr(line->text, ':', line->length))
        return FORM_TABLE;
    const bool is_protocol = read_as(fields, line, FORM_PROTOCOL, &is_sure) && has_reading(fields);
    if (is_protocol && is_sure && usual != FORM_PAIRS)
        return FORM_PROTOCOL;
    if (fields_read(fields, line, FORM_PAIRS) && has_reading(fields))
        return FORM_PAIRS;
    return is_protocol && fields_read(fields, line, FORM_PROTOCOL) ? FORM_PROTOCOL : FORM_TABLE;
}
