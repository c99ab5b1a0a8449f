/* A line of named values: JSON, name=value or name:value, or InfluxDB's line protocol. */
#ifndef INPUT_TABLE_FIELDS_H
#define INPUT_TABLE_FIELDS_H

#include "input/table/cells.h"

enum line_form { FORM_TABLE, FORM_JSON, FORM_PAIRS, FORM_PROTOCOL };

enum { MAX_NESTING = 16 };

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

/* The form that a line has; FORM_TABLE for any other. It overwrites the fields. */
enum line_form fields_form_of(struct fields *fields, const struct line *line);

/* False if the line does not have that form. */
bool fields_read(struct fields *fields, const struct line *line, enum line_form form);

/* For the readers of the forms. */
void fields_add(struct fields *fields, struct cell name, struct cell value, enum field_kind kind);
bool fields_read_json(struct fields *fields, const struct line *line);
extern const bool READS_JSON; /* in this build */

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
