#ifndef KITH_DETECT_SLPA_PROPAGATE_H
#define KITH_DETECT_SLPA_PROPAGATE_H

#include "detect/detector.h"
#include "detect/slpa/order.h"

/* Step 2: in each of the memories' sweeps, every node listens once and accepts a label. Votes count
 * by the network's weights, if it has any. See kith_refusals for `spares_hubs`. */
kith_status kith_slpa_propagate(const kith_run *run, const kith_slpa_order *order,
                                const kith_slpa_workers *workers, kith_memories *memories,
                                bool spares_hubs, kith_error *error);

#endif
