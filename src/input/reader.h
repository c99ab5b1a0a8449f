/* Files in, rows of numbers out. rfnltiso(5) describes what is understood. */
#ifndef INPUT_READER_H
#define INPUT_READER_H

#include "input/columns/layout.h"
#include "input/sample/row.h"
#include "input/setup/reader_setup.h"

struct reader;

struct reader *reader_create(const struct reader_setup *setup);

/* False at the end of the last file, on failure, and after `wait` has asked to stop. */
bool reader_next(struct reader *reader, struct row *row);

/* Known from the first row on. */
const struct layout *reader_layout(const struct reader *reader);

/* The first table's header line, or "" if it has none. */
const char *reader_top(const struct reader *reader);

/* Adds a line with the unit of each of these nodes, if any has one. */
void reader_units(const struct reader *reader, const struct names *nodes, struct buffer *out);

/* The file in hand. */
const struct origin *reader_origin(const struct reader *reader);

/* The share of the input that is read, or NaN if its size is not known. */
double reader_progress(const struct reader *reader);

/* Reports the count of doubtful cells and lines since the last report. */
void reader_report(struct reader *reader);

/* Reports, and frees the reader. */
void reader_finish(struct reader *reader);

#endif
