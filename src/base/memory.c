#include "base/memory.h"

#include <stdatomic.h>
#include <string.h>

#include "base/system.h"

enum { CACHE_LINE = 64, HUGE_BLOCK = 4 << 20 };

static _Atomic int64_t allocations_left = -1;

bool kith_memory_fail_after(int64_t count)
{
    return atomic_exchange(&allocations_left, count) < 0;
}

/* The size in bytes, at least 1; or 0 when the allocation must fail. */
static size_t checked_size(size_t count, size_t size)
{
    if (atomic_load_explicit(&allocations_left, memory_order_relaxed) >= 0 &&
        atomic_fetch_sub(&allocations_left, 1) == 0)
        return 0;
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        return 0;
    return bytes ? bytes : 1;
}

/* Random access to large arrays is bound by TLB misses, which huge pages mostly remove. */
static void *prefer_huge_pages(void *block, size_t bytes)
{
    if (block && bytes >= HUGE_BLOCK)
        kith_prefer_huge_pages(block, bytes);
    return block;
}

void *kith_alloc(size_t count, size_t size)
{
    const size_t bytes = checked_size(count, size);
    return bytes ? prefer_huge_pages(calloc(1, bytes), bytes) : NULL;
}

void *kith_alloc_raw(size_t count, size_t size)
{
    return kith_resize(NULL, count, size);
}

void *kith_resize(void *block, size_t count, size_t size)
{
    const size_t bytes = checked_size(count, size);
    return bytes ? prefer_huge_pages(realloc(block, bytes), bytes) : NULL;
}

void *kith_copy(const void *items, size_t count, size_t size)
{
    void *copy = kith_alloc_raw(count, size);
    if (copy && count)
        memcpy(copy, items, count * size);
    return copy;
}

void *kith_pool_take(kith_pool *pool, size_t count, size_t size)
{
    void **blocks = kith_resize(pool->blocks, pool->count + 1, sizeof *blocks);
    if (blocks)
        pool->blocks = blocks;
    const size_t bytes = blocks ? checked_size(count, size) : 0;
    char *block = bytes ? kith_alloc(bytes + CACHE_LINE - 1, 1) : NULL;
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    pool->blocks[pool->count++] = block;
    return block + (CACHE_LINE - (uintptr_t)block % CACHE_LINE) % CACHE_LINE;
}

void kith_pool_release(kith_pool *pool)
{
    for (size_t i = 0; i < pool->count; i++)
        free(pool->blocks[i]);
    free(pool->blocks);
    *pool = (kith_pool){0};
}
