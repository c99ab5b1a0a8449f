/* What the files that find a table share. */
#ifndef INPUT_TABLE_DETECTOR_H
#define INPUT_TABLE_DETECTOR_H

#include "input/table/dialect.h"
#include "input/table/line_shape.h"
#include "input/table/precedent.h"

struct detector {
    struct dialect *dialect;
    struct lines *lines;
    const struct input_options *options;
    const struct precedent *precedent;
    struct failure *failure;
    const char *name;
    struct fields fields;
    struct cells cells, other;
    struct buffer text, names;
};

/* The ways in which a line can hold a table's names. */
enum spelling {
    NAMES_PLAIN,
    NAMES_WRAPPED,     /* in quotes as a whole */
    NAMES_ANNOUNCED,   /* after a word such as "Fields:" */
    NAMES_LISTED,      /* after a mark such as %, in brackets, or with commas */
    NAMES_WIDE_GAPS,   /* with single spaces inside them */
    NAMES_OF_VECTORS,  /* one for all elements */
    NAMES_OVERHANGING, /* with more, whose values are in the next line only */
    NAMES_SPELLINGS
};

/* One way to read a line as a row. */
struct candidate {
    size_t index;
    struct separator separator;
    struct survey row;
    bool may_be_row;
    size_t first_row; /* rows with no number may come before this one */
    size_t header;    /* or NONE */
    enum spelling spelling;
    struct survey names;
    size_t header_shift; /* columns before its first name */
};

static inline bool has_line(struct detector *detector, size_t index)
{
    return dialect_peek(detector->dialect, detector->lines, detector->options, index);
}

/* Leaves the line's cells in detector->cells. */
static inline struct survey survey_at(struct detector *detector, size_t index,
                                      struct separator separator)
{
    return survey_line(&detector->cells, &detector->dialect->lines[index], separator,
                       detector->options);
}

static inline bool is_comment_at(const struct detector *detector, size_t index)
{
    return line_is_comment(&detector->dialect->lines[index]);
}

/* The nearest line above `index` that is no comment, or NONE. */
static inline size_t line_above(const struct detector *detector, size_t index)
{
    while (index-- > 0)
        if (!is_comment_at(detector, index))
            return index;
    return NONE;
}

#endif
