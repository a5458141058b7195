#ifndef KITH_DETECT_SLPA_ORDER_H
#define KITH_DETECT_SLPA_ORDER_H

#include "detect/slpa/workers.h"

/* A numbering in which the members of a community mostly sit together, so that their memories
 * share the cache. It depends on the network alone. The rest of SLPA works on positions. */
typedef struct kith_slpa_order {
    uint32_t *node_at, *position_of;
    kith_constraints *constraints; /* between positions */
} kith_slpa_order;

/* Release also on failure. */
kith_status kith_slpa_order_make(kith_slpa_order *order, const kith_graph *graph,
                                 const kith_constraints *constraints,
                                 const kith_slpa_workers *workers, kith_error *error);
void kith_slpa_order_release(kith_slpa_order *order);

#endif
