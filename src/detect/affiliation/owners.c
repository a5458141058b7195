/* Decides which parts the stated communities are made of.
 *
 * A placed node votes for the parts that its edges lead to. Its own blocks count for little, since
 * the chain keeps it where it was placed. Each stated community takes the free part with its best
 * vote, and any part that is mostly its members. The other votes are evidence on a border, as
 * answers are, and merging.c weighs them. O(edges of the placed nodes). */

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/posterior.h"

static const float OWN_BLOCK_SHARE = 0.1F; /* of an affinity */
static const float LEAST_AFFINITY = 0.05F;
static const float MISFIT_CHANCE = 0.15F;  /* that a member has its edges elsewhere */
static const float ANCHOR_VOTE = 0.5F;     /* and a hint's */
static const float SUREST_AFFINITY = 0.9F; /* the chance that a node is where its edges lead */

typedef struct affinity {
    uint32_t node, part;
    float share; /* 0 to 1 */
} affinity;

typedef struct election {
    kith_posterior *posterior;
    float *edges; /* by part, for the node at hand; zeros between nodes */
    kith_u32s touched;
    KITH_VEC(affinity) affinities; /* by node */
    float *confined;               /* by part, the affinities of nodes that are `only` elsewhere */
    kith_map vote_of;              /* from a part and a stated community to a place in `votes` */
    uint32_t *seeds;               /* by stated community, its first part */
    kith_u64s order;
} election;

static bool count_edges(election *work, uint32_t node)
{
    const kith_chain *chain = work->posterior->chain;
    work->touched.count = 0;
    for (uint64_t at = chain->graph->offsets[node]; at < chain->graph->offsets[node + 1]; at++) {
        const kith_block_set *set = &chain->sets[chain->graph->neighbours[at]];
        for (uint32_t i = 0; i < set->count; i++) {
            const uint32_t part = work->posterior->part_of[set->blocks[i]];
            if (part == KITH_NONE)
                continue;
            if (work->edges[part] == 0 && !kith_vec_push(&work->touched, part))
                return false;
            work->edges[part] += kith_chain_edge(chain, at) / (float)set->count;
        }
    }
    return true;
}

static bool list_affinities(election *work, uint32_t node)
{
    const kith_posterior *posterior = work->posterior;
    if (!count_edges(work, node))
        return false;
    float most = 0;
    for (size_t i = 0; i < work->touched.count; i++)
        most = KITH_MAX(most, work->edges[work->touched.items[i]]);
    for (size_t i = 0; i < work->touched.count; i++) {
        float *share = &work->edges[work->touched.items[i]];
        *share = (1 - OWN_BLOCK_SHARE) * (*share / most) * (*share / most);
    }
    const kith_tally_row *tally = &posterior->chain->tallies[node];
    for (uint32_t i = 0; i < tally->count; i++) {
        const uint32_t part = posterior->part_of[tally->blocks[i]];
        if (part != KITH_NONE && !kith_vec_push(&work->touched, part))
            return false;
        if (part != KITH_NONE)
            work->edges[part] += OWN_BLOCK_SHARE * kith_tally_share(tally, i);
    }
    for (size_t i = 0; i < work->touched.count; i++) {
        const uint32_t part = work->touched.items[i];
        if (part >= posterior->stated_count && work->edges[part] >= LEAST_AFFINITY &&
            !kith_vec_push(&work->affinities,
                           (affinity){node, part, KITH_MIN(work->edges[part], 1)}))
            return false;
        work->edges[part] = 0;
    }
    return true;
}

/* NULL when memory runs out. */
static kith_part_vote *vote_on(election *work, uint32_t part, uint32_t stated)
{
    kith_posterior *posterior = work->posterior;
    const uint64_t key = (uint64_t)part << 32 | stated;
    const uint32_t place = kith_map_get(&work->vote_of, key);
    if (place != KITH_NONE)
        return &posterior->votes.items[place];
    if (!kith_map_put(&work->vote_of, key, (uint32_t)posterior->votes.count) ||
        !kith_vec_push(&posterior->votes, (kith_part_vote){part, stated, 0, 0}))
        return NULL;
    return &posterior->votes.items[posterior->votes.count - 1];
}

/* The node's affinity to the first part of a stated community, from its own place in the list. */
static float affinity_to_seed(const election *work, size_t at, uint32_t stated)
{
    const affinity *all = work->affinities.items;
    const uint32_t node = all[at].node;
    while (at > 0 && all[at - 1].node == node)
        at--;
    for (; at < work->affinities.count && all[at].node == node; at++)
        if (all[at].part == work->seeds[stated])
            return all[at].share;
    return 0;
}

/* Before the communities have parts, a vote is the plain affinity. After that it is a log
 * likelihood ratio, in which the first part may already explain why the node is a member. */
static bool cast_votes(election *work, size_t at, bool seeded)
{
    const kith_placements *placements = work->posterior->placements;
    const affinity from = work->affinities.items[at];
    const kith_placement_keys keys = kith_placements_of(placements, from.node);
    const bool confined = !kith_may_join(placements, from.node, KITH_NONE);
    const float here = SUREST_AFFINITY * from.share;
    const float against = seeded ? -kith_log(1 - here * from.share) : from.share * from.share;
    float memberships = 0;
    for (uint32_t i = 0; i < keys.count; i++)
        memberships += (float)kith_is_innermost(placements, keys.items[i]);
    /* Nodes are often placed just because their edges mislead. Were they to speak against a first
     * part, a community would go without one, and its other members would form a second. */
    const bool denies = confined && seeded;
    work->confined[from.part] += denies ? against : 0;
    for (uint32_t i = 0; i < keys.count; i++) {
        const kith_placed kind = kith_placement_kind(keys.items[i]);
        const uint32_t stated = kith_placement_community(keys.items[i]);
        /* Anchors and hints only say which parts were meant. */
        const bool spent = seeded && (kind == KITH_PLACED_ANCHOR || kind == KITH_PLACED_HINT);
        const bool stray_hint =
            kind == KITH_PLACED_HINT && from.part != work->posterior->homes[from.node];
        if (kind == KITH_PLACED_ONLY || kind == KITH_PLACED_IN_CHILD || spent || stray_hint)
            continue;
        kith_part_vote *vote = vote_on(work, from.part, stated);
        if (!vote)
            return false;
        if (kind == KITH_PLACED_OUT) {
            vote->denial += denies ? 0 : against;
            continue;
        }
        const float share = kind != KITH_PLACED_IN ? here * ANCHOR_VOTE
                            : kith_is_innermost(placements, keys.items[i])
                                ? here / (seeded ? memberships : 1)
                                : 0;
        const float explained = KITH_MAX(affinity_to_seed(work, at, stated), MISFIT_CHANCE);
        vote->support += seeded ? kith_log(1 - share + share / explained) : share;
        vote->denial -= denies && kind == KITH_PLACED_IN ? against : 0;
    }
    return true;
}

static bool count_votes(election *work, bool seeded)
{
    kith_posterior *posterior = work->posterior;
    memset(work->confined, 0, posterior->part_count * sizeof *work->confined);
    for (size_t i = 0; i < posterior->votes.count; i++)
        posterior->votes.items[i].support = posterior->votes.items[i].denial = 0;
    for (size_t at = 0; at < work->affinities.count; at++)
        if (!cast_votes(work, at, seeded))
            return false;
    for (size_t i = 0; i < posterior->votes.count; i++) {
        kith_part_vote *vote = &posterior->votes.items[i];
        vote->denial = KITH_MAX(vote->denial + work->confined[vote->part], 0);
    }
    return true;
}

/* The nodes at home in a part that are members or anchors of a stated community. */
static uint32_t count_placed(const kith_posterior *posterior, const kith_part *part,
                             uint32_t stated)
{
    const kith_span nodes = kith_part_nodes(posterior, part);
    uint32_t count = 0;
    for (uint32_t i = 0; i < nodes.count; i++) {
        const kith_placed placed = kith_placed_in(posterior->placements, nodes.items[i], stated);
        count += placed == KITH_PLACED_IN || placed == KITH_PLACED_ANCHOR;
    }
    return count;
}

static bool give_parts(election *work)
{
    kith_posterior *posterior = work->posterior;
    for (size_t i = 0; i < posterior->votes.count; i++) {
        const float lead = posterior->votes.items[i].support - posterior->votes.items[i].denial;
        if (lead > 0 && !kith_vec_push(&work->order, (uint64_t)(4e9F / (1 + lead)) << 32 | i))
            return false;
    }
    kith_sort_u64(work->order.items, work->order.count);
    for (size_t i = 0; i < work->order.count; i++) {
        const kith_part_vote *vote = &posterior->votes.items[(uint32_t)work->order.items[i]];
        kith_part *part = &posterior->parts[vote->part];
        const kith_placed_community *stated =
            &posterior->placements->communities.items[vote->stated];
        if (part->owner != KITH_NONE)
            continue;
        const bool first = work->seeds[vote->stated] == KITH_NONE;
        const bool strict = stated->locked || stated->whole || stated->dissolved || !first;
        if (strict && 2 * count_placed(posterior, part, vote->stated) <= part->size)
            continue;
        part->owner = vote->stated;
        work->seeds[vote->stated] = first ? vote->part : work->seeds[vote->stated];
    }
    return true;
}

static int compare_votes(const void *a, const void *b)
{
    const kith_part_vote *x = a, *y = b;
    return x->part != y->part ? (x->part > y->part) - (x->part < y->part)
                              : (x->stated > y->stated) - (x->stated < y->stated);
}

static bool elect(election *work)
{
    kith_posterior *posterior = work->posterior;
    const kith_u64s *keys = &posterior->placements->keys;
    memset(work->seeds, 0xff, posterior->stated_count * sizeof *work->seeds);
    for (size_t i = 0; i < keys->count; i++) {
        const uint32_t node = kith_placement_node(keys->items[i]);
        if ((i == 0 || node != kith_placement_node(keys->items[i - 1])) &&
            !list_affinities(work, node))
            return false;
    }
    if (!count_votes(work, false) || !give_parts(work) || !count_votes(work, true))
        return false;
    if (posterior->votes.count > 0)
        qsort(posterior->votes.items, posterior->votes.count, sizeof(kith_part_vote),
              compare_votes);
    for (size_t i = posterior->votes.count; i-- > 0;) {
        kith_part *part = &posterior->parts[posterior->votes.items[i].part];
        part->first_vote = i;
        part->vote_count++;
    }
    for (uint32_t stated = 0; stated < posterior->stated_count; stated++)
        posterior->parts[stated].representatives =
            work->seeds[stated] == KITH_NONE
                ? (kith_shortlist){0}
                : posterior->parts[work->seeds[stated]].representatives;
    return true;
}

bool kith_posterior_owners(kith_posterior *posterior)
{
    if (posterior->stated_count == 0)
        return true;
    for (size_t i = 0; i < posterior->votes.count; i++) {
        kith_part *part = &posterior->parts[posterior->votes.items[i].part];
        part->owner = KITH_NONE;
        part->vote_count = 0;
    }
    posterior->votes.count = 0;
    kith_pool pool = {0};
    election work = {.posterior = posterior};
    work.edges = kith_pool_take(&pool, posterior->part_count, sizeof *work.edges);
    work.confined = kith_pool_take(&pool, posterior->part_count, sizeof *work.confined);
    work.seeds = kith_pool_take(&pool, posterior->stated_count, sizeof *work.seeds);
    const bool ok = !pool.failed && elect(&work);
    kith_pool_release(&pool);
    free(work.touched.items);
    free(work.affinities.items);
    free(work.order.items);
    kith_map_release(&work.vote_of);
    return ok;
}
