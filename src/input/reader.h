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

/* True once the layout is known, even if every row so far has been passed over or held back. */
bool reader_knows_nodes(const struct reader *reader);

enum finding { FOUND_NOTHING, FOUND_CLOCK, FOUND_LABELS };

/* What a node has turned out to be, up to the last row. It only changes at one that `has_news`. */
enum finding reader_finding(const struct reader *reader, size_t node);

/* The rows that were passed over because the state has seen them. */
uint64_t reader_skipped(const struct reader *reader);

/* True if it has read new rows since the state was loaded or marked. */
bool reader_has_moved(const struct reader *reader);

/* Brings the state's bookmark up to the last row given, or in a wide table without an interval
 * also to just before it. False if it cannot, and then the state must not be saved. */
bool reader_mark(struct reader *reader, bool with_last_row);

/* The file in hand. */
const struct origin *reader_origin(const struct reader *reader);

/* The share of the input that is read, or NaN if its size is not known. */
double reader_progress(const struct reader *reader);

/* Reports the count of unreadable cells and lines since the last report. */
void reader_report(struct reader *reader);

/* Reports, and frees the reader. */
void reader_finish(struct reader *reader);

#endif
