#ifndef KITH_DETECT_AFFILIATION_BORDERS_H
#define KITH_DETECT_AFFILIATION_BORDERS_H

/* Adds up what lies between one part or community and each of the others. */

#include "detect/affiliation/posterior.h"

typedef struct kith_border_sums {
    kith_crossing *items;
    uint32_t count;
    uint32_t *places; /* by part, 1 + its place in `items`, or 0 */
} kith_border_sums;

/* False when memory runs out. */
bool kith_border_sums_init(kith_border_sums *sums, kith_pool *pool, uint32_t part_count);
void kith_border_sums_clear(kith_border_sums *sums);

static inline kith_border *kith_border_with(kith_border_sums *sums, uint32_t part)
{
    if (!sums->places[part]) {
        sums->items[sums->count] = (kith_crossing){.part = part};
        sums->places[part] = ++sums->count;
    }
    return &sums->items[sums->places[part] - 1].border;
}

#endif
