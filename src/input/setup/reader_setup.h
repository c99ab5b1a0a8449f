/* What a reader is to read, and on what terms. */
#ifndef INPUT_SETUP_READER_SETUP_H
#define INPUT_SETUP_READER_SETUP_H

#include "base/names.h"
#include "input/bytes/stream.h"
#include "input/setup/input_options.h"

/* All of it must outlive the reader. */
struct reader_setup {
    const struct input_options *options;
    const char *const *files; /* [file_count]; "-" is standard input */
    size_t file_count;
    const struct names *expected; /* the nodes of a saved state, or NULL */
    const char *last_segment;     /* of a saved state, or NULL */
    wait_fn *wait;
    void *context;
    /* Stands in for stream_open, or NULL. */
    struct stream *(*open)(const char *path, struct origin *origin);
    struct failure *failure;
    bool adapts; /* to other nodes than those expected */
    /* The last file may still grow, and will be given again. So what may be half of a line, a row
     * or an interval at its end is left for then. */
    bool holds_tail;
    const char
        *known_top; /* as reader_top gave it, for files that have lost their header; or NULL */
    const char *known_units; /* as reader_units gave them, or NULL */
};

#endif
