#ifndef KITH_DETECT_AFFILIATION_PLACEMENTS_H
#define KITH_DETECT_AFFILIATION_PLACEMENTS_H

/* The model's own copy of the statements about communities, listed by node. Communities are
 * numbered in the order in which the model first heard of them. */

#include "base/row_index.h"
#include "graph/stated.h"

/* Saved models hold these numbers. */
typedef enum kith_placed {
    KITH_PLACED_IN,
    KITH_PLACED_IN_CHILD, /* and so in this community too */
    KITH_PLACED_ANCHOR,
    KITH_PLACED_OUT,
    KITH_PLACED_HINT,
    KITH_PLACED_ONLY, /* about no one community */
    KITH_PLACED_NOT,  /* nothing was stated */
} kith_placed;

typedef struct kith_placed_community {
    uint32_t id;
    uint32_t parent;    /* or KITH_NONE */
    uint32_t confirmed; /* members */
    bool parent_stated; /* or else inferred, as all confirmed members are in it too */
    bool locked, dissolved;
    bool whole;     /* it was stated at once, and no member seems to be missing */
    bool exclusive; /* and its members seem to be in no other */
    bool anchored;  /* follows from the keys */
} kith_placed_community;

/* Zero is empty. */
typedef struct kith_placements {
    KITH_VEC(kith_placed_community) communities;
    kith_u64s keys;      /* ascending kith_placement_key */
    kith_row_index rows; /* of `keys`, by node */
    kith_map numbers;    /* by id */
} kith_placements;

enum { KITH_PLACED_BITS = 3 };

static inline uint64_t kith_placement_key(uint32_t node, uint32_t community, kith_placed kind)
{
    return (uint64_t)node << 32 | (uint64_t)community << KITH_PLACED_BITS | kind;
}

static inline uint32_t kith_placement_node(uint64_t key)
{
    return (uint32_t)(key >> 32);
}

static inline uint32_t kith_placement_community(uint64_t key)
{
    return (uint32_t)key >> KITH_PLACED_BITS;
}

static inline kith_placed kith_placement_kind(uint64_t key)
{
    return (kith_placed)(key & ((1U << KITH_PLACED_BITS) - 1));
}

typedef struct kith_placement_keys {
    const uint64_t *items;
    uint32_t count;
} kith_placement_keys;

static inline kith_placement_keys kith_placements_of(const kith_placements *placements,
                                                     uint32_t node)
{
    const kith_range row = kith_row_range(&placements->rows, node);
    return row.end ? (kith_placement_keys){placements->keys.items + row.first, row.end - row.first}
                   : (kith_placement_keys){0};
}

/* Both are false when memory runs out. Release the placements either way. */
bool kith_placements_build(kith_placements *placements, const kith_stated *stated,
                           const kith_placements *earlier, uint32_t node_count);
/* Sets `rows`, `numbers` and `anchored` from the rest. */
bool kith_placements_index(kith_placements *placements, uint32_t node_count);
void kith_placements_release(kith_placements *placements);

/* Appends the nodes whose statements differ. False when memory runs out. */
bool kith_placements_differences(const kith_placements *a, const kith_placements *b,
                                 kith_u32s *nodes);

/* The number of the community with this id, or KITH_NONE. */
static inline uint32_t kith_placements_find(const kith_placements *placements, uint32_t id)
{
    return kith_map_get(&placements->numbers, id);
}

kith_placed kith_placed_in(const kith_placements *placements, uint32_t node, uint32_t community);
/* Whether the statements let the node be in a stated community, or in an untouched one, for which
 * KITH_NONE stands. */
bool kith_may_join(const kith_placements *placements, uint32_t node, uint32_t community);
/* Whether the key says `in`, and no other of the node's says so of a community inside that one. */
bool kith_is_innermost(const kith_placements *placements, uint64_t key);
/* Whether `inner` is `outer` or lies in it. `inner` may be KITH_NONE. */
bool kith_lies_within(const kith_placements *placements, uint32_t inner, uint32_t outer);

#endif
