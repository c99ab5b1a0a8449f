#include "input/resume/saved.h"

#include "input/resume/mark.h"

#include <stdlib.h>

/* No count can exceed the bytes that are left. */
static size_t transfer_count(struct archive *archive, size_t count)
{
    archive_size(archive, &count, (size_t)archive->left);
    return archive->failed ? 0 : count;
}

static unsigned transfer_choice(struct archive *archive, unsigned choice, unsigned last)
{
    unsigned char byte = (unsigned char)choice;
    archive_bytes(archive, &byte, 1);
    archive->failed |= byte > last;
    return archive->failed ? 0 : byte;
}

static bool transfer_flag(struct archive *archive, bool flag)
{
    return transfer_choice(archive, flag, 1);
}

static void transfer_text(struct archive *archive, struct buffer *text)
{
    const size_t length = transfer_count(archive, text->length);
    if (archive->loading) {
        text->length = 0;
        memset(buffer_reserve(text, length), 0, length + 1);
        text->length = length;
    }
    archive_bytes(archive, text->data, length);
}

static void transfer_names(struct archive *archive, struct names *names)
{
    const size_t count = transfer_count(archive, names->count);
    const size_t held = names->count;
    for (size_t i = 0; i < count && !archive->failed; i++) {
        char *name = i < held ? names->name[i] : NULL;
        archive_string(archive, &name);
        if (i >= held) {
            names_add(names, name);
            free(name);
        }
    }
}

static void transfer_stamp(struct archive *archive, struct timestamp *stamp)
{
    struct trail_time time = trail_time_of(stamp);
    archive_record(archive, &time, sizeof time);
    *stamp = timestamp_of_trail(&time);
}

static void transfer_row(struct archive *archive, struct kept_row *kept)
{
    if (archive->loading)
        kept->row = (struct row){.layout = 1, .file = "(the state)"};
    transfer_text(archive, &kept->time);
    transfer_text(archive, &kept->segment);
    transfer_stamp(archive, &kept->row.stamp);
    kept->row.starts = transfer_flag(archive, kept->row.starts);
}

static void transfer_precedent(struct archive *archive, struct precedent *precedent)
{
    precedent->form = transfer_choice(archive, precedent->form, FORM_PROTOCOL);
    transfer_text(archive, &precedent->sample);
    archive_bytes(archive, &precedent->delimiter, 1);
    archive_bytes(archive, &precedent->decimal, 1);
    archive->failed |= !strchr(".,", precedent->decimal);
    precedent->is_long = transfer_flag(archive, precedent->is_long);
    precedent->is_from_old_state = transfer_flag(archive, precedent->is_from_old_state);
}

static void transfer_series(struct archive *archive, struct tags *series)
{
    struct names loaded = {0}, *names = archive->loading ? &loaded : &series->names;
    transfer_names(archive, names);
    for (size_t i = 0; i < names->count && !archive->failed; i++) {
        struct column_type type = archive->loading ? (struct column_type){0} : series->types[i];
        type.unit.kind = transfer_choice(archive, type.unit.kind, UNIT_NAMED);
        archive_bytes(archive, type.unit.base, sizeof type.unit.base - 1);
        archive_doubles(archive, &type.unit.factor, 1);
        type.verdict = transfer_choice(archive, type.verdict, VERDICT_LABELS);
        /* These two only matter during the trial, and rows that are read again add to them. */
        if (type.verdict == VERDICT_ON_TRIAL) {
            archive_u64(archive, &type.calm);
            archive_u64(archive, &type.values);
        }
        archive->failed |= type.unit.kind != UNIT_UNKNOWN && !(type.unit.factor > 0);
        if (archive->loading)
            tags_add(series, names->name[i], &type);
    }
    names_free(&loaded);
}

static void transfer_line(struct archive *archive, struct row_store *lines, size_t index,
                          size_t tag_count)
{
    const struct row old = archive->loading ? (struct row){0} : row_store_get(lines, index);
    struct kept_row kept = {0};
    if (!archive->loading)
        kept_row_set(&kept, &old);
    transfer_row(archive, &kept);
    const size_t count = transfer_count(archive, old.count);
    double *values = allocate(count, sizeof *values);
    size_t *tags = allocate(count, sizeof *tags);
    archive->failed |= !count || !tag_count;
    for (size_t i = 0; i < count && !archive->failed; i++) {
        tags[i] = i < old.count ? old.tags[i] : 0;
        values[i] = i < old.count ? old.values[i] : 0;
        archive_size(archive, &tags[i], tag_count - 1);
        archive_doubles(archive, &values[i], 1);
    }
    struct row line = kept_row_get(&kept, values, count);
    line.tags = tags;
    archive->failed |= archive->loading && !archive->failed && !row_store_add(lines, &line);
    kept_row_free(&kept);
    free(values);
    free(tags);
}

static void transfer_gather(struct archive *archive, struct gather_progress *gather, size_t nodes,
                            size_t tags)
{
    const size_t lines = transfer_count(archive, row_store_count(&gather->lines) - gather->taken);
    for (size_t i = 0; i < lines && !archive->failed; i++)
        transfer_line(archive, &gather->lines, gather->taken + i, tags);
    if (!transfer_flag(archive, gather->nodes))
        return;
    if (!gather->nodes)
        gather->nodes = allocate(nodes, sizeof *gather->nodes);
    for (struct gather_node *node = gather->nodes; node < gather->nodes + nodes; node++) {
        archive_doubles(archive, &node->value, 1);
        archive_doubles(archive, &node->offset, 1);
        node->is_filled = transfer_flag(archive, node->is_filled);
    }
    transfer_row(archive, &gather->open);
    archive_doubles(archive, &gather->open_offset, 1);
    archive_doubles(archive, &gather->tolerance, 1);
    archive_doubles(archive, &gather->direction, 1);
    archive_u64(archive, &gather->varying);
    archive_u64(archive, &gather->rows);
    archive_u64(archive, &gather->readings);
}

static void transfer_grid(struct archive *archive, struct grid_progress *grid, size_t nodes)
{
    if (!transfer_flag(archive, grid->nodes))
        return;
    if (!grid->nodes)
        grid->nodes = allocate(nodes, sizeof *grid->nodes);
    archive_doubles(archive, &grid->interval.amount, 1);
    archive_record(archive, grid->nodes, nodes * sizeof *grid->nodes);
    transfer_row(archive, &grid->open);
    transfer_row(archive, &grid->waiting);
    transfer_stamp(archive, &grid->last);
    archive_doubles(archive, &grid->index, 1);
    archive_doubles(archive, &grid->waiting_index, 1);
    archive_doubles(archive, &grid->seconds, 1);
    archive_u64(archive, &grid->idle);
    archive_u64(archive, &grid->rows);
    archive_size(archive, &grid->reading, READINGS - 1);
    bool *const flags[] = {&grid->interval.is_time, &grid->has_waiting, &grid->has_opened,
                           &grid->is_open, &grid->keeps_order};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        archive_flags(archive, flags[i], 1);
}

static void transfer_non_sensors(struct archive *archive, struct non_sensors *self)
{
    transfer_names(archive, &self->names);
    if (archive->loading)
        self->nodes = allocate(self->names.count, sizeof *self->nodes);
    for (size_t i = 0; i < self->names.count; i++) {
        struct suspect *node = &self->nodes[i];
        node->suspicion = transfer_choice(archive, node->suspicion, HOLDS_LABELS);
        archive_doubles(archive, &node->last, 1);
        archive_doubles(archive, &node->steps, 1);
        archive_doubles(archive, &node->rises, 1);
    }
}

static void transfer(struct archive *archive, const struct saved_reader *parts)
{
    transfer_precedent(archive, parts->precedent);
    transfer_text(archive, parts->keys);
    transfer_series(archive, parts->series);
    transfer_names(archive, parts->nodes);
    transfer_gather(archive, parts->gather, parts->nodes->count, parts->series->names.count);
    transfer_grid(archive, parts->grid, parts->nodes->count);
    transfer_non_sensors(archive, parts->non_sensors);
}

void saved_write(const struct saved_reader *parts, struct buffer *bytes)
{
    struct archive archive = {.version = STATE_VERSION};
    transfer(&archive, parts);
    const size_t size = (size_t)archive.used;
    bytes->length = 0;
    archive.file = fmemopen(buffer_reserve(bytes, size), size + 1, "wb");
    if (!archive.file)
        return;
    transfer(&archive, parts);
    bytes->length = fclose(archive.file) == 0 && !archive.failed ? size : 0;
}

bool saved_read(const struct saved_reader *parts, const struct buffer *bytes)
{
    struct archive archive = {fmemopen(bytes->data, bytes->length, "rb"), .loading = true,
                              .left = bytes->length, .version = STATE_VERSION};
    if (!archive.file)
        return false;
    transfer(&archive, parts);
    fclose(archive.file);
    return !archive.failed && !archive.left;
}

void saved_read_units(struct tags *series, const struct names *nodes, const char *units)
{
    const char *line = units, *end = NULL;
    for (size_t i = 0; i < nodes->count && (end = strchr(line, '\n')); i++, line = end + 1) {
        char *base = NULL;
        struct unit unit = {UNIT_NAMED, "", is_digit(*line) ? strtod(line, &base) : 0};
        if (!base || !(unit.factor > 0) || base >= end || end - base > (ptrdiff_t)sizeof unit.base)
            continue;
        memcpy(unit.base, base + 1, (size_t)(end - base - 1));
        tags_add(series, nodes->name[i], &(struct column_type){.unit = unit});
    }
}
