/* A large array that is freed is often wanted again at once, for the next version of the same
 * thing, and the system takes longer to clear new pages than it takes to fill them. So the last few
 * are kept for as long as any large array is in use. */
#include "base/shared.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>

enum { LARGE = 1 << 20, MOST_SPARE = 8, SLACK_RATIO = 32 };

/* Stands just before the array. */
typedef struct header {
    _Alignas(max_align_t) atomic_uint owners;
    size_t room; /* in bytes */
} header;

static struct {
    pthread_mutex_t lock;
    header *spare[MOST_SPARE]; /* any may be NULL */
    size_t next, in_use;
} large = {.lock = PTHREAD_MUTEX_INITIALIZER};

static header *take_spare(size_t bytes)
{
    header *found = NULL;
    pthread_mutex_lock(&large.lock);
    for (size_t i = 0; !found && i < MOST_SPARE; i++)
        if (large.spare[i] && large.spare[i]->room >= bytes &&
            large.spare[i]->room - bytes <= 2 * (bytes / SLACK_RATIO)) {
            found = large.spare[i];
            large.spare[i] = NULL;
        }
    pthread_mutex_unlock(&large.lock);
    return found;
}

static void *allocate(size_t count, size_t size, bool zeroed)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        return NULL;
    header *block = bytes >= LARGE && !zeroed ? take_spare(bytes) : NULL;
    if (!block) {
        const size_t room = bytes + (bytes >= LARGE ? bytes / SLACK_RATIO : 0);
        block = (zeroed ? kith_alloc : kith_alloc_raw)(sizeof *block + room, 1);
        if (!block)
            return NULL;
        block->room = room;
    }
    atomic_init(&block->owners, 1);
    if (block->room >= LARGE) {
        pthread_mutex_lock(&large.lock);
        large.in_use++;
        pthread_mutex_unlock(&large.lock);
    }
    return block + 1;
}

void *kith_shared_alloc(size_t count, size_t size)
{
    return allocate(count, size, true);
}

void *kith_shared_alloc_raw(size_t count, size_t size)
{
    return allocate(count, size, false);
}

void *kith_share(void *array)
{
    if (array)
        atomic_fetch_add(&((header *)array - 1)->owners, 1);
    return array;
}

static void keep_as_spare(header *block)
{
    pthread_mutex_lock(&large.lock);
    header **place = &large.spare[large.next++ % MOST_SPARE];
    free(*place);
    *place = block;
    large.in_use--;
    for (size_t i = 0; large.in_use == 0 && i < MOST_SPARE; i++) {
        free(large.spare[i]);
        large.spare[i] = NULL;
    }
    pthread_mutex_unlock(&large.lock);
}

void kith_shared_free(void *array)
{
    header *block = array ? (header *)array - 1 : NULL;
    if (!block || atomic_fetch_sub(&block->owners, 1) > 1)
        return;
    if (block->room >= LARGE)
        keep_as_spare(block);
    else
        free(block);
}
