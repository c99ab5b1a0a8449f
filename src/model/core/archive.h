/* Values to or from a state file, little-endian. One `transfer` function per object both saves
 * and loads it, so the two cannot disagree. After a failure every call does nothing. */
#ifndef MODEL_CORE_ARCHIVE_H
#define MODEL_CORE_ARCHIVE_H

#include "base/common.h"

#include <stdio.h>

enum { MOST_SECTIONS = 16 };

struct archive {
    FILE *file; /* NULL only measures the sections, which a save must know before it writes them */
    bool loading;
    bool failed;
    uint64_t left;     /* when loading: bytes that may still be read */
    uint32_t checksum; /* when saving: the CRC-32 so far */
    uint32_t version;  /* of the format */
    size_t sections;   /* begun so far */
    uint64_t sizes[MOST_SECTIONS];
    uint64_t used; /* bytes of the section in hand */
};

/* Ends the section in hand, and begins one with a tag of four letters, unless it is NULL. Loading
 * fails on another tag or size. Version 1 has no sections. */
void archive_section(struct archive *archive, const char *tag);

void archive_bytes(struct archive *archive, void *bytes, size_t count);

/* `count` numbers of `size` bytes (2, 4 or 8), `stride` numbers apart. */
void archive_numbers(struct archive *archive, void *numbers, size_t size, size_t count,
                     size_t stride);

void archive_doubles(struct archive *archive, double *numbers, size_t count);

/* A structure that holds only doubles. */
void archive_record(struct archive *archive, void *record, size_t bytes);

void archive_u64(struct archive *archive, uint64_t *number);

/* Stored in 8 bytes. Loading fails on a value above `limit`. */
void archive_size(struct archive *archive, size_t *number, size_t limit);

/* A byte each. */
void archive_flags(struct archive *archive, bool *flags, size_t count);

/* Loading allocates the string, also after a failure. */
void archive_string(struct archive *archive, char **string);

#endif
