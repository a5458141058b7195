#ifndef KITH_DETECT_AFFILIATION_SHORTLIST_H
#define KITH_DETECT_AFFILIATION_SHORTLIST_H

#include <stdbool.h>
#include <stdint.h>

enum { KITH_SHORTLIST_ROOM = 6 };

/* The few best of the items offered, the best first; among equals, the earliest. Zero is empty. */
typedef struct kith_shortlist {
    uint32_t items[KITH_SHORTLIST_ROOM];
    float merits[KITH_SHORTLIST_ROOM];
    uint32_t count;
} kith_shortlist;

static inline void kith_shortlist_offer(kith_shortlist *best, uint32_t item, float merit)
{
    if (best->count < KITH_SHORTLIST_ROOM)
        best->count++;
    else if (merit <= best->merits[KITH_SHORTLIST_ROOM - 1])
        return;
    uint32_t place = best->count - 1;
    for (; place > 0 && best->merits[place - 1] < merit; place--) {
        best->items[place] = best->items[place - 1];
        best->merits[place] = best->merits[place - 1];
    }
    best->items[place] = item;
    best->merits[place] = merit;
}

static inline bool kith_shortlist_has(const kith_shortlist *best, uint32_t item)
{
    for (uint32_t i = 0; i < best->count; i++)
        if (best->items[i] == item)
            return true;
    return false;
}

#endif
