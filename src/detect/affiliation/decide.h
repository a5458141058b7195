#ifndef KITH_DETECT_AFFILIATION_DECIDE_H
#define KITH_DETECT_AFFILIATION_DECIDE_H

/* Turns chances into a cover that honours the statements, and the answers that bind. */

#include "detect/affiliation/answers.h"
#include "detect/affiliation/placements.h"

typedef struct kith_chance {
    uint32_t community;
    float chance;   /* that the node is in it, if it is a community as it stands */
    float strength; /* the same, with the doubt about that */
} kith_chance;

/* Each node's chances. The first communities are the stated ones, in their order. */
typedef struct kith_chances {
    uint32_t node_count, community_count;
    size_t *offsets; /* node_count + 1 places in `items` */
    kith_chance *items;
    uint32_t *sizes; /* by community, the nodes at home in it */
    uint32_t least_size;
    kith_pool pool;
} kith_chances;

/* With room for so many chances. False when memory runs out. Release the pool either way. */
bool kith_chances_init(kith_chances *chances, uint32_t node_count, uint32_t community_count,
                       size_t room);

/* A smaller community is likelier a stray piece, and is left out. The more blocks the typical one
 * is made of, by its `coarseness`, the larger those pieces are. */
uint32_t kith_least_community_size(kith_span sizes, double coarseness, const kith_tuning *tuning);

kith_status kith_decide(const kith_chances *chances, const kith_answers *answers,
                        const kith_placements *placements, const kith_tuning *tuning,
                        kith_cover **cover, kith_error *error);

/* A cover in which the first labels are the stated communities. */
kith_status kith_cover_with_stated(uint32_t node_count, const kith_memberships *list,
                                   const kith_placements *placements, kith_cover **cover,
                                   kith_error *error);

#endif
