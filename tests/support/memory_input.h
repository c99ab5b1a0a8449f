/* The reader over bytes in memory, cut into reads of random sizes. */
#ifndef TESTS_SUPPORT_MEMORY_INPUT_H
#define TESTS_SUPPORT_MEMORY_INPUT_H

#include "input/reader.h"

/* All that the reader made of an input. */
struct transcript {
    struct buffer text;   /* "TIME_NAME|NODE|...", then "/TIME|VALUE|..." for each row */
    struct buffer values; /* doubles, row by row */
    struct failure failure;
};

/* A `seed` of 0 gives the bytes in reads as large as asked for. */
struct transcript read_bytes(const void *bytes, size_t length, const struct input_options *options,
                             uint64_t seed);

/* The same, going on from a state as --skip-seen does. Its bookmark is then brought up to date. */
struct transcript read_resumed(const char *text, const struct input_options *options,
                               struct state_header *state);

void transcript_free(struct transcript *transcript);

#endif
