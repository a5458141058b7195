/* Moves the nodes whose blocks go against a statement. From there on the sampler keeps them right.
 */

#include <string.h>

#include "detect/affiliation/posterior.h"

typedef struct enforcer {
    kith_posterior *posterior;
    kith_chain *chain;
    uint32_t *main_blocks; /* by stated community, its largest */
} enforcer;

/* A community that owns no block gets a new one. KITH_NONE when there is no room. */
static uint32_t main_block(const enforcer *work, uint32_t stated)
{
    uint32_t *block = &work->main_blocks[stated];
    if (*block != KITH_NONE && work->chain->owners[*block] == stated)
        return *block;
    *block = kith_chain_free_block(work->chain);
    if (*block != KITH_NONE) {
        work->chain->owners[*block] = work->posterior->part_of[*block] = stated;
        work->chain->labels[*block] = work->chain->block_room + stated;
    }
    return *block;
}

static void add_missing(const enforcer *work, uint32_t node, kith_block_set *set)
{
    const kith_placements *placements = work->posterior->placements;
    const uint32_t *owners = work->chain->owners;
    const kith_placement_keys keys = kith_placements_of(placements, node);
    for (uint32_t i = 0; i < keys.count && set->count < KITH_MOST_BLOCKS; i++) {
        const uint32_t stated = kith_placement_community(keys.items[i]);
        bool missing = kith_is_innermost(placements, keys.items[i]);
        for (uint32_t j = 0; missing && j < set->count; j++)
            missing = !kith_lies_within(placements, owners[set->blocks[j]], stated);
        const uint32_t block = missing ? main_block(work, stated) : KITH_NONE;
        if (block != KITH_NONE && !kith_block_set_has(set, block))
            set->blocks[set->count++] = block;
    }
}

/* Says whether it moved. A node that may be in none of its blocks gets one to itself. */
static bool move_if_wrong(const enforcer *work, uint32_t node)
{
    kith_chain *chain = work->chain;
    const kith_block_set *old = &chain->sets[node];
    kith_block_set set = {0};
    for (uint32_t i = 0; i < old->count; i++)
        if (kith_may_join(work->posterior->placements, node, chain->owners[old->blocks[i]]))
            set.blocks[set.count++] = old->blocks[i];
    const uint32_t kept = set.count;
    add_missing(work, node, &set);
    if (kept == old->count && set.count == kept)
        return false;
    if (set.count == 0) {
        const bool alone = old->count == 1 && chain->blocks[old->blocks[0]].size == 1 &&
                           chain->owners[old->blocks[0]] == KITH_NONE;
        const uint32_t block = alone ? KITH_NONE : kith_chain_free_block(chain);
        if (block == KITH_NONE)
            return false;
        set = (kith_block_set){1, {block}};
    }
    kith_chain_reset(chain, node, &set);
    return true;
}

static void note_main_blocks(const enforcer *work, uint32_t node)
{
    const kith_chain *chain = work->chain;
    const kith_block_set *set = &chain->sets[node];
    for (const uint32_t *block = set->blocks; block < set->blocks + set->count; block++) {
        const uint32_t owner = chain->owners[*block];
        if (owner != KITH_NONE &&
            (work->main_blocks[owner] == KITH_NONE ||
             chain->blocks[*block].size > chain->blocks[work->main_blocks[owner]].size))
            work->main_blocks[owner] = *block;
    }
}

bool kith_posterior_enforce(kith_posterior *posterior, kith_chain *chain, kith_span nodes,
                            kith_u32s *moved)
{
    const kith_u64s *placed = &posterior->placements->keys;
    if (placed->count == 0)
        return true;
    const enforcer work = {posterior, chain, kith_alloc(posterior->stated_count, sizeof(uint32_t))};
    if (!work.main_blocks)
        return false;
    memset(work.main_blocks, 0xff, posterior->stated_count * sizeof *work.main_blocks);
    for (uint32_t i = 0; i < nodes.count; i++)
        note_main_blocks(&work, kith_subset_at(nodes, i));
    for (size_t i = 0; i < placed->count; i++)
        note_main_blocks(&work, kith_placement_node(placed->items[i]));
    bool ok = true;
    for (uint32_t i = 0; ok && i < nodes.count; i++)
        ok = !move_if_wrong(&work, kith_subset_at(nodes, i)) ||
             kith_vec_push(moved, kith_subset_at(nodes, i));
    free(work.main_blocks);
    return ok;
}
