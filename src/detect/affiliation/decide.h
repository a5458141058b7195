#ifndef KITH_DETECT_AFFILIATION_DECIDE_H
#define KITH_DETECT_AFFILIATION_DECIDE_H

/* Turns chances into a cover that honours the statements, and the answers that bind. */

#include "detect/affiliation/answers.h"
#include "detect/affiliation/chances.h"
#include "detect/affiliation/placements.h"

/* A smaller community is likelier a stray piece, and is left out. The more blocks the typical one
 * is made of, by its `coarseness`, the larger those pieces are. */
uint32_t kith_least_community_size(kith_span sizes, double coarseness, const kith_tuning *tuning);

/* Lists the memberships of a subset of the nodes, in its order. It must have every answered node.
 * Must-links may make further communities, up to `community_count`. False when memory runs out. */
bool kith_decide(const kith_chances *chances, const kith_answers *answers,
                 const kith_placements *placements, const kith_tuning *tuning, kith_span nodes,
                 kith_memberships *list, uint32_t *community_count);

#endif
