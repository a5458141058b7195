#ifndef KITH_DETECT_SLPA_PROPAGATE_H
#define KITH_DETECT_SLPA_PROPAGATE_H

#include "detect/detector.h"
#include "detect/slpa/seating.h"

/* Step 2: in each of the memories' sweeps, every seat listens once and accepts a label. */
kith_status kith_slpa_propagate(const kith_run *run, const kith_slpa_order *seating,
                                const kith_crew *crew, kith_memories *memories, kith_error *error);

#endif
