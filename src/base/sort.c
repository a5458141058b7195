#include "base/sort.h"

#include <string.h>

uint32_t kith_span_find(kith_span span, uint32_t value)
{
    uint32_t low = 0, high = span.count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (span.items[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low < span.count && span.items[low] == value ? low : UINT32_MAX;
}

uint32_t kith_span_common(kith_span a, kith_span b)
{
    const kith_span few = a.count < b.count ? a : b, many = a.count < b.count ? b : a;
    uint32_t common = 0;
    if (many.count / 16 > few.count) {
        for (uint32_t i = 0; i < few.count; i++)
            common += kith_span_has(many, few.items[i]);
        return common;
    }
    for (uint32_t i = 0, j = 0; i < a.count && j < b.count;) {
        const uint32_t x = a.items[i], y = b.items[j];
        common += x == y;
        i += x <= y;
        j += y <= x;
    }
    return common;
}

enum { FEW_ITEMS = 512 };

#define SORT_ITEM uint32_t
#define SORT_NAME(stem) stem##_u32
#include "base/sort_template.h"

#define SORT_ITEM uint64_t
#define SORT_NAME(stem) stem##_u64
#include "base/sort_template.h"

kith_span kith_sort_unique(kith_u32s *list)
{
    if (list->count > 0) {
        kith_sort_u32(list->items, list->count);
        list->count = kith_unique_u32(list->items, list->count);
    }
    return (kith_span){list->items, (uint32_t)list->count};
}

bool kith_append(kith_u32s *list, kith_span more)
{
    if (!kith_vec_reserve(list, list->count + more.count))
        return false;
    for (uint32_t i = 0; i < more.count; i++)
        list->items[list->count++] = more.items[i];
    return true;
}
