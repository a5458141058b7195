/* What takes the place of PC-SLPA's step 3 by default. There, both ends of a must-link take each
 * other's label, so a representative lands in the community of every node that it is asked about.
 * Here only one end moves, and a wrong answer costs one membership. */
#include "detect/slpa/reconcile.h"

#include "detect/kernel/groups.h"
#include "detect/nested.h"

/* One must-link between two communities may be a slip, or about a node that is in both. */
enum { FEWEST_MUST_LINKS_TO_MERGE = 2 };

typedef enum contact_kind { NEIGHBOURS, MUST_LINKS, CANNOT_LINKS, CONTACT_KINDS } contact_kind;

typedef struct contacts {
    uint32_t of[CONTACT_KINDS];
} contacts;

/* Counts by a 64-bit key. */
typedef struct contact_table {
    kith_map places;
    KITH_VEC(contacts) counts;
} contact_table;

typedef struct reconciling {
    const kith_graph *graph;
    const kith_constraints *answers;
    kith_memberships list; /* one that has ended has the label KITH_NONE */
    kith_u32s next;        /* beside `list`: the same node's next membership, or KITH_NONE */
    uint32_t *first;       /* by node: its first */
    contact_table by_node; /* by node and community: its contacts among the members */
    uint8_t *counted;      /* by node: whether it is in `by_node` yet */
    uint32_t unused_label;
    bool failed; /* memory ran out */
} reconciling;

static uint64_t key_of(uint32_t node, uint32_t community)
{
    return (uint64_t)node << 32 | community;
}

static contacts table_get(const contact_table *table, uint64_t key)
{
    const uint32_t place = kith_map_get(&table->places, key);
    return place < table->counts.count ? table->counts.items[place] : (contacts){{0}};
}

static bool table_add(contact_table *table, uint64_t key, contact_kind kind, int32_t change)
{
    uint32_t place = kith_map_get(&table->places, key);
    if (place >= table->counts.count) {
        place = (uint32_t)table->counts.count;
        if (!kith_vec_push(&table->counts, (contacts){{0}}) ||
            !kith_map_put(&table->places, key, place))
            return false;
    }
    table->counts.items[place].of[kind] += (uint32_t)change;
    return true;
}

static void table_release(contact_table *table)
{
    kith_map_release(&table->places);
    free(table->counts.items);
}

static kith_span contacts_of(const reconciling *work, uint32_t node, contact_kind kind)
{
    return kind == NEIGHBOURS   ? kith_graph_neighbours(work->graph, node)
           : kind == MUST_LINKS ? kith_constraints_must(work->answers, node)
                                : kith_constraints_cannot(work->answers, node);
}

/* A node's contacts are counted once, when first needed. After that the counts of its partners
 * follow every change, and those of its neighbours stay. */
static contacts contacts_in(reconciling *work, uint32_t node, uint32_t community)
{
    for (contact_kind kind = 0; !work->counted[node] && kind < CONTACT_KINDS; kind++) {
        const kith_span others = contacts_of(work, node, kind);
        for (uint32_t i = 0; i < others.count; i++)
            for (uint32_t at = work->first[others.items[i]]; at != KITH_NONE;
                 at = work->next.items[at])
                work->failed |=
                    !table_add(&work->by_node, key_of(node, work->list.items[at].label), kind, 1);
    }
    work->counted[node] = true;
    return table_get(&work->by_node, key_of(node, community));
}

static void tell_partners(reconciling *work, uint32_t node, uint32_t community, int32_t change)
{
    for (contact_kind kind = MUST_LINKS; kind < CONTACT_KINDS; kind++) {
        const kith_span partners = contacts_of(work, node, kind);
        for (uint32_t i = 0; i < partners.count; i++)
            if (work->counted[partners.items[i]])
                work->failed |=
                    !table_add(&work->by_node, key_of(partners.items[i], community), kind, change);
    }
}

/* What leads to the node's membership of the community; it holds KITH_NONE if there is none. */
static uint32_t *find_membership(const reconciling *work, uint32_t node, uint32_t community)
{
    uint32_t *at = &work->first[node];
    while (*at != KITH_NONE && work->list.items[*at].label != community)
        at = &work->next.items[*at];
    return at;
}

static void join(reconciling *work, kith_membership membership)
{
    if (!kith_vec_push(&work->next, work->first[membership.node]) ||
        !kith_vec_push(&work->list, membership)) {
        work->next.count = work->list.count;
        work->failed = true;
        return;
    }
    work->first[membership.node] = (uint32_t)work->list.count - 1;
    tell_partners(work, membership.node, membership.label, 1);
}

static void leave(reconciling *work, uint32_t node, uint32_t community)
{
    uint32_t *at = find_membership(work, node, community);
    work->list.items[*at].label = KITH_NONE;
    *at = work->next.items[*at];
    tell_partners(work, node, community, -1);
}

/* A community that both are in, or KITH_NONE. */
static uint32_t shared_community(const reconciling *work, const kith_link *link)
{
    for (uint32_t at = work->first[link->a]; at != KITH_NONE; at = work->next.items[at])
        if (*find_membership(work, link->b, work->list.items[at].label) != KITH_NONE)
            return work->list.items[at].label;
    return KITH_NONE;
}

static bool is_remote(reconciling *work, uint32_t node, uint32_t own, uint32_t other)
{
    return kith_is_remote(contacts_in(work, node, own).of[NEIGHBOURS],
                          contacts_in(work, node, other).of[NEIGHBOURS]);
}

/* For each pair of the link's communities. A must-link counts only between remote members, and a
 * cannot-link only where a must-link has counted. */
static void count_between(reconciling *work, const kith_link *link, contact_table *between)
{
    const bool must = link->relation == KITH_MUST_LINK;
    for (uint32_t i = work->first[link->a]; i != KITH_NONE; i = work->next.items[i])
        for (uint32_t j = work->first[link->b]; j != KITH_NONE; j = work->next.items[j]) {
            const uint32_t of_a = work->list.items[i].label, of_b = work->list.items[j].label;
            const uint64_t key = kith_pair_key(of_a, of_b);
            if (must ? is_remote(work, link->a, of_a, of_b) && is_remote(work, link->b, of_b, of_a)
                     : kith_map_has(&between->places, key))
                work->failed |= !table_add(between, key, must ? MUST_LINKS : CANNOT_LINKS, 1);
        }
}

/* Unites the communities that the answers show to be one. Returns whether there are any. */
static bool find_merges(reconciling *work, uint32_t *parents)
{
    const kith_link *links = work->answers->links, *end = links + work->answers->count;
    contact_table between = {0};
    for (const kith_link *link = links; link < end; link++)
        if (link->relation == KITH_MUST_LINK && shared_community(work, link) == KITH_NONE)
            count_between(work, link, &between);
    for (const kith_link *link = links; between.counts.count && link < end; link++)
        if (link->relation == KITH_CANNOT_LINK)
            count_between(work, link, &between);
    bool any = false;
    for (size_t slot = 0; slot < between.places.slot_count; slot++) {
        const uint64_t key = between.places.slots[slot].key;
        const contacts said = table_get(&between, key);
        if (between.places.slots[slot].value_plus_one &&
            said.of[MUST_LINKS] >= FEWEST_MUST_LINKS_TO_MERGE &&
            kith_mostly_same(said.of[MUST_LINKS], said.of[CANNOT_LINKS])) {
            kith_unite(parents, (uint32_t)(key >> 32), (uint32_t)key);
            any = true;
        }
    }
    table_release(&between);
    return any;
}

/* Lists each node's memberships, the stronger of any two that have one label, with nothing counted
 * yet. */
static void index_memberships(reconciling *work)
{
    table_release(&work->by_node);
    work->by_node = (contact_table){0};
    for (uint32_t node = 0; node < work->graph->node_count; node++) {
        work->first[node] = KITH_NONE;
        work->counted[node] = false;
    }
    for (uint32_t at = 0; at < work->list.count; at++) {
        kith_membership *membership = &work->list.items[at];
        uint32_t *earlier = find_membership(work, membership->node, membership->label);
        work->next.items[at] = KITH_NONE;
        if (*earlier == KITH_NONE) {
            *earlier = at;
        } else {
            float *strength = &work->list.items[*earlier].strength;
            *strength = KITH_MAX(*strength, membership->strength);
            membership->label = KITH_NONE;
        }
    }
}

static int64_t support(reconciling *work, uint32_t node, uint32_t community)
{
    const contacts there = contacts_in(work, node, community);
    return (int64_t)there.of[NEIGHBOURS] + there.of[MUST_LINKS] - there.of[CANNOT_LINKS];
}

/* The one with less support leaves each community that they share. */
static void separate(reconciling *work, const kith_link *link)
{
    for (uint32_t shared; (shared = shared_community(work, link)) != KITH_NONE;)
        leave(work,
              support(work, link->a, shared) <= support(work, link->b, shared) ? link->a : link->b,
              shared);
}

/* One joins a community of the other: the one that holds the largest share of its contacts, of
 * those that no cannot-link bars. Once answers disagree, that takes the support of a link. Two that
 * are in no community start one. */
static void bring_together(reconciling *work, const kith_link *link)
{
    const uint32_t ends[] = {link->a, link->b};
    kith_membership best = {.node = KITH_NONE};
    double best_share = -1;
    bool barred = false, linked = false;
    for (int side = 0; side < 2; side++) {
        const uint32_t node = ends[side];
        const double all = (double)kith_graph_degree(work->graph, node) +
                           kith_constraints_must(work->answers, node).count;
        for (uint32_t at = work->first[ends[1 - side]]; at != KITH_NONE;
             at = work->next.items[at]) {
            const kith_membership theirs = work->list.items[at];
            const contacts there = contacts_in(work, node, theirs.label);
            const double share = ((double)there.of[NEIGHBOURS] + there.of[MUST_LINKS]) / all;
            barred |= there.of[CANNOT_LINKS] > 0;
            if (there.of[CANNOT_LINKS] == 0 && share > best_share) {
                best = (kith_membership){node, theirs.label, theirs.strength};
                best_share = share;
                linked = there.of[NEIGHBOURS] > 0;
            }
        }
    }
    if (best.node != KITH_NONE && (linked || !barred)) {
        join(work, best);
    } else if (!barred) {
        join(work, (kith_membership){link->a, work->unused_label, 1});
        join(work, (kith_membership){link->b, work->unused_label++, 1});
    }
}

static void reconcile(reconciling *work, uint32_t *parents)
{
    index_memberships(work);
    kith_forest_reset(parents, work->unused_label);
    if (find_merges(work, parents)) {
        for (size_t at = 0; at < work->list.count; at++)
            work->list.items[at].label = kith_root_of(parents, work->list.items[at].label);
        index_memberships(work);
    }
    const kith_link *links = work->answers->links, *end = links + work->answers->count;
    for (const kith_link *link = links; link < end; link++)
        if (link->relation == KITH_CANNOT_LINK)
            separate(work, link);
    for (const kith_link *link = links; link < end; link++)
        if (link->relation == KITH_MUST_LINK && shared_community(work, link) == KITH_NONE)
            bring_together(work, link);
    size_t kept = 0;
    for (size_t at = 0; at < work->list.count; at++)
        if (work->list.items[at].label != KITH_NONE)
            work->list.items[kept++] = work->list.items[at];
    work->list.count = kept;
}

kith_status kith_slpa_reconcile(const kith_graph *graph, const kith_constraints *answers,
                                const kith_cover *found, kith_cover **cover, kith_error *error)
{
    kith_pool pool = {0};
    reconciling work = {.graph = graph, .answers = answers, .unused_label = found->community_count};
    work.first = kith_pool_take(&pool, graph->node_count, sizeof *work.first);
    work.counted = kith_pool_take(&pool, graph->node_count, sizeof *work.counted);
    uint32_t *parents = kith_pool_take(&pool, found->community_count, sizeof *parents);
    work.failed = pool.failed || !kith_cover_list(found, &work.list) ||
                  !kith_vec_reserve(&work.next, work.list.count + 1);
    if (!work.failed) {
        work.next.count = work.list.count;
        reconcile(&work, parents);
    }
    const kith_status status =
        work.failed ? kith_fail_memory(error)
                    : kith_cover_build_maximal(graph->node_count, &work.list, cover, error);
    free(work.list.items);
    free(work.next.items);
    table_release(&work.by_node);
    kith_pool_release(&pool);
    return status;
}
