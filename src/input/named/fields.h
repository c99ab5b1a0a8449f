/* The names and values of one line. */
#ifndef INPUT_NAMED_FIELDS_H
#define INPUT_NAMED_FIELDS_H

#include "input/bytes/lines.h"
#include "input/value/cell.h"

enum field_kind {
    FIELD_VALUE,
    FIELD_LABEL, /* it says whose the line's values are */
    FIELD_TIME,
};

/* Offsets into the text. */
struct field {
    size_t name, name_length, value, value_length;
    enum field_kind kind;
};

/* Zeroed is empty. */
struct fields {
    struct buffer list, text;
    char fault[200]; /* why the last line could not be read */
};

void fields_add(struct fields *fields, struct cell name, struct cell value, enum field_kind kind);

static inline size_t fields_count(const struct fields *fields)
{
    return fields->list.length / sizeof(struct field);
}

static inline struct field *field_at(const struct fields *fields, size_t index)
{
    return (struct field *)(void *)fields->list.data + index;
}

static inline struct cell field_name(const struct fields *fields, size_t index)
{
    return (struct cell){fields->text.data + field_at(fields, index)->name,
                         field_at(fields, index)->name_length};
}

static inline struct cell field_value(const struct fields *fields, size_t index)
{
    return (struct cell){fields->text.data + field_at(fields, index)->value,
                         field_at(fields, index)->value_length};
}

void fields_free(struct fields *fields);

#endif
