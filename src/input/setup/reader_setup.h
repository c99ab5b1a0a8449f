/* What a reader is to read, and on what terms. */
#ifndef INPUT_SETUP_READER_SETUP_H
#define INPUT_SETUP_READER_SETUP_H

#include "input/bytes/stream.h"
#include "input/setup/input_options.h"
#include "model/state.h"

/* All of it must outlive the reader. */
struct reader_setup {
    const struct input_options *options;
    const char *const *files; /* [file_count]; "-" is standard input */
    size_t file_count;
    const struct names *expected; /* the nodes of a saved state, or NULL */
    /* Of a state, or NULL. The reader goes on from its bookmark, and keeps that up to date. */
    struct state_header *state;
    wait_fn *wait;
    void *context;
    /* Stands in for stream_open, or NULL. */
    struct stream *(*open)(const char *path, struct origin *origin);
    struct failure *failure;
    bool adapts; /* to other nodes than those expected */
    /* The input may begin with rows that the state has seen, and its last file may still grow. So
     * half of a line at its end is left for the next run, and half of a row is kept for it. */
    bool is_growing;
    bool stands_alone; /* the input does not go on from the state's, and nothing is saved */
};

#endif
