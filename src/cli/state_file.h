/* The state on disk: one writer at a time, and never a half-written file. */
#ifndef CLI_STATE_FILE_H
#define CLI_STATE_FILE_H

#include "model/state.h"

/* Zeroed is closed. */
struct state_file {
    const char *name; /* as the user gave it */
    char *path;       /* with a symbolic link followed */
    char *temporary, *lock_path;
    int lock;
    bool locked;
};

/* With `writes`, takes the lock, or fails if another process has it. */
bool state_file_open(struct state_file *file, const char *name, bool writes,
                     struct failure *failure);

/* NULL on failure, and without one if the file does not exist or has no model yet. */
struct model *state_file_load(const struct state_file *file, struct state_header *header,
                              const struct run_mode *mode, struct failure *failure);

/* On failure the old state stays as it is. */
bool state_file_save(const struct state_file *file, struct state_header *header,
                     struct model *model, struct failure *failure);

void state_file_close(struct state_file *file);

#endif
