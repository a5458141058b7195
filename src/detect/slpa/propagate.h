#ifndef KITH_DETECT_SLPA_PROPAGATE_H
#define KITH_DETECT_SLPA_PROPAGATE_H

#include "detect/detector.h"
#include "detect/slpa/order.h"

typedef struct kith_slpa_rules {
    bool weighted;    /* votes count by the network's weights, if it has any */
    bool spares_hubs; /* see kith_refusals */
} kith_slpa_rules;

/* Step 2: in each of the memories' sweeps, every node listens once and accepts a label. */
kith_status kith_slpa_propagate(const kith_run *run, const kith_slpa_order *order,
                                const kith_slpa_workers *workers, kith_memories *memories,
                                kith_slpa_rules rules, kith_error *error);

#endif
