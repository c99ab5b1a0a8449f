/* The two halves of detection: find_table.c looks for the first row, and separator.c for the best
 * way to cut a line that may be it. */
#ifndef INPUT_TABLE_DETECTOR_H
#define INPUT_TABLE_DETECTOR_H

#include "base/names.h"
#include "input/table/dialect.h"
#include "input/table/line_shape.h"

struct detector {
    struct dialect *dialect;
    struct lines *lines;
    const struct input_options *options;
    struct failure *failure;
    const char *name;
    char delimiter; /* as given, or 0 */
    struct fields fields;
    struct names named; /* in the run of lines with named values so far, */
    size_t named_from;  /* which began at this line */
    struct cells cells, other;
};

/* One way to read a line as the first row. */
struct reading {
    struct separator separator, header_separator;
    struct survey row;
    size_t first_row; /* rows with no number may come before this one */
    size_t header, header_shift, header_width;
};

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

/* True if a line could be the header of a row, with `shift` columns unnamed. */
bool names_fit(const struct survey *names, const struct survey *row, size_t shift);

/* Tries each delimiter on a line that has been read, and looks for a header above it. */
struct reading best_reading(struct detector *detector, size_t index);

#endif
