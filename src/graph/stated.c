#include "graph/stated.h"

uint32_t kith_stated_find(const kith_stated *stated, uint32_t id)
{
    size_t low = 0, high = stated->communities.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (stated->communities.items[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    const bool found = low < stated->communities.count && stated->communities.items[low].id == id;
    return found ? (uint32_t)low : KITH_NONE;
}

void kith_stated_release(kith_stated *stated)
{
    free(stated->communities.items);
    free(stated->placements.items);
    free(stated->only.items);
    free(stated->nodes.items);
    *stated = (kith_stated){0};
}
