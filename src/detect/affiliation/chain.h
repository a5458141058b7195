#ifndef KITH_DETECT_AFFILIATION_CHAIN_H
#define KITH_DETECT_AFFILIATION_CHAIN_H

/* The Markov chain over memberships. Each node is in a few blocks and divides its degree evenly
 * among them, and each edge is explained by a block that its ends share or by the background.
 * docs/methods/guided.md gives the distribution. */

#include "base/random.h"

#include "detect/affiliation/edge_counts.h"
#include "detect/affiliation/tally.h"
#include "graph/graph.h"

enum {
    KITH_MOST_BLOCKS = 7,  /* of one node; its set then fills half a cache line */
    KITH_MASS_UNITS = 420, /* in an edge unit; divisible by every size of set, so sums are exact */
    /* A smaller network has too few edges to tell anything from chance, so it is taken for a piece
     * of one of this size, in which the other nodes have one block each. */
    KITH_LEAST_NODES = 30,
    KITH_LEAST_EDGES = 60,
    KITH_MOST_DAMPING = 20,
};

typedef struct kith_block_set {
    uint32_t count;
    uint32_t blocks[KITH_MOST_BLOCKS];
} kith_block_set;

typedef struct kith_block {
    int64_t mass;   /* its members' shares of their degrees, in KITH_MASS_UNITS */
    uint32_t edges; /* that it explains, in KITH_EDGE_UNITS */
    uint32_t size;  /* 0 marks a free place */
} kith_block;

/* What is fitted between sweeps. */
typedef struct kith_chain_priors {
    double mixing;                          /* share of edges in the background */
    double novelty;                         /* weight of a new block, against an old one's size */
    double set_sizes[KITH_MOST_BLOCKS + 1]; /* weight of being in so many blocks */
} kith_chain_priors;

typedef struct kith_chain {
    const kith_graph *graph;
    const kith_tuning *tuning;
    /* In KITH_EDGE_UNITS. The arrays are NULL when every edge counts as one. */
    uint8_t *counts;     /* beside the neighbours */
    uint32_t *degrees;   /* by node */
    uint64_t total;      /* of all edges */
    uint32_t most_edges; /* of one node */
    kith_chain_priors priors;
    kith_block_set *sets;
    kith_tally_row *tallies;
    kith_block *blocks;
    /* By block. Answers count as met when two nodes' blocks have the same label. A block born
     * since the last grouping has its own number; the others have block_room or more. */
    uint32_t *labels;
    uint32_t *owners; /* by block: the stated community that it is a part of, or KITH_NONE */
    /* By block: the same number for those that splits have made of one block, or else 0. They are
     * still weighed as halves, so that a split is undone as readily as it was made. */
    uint32_t *families;
    /* By node: how many halvings of the contrast apply to its edges. Where a block was split, the
     * edges between the halves are ordinary, and must not draw them together again. */
    uint8_t *damping;
    uint32_t block_room, block_count;
    uint32_t next_block; /* where the search for a free place goes on */
    uint32_t *causes;    /* beside the neighbours: the block that explains the edge, or KITH_NONE */
    /* Beside the neighbours: the edge's place in the other end's row, or UINT8_MAX from there on.
     */
    uint8_t *twins;
    uint64_t memberships;
    uint64_t sweeps; /* so far; with the seed, it picks the random numbers */
    kith_pool pool;
} kith_chain;

/* With no memberships yet: fill `sets`, then call kith_chain_recount. Release it even on failure.
 */
bool kith_chain_init(kith_chain *chain, const kith_graph *graph, const kith_tuning *tuning);
void kith_chain_release(kith_chain *chain);
/* Gives every node a block of its own. */
void kith_chain_start(kith_chain *chain);
/* Derives the blocks from `sets`, and draws the edges' causes afresh. */
void kith_chain_recount(kith_chain *chain);
/* A place for a new block, or KITH_NONE. It stays free until a node joins. */
uint32_t kith_chain_free_block(kith_chain *chain);
/* Replaces a node's blocks. The causes of its edges must be drawn again afterwards. */
void kith_chain_assign(kith_chain *chain, uint32_t node, const kith_block_set *set);
/* Moves a node from one block to another, as if it had always been there. */
void kith_chain_transfer(kith_chain *chain, uint32_t node, uint32_t from, uint32_t to);
/* Replaces a node's blocks, and has its tally forget all others. */
void kith_chain_reset(kith_chain *chain, uint32_t node, const kith_block_set *set);
void kith_chain_draw_causes(kith_chain *chain, uint32_t node, kith_random *random);
/* Fits the priors to the present state. */
void kith_chain_refit(kith_chain *chain);

static inline uint32_t kith_chain_edge_units(const kith_chain *chain, uint64_t place)
{
    return chain->counts ? chain->counts[place] : KITH_EDGE_UNITS;
}

/* An isolated node counts as having one edge, so that no block is without mass. */
static inline int64_t kith_chain_degree_units(const kith_chain *chain, uint32_t node)
{
    return chain->degrees
               ? chain->degrees[node]
               : (int64_t)KITH_MAX(kith_graph_degree(chain->graph, node), 1U) * KITH_EDGE_UNITS;
}

/* These three are in plain edges. */

static inline float kith_chain_edge(const kith_chain *chain, uint64_t place)
{
    return (float)kith_chain_edge_units(chain, place) * (1.F / KITH_EDGE_UNITS);
}

static inline float kith_chain_degree(const kith_chain *chain, uint32_t node)
{
    return (float)kith_chain_degree_units(chain, node) * (1.F / KITH_EDGE_UNITS);
}

static inline double kith_chain_edges(const kith_chain *chain)
{
    return (double)chain->total / KITH_EDGE_UNITS;
}

/* How much likelier than the background a block of mass 1 makes an edge. */
static inline double kith_chain_contrast(const kith_chain *chain)
{
    const double edges = KITH_MAX(kith_chain_edges(chain), KITH_LEAST_EDGES);
    return (1 - chain->priors.mixing) / chain->priors.mixing * 2 * edges;
}

static inline double kith_chain_damping(const kith_chain *chain, uint32_t node)
{
    return 1. / (1U << chain->damping[node]);
}

static inline bool kith_block_set_has(const kith_block_set *set, uint32_t block)
{
    for (uint32_t i = 0; i < set->count; i++)
        if (set->blocks[i] == block)
            return true;
    return false;
}

#endif
