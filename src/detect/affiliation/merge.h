#ifndef KITH_DETECT_AFFILIATION_MERGE_H
#define KITH_DETECT_AFFILIATION_MERGE_H

/* How likely two sets of nodes are to be one community. */

#include "detect/affiliation/posterior.h"

/* The edge at `place` in the row of `node`. */
static inline void kith_border_add_edge(kith_border *border, const kith_chain *chain, uint32_t node,
                                        uint64_t place)
{
    const float other = kith_chain_degree(chain, chain->graph->neighbours[place]);
    border->edges += kith_chain_edge(chain, place);
    border->closeness +=
        kith_chain_edge(chain, place) / KITH_MIN(kith_chain_degree(chain, node), other);
}

void kith_border_add_answer(kith_border *border, const kith_partner *partner);
void kith_border_add(kith_border *sum, const kith_border *border);

/* Whether a change with this chance is worth making. A wrong one costs more than a missed one, so
 * it must stay likely for most of the weights that the answers allow. */
bool kith_merge_warrants(const kith_merge *merge, float chance, const kith_tuning *tuning);

/* Sets the features, variance and chance from the parts, extents and border. */
void kith_merge_weigh(kith_merge *merge, const kith_posterior *posterior);

#endif
