#ifndef KITH_BASE_SORT_H
#define KITH_BASE_SORT_H

#include "base/vec.h"

/* A view of numbers that someone else owns; in ascending order wherever kith hands one out. */
typedef struct kith_span {
    const uint32_t *items;
    uint32_t count;
} kith_span;

/* The place of `value` in an ascending span, or UINT32_MAX. */
uint32_t kith_span_find(kith_span span, uint32_t value);
/* How many values two ascending spans have in common. */
uint32_t kith_span_common(kith_span a, kith_span b);

static inline bool kith_span_has(kith_span span, uint32_t value)
{
    return kith_span_find(span, value) != UINT32_MAX;
}

/* Ascending and in place, in time linear in `count`, with no allocation. To sort items by a
 * key, pack the key above the item. */
void kith_sort_u32(uint32_t *items, size_t count);
void kith_sort_u64(uint64_t *items, size_t count);

/* Drops repeats from sorted items, and returns how many remain. */
size_t kith_unique_u32(uint32_t *items, size_t count);
size_t kith_unique_u64(uint64_t *items, size_t count);
/* Both, on a list. The span lasts until the list grows. */
kith_span kith_sort_unique(kith_u32s *list);

/* False when memory runs out. `more` must not lie in the list. */
bool kith_append(kith_u32s *list, kith_span more);

/* Where work is done on some numbers or on all, a span with no items stands for 0, 1, 2... */
static inline kith_span kith_subset_all(uint32_t count)
{
    return (kith_span){NULL, count};
}

static inline uint32_t kith_subset_at(kith_span subset, uint32_t place)
{
    return subset.items ? subset.items[place] : place;
}

#endif
