/* A few greedy passes of local moves by modularity, as in the first phase of Louvain (Blondel et
 * al. 2008). They do what the sampler's first sweeps would, at a tenth of the cost, and stop while
 * the blocks are still pieces of communities. O(m) a pass. */

#include "detect/affiliation/head_start.h"

#include "graph/fetch.h"

enum { PASSES = 5, BETWEEN_CHECKS = 8192 };

typedef struct rough_block {
    float volume;
    float edges; /* from the node at hand; 0 between nodes */
} rough_block;

static void move_node(const kith_chain *chain, uint32_t node, uint32_t *labels, rough_block *blocks,
                      kith_random *random)
{
    const kith_graph *graph = chain->graph;
    const uint64_t first = graph->offsets[node], end = graph->offsets[node + 1];
    const float degree = kith_chain_degree(chain, node);
    const float penalty = degree / (float)(2 * kith_chain_edges(chain));
    for (uint64_t at = first; at < end; at++)
        blocks[labels[graph->neighbours[at]]].edges += kith_chain_edge(chain, at);
    blocks[labels[node]].volume -= degree;
    uint32_t best = labels[node];
    float best_gain = 0;
    for (uint64_t at = first; at < end; at++) {
        const uint32_t label = labels[graph->neighbours[at]];
        const float tie_break = (float)kith_random_unit(random) * (1.F / KITH_EDGE_UNITS);
        const float gain = blocks[label].edges * (1 + tie_break) - penalty * blocks[label].volume;
        best = gain > best_gain ? label : best;
        best_gain = KITH_MAX(gain, best_gain);
        blocks[label].edges = 0;
    }
    labels[node] = best;
    blocks[best].volume += degree;
}

/* Numbers the blocks without gaps, so that they stay in the cache. `numbers` starts as zeros. */
static void adopt(kith_chain *chain, const uint32_t *labels, uint32_t *numbers)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < chain->graph->node_count; node++) {
        uint32_t *number = &numbers[labels[node]];
        *number = *number ? *number : ++count;
        chain->sets[node] = (kith_block_set){1, {*number - 1}};
        chain->tallies[node] = (kith_tally_row){0};
        kith_tally_add(&chain->tallies[node], chain->sets[node].blocks, 1);
    }
    chain->next_block = count;
    chain->sweeps++;
    kith_chain_recount(chain);
}

bool kith_chain_head_start(kith_chain *chain, uint64_t seed, const kith_task *task)
{
    const uint32_t node_count = chain->graph->node_count;
    kith_pool pool = {0};
    uint32_t *labels = kith_pool_take(&pool, node_count, sizeof *labels);
    rough_block *blocks = kith_pool_take(&pool, node_count, sizeof *blocks);
    uint32_t *numbers = kith_pool_take(&pool, node_count, sizeof *numbers);
    bool ok = !pool.failed;
    for (uint32_t node = 0; ok && node < node_count; node++) {
        labels[node] = node;
        blocks[node].volume = kith_chain_degree(chain, node);
    }
    kith_random random = kith_random_stream(seed, chain->sweeps);
    for (int pass = 0; pass < PASSES; pass++)
        for (uint32_t node = 0; ok && node < node_count; node++) {
            kith_fetch_onward(chain->graph, node, labels, sizeof *labels);
            move_node(chain, node, labels, blocks, &random);
            ok = node % BETWEEN_CHECKS != 0 || !kith_task_cancelled(task);
        }
    if (ok)
        adopt(chain, labels, numbers);
    kith_pool_release(&pool);
    return ok;
}
