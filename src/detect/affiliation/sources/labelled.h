#ifndef KITH_DETECT_AFFILIATION_SOURCES_LABELLED_H
#define KITH_DETECT_AFFILIATION_SOURCES_LABELLED_H

/* The nodes whose communities the answers tell. The sources learn from them. Functions are false
 * when memory runs out; release what they made either way. */

#include "graph/constraints.h"
#include "graph/cover.h"

/* The communities that pair answers prove: sets of nodes that must-links join, each with a
 * cannot-link to every other one. Zero is empty. */
typedef struct kith_pair_labels {
    uint32_t *labels;    /* by node, or KITH_NONE */
    uint32_t count;      /* of communities, at most 64 */
    uint32_t singletons; /* those with one node */
    float followed;      /* the share of the latest answers that are on a labelled node */
} kith_pair_labels;

bool kith_label_pairs(kith_pair_labels *pairs, const kith_constraints *constraints);

/* Zero is empty. */
typedef struct kith_labelled {
    kith_cover *known; /* their communities, parents included; NULL when there are none */
    kith_u32s nodes;   /* oldest first */
} kith_labelled;

/* From the confirmed members, and from `pairs` unless it is NULL. A community that pairs prove
 * has no id, unless people have made statements about it. */
bool kith_label_nodes(kith_labelled *labelled, const kith_constraints *constraints,
                      const kith_pair_labels *pairs);
void kith_labelled_release(kith_labelled *labelled);

/* Of the first `count` nodes and their communities. Never 0. */
uint64_t kith_labelled_hash(const kith_labelled *labelled, size_t count);

#endif
