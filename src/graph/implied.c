/* A community of m confirmed members implies m * (m - 1) / 2 must-links. They are thinned to a ring
 * in a shuffled order, each member joined to the next two. A cannot-link follows only where one
 * node is in no other community, and the other is ruled out of all of those. */
#include "graph/implied.h"

#include "base/random.h"

enum { PARTNERS = 2, TRIES = 6 };

typedef struct implying {
    const kith_constraints *constraints;
    kith_links *links;
    kith_map listed, confirmed;
    kith_u64s homes; /* ascending: node << 32 | a community that has it as a member */
    bool failed;
} implying;

static void add(implying *work, uint32_t a, uint32_t b, kith_relation relation)
{
    const uint64_t key = kith_pair_key(a, b);
    if (a == b || kith_map_has(&work->constraints->by_pair, key) ||
        kith_map_has(&work->listed, key))
        return;
    work->failed |= !kith_map_put(&work->listed, key, 0) ||
                    !kith_vec_push(work->links, (kith_link){a, b, relation, .agreeing = 1});
}

static void join_members(implying *work, const kith_stated_community *community)
{
    const uint32_t count = community->members.count;
    uint32_t *ring = kith_copy(community->members.items, count, sizeof *ring);
    work->failed |= !ring;
    if (!ring)
        return;
    kith_random random = kith_random_stream(community->id, 0);
    kith_random_shuffle(&random, ring, count);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t step = 1; step <= PARTNERS; step++)
            add(work, ring[i], ring[(i + step) % count], KITH_MUST_LINK);
    free(ring);
}

/* The members of a nested community share its parents with their members. */
static void join_parent(implying *work, const kith_stated_community *community)
{
    const kith_stated_community *all = work->constraints->stated.communities.items;
    uint32_t up = community->parent;
    while (up != KITH_NONE && !all[up].members.count)
        up = all[up].parent;
    if (up != KITH_NONE && community->members.count)
        add(work, community->members.items[0],
            all[up].members.items[community->id % all[up].members.count], KITH_MUST_LINK);
}

/* Whether `other` is ruled out of every community of `node`, which is in no further one. */
static bool are_apart(const implying *work, uint32_t node, uint32_t other)
{
    const kith_stated *stated = &work->constraints->stated;
    size_t low = 0, high = work->homes.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (work->homes.items[middle] >> 32 < node)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < work->homes.count && work->homes.items[low] >> 32 == node; low++) {
        uint32_t top = (uint32_t)work->homes.items[low];
        while (stated->communities.items[top].parent != KITH_NONE)
            top = stated->communities.items[top].parent;
        if (!kith_stated_rules_out(stated, &work->confirmed, top, other))
            return false;
    }
    return true;
}

/* Parts `other` from a few of `nodes`, where that follows. */
static void part_from_some(implying *work, uint32_t other, kith_span nodes)
{
    const kith_u32s *only = &work->constraints->stated.only;
    kith_random random = kith_random_stream(other, nodes.count);
    for (uint32_t tries = 0, found = 0; nodes.count && tries < TRIES && found < PARTNERS; tries++) {
        const uint32_t node = nodes.items[kith_random_below(&random, nodes.count)];
        if (kith_span_has((kith_span){only->items, (uint32_t)only->count}, node) &&
            are_apart(work, node, other)) {
            add(work, node, other, KITH_CANNOT_LINK);
            found++;
        }
    }
}

bool kith_implied_links(const kith_constraints *constraints, kith_links *links)
{
    const kith_stated *stated = &constraints->stated;
    implying work = {.constraints = constraints, .links = links};
    work.failed = !kith_stated_confirmed(stated, &work.confirmed);
    for (uint32_t place = 0; place < stated->communities.count; place++) {
        const kith_stated_community *community = &stated->communities.items[place];
        join_members(&work, community);
        join_parent(&work, community);
        for (uint32_t i = 0; i < community->members.count; i++)
            work.failed |=
                !kith_vec_push(&work.homes, (uint64_t)community->members.items[i] << 32 | place);
    }
    kith_sort_u64(work.homes.items, work.homes.count);
    for (uint32_t place = 0; place < stated->communities.count; place++) {
        const kith_stated_community *community = &stated->communities.items[place];
        for (uint32_t i = 0; i < community->excluded.count; i++)
            part_from_some(&work, community->excluded.items[i], community->members);
    }
    const kith_span only = {stated->only.items, (uint32_t)stated->only.count};
    for (uint32_t i = 0; i < only.count; i++)
        part_from_some(&work, only.items[i], only);
    kith_map_release(&work.listed);
    kith_map_release(&work.confirmed);
    free(work.homes.items);
    return !work.failed;
}

kith_status kith_constraints_with_implied(const kith_constraints *constraints,
                                          kith_constraints **extended, kith_error *error)
{
    *extended = NULL;
    kith_links links = {kith_copy(constraints->links, constraints->count, sizeof(kith_link)),
                        constraints->count, constraints->count};
    const kith_status status = links.items && kith_implied_links(constraints, &links)
                                   ? kith_constraints_build(constraints->node_count, links.items,
                                                            links.count, extended, error)
                                   : kith_fail_memory(error);
    free(links.items);
    return status;
}
