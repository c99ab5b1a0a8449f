#include "base/pool.h"

#include "base/buffer.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    NANOSECONDS_PER_THREAD = 75000, /* a few times what it costs to wake one */
    STACK_BYTES = 512 * 1024,
};

/* A run of a loop's tasks. Each thread starts on its own, so that from loop to loop a task finds
 * its data in the same cache; then it helps with the others. */
struct share {
    atomic_size_t next;
    size_t end;
    char apart[64]; /* from the next share's cache line */
};

struct pool {
    size_t size;
    void (*on_start)(void);
    pthread_t *threads; /* [size] */
    size_t started;     /* threads besides the caller */
    pthread_mutex_t lock;
    pthread_cond_t wake, done;
    size_t numbered; /* threads that have taken their worker number */
    size_t seats;    /* threads that may still join this loop */
    size_t busy;     /* threads inside it */
    bool closing;
    pool_task_fn *task;
    void *context;
    struct share *shares; /* [size] */
    size_t share_count;
};

size_t processors_available(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

static void take_tasks(struct pool *pool, size_t worker)
{
    for (size_t i = 0; i < pool->share_count; i++) {
        struct share *share = &pool->shares[(worker + i) % pool->share_count];
        for (size_t index; (index = atomic_fetch_add(&share->next, 1)) < share->end;)
            pool->task(pool->context, index, worker);
    }
}

static void *work(void *argument)
{
    struct pool *pool = argument;
    pool->on_start();
    pthread_mutex_lock(&pool->lock);
    size_t worker = ++pool->numbered;
    while (!pool->closing) {
        if (!pool->seats) {
            pthread_cond_wait(&pool->wake, &pool->lock);
            continue;
        }
        pool->seats--;
        pool->busy++;
        pthread_mutex_unlock(&pool->lock);
        take_tasks(pool, worker);
        pthread_mutex_lock(&pool->lock);
        pool->seats = 0;
        if (--pool->busy == 0)
            pthread_cond_signal(&pool->done);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* The new threads block all signals. If the system refuses one, the pool stays smaller. */
static void start_threads(struct pool *pool, size_t wanted)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    while (pool->started < wanted &&
           pthread_create(&pool->threads[pool->started], &attributes, work, pool) == 0)
        pool->started++;
    if (pool->started < wanted)
        pool->size = pool->started + 1;
    pthread_attr_destroy(&attributes);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

struct pool *pool_create(size_t size, void (*on_start)(void))
{
    struct pool *pool = allocate(1, sizeof *pool);
    pool->size = size;
    pool->on_start = on_start;
    pool->threads = allocate(size, sizeof *pool->threads);
    pool->shares = allocate(size, sizeof *pool->shares);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->wake, NULL);
    pthread_cond_init(&pool->done, NULL);
    return pool;
}

void pool_run(struct pool *pool, pool_task_fn *task, void *context, size_t count,
              size_t nanoseconds)
{
    size_t threads = min_size(min_size(pool->size, count), nanoseconds / NANOSECONDS_PER_THREAD);
    if (threads < 2) {
        for (size_t index = 0; index < count; index++)
            task(context, index, 0);
        return;
    }
    if (pool->started < threads - 1)
        start_threads(pool, threads - 1);

    pthread_mutex_lock(&pool->lock);
    pool->task = task;
    pool->context = context;
    pool->share_count = threads;
    for (size_t i = 0; i < threads; i++) {
        atomic_store(&pool->shares[i].next, count * i / threads);
        pool->shares[i].end = count * (i + 1) / threads;
    }
    pool->seats = threads - 1;
    pthread_cond_broadcast(&pool->wake);
    pthread_mutex_unlock(&pool->lock);

    take_tasks(pool, 0);

    pthread_mutex_lock(&pool->lock);
    pool->seats = 0;
    while (pool->busy)
        pthread_cond_wait(&pool->done, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

size_t pool_threads_used(const struct pool *pool)
{
    return pool->started + 1;
}

void pool_destroy(struct pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->wake);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->started; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->done);
    pthread_cond_destroy(&pool->wake);
    pthread_mutex_destroy(&pool->lock);
    free(pool->threads);
    free(pool->shares);
    free(pool);
}
