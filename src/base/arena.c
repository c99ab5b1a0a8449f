#include "base/arena.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ALIGN = 64, PAGE_BYTES = 4096, HUGE_BYTES = 8 << 20 };

struct arena_block {
    struct arena_block *next;
    size_t bytes;
};

static void *contents(struct arena_block *block)
{
    char *start = (char *)(block + 1);
    return start + (ALIGN - (uintptr_t)start % ALIGN) % ALIGN;
}

void *arena_take_sparse(struct arena *arena, size_t count, size_t size)
{
    arena->needed += (double)count * (double)size;
    arena->failed |= arena->needed > smaller(arena->limit, (double)(SIZE_MAX / 2));
    /* calloc leaves large blocks untouched, so a model that is refused later has cost nothing. */
    struct arena_block *block =
        arena->failed ? NULL : calloc(1, sizeof *block + ALIGN + count * size);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    *block = (struct arena_block){arena->blocks, count * size};
    arena->blocks = block;
    return contents(block);
}

void *arena_take(struct arena *arena, size_t count, size_t size)
{
    char *memory = arena_take_sparse(arena, count, size);
#ifdef MADV_HUGEPAGE
    /* Fewer page faults at the start, and fewer misses in the TLB from then on. */
    if (memory && count * size >= HUGE_BYTES)
        madvise(memory - (uintptr_t)memory % PAGE_BYTES, count * size, MADV_HUGEPAGE);
#endif
    return memory;
}

void arena_release(struct arena *arena, void *memory)
{
    for (struct arena_block **link = &arena->blocks; *link; link = &(*link)->next) {
        struct arena_block *block = *link;
        if (contents(block) == memory) {
            arena->needed -= (double)block->bytes;
            *link = block->next;
            free(block);
            return;
        }
    }
}

void arena_shed(void *memory, size_t bytes)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE),
                 skipped = (page - (uintptr_t)memory % page) % page;
    if (bytes >= skipped + page)
        madvise((char *)memory + skipped, (bytes - skipped) / page * page, MADV_DONTNEED);
}

void arena_free(struct arena *arena)
{
    while (arena->blocks)
        arena_release(arena, contents(arena->blocks));
}
