#include "model/core/archive.h"

#include "base/buffer.h"

#include <string.h>
#include <zlib.h>

void archive_bytes(struct archive *archive, void *bytes, size_t count)
{
    if (archive->failed || !count)
        return;
    archive->used += count;
    if (archive->loading) {
        archive->failed = count > archive->left || fread(bytes, 1, count, archive->file) != count;
        archive->left -= archive->failed ? 0 : count;
    } else if (archive->file) {
        archive->failed = fwrite(bytes, 1, count, archive->file) != count;
        archive->checksum = (uint32_t)crc32_z(archive->checksum, bytes, count);
    }
}

static inline bool is_little_endian(void)
{
    const uint16_t probe = 1;
    return *(const unsigned char *)&probe;
}

/* Copies one number between the machine's byte order and the file's. */
static inline void copy_number(unsigned char *to, const unsigned char *from, size_t size)
{
    for (size_t i = 0; i < size; i++)
        to[i] = from[is_little_endian() ? i : size - 1 - i];
}

void archive_numbers(struct archive *archive, void *numbers, size_t size, size_t count,
                     size_t stride)
{
    unsigned char chunk[4096];
    if (!archive->file || (stride == 1 && is_little_endian())) {
        archive_bytes(archive, numbers, size * count);
        return;
    }
    for (size_t done = 0; done < count && !archive->failed;) {
        size_t now = min_size(count - done, sizeof chunk / size);
        unsigned char *first = (unsigned char *)numbers + done * stride * size;
        for (size_t i = 0; i < now && !archive->loading; i++)
            copy_number(chunk + i * size, first + i * stride * size, size);
        archive_bytes(archive, chunk, now * size);
        for (size_t i = 0; i < now && archive->loading && !archive->failed; i++)
            copy_number(first + i * stride * size, chunk + i * size, size);
        done += now;
    }
}

void archive_doubles(struct archive *archive, double *numbers, size_t count)
{
    archive_numbers(archive, numbers, sizeof *numbers, count, 1);
}

void archive_record(struct archive *archive, void *record, size_t bytes)
{
    archive_numbers(archive, record, sizeof(double), bytes / sizeof(double), 1);
}

void archive_u64(struct archive *archive, uint64_t *number)
{
    archive_numbers(archive, number, sizeof *number, 1, 1);
}

void archive_size(struct archive *archive, size_t *number, size_t limit)
{
    uint64_t wide = *number;
    archive_u64(archive, &wide);
    if (archive->loading && wide > limit)
        archive->failed = true;
    else
        *number = (size_t)wide;
}

void archive_flags(struct archive *archive, bool *flags, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unsigned char byte = flags[i];
        archive_bytes(archive, &byte, 1);
        flags[i] = byte != 0;
    }
}

void archive_string(struct archive *archive, char **string)
{
    size_t length = archive->loading ? 0 : strlen(*string);
    archive_size(archive, &length, (size_t)archive->left);
    if (archive->loading)
        *string = allocate(length + 1, 1);
    archive_bytes(archive, *string, length);
}

void archive_section(struct archive *archive, const char *tag)
{
    if (archive->version < 2 || archive->failed)
        return;
    if (archive->sections && !archive->file)
        archive->sizes[archive->sections - 1] = archive->used;
    else if (archive->sections)
        archive->failed = archive->sizes[archive->sections - 1] != archive->used;
    if (!tag)
        return;
    char stored[4];
    archive_bytes(archive, memcpy(stored, tag, sizeof stored), sizeof stored);
    archive_u64(archive, &archive->sizes[archive->sections++]);
    archive->failed |= memcmp(stored, tag, sizeof stored) != 0;
    archive->used = 0;
}
