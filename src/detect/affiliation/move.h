#ifndef KITH_DETECT_AFFILIATION_MOVE_H
#define KITH_DETECT_AFFILIATION_MOVE_H

/* The Gibbs step for one node. It reads the chain and changes nothing in it. */

#include "detect/affiliation/answers.h"
#include "detect/affiliation/chain.h"
#include "detect/affiliation/placements.h"

/* What people have said, as the sampler reads it. */
typedef struct kith_said {
    const kith_partners *partners;
    const kith_placements *placements;
} kith_said;

/* The working memory of one thread. */
typedef struct kith_mover kith_mover;

/* With room for any node of this network under these answers. NULL when the pool has failed. */
kith_mover *kith_mover_new(kith_pool *pool, const kith_chain *chain, kith_said said);
/* Call before the first draw, and whenever the priors have changed. */
void kith_mover_take_priors(kith_mover *mover, const kith_chain *chain);

/* Starts fetching what a draw for the node will read about its neighbours' blocks. */
void kith_mover_fetch(const kith_chain *chain, uint32_t node);

/* Draws the node's next blocks, among those of its neighbours and must-link partners. KITH_NONE
 * stands for a new block. Takes time in proportion to the memberships of those nodes. */
kith_block_set kith_mover_draw(kith_mover *mover, const kith_chain *chain, kith_said said,
                               uint32_t node, kith_random *random);

#endif
