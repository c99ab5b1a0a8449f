/* A parallel for-loop. Threads start on first use and sleep between loops. */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include "base/common.h"

struct pool;

/* `worker` is below the pool's size, and no two running tasks share one. */
typedef void pool_task_fn(void *context, size_t index, size_t worker);

/* The processors that this process may run on. */
size_t processors_available(void);

/* `size` counts the caller. Each new thread calls `on_start` first. */
struct pool *pool_create(size_t size, void (*on_start)(void));

/* Runs the task for each index below `count`. `nanoseconds` is a rough cost of the whole loop;
 * a short one stays on the calling thread, as worker 0, and may be run from within a task. */
void pool_run(struct pool *pool, pool_task_fn *task, void *context, size_t count,
              size_t nanoseconds);

/* The threads that have taken part so far, the caller included. */
size_t pool_threads_used(const struct pool *pool);

void pool_destroy(struct pool *pool);

#endif
