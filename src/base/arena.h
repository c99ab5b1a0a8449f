/* The model's memory: counted, held to a limit, and freed in one go. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/common.h"

/* Zeroed, with `limit` set, is empty. */
struct arena {
    double limit;  /* bytes */
    double needed; /* bytes asked for; goes on counting after a failure, for the message */
    bool failed;   /* past the limit, or the system refused */
    struct arena_block *blocks;
};

/* Zeroed memory, aligned for any vector; NULL once the arena has failed. */
void *arena_take(struct arena *arena, size_t count, size_t size);

/* The same for memory of which a run may touch only parts. */
void *arena_take_sparse(struct arena *arena, size_t count, size_t size);

/* Gives back what arena_take returned. */
void arena_release(struct arena *arena, void *memory);

/* Tells the system that it may take back the whole pages among these bytes, which are not read
 * before they are written again. */
void arena_shed(void *memory, size_t bytes);

void arena_free(struct arena *arena);

#endif
