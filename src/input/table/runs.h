/* How far the lines go on in the shape of one that may be the first row. */
#ifndef INPUT_TABLE_RUNS_H
#define INPUT_TABLE_RUNS_H

#include "input/table/detector.h"

struct run {
    enum line_form form;
    struct candidate candidate; /* of a table; else only its index is set */
    size_t rows;                /* lines of the shape */
    size_t sure;                /* those of them that do not look like settings */
    size_t misfits;             /* other lines among and after them */
    bool is_long_enough;        /* to be the table, whatever follows */
};

/* Each reads as many lines as it takes to tell. `is_taken` is then true for the lines of the shape,
 * from which no longer run can start; it has a byte for each line, and grows. */
struct run run_of_rows(struct detector *detector, const struct candidate *candidate,
                       struct buffer *is_taken);
struct run run_of_named_values(struct detector *detector, size_t index, enum line_form form,
                               struct buffer *is_taken);

/* The form of a line that has been read. It is left in detector->fields. */
enum line_form form_at(struct detector *detector, size_t index);

/* True if a text among the first `columns` of a line stands above a number or a time of the next.
 */
bool names_the_next(struct detector *detector, size_t index, size_t next,
                    struct separator separator, size_t columns);

/* True if the line that was surveyed last starts with a word, and not with a torn stamp. */
bool starts_with_word(const struct detector *detector, const struct survey *line);

#endif
