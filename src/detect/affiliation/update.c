/* Brings a posterior up to date around a few answers, so that a person need not wait for a new one.
 * The work goes with the communities that the answers touch. What they teach about all the others
 * waits for the next whole posterior. */

#include "detect/affiliation/posterior.h"

static bool add_neighbours(const kith_posterior *posterior, uint32_t node, kith_u32s *nodes)
{
    const kith_partner_list partners = kith_partners_of(&posterior->answers->partners, node);
    bool ok = kith_vec_push(nodes, node) &&
              kith_append(nodes, kith_graph_neighbours(posterior->chain->graph, node));
    for (uint32_t i = 0; ok && i < partners.count; i++)
        ok = kith_vec_push(nodes, partners.items[i].node);
    return ok;
}

/* Appends the nodes of a part, and those that have an edge or an answer with one of them. */
static bool add_surroundings(const kith_posterior *posterior, uint32_t part, kith_u32s *nodes)
{
    const kith_span own = kith_part_nodes(posterior, &posterior->parts[part]);
    bool ok = true;
    for (uint32_t i = 0; ok && i < own.count; i++)
        ok = add_neighbours(posterior, own.items[i], nodes);
    return ok;
}

static bool add_homes(const kith_posterior *posterior, kith_span nodes, kith_u32s *parts)
{
    bool ok = true;
    for (uint32_t i = 0; ok && i < nodes.count; i++)
        ok = kith_vec_push(parts, posterior->homes[nodes.items[i]]);
    return ok;
}

bool kith_posterior_has_room_to_update(const kith_posterior *posterior)
{
    uint32_t count = posterior->part_count;
    for (size_t i = 0; i < posterior->splits.count; i++)
        count += kith_merge_stands(posterior, &posterior->splits.items[i]) &&
                 posterior->parts[posterior->splits.items[i].parts[0]].new_block != KITH_NONE;
    return count <= posterior->part_room;
}

/* Appends both halves to `parts`, and the nodes around the new one to `nodes`. */
static bool divide_split_parts(kith_posterior *posterior, kith_u32s *parts, kith_u32s *nodes)
{
    bool ok = true;
    for (size_t i = 0; ok && i < posterior->splits.count; i++) {
        const uint32_t part = posterior->splits.items[i].parts[0], added = posterior->part_count;
        if (posterior->parts[part].new_block == KITH_NONE)
            continue;
        kith_posterior_divide(posterior, part);
        ok = kith_vec_push(parts, part) && kith_vec_push(parts, added) &&
             add_surroundings(posterior, added, nodes);
    }
    return ok;
}

/* Elects the owners again, and appends the parts that may have another now, with those owners. */
static bool add_reassigned(kith_posterior *posterior, kith_u32s *parts)
{
    kith_u32s owned = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < posterior->votes.count; i++)
        if (posterior->parts[posterior->votes.items[i].part].owner != KITH_NONE)
            ok = kith_vec_push(&owned, posterior->votes.items[i].part);
    ok = ok && kith_posterior_owners(posterior);
    for (size_t i = 0; ok && i < owned.count; i++)
        if (posterior->parts[owned.items[i]].owner == KITH_NONE)
            ok = kith_vec_push(parts, owned.items[i]);
    for (size_t i = 0; ok && i < posterior->votes.count; i++) {
        const uint32_t index = posterior->votes.items[i].part;
        const kith_part *part = &posterior->parts[index];
        if (part->owner != KITH_NONE && part->owner != part->community)
            ok = kith_vec_push(parts, index) && kith_vec_push(parts, part->owner);
    }
    free(owned.items);
    return ok;
}

/* Replaces the parts by all the parts of their communities. */
static bool complete_communities(const kith_posterior *posterior, kith_u32s *parts)
{
    for (size_t i = 0; i < parts->count; i++)
        parts->items[i] = posterior->parts[parts->items[i]].community;
    const uint32_t heads = kith_sort_unique(parts).count;
    for (uint32_t i = 0; i < heads; i++)
        for (uint32_t part = posterior->parts[parts->items[i]].next; part != KITH_NONE;
             part = posterior->parts[part].next)
            if (!kith_vec_push(parts, part))
                return false;
    return true;
}

/* Appends the nodes around the parts that end in another community than they were in. */
static bool merge_again(kith_posterior *posterior, kith_span parts, kith_u32s *nodes)
{
    uint32_t *earlier = kith_alloc_raw(parts.count, sizeof *earlier);
    for (uint32_t i = 0; earlier && i < parts.count; i++)
        earlier[i] = posterior->parts[parts.items[i]].community;
    bool ok = earlier && kith_posterior_communities(posterior, parts);
    for (uint32_t i = 0; ok && i < parts.count; i++)
        if (earlier[i] != posterior->parts[parts.items[i]].community)
            ok = add_surroundings(posterior, parts.items[i], nodes);
    free(earlier);
    return ok;
}

bool kith_posterior_update_communities(kith_posterior *posterior, kith_chain *chain,
                                       kith_span answered, kith_u32s *changed)
{
    kith_u32s parts = {0}, bordering = {0};
    const bool ok = divide_split_parts(posterior, &parts, changed) &&
                    add_homes(posterior, answered, &parts) &&
                    add_homes(posterior, kith_sort_unique(changed), &bordering) &&
                    kith_posterior_borders(posterior, kith_sort_unique(&bordering)) &&
                    kith_posterior_borders(posterior, kith_sort_unique(&parts)) &&
                    add_reassigned(posterior, &parts) && complete_communities(posterior, &parts) &&
                    merge_again(posterior, kith_sort_unique(&parts), changed);
    for (size_t i = 0; ok && i < parts.count; i++)
        if (posterior->parts[parts.items[i]].block != KITH_NONE)
            kith_posterior_label_block(posterior, chain, posterior->parts[parts.items[i]].block);
    free(parts.items);
    free(bordering.items);
    return ok;
}
