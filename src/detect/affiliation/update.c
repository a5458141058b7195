/* Brings a posterior up to date around a few answers, so that a person need not wait for a new one.
 */

#include <string.h>

#include "detect/affiliation/posterior.h"

static void keep_open_splits(kith_posterior *posterior)
{
    kith_merges *splits = &posterior->splits;
    size_t kept = 0;
    for (size_t i = 0; i < splits->count; i++)
        if (posterior->parts[splits->items[i].parts[0]].new_block == KITH_NONE)
            splits->items[kept++] = splits->items[i];
    splits->count = kept;
}

/* Returns how many parts there will be, or 0 when memory runs out. */
static uint32_t make_room_for_halves(kith_posterior *posterior)
{
    uint32_t room = posterior->part_count;
    for (uint32_t part = 0; part < posterior->part_count; part++)
        room += posterior->parts[part].new_block != KITH_NONE;
    kith_part *parts = kith_resize(posterior->parts, room, sizeof *parts);
    posterior->parts = parts ? parts : posterior->parts;
    return parts ? room : 0;
}

static void mark_bordering(const kith_posterior *posterior, const kith_part *part, bool *parts)
{
    const kith_partners *partners = &posterior->answers->partners;
    for (uint32_t i = 0; i < part->size; i++) {
        const uint32_t node = posterior->nodes[part->first + i];
        const kith_span neighbours = kith_graph_neighbours(posterior->chain->graph, node);
        for (uint32_t j = 0; j < neighbours.count; j++)
            parts[posterior->homes[neighbours.items[j]]] = true;
        for (uint32_t at = partners->offsets[node]; at < partners->offsets[node + 1]; at++)
            parts[posterior->homes[partners->items[at].node]] = true;
    }
}

/* Marks the parts whose borders change by it. */
static void divide_split_parts(kith_posterior *posterior, bool *parts)
{
    const uint32_t first_added = posterior->part_count;
    for (uint32_t part = 0; part < first_added; part++)
        if (posterior->parts[part].new_block != KITH_NONE) {
            parts[part] = parts[posterior->part_count] = true;
            kith_posterior_divide(posterior, part);
        }
    for (uint32_t part = first_added; part < posterior->part_count; part++)
        mark_bordering(posterior, &posterior->parts[part], parts);
}

/* Marks the communities, old and new, that do not have the parts they had. */
static bool merge_again(kith_posterior *posterior, uint32_t *earlier, bool *changed)
{
    for (uint32_t part = 0; part < posterior->part_count; part++)
        earlier[part] = posterior->parts[part].community;
    if (!kith_posterior_communities(posterior))
        return false;
    for (uint32_t part = 0; part < posterior->part_count; part++)
        if (earlier[part] != posterior->parts[part].community)
            changed[earlier[part]] = changed[posterior->parts[part].community] = true;
    return true;
}

/* Says whether there are any. */
static bool mark_believers(const kith_posterior *posterior, const bool *communities, bool *nodes)
{
    if (!memchr(communities, true, posterior->part_count))
        return false;
    for (uint32_t node = 0; node < posterior->chain->graph->node_count; node++)
        for (size_t at = posterior->belief_offsets[node]; at < posterior->belief_offsets[node + 1];
             at++)
            nodes[node] |= communities[posterior->beliefs.items[at].community];
    return true;
}

bool kith_posterior_update_communities(kith_posterior *posterior, kith_span answered)
{
    keep_open_splits(posterior);
    const uint32_t room = make_room_for_halves(posterior);
    kith_pool pool = {0};
    uint32_t *earlier = kith_pool_take(&pool, room, sizeof *earlier);
    bool *parts = kith_pool_take(&pool, room, sizeof *parts);
    bool *communities = kith_pool_take(&pool, room, sizeof *communities);
    bool *nodes = kith_pool_take(&pool, posterior->chain->graph->node_count, sizeof *nodes);
    bool ok = room > 0 && !pool.failed;
    if (ok)
        divide_split_parts(posterior, parts);
    for (uint32_t i = 0; ok && i < answered.count; i++)
        parts[posterior->homes[answered.items[i]]] = true;
    ok = ok && kith_posterior_borders(posterior, parts) && kith_posterior_owners(posterior) &&
         merge_again(posterior, earlier, communities);
    if (ok && mark_believers(posterior, communities, nodes))
        ok = kith_posterior_beliefs(posterior, nodes);
    kith_pool_release(&pool);
    return ok;
}

bool kith_posterior_update_beliefs(kith_posterior *posterior, kith_span resampled)
{
    bool *nodes = kith_alloc(posterior->chain->graph->node_count, sizeof *nodes);
    for (uint32_t i = 0; nodes && i < resampled.count; i++)
        nodes[resampled.items[i]] = true;
    const bool ok = nodes && kith_posterior_beliefs(posterior, nodes);
    free(nodes);
    return ok;
}
