#include "detect/slpa/tallies.h"

static kith_label_count *entries_of(const kith_tallies *tallies, uint32_t node)
{
    return tallies->entries + tallies->starts[node];
}

static kith_label_count *find(const kith_tallies *tallies, uint32_t node, uint32_t label)
{
    kith_label_count *entries = entries_of(tallies, node);
    for (uint32_t i = 0; i < tallies->sizes[node]; i++)
        if (entries[i].label == label)
            return &entries[i];
    return NULL;
}

static void lead_if_commonest(kith_label_count *first, kith_label_count *entry)
{
    if (entry->count <= first->count)
        return;
    const kith_label_count overtaken = *first;
    *first = *entry;
    *entry = overtaken;
}

static void count_node(kith_tallies *tallies, const kith_memories *memories, uint32_t node,
                       uint32_t least, uint16_t *counts)
{
    const kith_memory_head head = memories->heads[node];
    const uint32_t *others = kith_memories_others(memories, node);
    const uint32_t other_count = kith_memory_others(head);
    kith_label_count *entries = entries_of(tallies, node);
    entries[0] = (kith_label_count){head.label, head.count, true};
    tallies->sizes[node] = 1;
    if (other_count < least && other_count <= head.count)
        return;
    for (uint32_t i = 0; i < other_count; i++)
        counts[others[i]]++;
    for (uint32_t i = 0; i < other_count; i++) {
        kith_label_count entry = {others[i], counts[others[i]], true};
        counts[others[i]] = 0;
        lead_if_commonest(entries, &entry);
        if (entry.count >= least)
            entries[tallies->sizes[node]++] = entry;
    }
}

static uint32_t partner_count(const kith_constraints *constraints, uint32_t node)
{
    return constraints ? kith_constraints_must(constraints, node).count +
                             kith_constraints_cannot(constraints, node).count
                       : 0;
}

bool kith_tallies_count(kith_tallies *tallies, const kith_memories *memories,
                        const kith_constraints *constraints, uint32_t least)
{
    const uint32_t node_count = memories->node_count;
    *tallies =
        (kith_tallies){.node_count = node_count, .least = least, .full = memories->sweeps + 1};
    kith_pool *pool = &tallies->pool;
    tallies->starts = kith_pool_take(pool, (size_t)node_count + 1, sizeof *tallies->starts);
    tallies->sizes = kith_pool_take(pool, node_count, sizeof *tallies->sizes);
    uint16_t *counts = kith_pool_take(pool, node_count, sizeof *counts);
    if (pool->failed)
        return false;
    for (uint32_t node = 0; node < node_count; node++) {
        const uint32_t others = kith_memory_others(memories->heads[node]);
        const uint32_t room = partner_count(constraints, node)
                                  ? others + kith_constraints_must(constraints, node).count
                                  : others / least;
        tallies->starts[node + 1] = tallies->starts[node] + 1 + room;
    }
    tallies->entries = kith_pool_take(pool, tallies->starts[node_count], sizeof *tallies->entries);
    for (uint32_t node = 0; !pool->failed && node < node_count; node++)
        count_node(tallies, memories, node, partner_count(constraints, node) ? 1 : least, counts);
    return !pool->failed;
}

static bool partner_remembers(const kith_tallies *tallies, kith_span partners, uint32_t label)
{
    for (uint32_t i = 0; i < partners.count; i++) {
        const kith_label_count *entry = find(tallies, partners.items[i], label);
        if (entry && entry->remembered)
            return true;
    }
    return false;
}

/* As in the authors' program, the counts add up, and a single acceptance by a cannot-link partner
 * blocks the label. */
static void receive(kith_tallies *tallies, const kith_constraints *constraints, uint32_t node,
                    kith_label_count offered)
{
    if (partner_remembers(tallies, kith_constraints_cannot(constraints, node), offered.label))
        return;
    kith_label_count *entry = find(tallies, node, offered.label);
    if (!entry) {
        entry = entries_of(tallies, node) + tallies->sizes[node]++;
        *entry = (kith_label_count){.label = offered.label};
    }
    entry->count = (uint16_t)KITH_MIN(entry->count + offered.count, UINT16_MAX);
    lead_if_commonest(entries_of(tallies, node), entry);
}

static void join(kith_tallies *tallies, const kith_constraints *constraints, uint32_t a, uint32_t b)
{
    const kith_label_count of_a = *entries_of(tallies, a), of_b = *entries_of(tallies, b);
    if (of_a.label == of_b.label)
        return;
    receive(tallies, constraints, a, of_b);
    receive(tallies, constraints, b, of_a);
}

static void separate(kith_tallies *tallies, uint32_t a, uint32_t b)
{
    for (uint32_t i = 0; i < tallies->sizes[a]; i++) {
        kith_label_count *of_a = entries_of(tallies, a) + i;
        kith_label_count *of_b = find(tallies, b, of_a->label);
        if (of_b)
            (of_a->count < of_b->count ? of_a : of_b)->count = 0;
    }
}

void kith_tallies_constrain(kith_tallies *tallies, const kith_constraints *constraints)
{
    for (uint32_t node = 0; node < tallies->node_count; node++) {
        const kith_span must = kith_constraints_must(constraints, node);
        for (uint32_t i = 0; i < must.count; i++)
            if (node < must.items[i])
                join(tallies, constraints, node, must.items[i]);
    }
    for (uint32_t node = 0; node < tallies->node_count; node++) {
        const kith_span cannot = kith_constraints_cannot(constraints, node);
        for (uint32_t i = 0; i < cannot.count; i++)
            if (node < cannot.items[i])
                separate(tallies, node, cannot.items[i]);
    }
}

bool kith_tallies_list(const kith_tallies *tallies, kith_memberships *list)
{
    for (uint32_t node = 0; node < tallies->node_count; node++)
        for (uint32_t i = 0; i < tallies->sizes[node]; i++) {
            const kith_label_count entry = entries_of(tallies, node)[i];
            const float strength = (float)entry.count / (float)tallies->full;
            if (entry.count >= tallies->least &&
                !kith_vec_push(list, (kith_membership){node, entry.label, strength}))
                return false;
        }
    return true;
}

void kith_tallies_release(kith_tallies *tallies)
{
    kith_pool_release(&tallies->pool);
}
