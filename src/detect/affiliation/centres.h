#ifndef KITH_DETECT_AFFILIATION_CENTRES_H
#define KITH_DETECT_AFFILIATION_CENTRES_H

/* What the node columns say of two sets of nodes being one community: whether the sets' centres lie
 * nearer than those of neighbouring parts usually do. */

#include "base/sort.h"
#include "graph/features/vectors.h"

/* Zero is empty, and finds all sets alike. */
typedef struct kith_centres {
    const kith_vectors *profiles; /* by node, its columns side by side */
    kith_vectors sums;            /* by set, of its nodes' profiles */
    float *counts;                /* by set, its nodes that have one */
    float scatter; /* the mean squared distance of a node from the centre of its part */
    float gap;     /* the usual squared distance between the centres of neighbouring parts */
} kith_centres;

/* With so many empty sets. It stays empty if the profiles are. False when memory runs out. */
bool kith_centres_init(kith_centres *centres, const kith_vectors *profiles, uint32_t count);
void kith_centres_release(kith_centres *centres);

void kith_centres_fill(const kith_centres *centres, uint32_t set, kith_span nodes);
void kith_centres_unite(const kith_centres *centres, uint32_t from, uint32_t into);
/* Sets `scatter` and `gap`. The first `count` sets hold each node once, and `neighbours` has for
 * each another that it borders on, or KITH_NONE. */
void kith_centres_set_scale(kith_centres *centres, const uint32_t *neighbours, uint32_t count);

/* The logarithm of how much nearer than usual the two centres are; 0 if either has no profile. */
float kith_centres_likeness(const kith_centres *centres, uint32_t a, uint32_t b);

#endif
