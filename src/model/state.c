#include "model/state.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* As in PNG, the magic number shows a transfer in text mode. */
static const char MAGIC[8] = {'\x89', 'R', 'F', 'N', '\r', '\n', '\x1a', '\n'};

enum { PREFIX_BYTES = sizeof MAGIC + sizeof(uint32_t), CHECKSUM_BYTES = sizeof(uint32_t) };

static void transfer_mark(struct bookmark *mark, struct archive *archive)
{
    archive_section(archive, "MARK");
    archive_u64(archive, &mark->rows);
    archive_u64(archive, &mark->same_time);
    archive_flags(archive, &mark->has_ties, 1);
    archive_string(archive, &mark->segment);
    archive_string(archive, &mark->top);
    trail_transfer(&mark->trail, archive);
    archive->failed |= mark->rows > INT64_MAX;
    archive_section(archive, "READ");
    size_t length = mark->reader.length;
    archive_size(archive, &length, (size_t)archive->left);
    if (archive->loading)
        buffer_reserve(&mark->reader, length);
    archive_bytes(archive, mark->reader.data, mark->reader.length = length);
}

static void load_old_mark(struct state_header *header, struct archive *archive)
{
    struct bookmark *mark = &header->mark;
    mark->is_old = true;
    archive_section(archive, "MARK");
    archive_string(archive, &header->last_time);
    archive_u64(archive, &mark->same_time);
    archive_string(archive, &mark->segment);
    if (archive->version == 1)
        return;
    archive_string(archive, &mark->top);
    archive_string(archive, &mark->units);
    trail_transfer(&mark->trail, archive);
    header->last_stamp = mark->trail.times[0];
}

static void transfer_header(struct state_header *header, struct archive *archive)
{
    archive_section(archive, "SETS");
    settings_transfer(&header->settings, archive);
    archive_section(archive, "NAME");
    for (size_t node = 0; node < header->settings.nodes && !archive->failed; node++) {
        char *name = archive->loading ? NULL : header->names.name[node];
        archive_string(archive, &name);
        if (archive->loading) {
            names_add(&header->names, name);
            free(name);
        }
    }
    archive_string(archive, &header->time_name);
    if (archive->version < 3) {
        load_old_mark(header, archive);
        return;
    }
    archive_string(archive, &header->last_time);
    archive_record(archive, &header->last_stamp, sizeof header->last_stamp);
}

static void write_sections(struct state_header *header, struct model *model,
                           struct archive *archive)
{
    transfer_mark(&header->mark, archive);
    if (!model) {
        archive_section(archive, NULL);
        return;
    }
    transfer_header(header, archive);
    model_transfer(model, archive);
}

static void transfer_u32(struct archive *archive, uint32_t *number)
{
    archive_numbers(archive, number, sizeof *number, 1, 1);
}

bool state_save(FILE *file, struct state_header *header, struct model *model)
{
    struct archive archive = {.version = STATE_VERSION};
    write_sections(header, model, &archive);
    archive.file = file;
    archive.sections = 0;
    char magic[sizeof MAGIC];
    uint32_t version = STATE_VERSION;
    archive_bytes(&archive, memcpy(magic, MAGIC, sizeof magic), sizeof magic);
    transfer_u32(&archive, &version);
    write_sections(header, model, &archive);
    uint32_t checksum = archive.checksum;
    transfer_u32(&archive, &checksum);
    return !archive.failed && fflush(file) == 0;
}

static bool check_prefix(struct archive *archive, struct failure *failure)
{
    const uint64_t size = archive->left;
    char magic[sizeof MAGIC];
    const size_t seen = size < sizeof magic ? (size_t)size : sizeof magic;
    uint32_t version = 0;
    archive_bytes(archive, magic, seen);
    if (archive->failed)
        return fail_data(failure, "cannot read the state: %s", strerror(errno));
    if (!size)
        return fail_data(failure, "the state file is empty; remove it to start afresh");
    if (memcmp(magic, MAGIC, seen) != 0)
        return fail_data(failure, "not an rfnltiso state file; give --state another name");
    transfer_u32(archive, &version);
    if (size < PREFIX_BYTES + CHECKSUM_BYTES || version == 0)
        return fail_data(failure, "the state is damaged or cut short; restore a copy or remove it");
    if (version > STATE_VERSION)
        return fail_data(failure,
                         "the state has format version %lu, newer than this program's %d; "
                         "upgrade rfnltiso",
                         (unsigned long)version, STATE_VERSION);
    archive->version = version;
    return true;
}

static bool checksum_holds(FILE *file, uint64_t size)
{
    struct archive archive = {.file = file, .loading = true, .left = size};
    uint32_t computed = 0, stored = 0;
    rewind(file);
    while (archive.left > CHECKSUM_BYTES && !archive.failed) {
        unsigned char chunk[16384];
        size_t count = min_size((size_t)archive.left - CHECKSUM_BYTES, sizeof chunk);
        archive_bytes(&archive, chunk, count);
        computed = archive.failed ? 0 : (uint32_t)crc32_z(computed, chunk, count);
    }
    transfer_u32(&archive, &stored);
    return !archive.failed && computed == stored;
}

struct model *state_load(FILE *file, struct state_header *header, const struct run_mode *mode,
                         struct failure *failure)
{
    off_t size = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : -1;
    struct archive archive = {file, .loading = true, .failed = size < 0, .left = (uint64_t)size};
    rewind(file);
    if (!check_prefix(&archive, failure))
        return NULL;
    if (!checksum_holds(file, (uint64_t)size)) {
        failure_set(failure, EXIT_DATA,
                    "the state is damaged or cut short (its checksum fails); restore a copy or "
                    "remove it");
        return NULL;
    }

    archive.failed = fseeko(file, PREFIX_BYTES, SEEK_SET) != 0;
    archive.left -= CHECKSUM_BYTES;
    if (archive.version >= 3)
        transfer_mark(&header->mark, &archive);
    if (archive.version >= 3 && !archive.failed && !archive.left)
        return NULL;
    transfer_header(header, &archive);
    struct model *model = archive.failed ? NULL : model_create(&header->settings, mode, failure);
    if (model)
        model_transfer(model, &archive);
    if (model && header->mark.is_old)
        header->mark.rows = model_rows(model);
    if (model && !archive.failed && !archive.left)
        return model;
    if (model && model_bytes(model) > mode->max_memory)
        failure_set(failure, EXIT_DATA, "the state is too large to load; raise --max-memory");
    failure_set(failure, EXIT_DATA, STATE_DISAGREES);
    model_destroy(model);
    return NULL;
}

void bookmark_free(struct bookmark *mark)
{
    free(mark->segment);
    free(mark->top);
    free(mark->units);
    buffer_free(&mark->reader);
    trail_free(&mark->trail);
    *mark = (struct bookmark){0};
}

void state_header_free(struct state_header *header)
{
    settings_free(&header->settings);
    names_free(&header->names);
    free(header->time_name);
    free(header->last_time);
    bookmark_free(&header->mark);
    *header = (struct state_header){0};
}
