#ifndef KITH_SESSION_SETTLING_H
#define KITH_SESSION_SETTLING_H

/* What settled.c, which settles the communities, shares with settle_nodes.c. A time here is a
 * line's kith_ledger_order, so its low half is the line; 0 is never. */

#include "session/settled.h"

/* A community number that people have spoken of. */
typedef struct kith_settling_community {
    uint32_t number;
    uint32_t root;       /* the place of the community that it is after all merges */
    uint32_t parent;     /* the place of a root, or KITH_NONE */
    uint32_t split_from; /* the number of a root, or 0 */
    uint32_t place;      /* of a root in the result */
    uint64_t merged_at, nested_at, locked_at, dissolved_at, named_at, anchored_at;
    const char *name;
    kith_span lock, anchors;
    bool has_parent_word;
    bool binds; /* its anchors do; otherwise they are hints */
} kith_settling_community;

/* A verdict that a node is, or is not, in a community. */
typedef struct kith_claim {
    uint32_t node, root;
    uint32_t topic; /* KITH_NONE for a member by a lock */
    uint64_t time;
    uint64_t merged_at; /* of the community that it spoke of, if that is now part of `root` */
    bool in, holds;
} kith_claim;

typedef struct kith_settling {
    kith_ledger *ledger;
    kith_settled *result;
    KITH_VEC(kith_settling_community) communities; /* by rising number */
    kith_map places;                               /* number to place in `communities` */
    KITH_VEC(kith_claim) claims;                   /* by node */
    bool failed;
} kith_settling;

static inline kith_settling_community *kith_settling_find(const kith_settling *work,
                                                          uint32_t number)
{
    return &work->communities.items[kith_map_get(&work->places, number)];
}

static inline uint32_t kith_settling_topic_at(const kith_settling *work, uint64_t time)
{
    return work->ledger->words.items[work->ledger->lines.items[(uint32_t)time].word].topic;
}

/* Notes that a topic gives way to the statement made at `time`. */
void kith_settling_override(kith_settling *work, uint32_t topic, uint64_t time);
/* Fills the claims and the result's `only`, once the communities are settled. */
void kith_settle_nodes(kith_settling *work);

#endif
