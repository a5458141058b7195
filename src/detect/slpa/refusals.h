#ifndef KITH_DETECT_SLPA_REFUSALS_H
#define KITH_DETECT_SLPA_REFUSALS_H

#include "detect/slpa/speakers.h"

/* A node with cannot-links, and its latest label of each kind, which spare most look-ups. */
typedef struct kith_constrained_node {
    uint32_t node, cleared, refused;
} kith_constrained_node;

/* The holders of one label: a list through `holdings`. */
typedef struct kith_holders {
    uint32_t latest, count;
} kith_holders;

typedef struct kith_holding {
    uint32_t node, previous;
} kith_holding;

/* A listener refuses a label that one of its cannot-link partners holds. A holder is a node that
 * began with the label, or has accepted it twice. With `spares_hubs`, a partner with under half the
 * listener's speakers does not count, or one answer about a stray member could drive a hub out of
 * its community. */
typedef struct kith_refusals {
    const kith_constraints *constraints;
    const kith_speakers *speakers;
    bool spares_hubs;
    KITH_VEC(kith_constrained_node) constrained; /* by rising node */
    kith_map states;                             /* of a node with a label */
    kith_holders *holders;                       /* by label */
    KITH_VEC(kith_holding) holdings;
    kith_u32s blockers; /* scratch */
} kith_refusals;

/* These two return false when memory runs out. Release either way. No sweep may have added to the
 * memories yet. */
bool kith_refusals_start(kith_refusals *refusals, const kith_constraints *constraints,
                         const kith_speakers *speakers, const kith_memories *memories,
                         bool spares_hubs);
/* Goes through the label that each node has chosen, and turns those refused into KITH_NONE. */
bool kith_refusals_apply(kith_refusals *refusals, uint32_t *chosen);
void kith_refusals_release(kith_refusals *refusals);

#endif
