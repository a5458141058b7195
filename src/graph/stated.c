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

bool kith_stated_confirmed(const kith_stated *stated, kith_map *confirmed)
{
    const kith_stated_community *all = stated->communities.items;
    for (uint32_t place = 0; place < stated->communities.count; place++)
        for (uint32_t i = 0; i < all[place].members.count; i++)
            for (uint32_t up = place; up != KITH_NONE; up = all[up].parent)
                if (!kith_map_put(confirmed, (uint64_t)all[place].members.items[i] << 32 | up, 0))
                    return false;
    return true;
}

bool kith_stated_rules_out(const kith_stated *stated, const kith_map *confirmed, uint32_t place,
                           uint32_t node)
{
    if (kith_span_has((kith_span){stated->only.items, (uint32_t)stated->only.count}, node))
        return !kith_map_has(confirmed, (uint64_t)node << 32 | place);
    for (; place != KITH_NONE; place = stated->communities.items[place].parent) {
        const kith_stated_community *community = &stated->communities.items[place];
        if (community->dissolved || kith_span_has(community->excluded, node) ||
            (community->locked && !kith_map_has(confirmed, (uint64_t)node << 32 | place)))
            return true;
    }
    return false;
}

#define COPY_VEC(to, from)                                                                         \
    ((to).capacity = (to).count = (from).count,                                                    \
     (to).items = kith_copy((from).items, (from).count, sizeof *(from).items))

bool kith_stated_copy(kith_stated *copy, const kith_stated *stated)
{
    *copy = (kith_stated){0};
    if (!COPY_VEC(copy->communities, stated->communities) ||
        !COPY_VEC(copy->placements, stated->placements) || !COPY_VEC(copy->only, stated->only) ||
        !COPY_VEC(copy->nodes, stated->nodes))
        return false;
    for (size_t place = 0; place < copy->communities.count; place++) {
        kith_stated_community *community = &copy->communities.items[place];
        kith_span *const spans[] = {&community->members, &community->excluded, &community->anchors,
                                    &community->hints};
        for (size_t i = 0; i < KITH_COUNT(spans); i++)
            if (spans[i]->count)
                spans[i]->items = copy->nodes.items + (spans[i]->items - stated->nodes.items);
    }
    return true;
}

void kith_stated_release(kith_stated *stated)
{
    free(stated->communities.items);
    free(stated->placements.items);
    free(stated->only.items);
    free(stated->nodes.items);
    *stated = (kith_stated){0};
}
