/* Copies of rows, for the stages that must hold some back. */
#ifndef INPUT_SAMPLE_ROW_STORE_H
#define INPUT_SAMPLE_ROW_STORE_H

#include "input/sample/row.h"

struct stored_row {
    size_t at;    /* in the bytes */
    size_t group; /* these two are the caller's, to sort by */
    double key;
};

/* Zeroed is empty. */
struct row_store {
    struct buffer bytes, index;
};

/* False if memory runs out. */
bool row_store_add(struct row_store *store, const struct row *row);

static inline size_t row_store_count(const struct row_store *store)
{
    return store->index.length / sizeof(struct stored_row);
}

static inline struct stored_row *row_store_index(const struct row_store *store)
{
    return (struct stored_row *)(void *)store->index.data;
}

/* Valid until the store changes. */
struct row row_store_get(const struct row_store *store, size_t index);

/* Drops the rows, and keeps their memory. */
static inline void row_store_clear(struct row_store *store)
{
    store->index.length = store->bytes.length = 0;
}

void row_store_free(struct row_store *store);

/* A row's time, segment and place, without its values. Zeroed is empty. */
struct kept_row {
    struct row row;
    struct buffer time, segment;
};

void kept_row_set(struct kept_row *kept, const struct row *row);
struct row kept_row_get(const struct kept_row *kept, const double *values, size_t count);
void kept_row_free(struct kept_row *kept);

#endif
