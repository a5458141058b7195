#include "detect/affiliation/placements.h"

/* Fewer nodes that are in two communities are an overlap, and say nothing of nesting. */
enum { LEAST_NESTED = 4 };

static bool add_nodes(kith_placements *placements, kith_span nodes, uint32_t community,
                      kith_placed kind)
{
    if (!kith_vec_reserve(&placements->keys, placements->keys.count + nodes.count))
        return false;
    for (uint32_t i = 0; i < nodes.count; i++)
        placements->keys.items[placements->keys.count++] =
            kith_placement_key(nodes.items[i], community, kind);
    return true;
}

static bool number_once(kith_placements *placements, uint32_t id)
{
    const uint32_t number = (uint32_t)placements->communities.count;
    return kith_map_has(&placements->numbers, id) ||
           (kith_map_put(&placements->numbers, id, number) &&
            kith_vec_push(&placements->communities, (kith_placed_community){.id = id}));
}

static bool number_communities(kith_placements *placements, const kith_stated *stated,
                               const kith_placements *earlier)
{
    bool ok = true;
    for (size_t i = 0; ok && i < earlier->communities.count; i++)
        if (kith_stated_find(stated, earlier->communities.items[i].id) != KITH_NONE)
            ok = number_once(placements, earlier->communities.items[i].id);
    for (size_t i = 0; ok && i < stated->communities.count; i++)
        ok = number_once(placements, stated->communities.items[i].id);
    return ok;
}

static uint32_t number_of(const kith_placements *placements, const kith_stated *stated,
                          uint32_t place)
{
    return place == KITH_NONE
               ? KITH_NONE
               : kith_placements_find(placements, stated->communities.items[place].id);
}

static bool add_community(kith_placements *placements, const kith_stated *stated, uint32_t place)
{
    const kith_stated_community *from = &stated->communities.items[place];
    const uint32_t number = number_of(placements, stated, place);
    placements->communities.items[number] =
        (kith_placed_community){from->id,
                                number_of(placements, stated, from->parent),
                                from->members.count,
                                true,
                                from->locked,
                                .dissolved = from->dissolved};
    bool ok = add_nodes(placements, from->anchors, number, KITH_PLACED_ANCHOR) &&
              add_nodes(placements, from->hints, number, KITH_PLACED_HINT) &&
              add_nodes(placements, from->excluded, number, KITH_PLACED_OUT) &&
              add_nodes(placements, from->members, number,
                        from->dissolved ? KITH_PLACED_ANCHOR : KITH_PLACED_IN);
    for (uint32_t above = from->parent; ok && !from->dissolved && above != KITH_NONE;
         above = stated->communities.items[above].parent)
        ok = add_nodes(placements, from->members, number_of(placements, stated, above),
                       KITH_PLACED_IN_CHILD);
    return ok;
}

static kith_span members_of(const kith_placements *placements, const kith_stated *stated,
                            uint32_t number)
{
    const uint32_t place = kith_stated_find(stated, placements->communities.items[number].id);
    return stated->communities.items[place].members;
}

/* Takes for its parent the smallest larger community that has all of its confirmed members. */
static void infer_parent(kith_placements *placements, const kith_stated *stated, uint32_t place)
{
    kith_placed_community *all = placements->communities.items;
    const kith_span members = members_of(placements, stated, place);
    if (all[place].parent != KITH_NONE || all[place].dissolved || members.count < LEAST_NESTED)
        return;
    const kith_placement_keys keys = kith_placements_of(placements, members.items[0]);
    for (uint32_t i = 0; i < keys.count; i++) {
        const uint32_t other = kith_placement_community(keys.items[i]);
        const uint32_t best = all[place].parent;
        if (kith_placement_kind(keys.items[i]) == KITH_PLACED_IN && !all[other].locked &&
            all[other].confirmed > members.count &&
            (best == KITH_NONE || all[other].confirmed < all[best].confirmed) &&
            !kith_lies_within(placements, other, place) &&
            kith_span_common(members, members_of(placements, stated, other)) == members.count) {
            all[place].parent = other;
            all[place].parent_stated = false;
        }
    }
}

bool kith_placements_build(kith_placements *placements, const kith_stated *stated,
                           const kith_placements *earlier, uint32_t node_count)
{
    *placements = (kith_placements){0};
    const kith_span only = {stated->only.items, (uint32_t)stated->only.count};
    bool ok = number_communities(placements, stated, earlier) &&
              add_nodes(placements, only, 0, KITH_PLACED_ONLY);
    for (uint32_t place = 0; ok && place < stated->communities.count; place++)
        ok = add_community(placements, stated, place);
    ok = ok && kith_placements_index(placements, node_count);
    for (uint32_t place = 0; ok && place < stated->communities.count; place++)
        infer_parent(placements, stated, place);
    return ok;
}

bool kith_placements_index(kith_placements *placements, uint32_t node_count)
{
    for (uint32_t number = 0; number < placements->communities.count; number++)
        if (!kith_map_put(&placements->numbers, placements->communities.items[number].id, number))
            return false;
    kith_u64s *keys = &placements->keys;
    if (keys->count == 0)
        return true;
    kith_sort_u64(keys->items, keys->count);
    keys->count = kith_unique_u64(keys->items, keys->count);
    for (size_t i = 0; i < keys->count; i++)
        if (kith_placement_kind(keys->items[i]) == KITH_PLACED_ANCHOR)
            placements->communities.items[kith_placement_community(keys->items[i])].anchored = true;
    return kith_row_index_build(&placements->rows, node_count, keys->items, keys->count);
}

void kith_placements_release(kith_placements *placements)
{
    free(placements->communities.items);
    free(placements->keys.items);
    kith_row_index_release(&placements->rows);
    kith_map_release(&placements->numbers);
    *placements = (kith_placements){0};
}

static bool same_community(const kith_placements *a, const kith_placements *b, uint64_t key)
{
    if (kith_placement_kind(key) == KITH_PLACED_ONLY)
        return true;
    const kith_placed_community *x = &a->communities.items[kith_placement_community(key)];
    const kith_placed_community *y = &b->communities.items[kith_placement_community(key)];
    return x->id == y->id && x->parent == y->parent && x->locked == y->locked &&
           x->dissolved == y->dissolved;
}

bool kith_placements_differences(const kith_placements *a, const kith_placements *b,
                                 kith_u32s *nodes)
{
    for (size_t i = 0, j = 0; i < a->keys.count || j < b->keys.count;) {
        const uint64_t x = i < a->keys.count ? a->keys.items[i] : UINT64_MAX;
        const uint64_t y = j < b->keys.count ? b->keys.items[j] : UINT64_MAX;
        if ((x != y || !same_community(a, b, x)) &&
            !kith_vec_push(nodes, kith_placement_node(KITH_MIN(x, y))))
            return false;
        i += x <= y;
        j += y <= x;
    }
    return true;
}

kith_placed kith_placed_in(const kith_placements *placements, uint32_t node, uint32_t community)
{
    const kith_placement_keys keys = kith_placements_of(placements, node);
    for (uint32_t i = 0; i < keys.count; i++)
        if (kith_placement_community(keys.items[i]) == community &&
            kith_placement_kind(keys.items[i]) != KITH_PLACED_ONLY)
            return kith_placement_kind(keys.items[i]);
    return KITH_PLACED_NOT;
}

bool kith_may_join(const kith_placements *placements, uint32_t node, uint32_t community)
{
    const kith_placement_keys keys = kith_placements_of(placements, node);
    bool only = false;
    for (uint32_t i = 0; i < keys.count; i++)
        only |= kith_placement_kind(keys.items[i]) == KITH_PLACED_ONLY;
    if (community == KITH_NONE)
        return !only;
    for (; community != KITH_NONE; community = placements->communities.items[community].parent) {
        const kith_placed placed = kith_placed_in(placements, node, community);
        if (placed <= KITH_PLACED_IN_CHILD)
            return true;
        if (only || placed == KITH_PLACED_OUT || placements->communities.items[community].locked)
            return false;
    }
    return true;
}

bool kith_is_innermost(const kith_placements *placements, uint64_t key)
{
    const kith_placement_keys keys = kith_placements_of(placements, kith_placement_node(key));
    bool innermost = kith_placement_kind(key) == KITH_PLACED_IN;
    for (uint32_t i = 0; innermost && i < keys.count; i++)
        innermost = keys.items[i] == key || kith_placement_kind(keys.items[i]) != KITH_PLACED_IN ||
                    !kith_lies_within(placements, kith_placement_community(keys.items[i]),
                                      kith_placement_community(key));
    return innermost;
}

bool kith_lies_within(const kith_placements *placements, uint32_t inner, uint32_t outer)
{
    while (inner != KITH_NONE && inner != outer)
        inner = placements->communities.items[inner].parent;
    return inner != KITH_NONE;
}
