#ifndef KITH_GRAPH_STATED_H
#define KITH_GRAPH_STATED_H

/* What people have stated about communities, once their disagreements are settled. The session
 * builds it from its log, and detectors and strategies read it through kith_constraints. */

#include "base/map.h"
#include "base/sort.h"

/* Each list of nodes ascends, and no node is in two of them. */
typedef struct kith_stated_community {
    uint32_t id;         /* lasting, and unique in the session */
    uint32_t parent;     /* a place in `communities`, or KITH_NONE */
    uint32_t split_from; /* the id of a community that it shares no inferred member with, or 0 */
    kith_span members;   /* confirmed; a child's members are not repeated here */
    kith_span excluded;  /* stated not to be in it */
    /* Its inferred members when a person named, merged, split, nested or dissolved it. They say
     * which community was meant. Some may leave, but the community stays with most of them. */
    kith_span anchors;
    /* In place of anchors, where people have only placed nodes: its inferred members at the first
     * placement. They say which community was meant, and bind nothing. */
    kith_span hints;
    bool named;
    bool locked;    /* `members` are all of its members, with those of its children */
    bool dissolved; /* no community may stand on its anchors */
} kith_stated_community;

/* One annotator's standing word on a node and a community, overruled or not. */
typedef struct kith_stated_placement {
    uint32_t node;
    uint32_t community; /* a place in `communities` */
    uint32_t annotator; /* numbered as in kith_constraints */
    bool in;
} kith_stated_placement;

/* An immutable snapshot. Zero is empty. */
typedef struct kith_stated {
    KITH_VEC(kith_stated_community) communities; /* by rising id */
    KITH_VEC(kith_stated_placement) placements;  /* oldest first */
    kith_u32s only;  /* ascending: nodes in no community but those stated and their parents */
    kith_u32s nodes; /* what the spans point into */
} kith_stated;

/* The place of the community with this id, or KITH_NONE. */
uint32_t kith_stated_find(const kith_stated *stated, uint32_t id);

static inline bool kith_stated_is_empty(const kith_stated *stated)
{
    return !stated->communities.count && !stated->only.count;
}

/* Fills `confirmed` with the key (node << 32 | place) of each confirmed membership, those in the
 * parents too. */
bool kith_stated_confirmed(const kith_stated *stated, kith_map *confirmed);
/* Whether the node is stated not to be in the community at `place`, or is kept out by `only` or a
 * lock; also by way of a parent. `confirmed` is as above. */
bool kith_stated_rules_out(const kith_stated *stated, const kith_map *confirmed, uint32_t place,
                           uint32_t node);
/* Release the copy whatever this returns. */
bool kith_stated_copy(kith_stated *copy, const kith_stated *stated);
void kith_stated_release(kith_stated *stated);

#endif
