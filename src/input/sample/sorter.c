#include "input/sample/sorter.h"

#include "base/names.h"

#include <math.h>
#include <stdlib.h>

#define HALF_DAY 43200.0

/* Sets the keys by one reading of the dates. Returns how far that makes time jump about, in which
 * a long step counts for less than its length, or infinity if a date rules the reading out. */
static double set_keys(struct sorter *self, size_t reading)
{
    struct stored_row *index = row_store_index(&self->store);
    struct timestamp last = timestamp_at(NAN, 0);
    double key = 0, jumps = 0;
    for (size_t i = 0; i < row_store_count(&self->store); i++) {
        const struct timestamp stamp = row_store_get(&self->store, i).stamp;
        const bool is_first = isnan(timestamp_seconds(&last));
        /* A row without a time stays with the one before. */
        if (!isnan(timestamp_seconds(&stamp))) {
            if (isnan(stamp.seconds[reading]))
                return INFINITY;
            const bool wraps = timestamp_wraps(&stamp);
            const double forth = timestamp_step(&last, &stamp, reading),
                         back = -timestamp_step(&stamp, &last, reading);
            const double step = is_first ? 0 : fabs(back) < fabs(forth) ? back : forth;
            key = wraps ? key + step : stamp.seconds[reading];
            jumps += log1p(fabs(step) / HALF_DAY);
            last = stamp;
        }
        index[i].key = key;
    }
    return jumps;
}

static int by_time(const void *left, const void *right)
{
    const struct stored_row *a = left, *b = right;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    return a->key != b->key ? (a->key < b->key ? -1 : 1) : (a->at > b->at) - (a->at < b->at);
}

static bool sort(struct sorter *self)
{
    size_t best = NONE;
    double least = INFINITY;
    for (size_t reading = 0; reading < READINGS; reading++) {
        const double jumps = set_keys(self, reading);
        best = jumps < least ? reading : best;
        least = smaller(jumps, least);
    }
    if (best == NONE)
        return fail_data(
            self->origin->failure,
            "--sort: some dates have the day first and others the month; write them one way");
    set_keys(self, best);
    qsort(row_store_index(&self->store), row_store_count(&self->store), sizeof(struct stored_row),
          by_time);
    return true;
}

static bool load(struct sorter *self)
{
    struct failure *failure = self->origin->failure;
    struct names segments = {0};
    struct buffer segment = {0};
    bool has_time = false;
    for (struct row row; !failure->status && self->source.next(self->source.stage, &row);) {
        if ((double)(self->store.bytes.length + self->store.index.length) > self->limit ||
            !row_store_add(&self->store, &row)) {
            failure_set(failure, EXIT_DATA,
                        "%s:%llu: --sort has no room for more than %.0f MiB of rows; raise "
                        "--max-memory, or use sort(1)",
                        row.file, row.line, (double)self->store.bytes.length / (1 << 20));
            break;
        }
        buffer_set(&segment, row.segment.text, row.segment.length);
        if (names_find(&segments, segment.data) == NONE)
            names_add(&segments, segment.data);
        row_store_index(&self->store)[row_store_count(&self->store) - 1].group =
            names_find(&segments, segment.data);
        has_time |= !isnan(timestamp_seconds(&row.stamp));
    }
    names_free(&segments);
    buffer_free(&segment);
    if (failure->status || self->origin->cut || !row_store_count(&self->store))
        return false;
    return has_time
               ? sort(self)
               : fail_usage(
                     failure,
                     "--sort: the input has no time that is understood; name its column with -t");
}

bool sorter_next(void *stage, struct row *row)
{
    struct sorter *self = stage;
    if (!self->is_loaded && !load(self))
        row_store_free(&self->store);
    self->is_loaded = true;
    if (self->next == row_store_count(&self->store))
        return false;
    const struct stored_row *entry = row_store_index(&self->store) + self->next;
    *row = row_store_get(&self->store, self->next);
    row->starts = self->next++ ? entry->group != entry[-1].group : row->starts;
    return true;
}
