#ifndef KITH_DETECT_SLPA_TALLIES_H
#define KITH_DETECT_SLPA_TALLIES_H

#include "detect/slpa/memories.h"
#include "graph/cover.h"

typedef struct kith_label_count {
    uint32_t label;
    uint16_t count;
    bool remembered; /* in the sweeps, and not only received in step 3 */
} kith_label_count;

/* What matters of each memory once the sweeps are over: its commonest label, which stands first,
 * and any other that was accepted often enough to be kept. */
typedef struct kith_tallies {
    uint32_t node_count;
    uint32_t least; /* the count that keeps a label */
    uint32_t full;  /* the count that makes a strength of 1 */
    uint64_t *starts;
    uint32_t *sizes;
    kith_label_count *entries; /* with a spare one for each of a node's must-links */
    kith_pool pool;
} kith_tallies;

/* `constraints` are those that step 3 is to process, or NULL; their nodes keep every label. False
 * when memory runs out; release either way. */
bool kith_tallies_count(kith_tallies *tallies, const kith_memories *memories,
                        const kith_constraints *constraints, uint32_t least);
/* Step 3 as published: must-linked nodes exchange their commonest labels, and a label that
 * cannot-linked nodes share stays with the one that has more of it. */
void kith_tallies_constrain(kith_tallies *tallies, const kith_constraints *constraints);
/* Step 4: appends the labels that are kept. */
bool kith_tallies_list(const kith_tallies *tallies, kith_memberships *list);
void kith_tallies_release(kith_tallies *tallies);

#endif
