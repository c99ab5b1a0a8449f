/* A line cut into cells, with padding and RFC 4180 quotes taken off. */
#ifndef INPUT_TABLE_CELLS_H
#define INPUT_TABLE_CELLS_H

#include "input/bytes/lines.h"
#include "input/value/cell.h"

/* How a line is cut. */
struct separator {
    char delimiter;   /* ' ' is any run of spaces and tabs */
    bool joins_clock; /* with ' ': a date and the time of day after it are one cell */
    bool wide_gaps;   /* with ' ': a single space is part of a cell */
    bool unwraps;     /* a line may be in quotes as a whole */
    bool opens_vectors;
};

/* Zeroed is empty. The cells point into the line, or into the buffers. */
struct cells {
    struct cell *at;
    size_t count; /* stops at MAX_COLUMNS + 1 */
    size_t capacity;
    bool torn; /* a quote is not closed */
    struct buffer unquoted, unwrapped, opened;
};

void cells_split(struct cells *cells, const struct line *line, struct separator separator);

/* If the line is one quoted text, but for padding after it, sets `out` to that. */
bool line_unwrap(const struct line *line, struct buffer *out);

static inline struct line line_of(const struct buffer *text)
{
    return (struct line){buffer_string(text), text->length, 1};
}

static inline bool lines_equal(const struct line *a, const struct line *b)
{
    return cells_equal((struct cell){a->text, a->length}, (struct cell){b->text, b->length});
}

/* An empty cell where there is none. */
static inline struct cell cell_at(const struct cells *cells, size_t index)
{
    return cells && index < cells->count ? cells->at[index] : (struct cell){"", 0};
}

/* Adds an empty cell. */
void cells_pad(struct cells *cells);

/* The count without the empty cells at the end. */
size_t cells_width(const struct cells *cells);

void cells_free(struct cells *cells);

#endif
