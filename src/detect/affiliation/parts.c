/* Gives every node one home among its blocks, and every such block its representatives. O(m). */

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/posterior.h"
#include "graph/fetch.h"

/* Updates may add a part, and a stated community, for each so many nodes. */
enum { NODES_PER_SPARE = 64, MOST_SPARE = 1024, BETWEEN_CHECKS = 8192 };

static bool goes_on(const kith_posterior *posterior, uint32_t node)
{
    return node < posterior->chain->graph->node_count &&
           (node % BETWEEN_CHECKS != 0 || !kith_task_cancelled(posterior->task));
}

static uint32_t commonest_place(const kith_tally_row *tally)
{
    uint32_t best = 0;
    for (uint32_t i = 1; i < tally->count; i++)
        best = tally->shares[i] > tally->shares[best] ? i : best;
    return best;
}

/* The node's edges to the neighbours that have this label. */
static float edges_to(const kith_chain *chain, uint32_t node, const uint32_t *labels,
                      uint32_t label)
{
    const kith_graph *graph = chain->graph;
    uint64_t units = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
        units += labels[graph->neighbours[at]] == label ? kith_chain_edge_units(chain, at) : 0;
    return (float)units / KITH_EDGE_UNITS;
}

/* Of the blocks that the node is mostly in, the one that is commonest for most neighbours. */
static uint32_t choose_home(const kith_chain *chain, uint32_t node, const uint32_t *commonest)
{
    const kith_tally_row *tally = &chain->tallies[node];
    uint32_t home = commonest[node];
    for (uint32_t i = 0; i < tally->count; i++) {
        const uint32_t rival = tally->blocks[i];
        if (rival != home && tally->shares[i] > KITH_TALLY_WHOLE / 2 &&
            edges_to(chain, node, commonest, rival) > edges_to(chain, node, commonest, home))
            home = rival;
    }
    return home;
}

static void find_homes(kith_posterior *posterior)
{
    const kith_chain *chain = posterior->chain;
    uint32_t *commonest = posterior->nodes;
    for (uint32_t node = 0; goes_on(posterior, node); node++)
        commonest[node] = chain->tallies[node].blocks[commonest_place(&chain->tallies[node])];
    if (kith_task_cancelled(posterior->task))
        return;
    memset(posterior->part_of, 0xff, chain->block_room * sizeof *posterior->part_of);
    for (uint32_t node = 0; goes_on(posterior, node); node++) {
        uint32_t *part = &posterior->part_of[choose_home(chain, node, commonest)];
        if (*part == KITH_NONE)
            *part = posterior->part_count++;
        posterior->homes[node] = *part;
    }
    for (uint32_t node = 0; goes_on(posterior, node); node++) {
        kith_fetch_onward(chain->graph, node, posterior->homes, sizeof *posterior->homes);
        posterior->inner[node] = edges_to(chain, node, posterior->homes, posterior->homes[node]);
    }
}

static kith_part new_part(uint32_t index, uint32_t block)
{
    return (kith_part){.block = block,
                       .community = index,
                       .owner = KITH_NONE,
                       .new_block = KITH_NONE,
                       .next = KITH_NONE,
                       .last = index,
                       .halves = KITH_NONE,
                       .merged = 1,
                       .whole = 1};
}

/* A block that is nobody's home counts towards the stated community that owns it, if one does. */
static void list_nodes(kith_posterior *posterior)
{
    const kith_chain *chain = posterior->chain;
    for (uint32_t index = 0; index < posterior->stated_room; index++)
        posterior->parts[index] = new_part(index, KITH_NONE);
    for (uint32_t block = 0; block < chain->block_room; block++) {
        const uint32_t index = posterior->part_of[block];
        if (index != KITH_NONE)
            posterior->parts[index] = new_part(index, block);
        else if (chain->blocks[block].size > 0)
            posterior->part_of[block] = chain->owners[block];
    }
    for (uint32_t node = 0; node < chain->graph->node_count; node++)
        posterior->parts[posterior->homes[node]].size++;
    for (uint32_t index = 0, end = 0; index < posterior->part_count; index++) {
        kith_part *part = &posterior->parts[index];
        part->first = end += part->size;
    }
    for (uint32_t node = chain->graph->node_count; node-- > 0;)
        posterior->nodes[--posterior->parts[posterior->homes[node]].first] = node;
}

/* A "same" with a node of the same home shows that a node is where it seems to be, and a
 * "different" hints that it is not. Each use costs a little, so that others get their turn. */
static float merit_from_answers(const kith_posterior *posterior, uint32_t node)
{
    const kith_partner_list partners = kith_partners_of(&posterior->answers->partners, node);
    const kith_tuning *tuning = posterior->chain->tuning;
    float confirmed = 0;
    float denied = 0;
    for (uint32_t at = 0; at < partners.count; at++) {
        const kith_partner *partner = &partners.items[at];
        if (partner->weight > 0)
            confirmed += (float)(posterior->homes[partner->node] == posterior->homes[node]);
        else
            denied++;
    }
    return tuning->merit_answer * (KITH_MIN(confirmed, 2) - denied / (1 + confirmed + denied / 4)) -
           tuning->merit_reuse * (float)partners.count;
}

float kith_posterior_merit(const kith_posterior *posterior, uint32_t node)
{
    const kith_tuning *tuning = posterior->chain->tuning;
    const kith_tally_row *tally = &posterior->chain->tallies[node];
    const uint32_t home = posterior->parts[posterior->homes[node]].block;
    float merit = merit_from_answers(posterior, node);
    for (uint32_t i = 0; i < tally->count; i++)
        merit +=
            kith_tally_share(tally, i) * (tally->blocks[i] == home ? 1 : -tuning->merit_elsewhere);
    const float inner = posterior->inner[node];
    return merit + tuning->merit_links * kith_log(1 + inner) +
           tuning->merit_purity * inner / kith_chain_degree(posterior->chain, node);
}

bool kith_posterior_parts(kith_posterior *posterior)
{
    const kith_chain *chain = posterior->chain;
    const uint32_t node_count = chain->graph->node_count;
    kith_pool *pool = &posterior->pool;
    posterior->part_of = kith_pool_take(pool, chain->block_room, sizeof *posterior->part_of);
    posterior->homes = kith_pool_take(pool, node_count, sizeof *posterior->homes);
    posterior->inner = kith_pool_take(pool, node_count, sizeof *posterior->inner);
    posterior->nodes = kith_pool_take(pool, node_count, sizeof *posterior->nodes);
    posterior->in_smaller_half = kith_pool_take(pool, node_count, sizeof(bool));
    posterior->belief_rows = kith_pool_take(pool, node_count, sizeof *posterior->belief_rows);
    if (pool->failed)
        return false;
    const uint32_t spare = KITH_MIN(node_count / NODES_PER_SPARE + 1, MOST_SPARE);
    posterior->stated_count = (uint32_t)posterior->placements->communities.count;
    posterior->part_count = posterior->stated_room = posterior->stated_count + spare;
    find_homes(posterior);
    posterior->part_room = posterior->part_count + spare;
    posterior->parts = kith_alloc(posterior->part_room, sizeof *posterior->parts);
    if (!posterior->parts || kith_task_cancelled(posterior->task))
        return false;
    list_nodes(posterior);
    for (uint32_t node = 0; goes_on(posterior, node); node++)
        kith_shortlist_offer(&posterior->parts[posterior->homes[node]].representatives, node,
                             kith_posterior_merit(posterior, node));
    return !kith_task_cancelled(posterior->task);
}

static void describe_again(kith_posterior *posterior, uint32_t index)
{
    kith_part *part = &posterior->parts[index];
    part->representatives = (kith_shortlist){0};
    part->new_block = part->halves = KITH_NONE;
    part->whole = 1;
    for (uint32_t at = part->first; at < part->first + part->size; at++) {
        const uint32_t node = posterior->nodes[at];
        posterior->inner[node] = edges_to(posterior->chain, node, posterior->homes, index);
        posterior->in_smaller_half[node] = false;
        kith_shortlist_offer(&part->representatives, node, kith_posterior_merit(posterior, node));
    }
}

void kith_posterior_divide(kith_posterior *posterior, uint32_t index)
{
    kith_part *part = &posterior->parts[index];
    const uint32_t added = posterior->part_of[part->new_block] = posterior->part_count++;
    uint32_t *nodes = posterior->nodes + part->first;
    uint32_t staying = 0;
    for (uint32_t i = 0; i < part->size; i++) {
        const uint32_t node = nodes[i];
        if (posterior->in_smaller_half[node]) {
            posterior->homes[node] = added;
        } else {
            nodes[i] = nodes[staying];
            nodes[staying++] = node;
        }
    }
    kith_part *half = &posterior->parts[added];
    *half = new_part(part->community, part->new_block);
    kith_part *head = &posterior->parts[part->community];
    posterior->parts[head->last].next = added;
    head->last = added;
    half->first = part->first + staying;
    half->size = part->size - staying;
    part->size = staying;
    describe_again(posterior, index);
    describe_again(posterior, added);
}

void kith_posterior_label_block(const kith_posterior *posterior, kith_chain *chain, uint32_t block)
{
    const uint32_t part = posterior->part_of[block];
    const uint32_t community = part == KITH_NONE ? KITH_NONE : posterior->parts[part].community;
    chain->labels[block] = part == KITH_NONE ? block : chain->block_room + community;
    chain->owners[block] = kith_posterior_stated(posterior, community);
}

void kith_posterior_label(const kith_posterior *posterior, kith_chain *chain)
{
    for (uint32_t block = 0; block < chain->block_room; block++)
        kith_posterior_label_block(posterior, chain, block);
}

void kith_posterior_release(kith_posterior *posterior)
{
    free(posterior->parts);
    kith_centres_release(&posterior->centres);
    free(posterior->crossings.items);
    free(posterior->votes.items);
    free(posterior->merges.items);
    free(posterior->splits.items);
    free(posterior->beliefs.items);
    kith_pool_release(&posterior->pool);
    *posterior = (kith_posterior){0};
}
