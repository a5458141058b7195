#include "detect/affiliation/chain.h"

#include <string.h>

#include "graph/fetch.h"

static const double FIRST_MIXING = 0.35;
static const double LEAST_MIXING = 0.04;
static const double MOST_MIXING = 0.7;
/* Left to itself, a tiny network may come to put most of its edges in the background. */
static const double IMAGINED_EDGES = 40;
static const double IMAGINED_MIXING = 0.25;
static const double FIRST_OVERLAP = 0.1; /* odds of each further block, before any fit */
static const double LEAST_NOVELTY = 5;
static const double NOVELTY_PER_NODE = 0.3; /* of a tiny network */
static const double SET_SMOOTHING = 0.02;   /* imagined nodes for each real one */
static const double SET_SMOOTHING_DECAY = 0.6;

/* Rows ascend, so the edges into a node arrive in the order of its own row. */
static void find_twins(kith_chain *chain)
{
    const kith_graph *graph = chain->graph;
    uint32_t *arrived = chain->labels;
    for (uint64_t at = 0; at < 2 * graph->edge_count; at++) {
        const uint32_t place = arrived[graph->neighbours[at]]++;
        chain->twins[at] = (uint8_t)KITH_MIN(place, UINT8_MAX);
    }
}

static bool count_edges(kith_chain *chain)
{
    const kith_graph *graph = chain->graph;
    chain->total = graph->edge_count * KITH_EDGE_UNITS;
    if (!kith_edges_differ(graph))
        return true;
    chain->counts = kith_pool_take(&chain->pool, 2 * graph->edge_count, sizeof *chain->counts);
    chain->degrees = kith_pool_take(&chain->pool, graph->node_count, sizeof *chain->degrees);
    if (chain->pool.failed || !kith_count_edges(graph, chain->tuning, chain->counts))
        return false;
    uint64_t ends = 0;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        uint32_t degree = 0;
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            degree += chain->counts[at];
        ends += degree;
        chain->degrees[node] = degree > 0 ? degree : KITH_EDGE_UNITS;
    }
    chain->total = ends / 2;
    return true;
}

bool kith_chain_init(kith_chain *chain, const kith_graph *graph, const kith_tuning *tuning)
{
    const uint64_t room = KITH_MIN(2 * (uint64_t)graph->node_count + 8, (uint64_t)INT32_MAX);
    *chain = (kith_chain){.graph = graph, .tuning = tuning, .block_room = (uint32_t)room};
    kith_pool *pool = &chain->pool;
    chain->sets = kith_pool_take(pool, graph->node_count, sizeof *chain->sets);
    chain->tallies = kith_pool_take(pool, graph->node_count, sizeof *chain->tallies);
    chain->blocks = kith_pool_take(pool, room, sizeof *chain->blocks);
    chain->labels = kith_pool_take(pool, room, sizeof *chain->labels);
    chain->owners = kith_pool_take(pool, room, sizeof *chain->owners);
    chain->families = kith_pool_take(pool, room, sizeof *chain->families);
    chain->damping = kith_pool_take(pool, graph->node_count, sizeof *chain->damping);
    chain->causes = kith_pool_take(pool, 2 * graph->edge_count, sizeof *chain->causes);
    chain->twins = kith_pool_take(pool, 2 * graph->edge_count, sizeof *chain->twins);
    if (pool->failed || graph->node_count > room || !count_edges(chain))
        return false;
    memset(chain->owners, 0xff, room * sizeof *chain->owners);
    find_twins(chain);
    for (uint32_t node = 0; node < graph->node_count; node++)
        chain->most_edges = KITH_MAX(chain->most_edges, kith_graph_degree(graph, node));
    for (uint32_t block = 0; block < chain->block_room; block++)
        chain->labels[block] = block;
    return true;
}

void kith_chain_release(kith_chain *chain)
{
    kith_pool_release(&chain->pool);
    *chain = (kith_chain){0};
}

void kith_chain_start(kith_chain *chain)
{
    const uint32_t node_count = chain->graph->node_count;
    chain->priors = (kith_chain_priors){FIRST_MIXING, 1 + node_count / 100., {1}};
    for (uint32_t size = 1; size <= KITH_MOST_BLOCKS; size++)
        chain->priors.set_sizes[size] = chain->priors.set_sizes[size - 1] * FIRST_OVERLAP;
    for (uint32_t node = 0; node < node_count; node++) {
        chain->sets[node] = (kith_block_set){1, {node}};
        kith_tally_add(&chain->tallies[node], &node, 1);
    }
    chain->next_block = node_count;
    kith_chain_recount(chain);
}

static int64_t mass_in_each(const kith_chain *chain, uint32_t node)
{
    return kith_chain_degree_units(chain, node) *
           (KITH_MASS_UNITS / KITH_MAX(chain->sets[node].count, 1U));
}

static void join_blocks(kith_chain *chain, uint32_t node)
{
    const kith_block_set *set = &chain->sets[node];
    const int64_t mass = mass_in_each(chain, node);
    for (uint32_t i = 0; i < set->count; i++) {
        kith_block *block = &chain->blocks[set->blocks[i]];
        block->mass += mass;
        chain->block_count += block->size++ == 0;
    }
    chain->memberships += set->count;
}

static void leave_blocks(kith_chain *chain, uint32_t node)
{
    const kith_block_set *set = &chain->sets[node];
    const int64_t mass = mass_in_each(chain, node);
    for (uint32_t i = 0; i < set->count; i++) {
        kith_block *block = &chain->blocks[set->blocks[i]];
        block->mass -= mass;
        chain->block_count -= --block->size == 0;
    }
    chain->memberships -= set->count;
}

void kith_chain_assign(kith_chain *chain, uint32_t node, const kith_block_set *set)
{
    leave_blocks(chain, node);
    chain->sets[node] = *set;
    join_blocks(chain, node);
}

/* Going round all places before using one again lets the tallies forget its last block. */
uint32_t kith_chain_free_block(kith_chain *chain)
{
    if (chain->block_count + KITH_MOST_BLOCKS >= chain->block_room)
        return KITH_NONE;
    uint32_t block = chain->next_block;
    while (chain->blocks[block].size > 0)
        block = (block + 1) % chain->block_room;
    chain->next_block = (block + 1) % chain->block_room;
    chain->labels[block] = block;
    chain->owners[block] = KITH_NONE;
    chain->families[block] = 0;
    return block;
}

static void set_cause(kith_chain *chain, uint32_t node, uint64_t place, uint32_t cause)
{
    const uint32_t old = chain->causes[place];
    if (cause == old)
        return;
    if (old != KITH_NONE)
        chain->blocks[old].edges -= kith_chain_edge_units(chain, place);
    if (cause != KITH_NONE)
        chain->blocks[cause].edges += kith_chain_edge_units(chain, place);
    const kith_graph *graph = chain->graph;
    chain->causes[place] = cause;
    const uint32_t other = graph->neighbours[place];
    const uint32_t twin = chain->twins[place] < UINT8_MAX
                              ? chain->twins[place]
                              : kith_span_find(kith_graph_neighbours(graph, other), node);
    chain->causes[graph->offsets[other] + twin] = cause;
}

/* `pulls` are the odds of each of the node's blocks against the background, were the other end
 * in that block alone. */
static uint32_t draw_cause(const kith_block_set *own, const float *pulls,
                           const kith_block_set *other, kith_random *random)
{
    uint32_t cause = KITH_NONE;
    float total = (float)other->count;
    for (uint32_t i = 0; i < own->count; i++) {
        const float pull = kith_block_set_has(other, own->blocks[i]) ? pulls[i] : 0;
        total += pull;
        cause = (float)kith_random_unit(random) * total < pull ? own->blocks[i] : cause;
    }
    return cause;
}

void kith_chain_draw_causes(kith_chain *chain, uint32_t node, kith_random *random)
{
    const kith_graph *graph = chain->graph;
    const kith_block_set own = chain->sets[node];
    const double contrast =
        kith_chain_contrast(chain) * KITH_MASS_UNITS * KITH_EDGE_UNITS / own.count;
    float pulls[KITH_MOST_BLOCKS] = {0};
    for (uint32_t i = 0; i < own.count; i++)
        pulls[i] = (float)(contrast / (double)chain->blocks[own.blocks[i]].mass);
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
        set_cause(chain, node, at,
                  draw_cause(&own, pulls, &chain->sets[graph->neighbours[at]], random));
}

void kith_chain_transfer(kith_chain *chain, uint32_t node, uint32_t from, uint32_t to)
{
    kith_tally_row *tally = &chain->tallies[node];
    for (uint32_t i = 0; i < tally->count; i++)
        tally->blocks[i] = tally->blocks[i] == from ? to : tally->blocks[i];
    tally->calm = 0;
    tally->visits = KITH_MIN(tally->visits, KITH_TALLY_MEMORY / 8);
    kith_block_set set = chain->sets[node];
    for (uint32_t i = 0; i < set.count; i++)
        set.blocks[i] = set.blocks[i] == from ? to : set.blocks[i];
    kith_chain_assign(chain, node, &set);
    kith_random random = kith_random_stream(chain->sweeps, node);
    kith_chain_draw_causes(chain, node, &random);
}

void kith_chain_reset(kith_chain *chain, uint32_t node, const kith_block_set *set)
{
    kith_chain_assign(chain, node, set);
    chain->tallies[node] = (kith_tally_row){0};
    kith_tally_add(&chain->tallies[node], set->blocks, set->count);
    kith_random random = kith_random_stream(chain->sweeps, node);
    kith_chain_draw_causes(chain, node, &random);
}

void kith_chain_recount(kith_chain *chain)
{
    const kith_graph *graph = chain->graph;
    memset(chain->blocks, 0, chain->block_room * sizeof *chain->blocks);
    memset(chain->causes, 0xff, 2 * graph->edge_count * sizeof *chain->causes);
    chain->block_count = 0;
    chain->memberships = 0;
    for (uint32_t node = 0; node < graph->node_count; node++)
        join_blocks(chain, node);
    kith_random random = kith_random_stream(0, chain->sweeps);
    for (uint32_t node = 0; chain->sweeps > 0 && node < graph->node_count; node++) {
        kith_fetch_onward(graph, node, chain->sets, sizeof *chain->sets);
        kith_fetch_onward(graph, node, graph->offsets, sizeof *graph->offsets);
        kith_chain_draw_causes(chain, node, &random);
    }
}

void kith_chain_refit(kith_chain *chain)
{
    const kith_graph *graph = chain->graph;
    uint64_t explained = 0;
    uint32_t shared_blocks = 0;
    for (uint32_t block = 0; block < chain->block_room; block++) {
        explained += chain->blocks[block].edges;
        shared_blocks += chain->blocks[block].size > 1;
    }
    kith_chain_priors *priors = &chain->priors;
    const double background = (double)(chain->total - explained) / KITH_EDGE_UNITS;
    const double mixing = (background + IMAGINED_EDGES * IMAGINED_MIXING) /
                          (kith_chain_edges(chain) + IMAGINED_EDGES);
    priors->mixing = KITH_MAX(LEAST_MIXING, KITH_MIN(MOST_MIXING, mixing));
    const uint32_t real_nodes = KITH_MIN(graph->node_count, KITH_LEAST_NODES);
    priors->novelty = KITH_MAX(KITH_MIN(LEAST_NOVELTY, (real_nodes + 1) * NOVELTY_PER_NODE),
                               shared_blocks * (double)chain->tuning->blocks_per_block);
    priors->set_sizes[0] = (graph->node_count + 1.) * SET_SMOOTHING;
    for (uint32_t size = 1; size <= KITH_MOST_BLOCKS; size++)
        priors->set_sizes[size] = priors->set_sizes[size - 1] * SET_SMOOTHING_DECAY;
    priors->set_sizes[1] += KITH_LEAST_NODES - real_nodes;
    for (uint32_t node = 0; node < graph->node_count; node++)
        priors->set_sizes[chain->sets[node].count]++;
}
