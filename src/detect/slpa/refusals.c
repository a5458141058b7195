#include "detect/slpa/refusals.h"

/* Bits of a state. Nobody stops holding, so a label that is refused is refused for good. One
 * that a holder has been allowed is cleared, until a much better linked partner takes it up. */
enum { HELD = 1, ACCEPTED = 2, REFUSED = 4, CLEARED = HELD | ACCEPTED };

static uint64_t key_of(uint32_t node, uint32_t label)
{
    return (uint64_t)node << 32 | label;
}

static uint32_t state_of(const kith_refusals *refusals, uint32_t node, uint32_t label)
{
    const uint32_t state = kith_map_get(&refusals->states, key_of(node, label));
    return state == KITH_NONE ? 0 : state;
}

static bool add_holder(kith_refusals *refusals, uint32_t node, uint32_t label)
{
    kith_holders *holders = &refusals->holders[label];
    if (!kith_vec_push(&refusals->holdings, (kith_holding){node, holders->latest}))
        return false;
    holders->latest = (uint32_t)refusals->holdings.count - 1;
    holders->count++;
    return true;
}

static bool begin_with(kith_refusals *refusals, uint32_t node, uint32_t label)
{
    return add_holder(refusals, node, label) &&
           kith_map_put(&refusals->states, key_of(node, label), HELD);
}

static bool add_constrained(kith_refusals *refusals, const kith_memories *memories, uint32_t node)
{
    const uint32_t *received = kith_memories_others(memories, node);
    for (uint32_t i = 0; i < kith_memory_others(memories->heads[node]); i++)
        if (!begin_with(refusals, node, received[i]))
            return false;
    return begin_with(refusals, node, node) &&
           kith_vec_push(&refusals->constrained,
                         (kith_constrained_node){node, KITH_NONE, KITH_NONE});
}

bool kith_refusals_start(kith_refusals *refusals, const kith_constraints *constraints,
                         const kith_speakers *speakers, const kith_memories *memories,
                         bool spares_hubs)
{
    *refusals = (kith_refusals){
        .constraints = constraints, .speakers = speakers, .spares_hubs = spares_hubs};
    refusals->holders = kith_alloc(constraints->node_count, sizeof *refusals->holders);
    if (!refusals->holders)
        return false;
    for (uint32_t node = 0; node < constraints->node_count; node++)
        if (kith_constraints_cannot(constraints, node).count &&
            !add_constrained(refusals, memories, node))
            return false;
    return true;
}

static int compare_node(const void *node, const void *entry)
{
    const uint32_t a = *(const uint32_t *)node, b = ((const kith_constrained_node *)entry)->node;
    return (a > b) - (a < b);
}

/* The pair has a state already, so storing the new one cannot fail. */
static void revoke(kith_refusals *refusals, uint32_t node, uint32_t label)
{
    kith_constrained_node *entry =
        bsearch(&node, refusals->constrained.items, refusals->constrained.count, sizeof *entry,
                compare_node);
    if (entry)
        entry->cleared = KITH_NONE;
    kith_map_put(&refusals->states, key_of(node, label), HELD | REFUSED);
}

/* Lists the node's partners that hold the label in `blockers`, going through its partners or the
 * label's holders, whichever are fewer. */
static bool list_blockers(kith_refusals *refusals, uint32_t node, uint32_t label)
{
    const kith_span cannot = kith_constraints_cannot(refusals->constraints, node);
    const kith_holders holders = refusals->holders[label];
    kith_u32s *blockers = &refusals->blockers;
    blockers->count = 0;
    if (cannot.count < holders.count) {
        for (uint32_t i = 0; i < cannot.count; i++)
            if (state_of(refusals, cannot.items[i], label) & HELD &&
                !kith_vec_push(blockers, cannot.items[i]))
                return false;
        return true;
    }
    for (uint32_t i = 0, at = holders.latest; i < holders.count; i++) {
        const kith_holding holding = refusals->holdings.items[at];
        if (kith_span_has(cannot, holding.node) && !kith_vec_push(blockers, holding.node))
            return false;
        at = holding.previous;
    }
    return true;
}

static bool gives_way(const kith_refusals *refusals, uint32_t node)
{
    const uint64_t own =
        refusals->spares_hubs ? kith_speakers_of(refusals->speakers, node).count : 0;
    for (size_t i = 0; i < refusals->blockers.count; i++)
        if (2 * (uint64_t)kith_speakers_of(refusals->speakers, refusals->blockers.items[i]).count >=
            own)
            return true;
    return false;
}

/* Records one more offer of a label whose fate is still open. */
static bool advance(kith_refusals *refusals, uint32_t node, uint32_t label, uint32_t *state)
{
    if (!list_blockers(refusals, node, label))
        return false;
    if (gives_way(refusals, node)) {
        *state |= REFUSED;
    } else if (*state != ACCEPTED) {
        *state |= ACCEPTED;
    } else {
        *state = CLEARED;
        for (size_t i = 0; i < refusals->blockers.count; i++)
            revoke(refusals, refusals->blockers.items[i], label);
        if (!add_holder(refusals, node, label))
            return false;
    }
    return kith_map_put(&refusals->states, key_of(node, label), *state);
}

static bool decide(kith_refusals *refusals, kith_constrained_node *entry, uint32_t label)
{
    uint32_t state = state_of(refusals, entry->node, label);
    if (state != CLEARED && !(state & REFUSED) && !advance(refusals, entry->node, label, &state))
        return false;
    if (state & REFUSED)
        entry->refused = label;
    else if (state == CLEARED)
        entry->cleared = label;
    return true;
}

bool kith_refusals_apply(kith_refusals *refusals, uint32_t *chosen)
{
    for (size_t i = 0; i < refusals->constrained.count; i++) {
        kith_constrained_node *entry = &refusals->constrained.items[i];
        const uint32_t label = chosen[entry->node];
        if (label == entry->cleared || label == KITH_NONE)
            continue;
        if (label != entry->refused && !decide(refusals, entry, label))
            return false;
        if (label == entry->refused)
            chosen[entry->node] = KITH_NONE;
    }
    return true;
}

void kith_refusals_release(kith_refusals *refusals)
{
    free(refusals->constrained.items);
    kith_map_release(&refusals->states);
    free(refusals->holders);
    free(refusals->blockers.items);
    free(refusals->holdings.items);
}
