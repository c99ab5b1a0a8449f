#include "input/named/fields.h"

void fields_add(struct fields *fields, struct cell name, struct cell value, enum field_kind kind)
{
    const size_t at = fields->text.length;
    const struct field field = {at, name.length, at + name.length, value.length, kind};
    buffer_add(&fields->text, name.text, name.length);
    buffer_add(&fields->text, value.text, value.length);
    buffer_add(&fields->list, (const char *)&field, sizeof field);
}

void fields_free(struct fields *fields)
{
    buffer_free(&fields->list);
    buffer_free(&fields->text);
}
