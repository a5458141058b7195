#ifndef KITH_GRAPH_GENERATE_SEATING_H
#define KITH_GRAPH_GENERATE_SEATING_H

#include "base/random.h"
#include "graph/generate/generate.h"

/* Who is in which community of an LFR network, and with how many links there. */
typedef struct kith_lfr_assignment {
    kith_cover *truth;
    uint32_t *inner_degrees; /* beside the truth's `memberships`; may be more than fit */
} kith_lfr_assignment;

/* The caller frees both members, whatever this returns. */
kith_status kith_seat_nodes(const kith_lfr *asked, const uint32_t *degrees, kith_random *random,
                            kith_lfr_assignment *seating, kith_error *error);

#endif
