#include "detect/slpa/memories.h"

#include <string.h>

enum { LINE_BYTES = KITH_LINE_LABELS * sizeof(uint32_t), GROWTH = 3 };

static uint32_t lines_for(uint32_t labels)
{
    return (labels + KITH_LINE_LABELS - 1) / KITH_LINE_LABELS;
}

/* Lengths are 16 bits, so a node with some 65,000 must-links begins with only the first of them. */
static kith_span first_partners(const kith_constraints *constraints, uint32_t node, uint32_t sweeps)
{
    kith_span partners = kith_constraints_must(constraints, node);
    partners.count = KITH_MIN(partners.count, UINT16_MAX - 1 - sweeps);
    return partners;
}

/* Most nodes soon settle on their favourite and never fill one line. */
static uint32_t first_room(uint32_t partners, uint32_t sweeps)
{
    return partners ? lines_for(partners + sweeps) : 1;
}

static uint32_t next_room(uint32_t room, uint32_t sweeps)
{
    return KITH_MIN(GROWTH * room, lines_for(sweeps));
}

/* The lines that a list takes if it moves as often as it can. */
static uint32_t most_growth(uint32_t sweeps)
{
    uint32_t total = 0;
    for (uint32_t room = 1; room < lines_for(sweeps); room = next_room(room, sweeps))
        total += next_room(room, sweeps);
    return total;
}

/* Reserves for the worst case. The system backs only the pages that get used. */
static bool reserve(kith_memories *memories, const kith_constraints *constraints)
{
    const uint32_t node_count = constraints->node_count, sweeps = memories->sweeps;
    uint64_t lines = (uint64_t)node_count * most_growth(sweeps) + 1;
    for (uint32_t node = 0; node < node_count; node++)
        lines += first_room(first_partners(constraints, node, sweeps).count, sweeps);
    memories->heads = kith_alloc_raw(node_count, sizeof *memories->heads);
    memories->lines = kith_alloc_raw(node_count, sizeof *memories->lines);
    memories->rooms = kith_alloc_raw(node_count, sizeof *memories->rooms);
    memories->block = lines < UINT32_MAX ? kith_alloc_raw(lines, LINE_BYTES) : NULL;
    if (!memories->heads || !memories->lines || !memories->rooms || !memories->block)
        return false;
    const size_t past_line = (uintptr_t)memories->block % LINE_BYTES;
    memories->others = (uint32_t *)memories->block + (LINE_BYTES - past_line) / sizeof(uint32_t);
    return true;
}

bool kith_memories_start(kith_memories *memories, const kith_constraints *constraints,
                         uint32_t sweeps)
{
    *memories = (kith_memories){.node_count = constraints->node_count, .sweeps = sweeps};
    if (!reserve(memories, constraints))
        return false;
    uint32_t used = 0;
    for (uint32_t node = 0; node < constraints->node_count; node++) {
        const kith_span partners = first_partners(constraints, node, sweeps);
        memories->heads[node] = (kith_memory_head){node, 1, (uint16_t)(1 + partners.count)};
        memories->lines[node] = used;
        memories->rooms[node] = (uint16_t)first_room(partners.count, sweeps);
        used += memories->rooms[node];
        for (uint32_t i = 0; i < partners.count; i++)
            kith_memories_others(memories, node)[i] = partners.items[i];
    }
    atomic_init(&memories->lines_used, used);
    return true;
}

void kith_memories_release(kith_memories *memories)
{
    free(memories->heads);
    free(memories->lines);
    free(memories->rooms);
    free(memories->block);
}

static void grow(kith_memories *memories, uint32_t node)
{
    const uint32_t *before = kith_memories_others(memories, node);
    const uint32_t full = memories->rooms[node], room = next_room(full, memories->sweeps);
    memories->lines[node] =
        atomic_fetch_add_explicit(&memories->lines_used, room, memory_order_relaxed);
    memories->rooms[node] = (uint16_t)room;
    memcpy(kith_memories_others(memories, node), before, (size_t)full * LINE_BYTES);
}

/* Makes `label` the favourite if it has overtaken the present one. */
static void update_favourite(kith_memory_head *head, uint32_t *others, uint32_t label)
{
    const uint32_t other_count = kith_memory_others(*head);
    uint32_t count = 0;
    for (uint32_t i = 0; i < other_count; i++)
        count += others[i] == label;
    if (count <= head->count)
        return;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < other_count; i++) {
        const uint32_t other = others[i];
        others[kept] = other;
        kept += other != label;
    }
    for (uint32_t i = 0; i < head->count; i++)
        others[kept + i] = head->label;
    head->label = label;
    head->count = (uint16_t)count;
}

void kith_memories_add_other(kith_memories *memories, uint32_t node, uint32_t label)
{
    kith_memory_head *head = &memories->heads[node];
    const uint32_t other_count = kith_memory_others(*head);
    if (other_count == (uint32_t)memories->rooms[node] * KITH_LINE_LABELS)
        grow(memories, node);
    uint32_t *others = kith_memories_others(memories, node);
    others[other_count] = label;
    head->length++;
    /* Which label is the favourite affects only speed, so it is checked just on a repeat. */
    if (other_count >= head->count && others[other_count - 1] == label)
        update_favourite(head, others, label);
}
