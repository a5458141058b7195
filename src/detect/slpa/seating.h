#ifndef KITH_DETECT_SLPA_SEATING_H
#define KITH_DETECT_SLPA_SEATING_H

#include "detect/slpa/crew.h"

/* A numbering in which the members of a community mostly sit together, so that their memories
 * share the cache. It depends on the network alone. The rest of SLPA works on seats. */
typedef struct kith_slpa_order {
    uint32_t *node_at, *seat_of;
    kith_constraints *constraints; /* between seats */
} kith_slpa_order;

/* Release also on failure. */
kith_status kith_seating_arrange(kith_slpa_order *seating, const kith_graph *graph,
                                 const kith_constraints *constraints, const kith_crew *crew,
                                 kith_error *error);
void kith_seating_release(kith_slpa_order *seating);

#endif
