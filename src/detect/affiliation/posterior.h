#ifndef KITH_DETECT_AFFILIATION_POSTERIOR_H
#define KITH_DETECT_AFFILIATION_POSTERIOR_H

/* What the chain's tallies, the answers and the statements amount to: the communities, and how sure
 * each decision is. It follows from them alone, and is never saved.
 *
 * Every node is at home in one block. A block with its home nodes is a part, and a community is a
 * set of parts, numbered by its head. The first parts have no block and no nodes: each heads the
 * stated community of that number, or is kept for one. */

#include "base/task.h"

#include "detect/affiliation/answers.h"
#include "detect/affiliation/centres.h"
#include "detect/affiliation/chain.h"
#include "detect/affiliation/placements.h"
#include "detect/affiliation/query.h"

/* One in so many is too few to matter. */
enum { KITH_NEGLIGIBLE_RATIO = 100 };

/* Edges are counted as in the chain, throughout. */
typedef struct kith_extent {
    float size;
    float volume;         /* the sum of its degrees */
    float outer;          /* edges that leave it */
    float picked, parted; /* "same" and "different" inside it, on pairs picked for their answer */
} kith_extent;

typedef struct kith_part {
    uint32_t block;
    uint32_t community;
    uint32_t community_size; /* of a head: the nodes at home in its community */
    uint32_t owner;          /* the stated community that placements give it to, or KITH_NONE */
    uint32_t first, size;    /* in the posterior's `nodes` */
    kith_shortlist representatives; /* nodes that are surely here and nowhere else */
    uint32_t new_block; /* the block that a split has since given its smaller half, or KITH_NONE */
    /* The chances that it belongs with the rest of its community, and its halves together. */
    float merged, whole;
    kith_extent extent;
    kith_extent community_extent; /* of a head */
    uint32_t next, last;          /* the list of a community's parts, from its head */
    kith_range merges;            /* those in which it is the guest */
    uint32_t halves;              /* its place in `splits`, or KITH_NONE */
    uint32_t crossing_count, vote_count;
    size_t first_crossing, first_vote;
} kith_part;

/* What lies between two sets of nodes. */
typedef struct kith_border {
    float edges;
    float closeness; /* the same, each over the lesser degree of its ends: hubs link to anyone */
    float support, denial;        /* log-odds for their being one and against, both positive */
    float picked, picked_support; /* the "same" answers that were picked as such, and their part */
    float parted, parted_denial;  /* and the "different" ones */
} kith_border;

typedef struct kith_crossing {
    uint32_t part; /* on the other side */
    kith_border border;
} kith_crossing;

/* What placements say of a part being in a stated community. */
typedef struct kith_part_vote {
    uint32_t part, stated;
    float support, denial; /* as in a border */
} kith_part_vote;

/* Two sets of nodes that may be one community: two communities, or the halves of a part. */
typedef struct kith_merge {
    uint32_t parts[2]; /* the heads of the guest and the host; the same part twice for halves */
    kith_extent extents[2];
    kith_shortlist sides[2]; /* representatives */
    kith_border border;
    float likeness;      /* in the node columns */
    float stated_denial; /* of halves: the part of the denial that statements give */
    kith_features features;
    float variance; /* of the log-odds from the features */
    float chance;   /* that they are one */
    bool made;      /* they are one in the posterior, as halves always are */
} kith_merge;

typedef KITH_VEC(kith_merge) kith_merges;

typedef struct kith_posterior {
    const kith_chain *chain;
    const kith_answers *answers;
    const kith_placements *placements;
    const kith_vectors *profiles;
    const kith_task *task; /* of the steps being taken; not valid between runs */
    uint32_t *part_of;     /* by block, or KITH_NONE */
    uint32_t *homes;       /* by node, its part */
    float *inner;          /* by node, its edges to others with the same home */
    uint32_t *nodes;       /* by part */
    bool *in_smaller_half; /* by node */
    kith_part *parts;
    uint32_t part_count, stated_count;
    uint32_t part_room, stated_room;     /* for what an update may add */
    uint32_t typical_size, typical_part; /* of the community and the part that a node is in */
    uint32_t least_size; /* a smaller one is likelier a stray piece than a community */
    /* The heads of communities so large that any other may be a piece of one without an edge, and
     * the few to which any node may belong. */
    uint32_t large[KITH_NEGLIGIBLE_RATIO], large_count;
    kith_shortlist largest;
    kith_centres centres; /* by head, of its community; the last two sets are for halves */
    KITH_VEC(kith_part_vote) votes;
    /* An update appends to these lists, and what it replaces stays in them unused. */
    KITH_VEC(kith_crossing) crossings;
    kith_merges merges, splits;
    kith_range *belief_rows; /* by node */
    KITH_VEC(kith_belief) beliefs;
    /* 0 to 1: how far answers have shown that communities are made of several blocks. Until they
     * do, one merge is no reason for the next, or a network could fall into one by itself. */
    float coarsening;
    kith_regression merge_fit, member_fit;
    kith_pool pool;
} kith_posterior;

/* The steps, in their order. Each is false when memory runs out or the task is cancelled; release
 * the posterior either way. A step that takes a subset of parts or nodes can be taken again for
 * a few. The first wants the chain, answers, placements, profiles and task set, and all else zero.
 */
bool kith_posterior_parts(kith_posterior *posterior);
bool kith_posterior_borders(kith_posterior *posterior, kith_span parts);
bool kith_posterior_centres(kith_posterior *posterior);
bool kith_posterior_owners(kith_posterior *posterior);
bool kith_posterior_halves(kith_posterior *posterior, double most_work); /* in edge ends */
/* With each part, the subset must have all the others of its community. */
bool kith_posterior_communities(kith_posterior *posterior, kith_span parts);
bool kith_posterior_beliefs(kith_posterior *posterior, kith_span nodes);
void kith_posterior_release(kith_posterior *posterior);

bool kith_posterior_has_room_to_update(const kith_posterior *posterior);
/* Takes in the splits, and the answers and statements on some nodes, and labels the chain's blocks
 * by them. Appends the nodes whose beliefs are out of date by it. Only a split gives nodes new
 * homes. On failure the posterior is of no more use. */
bool kith_posterior_update_communities(kith_posterior *posterior, kith_chain *chain,
                                       kith_span answered, kith_u32s *changed);

/* Refits the merge regression and weighs the splits, by answers that may be newer than the
 * posterior. */
void kith_posterior_learn(kith_posterior *posterior);
void kith_posterior_weigh_splits(kith_posterior *posterior);
/* Splits the blocks whose halves are likelier two, for good, and those that may be, if `on_trial`.
 * Each such part gets its `new_block`. Says whether there were any. */
bool kith_posterior_split(kith_posterior *posterior, kith_chain *chain, bool on_trial);
/* Makes the new block of a part a part of its own, the last. There must be room for it. */
void kith_posterior_divide(kith_posterior *posterior, uint32_t index);
/* The log-odds that the chain gives to two sets being one block, were each all of its block. */
double kith_gain_from_joining(const kith_chain *chain, kith_extent a, kith_extent b, double edges);
/* Joins the blocks that the edges make likelier as one. False when memory runs out. */
bool kith_posterior_join(const kith_posterior *posterior, kith_chain *chain);
/* Gives the chain's blocks their communities and owners. */
void kith_posterior_label(const kith_posterior *posterior, kith_chain *chain);
void kith_posterior_label_block(const kith_posterior *posterior, kith_chain *chain, uint32_t block);
/* Makes a subset of the nodes obey the placements, and appends those that
 * this moves. False when memory runs out. */
bool kith_posterior_enforce(kith_posterior *posterior, kith_chain *chain, kith_span nodes,
                            kith_u32s *moved);
/* False for one that an update has replaced, or made pointless. */
bool kith_merge_stands(const kith_posterior *posterior, const kith_merge *merge);

/* How well a node would represent its home. */
float kith_posterior_merit(const kith_posterior *posterior, uint32_t node);
/* The node's belief in a community, which is all zeros if nothing speaks for it. */
kith_belief kith_posterior_belief(const kith_posterior *posterior, uint32_t node,
                                  uint32_t community);
kith_features kith_belief_features(const kith_posterior *posterior, uint32_t node,
                                   const kith_belief *belief);
/* The share of samples in which the two are in a community together, were they independent. */
float kith_posterior_together(const kith_posterior *posterior, uint32_t a, uint32_t b);
kith_forecast kith_posterior_forecast(const kith_posterior *posterior, uint32_t a, uint32_t b);

static inline kith_beliefs kith_posterior_beliefs_of(const kith_posterior *posterior, uint32_t node)
{
    const kith_range row = posterior->belief_rows[node];
    return (kith_beliefs){posterior->beliefs.items + row.first, row.end - row.first};
}

/* Whether it is likely enough to tell of, and its community was not dissolved. */
static inline bool kith_belief_is_listed(const kith_posterior *posterior, const kith_belief *belief)
{
    return belief->chance >= 0.02F &&
           !(belief->community < posterior->stated_count &&
             posterior->placements->communities.items[belief->community].dissolved);
}

/* The nodes at home in the community; 0 if the part heads none. */
static inline uint32_t kith_posterior_size(const kith_posterior *posterior, uint32_t part)
{
    return posterior->parts[part].community == part ? posterior->parts[part].community_size : 0;
}

static inline uint32_t kith_posterior_home(const kith_posterior *posterior, uint32_t node)
{
    return posterior->parts[posterior->homes[node]].community;
}

/* The community's number if it is a stated one, or else KITH_NONE. */
static inline uint32_t kith_posterior_stated(const kith_posterior *posterior, uint32_t community)
{
    return community < posterior->stated_count ? community : KITH_NONE;
}

static inline kith_span kith_part_nodes(const kith_posterior *posterior, const kith_part *part)
{
    return (kith_span){posterior->nodes + part->first, part->size};
}

#endif
