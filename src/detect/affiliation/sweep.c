#include "detect/affiliation/sweep.h"

#include "graph/fetch.h"

/* Visits without a change that earn a node one more sweep of rest. Rest slows the mixing, so it
 * comes sooner only where time is short. */
static const double CALM_PER_REST = 15;
static const double LARGE_CALM_PER_REST = 2;
static const double MOST_REST = 5; /* sweeps from one visit of a settled node to the next */

/* A large network goes by windows of nodes, each dealt at random into batches. A batch is drawn
 * all from one state, so threads can share it and the result does not depend on their number. */
enum { LARGE_NETWORK = 20000, WINDOW = 8192, BATCHES = 4, PIECE = 64 };
enum { ROW_LEAD = 4, SET_LEAD = 2, BLOCK_LEAD = 1 };

enum {
    CAUSE_REFRESH = 8
}; /* a node that stays put draws its edges' causes in one visit of these */

static bool is_large(const kith_chain *chain)
{
    return chain->graph->node_count >= LARGE_NETWORK;
}

bool kith_sweeper_init(kith_sweeper *sweeper, kith_chain *chain, kith_said said,
                       const kith_run *run)
{
    *sweeper = (kith_sweeper){.chain = chain, .said = said, .seed = run->seed, .task = run->task};
    sweeper->mover_count =
        is_large(chain) ? KITH_MIN(kith_task_threads(run->task), KITH_MOST_MOVERS) : 1;
    for (int i = 0; i < sweeper->mover_count; i++)
        sweeper->movers[i] = kith_mover_new(&sweeper->pool, chain, said);
    const size_t room = is_large(chain) ? WINDOW : 0;
    sweeper->batch = kith_pool_take(&sweeper->pool, BATCHES * room, sizeof *sweeper->batch);
    sweeper->drawn = kith_pool_take(&sweeper->pool, room, sizeof *sweeper->drawn);
    return !sweeper->pool.failed;
}

void kith_sweeper_release(kith_sweeper *sweeper)
{
    kith_pool_release(&sweeper->pool);
}

/* Gives the drawn set's new blocks their places: first those that the node had to itself, so that
 * a node which stays alone keeps its block. False when there is no room, or when others in its
 * batch have emptied a block that it drew, and that block is the place found. */
static bool place_new_blocks(kith_chain *chain, const kith_block_set *old, kith_block_set *drawn)
{
    uint32_t own = 0;
    for (uint32_t i = 0; i < drawn->count; i++) {
        if (drawn->blocks[i] != KITH_NONE)
            continue;
        while (own < old->count && chain->blocks[old->blocks[own]].size > 1)
            own++;
        const uint32_t block = own < old->count ? old->blocks[own++] : kith_chain_free_block(chain);
        if (block == KITH_NONE || kith_block_set_has(drawn, block))
            return false;
        drawn->blocks[i] = chain->labels[block] = block;
        chain->owners[block] = KITH_NONE;
    }
    return true;
}

static bool same_blocks(const kith_block_set *a, const kith_block_set *b)
{
    bool same = a->count == b->count;
    for (uint32_t i = 0; same && i < a->count; i++)
        same = kith_block_set_has(b, a->blocks[i]);
    return same;
}

static void count_sample(kith_chain *chain, uint32_t node, bool changed)
{
    kith_tally_row *tally = &chain->tallies[node];
    kith_tally_add(tally, chain->sets[node].blocks, chain->sets[node].count);
    tally->calm = (uint8_t)(changed ? 0 : KITH_MIN(tally->calm + 1, UINT8_MAX));
}

/* Most visits change nothing, and end here without touching what other nodes read. */
static bool stays_put(kith_chain *chain, uint32_t node, const kith_block_set *drawn,
                      kith_random *random)
{
    if (!same_blocks(&chain->sets[node], drawn) || kith_random_below(random, CAUSE_REFRESH) == 0)
        return false;
    count_sample(chain, node, false);
    return true;
}

static void adopt(kith_chain *chain, uint32_t node, kith_block_set drawn, kith_random *random)
{
    const kith_block_set *set = &chain->sets[node];
    const bool changed = place_new_blocks(chain, set, &drawn) && !same_blocks(set, &drawn);
    if (changed)
        kith_chain_assign(chain, node, &drawn);
    kith_chain_draw_causes(chain, node, random);
    count_sample(chain, node, changed);
}

static void visit(const kith_sweeper *sweeper, uint32_t node, kith_random *random)
{
    kith_chain *chain = sweeper->chain;
    const kith_block_set drawn =
        kith_mover_draw(sweeper->movers[0], chain, sweeper->said, node, random);
    if (!stays_put(chain, node, &drawn, random))
        adopt(chain, node, drawn, random);
}

static kith_random begin_sweep(const kith_sweeper *sweeper)
{
    for (int i = 0; i < sweeper->mover_count; i++)
        kith_mover_take_priors(sweeper->movers[i], sweeper->chain);
    return kith_random_stream(sweeper->seed, sweeper->chain->sweeps++);
}

static bool is_due(const kith_chain *chain, uint32_t node, kith_random *random)
{
    const double pace = is_large(chain) ? LARGE_CALM_PER_REST : CALM_PER_REST;
    const double rest = KITH_MIN(MOST_REST, chain->tallies[node].calm / pace);
    return kith_random_unit(random) * rest < 1;
}

/* A visit reads a row, then the neighbours' sets, then their blocks. On a large network each is a
 * cache miss that must wait for the one before, so each is fetched a visit later than that. */
KITH_FETCHER fetch_sets(const kith_chain *chain, kith_span batch, uint32_t place)
{
    if (place + ROW_LEAD >= batch.count)
        return;
    const kith_graph *graph = chain->graph;
    const uint32_t later = batch.items[place + ROW_LEAD];
    kith_fetch_row(graph, later);
    __builtin_prefetch(&chain->causes[graph->offsets[later]]);
    __builtin_prefetch(&chain->tallies[later]);
    __builtin_prefetch(&chain->sets[later]);
    kith_fetch_at(kith_graph_neighbours(graph, batch.items[place + SET_LEAD]), chain->sets,
                  sizeof *chain->sets);
}

/* An edge's cause stands in the rows of both its ends. */
KITH_FETCHER fetch_twins(const kith_chain *chain, kith_span batch, uint32_t place)
{
    const kith_graph *graph = chain->graph;
    if (!kith_outgrows_cache(graph) || place + ROW_LEAD >= batch.count)
        return;
    __builtin_prefetch(&chain->twins[graph->offsets[batch.items[place + ROW_LEAD]]]);
    kith_fetch_at(kith_graph_neighbours(graph, batch.items[place + SET_LEAD]), graph->offsets,
                  sizeof *graph->offsets);
}

typedef struct batch_draw {
    const kith_sweeper *sweeper;
    kith_span nodes;
    uint64_t seed;
} batch_draw;

/* Leaves an empty set for each node that needs nothing more. */
static void draw_sets(const void *context, uint32_t first, uint32_t end)
{
    const batch_draw *work = context;
    const kith_sweeper *sweeper = work->sweeper;
    kith_mover *mover = sweeper->movers[kith_thread_index()];
    for (uint32_t i = first; i < end; i++) {
        fetch_sets(sweeper->chain, work->nodes, i);
        if (kith_outgrows_cache(sweeper->chain->graph) && i + BLOCK_LEAD < end)
            kith_mover_fetch(sweeper->chain, work->nodes.items[i + BLOCK_LEAD]);
        kith_random own = kith_random_stream(work->seed, i);
        sweeper->drawn[i] =
            kith_mover_draw(mover, sweeper->chain, sweeper->said, work->nodes.items[i], &own);
        if (stays_put(sweeper->chain, work->nodes.items[i], &sweeper->drawn[i], &own))
            sweeper->drawn[i].count = 0;
    }
}

static void visit_batch(const kith_sweeper *sweeper, uint32_t *nodes, uint32_t count,
                        kith_random *random)
{
    const batch_draw work = {sweeper, {nodes, count}, kith_random_next(random)};
    kith_parallel(sweeper->mover_count, count, PIECE, draw_sets, &work);
    uint32_t left = 0;
    for (uint32_t i = 0; i < count; i++) {
        nodes[left] = nodes[i];
        sweeper->drawn[left] = sweeper->drawn[i];
        left += sweeper->drawn[i].count > 0;
    }
    for (uint32_t i = 0; i < left; i++) {
        fetch_sets(sweeper->chain, (kith_span){nodes, left}, i);
        fetch_twins(sweeper->chain, (kith_span){nodes, left}, i);
        adopt(sweeper->chain, nodes[i], sweeper->drawn[i], random);
    }
}

/* A stretch of a subset of the nodes. Where that is all of them, settled ones may rest. */
static void visit_window(const kith_sweeper *sweeper, kith_span nodes, uint32_t first, uint32_t end,
                         kith_random *random)
{
    uint32_t counts[BATCHES] = {0};
    for (uint32_t at = first; at < end; at++) {
        const uint32_t batch = kith_random_below(random, BATCHES);
        sweeper->batch[batch * WINDOW + counts[batch]] = kith_subset_at(nodes, at);
        counts[batch] += nodes.items || is_due(sweeper->chain, at, random);
    }
    for (uint32_t batch = 0; batch < BATCHES; batch++)
        visit_batch(sweeper, sweeper->batch + batch * WINDOW, counts[batch], random);
}

void kith_sweep_nodes(const kith_sweeper *sweeper, kith_span nodes)
{
    kith_random random = begin_sweep(sweeper);
    uint32_t done = 0;
    for (; is_large(sweeper->chain) && nodes.count - done >= WINDOW; done += WINDOW)
        visit_window(sweeper, nodes, done, done + WINDOW, &random);
    for (; done < nodes.count; done++)
        visit(sweeper, nodes.items[done], &random);
}

bool kith_sweep_all(const kith_sweeper *sweeper)
{
    const kith_chain *chain = sweeper->chain;
    kith_random random = begin_sweep(sweeper);
    for (uint32_t first = 0, end = 0; first < chain->graph->node_count; first = end) {
        if (kith_task_cancelled(sweeper->task))
            return false;
        end = first + KITH_MIN(chain->graph->node_count - first, WINDOW);
        if (is_large(chain))
            visit_window(sweeper, kith_subset_all(chain->graph->node_count), first, end, &random);
        else
            for (uint32_t node = first; node < end; node++)
                if (is_due(chain, node, &random))
                    visit(sweeper, node, &random);
    }
    return true;
}
