#ifndef KITH_DETECT_SLPA_ORDER_H
#define KITH_DETECT_SLPA_ORDER_H

#include "detect/slpa/workers.h"

/* The nodes in the order of detect/locality.h. The rest of SLPA works on those positions. */
typedef struct kith_slpa_order {
    const uint32_t *node_at, *position_of;
    kith_constraints *constraints; /* between positions */
} kith_slpa_order;

/* Release also on failure. */
kith_status kith_slpa_order_make(kith_slpa_order *order, const kith_graph *graph,
                                 const kith_constraints *constraints, const kith_task *task,
                                 kith_error *error);
void kith_slpa_order_release(kith_slpa_order *order);

#endif
