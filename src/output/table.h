/* Lines of named cells, as CSV, TSV or JSON Lines. */
#ifndef OUTPUT_TABLE_H
#define OUTPUT_TABLE_H

#include "base/names.h"
#include "output/sink.h"

enum format { FORMAT_CSV, FORMAT_TSV, FORMAT_JSONL, FORMAT_DOT, FORMAT_HTML, FORMAT_COUNT };

/* Zeroed, with the first three set, is ready for its columns. */
struct table {
    struct sink *sink;
    enum format format;
    int digits;
    size_t column;             /* the next cell's */
    struct names keys;         /* JSON Lines: the columns' names, all different */
    struct buffer quoted_keys; /* each as "NAME":, one after another */
    size_t *key_ends;          /* [column] */
};

/* Name every column, and end the header, before the first line. */
void table_column(struct table *table, const char *name);
void table_columns(struct table *table, const char *names); /* separated by commas */
void table_end_header(struct table *table);

/* Each adds to the line. NULL and a number that is not finite give an empty cell. */
void table_text(struct table *table, const char *text, size_t length);
void table_string(struct table *table, const char *string);
void table_integer(struct table *table, uint64_t value);
void table_numbers(struct table *table, const double *values, size_t count);
void table_number(struct table *table, double value);
void table_end_line(struct table *table);

void table_free(struct table *table);

#endif
