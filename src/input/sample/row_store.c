#include "input/sample/row_store.h"

/* A row is its structure, its values, its tags and its two texts, padded to align the next. */
bool row_store_add(struct row_store *store, const struct row *row)
{
    const struct stored_row entry = {store->bytes.length, 0, 0};
    const size_t values = row->count * sizeof *row->values,
                 tags = row->tags ? row->count * sizeof *row->tags : 0;
    const size_t size = round_up(
        sizeof *row + values + tags + row->time.length + row->segment.length, sizeof(double));
    if (!buffer_try_reserve(&store->bytes, size) ||
        !buffer_try_reserve(&store->index, sizeof entry))
        return false;
    buffer_add(&store->index, (const char *)&entry, sizeof entry);
    buffer_add(&store->bytes, (const char *)row, sizeof *row);
    buffer_add(&store->bytes, (const char *)row->values, values);
    buffer_add(&store->bytes, row->tags ? (const char *)row->tags : "", tags);
    buffer_add(&store->bytes, row->time.text, row->time.length);
    buffer_add(&store->bytes, row->segment.text, row->segment.length);
    store->bytes.length = entry.at + size;
    return true;
}

struct row row_store_get(const struct row_store *store, size_t index)
{
    const char *at = store->bytes.data + row_store_index(store)[index].at;
    struct row row;
    memcpy(&row, at, sizeof row);
    row.values = (const double *)(const void *)(at += sizeof row);
    at += row.count * sizeof *row.values;
    row.tags = row.tags ? (const size_t *)(const void *)at : NULL;
    row.time.text = at + (row.tags ? row.count * sizeof *row.tags : 0);
    row.segment.text = row.time.text + row.time.length;
    return row;
}

void row_store_free(struct row_store *store)
{
    buffer_free(&store->bytes);
    buffer_free(&store->index);
}

void kept_row_set(struct kept_row *kept, const struct row *row)
{
    kept->row = *row;
    buffer_set(&kept->time, row->time.text, row->time.length);
    buffer_set(&kept->segment, row->segment.text, row->segment.length);
}

struct row kept_row_get(const struct kept_row *kept, const double *values, size_t count)
{
    struct row row = kept->row;
    row.values = values;
    row.count = count;
    row.tags = NULL;
    row.time = (struct cell){buffer_string(&kept->time), kept->time.length};
    row.segment = (struct cell){buffer_string(&kept->segment), kept->segment.length};
    return row;
}

void kept_row_free(struct kept_row *kept)
{
    buffer_free(&kept->time);
    buffer_free(&kept->segment);
}
