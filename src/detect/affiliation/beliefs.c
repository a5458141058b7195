/* Lists the communities that each node may be in. The chain's share of samples is corrected by a
 * regression, which learns from the answers where the chain errs on this network. O(m). */

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/posterior.h"
#include "graph/fetch.h"

static const float UNSEEN = 0.01F;  /* the chance of what no sample showed */
static const float SUREST = 0.999F; /* only a statement is certain */
static const float ANCHORED = 0.7F; /* the least chance of an anchor that nothing speaks against */
static const float FRINGE_SHARE = 0.75F;

enum {
    MOST_INFERRED = 32,    /* beliefs of one node, beside the stated ones */
    MOST_LINKED = 3,       /* communities that are listed for their edges alone, */
    NEGLIGIBLE_RATIO = 12, /* if they have one in so many of the node's */
};

/* Whether a community is too small to be shown. */
static bool is_stray(const kith_posterior *posterior, uint32_t community)
{
    return community >= posterior->stated_count &&
           posterior->parts[community].community_size < KITH_MAX(posterior->least_size, 2U);
}

/* How far a node's edges into a dense community fall short of its members'. Where edges have
 * weights, a few weak ones are often no more than noise around the core. */
static float fringe(const kith_part *head, float links)
{
    const kith_extent *extent = &head->community_extent;
    const float inner_degree = (extent->volume - extent->outer) / KITH_MAX(extent->size, 1);
    const float shortfall = FRINGE_SHARE * inner_degree / (links + 0.05F);
    const float density = inner_degree / (float)KITH_MAX(head->community_size, 1U);
    return shortfall > 1 ? KITH_MIN(kith_log(shortfall), 1) * KITH_MIN(2 * density, 1) : 0;
}

kith_features kith_belief_features(const kith_posterior *posterior, uint32_t node,
                                   const kith_belief *belief)
{
    const float degree = kith_chain_degree(posterior->chain, node);
    const kith_part *head = &posterior->parts[belief->community];
    const float size = (float)KITH_MAX(head->community_size, 1U);
    const uint32_t home = kith_posterior_home(posterior, node);
    const bool at_home = home == belief->community;
    const bool alone = !at_home && is_stray(posterior, home);
    const float reach = size / (float)posterior->chain->graph->node_count;
    const float log_size = kith_log(size / (float)posterior->typical_size);
    return (kith_features){{
        [KITH_MEMBER_BIAS] = 1,
        /* The chain's opinion as log-odds, and as the share of a second community. */
        [KITH_MEMBER_SAMPLED] = kith_logit((belief->sampled + UNSEEN) / (1 + 2 * UNSEEN)),
        [KITH_MEMBER_SECOND] = at_home ? 0 : belief->sampled,
        [KITH_MEMBER_AT_HOME] = at_home,
        /* Earlier answers on the node and the community. */
        [KITH_MEMBER_DENIED] = KITH_MIN(belief->no, 2),
        [KITH_MEMBER_CONFIRMED] = KITH_MIN(belief->yes, 2),
        /* The node's edges into the community: against its degree, the members, and as they are. */
        [KITH_MEMBER_LINK_SHARE] = belief->links / degree - 0.3F,
        [KITH_MEMBER_DENSITY] = KITH_MIN(belief->links / size, 1) - 0.1F,
        [KITH_MEMBER_LINKS] = kith_log((0.5F + belief->links) / 2),
        [KITH_MEMBER_CLOSENESS] = kith_log(0.3F + 3 * belief->closeness),
        [KITH_MEMBER_FRINGE] = posterior->chain->graph->weights ? fringe(head, belief->links) : 0,
        [KITH_MEMBER_DEGREE] = kith_log(degree / 8),
        [KITH_MEMBER_SIZE] = log_size,
        [KITH_MEMBER_HOME_SIZE] = at_home ? log_size : 0,
        /* The node has no community of its own, and this one is large or near it. */
        [KITH_MEMBER_ALONE] = alone,
        [KITH_MEMBER_ALONE_PULL] = alone ? KITH_MAX(reach, belief->links / degree) : 0,
    }};
}

typedef struct reach {
    float links, closeness;
} reach;

typedef struct neighbour {
    uint32_t community; /* its home */
    float closeness;
} neighbour;

typedef struct collector {
    kith_posterior *posterior;
    reach *reaches;    /* by community, for the node at hand; zeros between nodes */
    neighbour *nodes;  /* to save cache misses, when all nodes are collected; or else NULL */
    kith_belief *list; /* the node's so far */
    uint32_t count, room;
} collector;

static neighbour describe(const kith_posterior *posterior, uint32_t node)
{
    return (neighbour){kith_posterior_home(posterior, node),
                       1 / kith_chain_degree(posterior->chain, node)};
}

static neighbour look_up(const collector *work, uint32_t node)
{
    return work->nodes ? work->nodes[node] : describe(work->posterior, node);
}

/* NULL when the list is full. */
static kith_belief *find_or_add(collector *work, uint32_t community)
{
    for (uint32_t i = 0; i < work->count; i++)
        if (work->list[i].community == community)
            return &work->list[i];
    if (work->count == work->room)
        return NULL;
    work->list[work->count] = (kith_belief){.community = community,
                                            .links = work->reaches[community].links,
                                            .closeness = work->reaches[community].closeness};
    return &work->list[work->count++];
}

static void collect_sampled(collector *work, uint32_t node)
{
    const kith_posterior *posterior = work->posterior;
    const kith_tally_row *tally = &posterior->chain->tallies[node];
    for (uint32_t i = 0; i < tally->count; i++) {
        const uint32_t part = posterior->part_of[tally->blocks[i]];
        kith_belief *belief =
            part == KITH_NONE ? NULL : find_or_add(work, posterior->parts[part].community);
        if (belief)
            belief->sampled = KITH_MIN(1, belief->sampled + kith_tally_share(tally, i));
    }
}

/* Adds the communities with most of the node's edges, of those not yet listed, and clears
 * `reaches`. */
static void collect_linked(collector *work, kith_span neighbours, float degree)
{
    for (uint32_t i = 0; i < work->count; i++)
        work->reaches[work->list[i].community].links = 0;
    kith_shortlist best = {0};
    for (uint32_t i = 0; i < neighbours.count; i++) {
        const uint32_t community = look_up(work, neighbours.items[i]).community;
        const reach *into = &work->reaches[community];
        if (into->links * NEGLIGIBLE_RATIO >= degree && !kith_shortlist_has(&best, community))
            kith_shortlist_offer(&best, community, into->links + into->closeness);
    }
    for (uint32_t i = 0; i < KITH_MIN(best.count, MOST_LINKED); i++)
        find_or_add(work, best.items[i]);
    for (uint32_t i = 0; i < neighbours.count; i++)
        work->reaches[look_up(work, neighbours.items[i]).community] = (reach){0};
}

static void collect_said(collector *work, uint32_t node)
{
    const kith_placement_keys keys = kith_placements_of(work->posterior->placements, node);
    for (uint32_t i = 0; i < keys.count; i++)
        if (kith_placement_kind(keys.items[i]) <= KITH_PLACED_ANCHOR)
            find_or_add(work, kith_placement_community(keys.items[i]));
    const kith_partner_list partners = kith_partners_of(&work->posterior->answers->partners, node);
    work->room -= MOST_LINKED;
    for (uint32_t at = 0; at < partners.count; at++) {
        kith_belief *belief = find_or_add(work, look_up(work, partners.items[at].node).community);
        uint16_t *count = !belief                         ? NULL
                          : partners.items[at].weight > 0 ? &belief->yes
                                                          : &belief->no;
        if (count && *count < UINT16_MAX)
            ++*count;
    }
    work->room += MOST_LINKED;
}

/* An anchor leans to its own community and away from other stated ones, so that a split holds. A
 * member of an exclusive one leans away from all others. A member of a community is as surely one
 * of its parent. */
static void obey_statements(collector *work, uint32_t node)
{
    const kith_posterior *posterior = work->posterior;
    const kith_placements *placements = posterior->placements;
    const kith_placement_keys keys = kith_placements_of(placements, node);
    bool anchored = false, exclusive = false;
    for (const uint64_t *key = keys.items; key && key < keys.items + keys.count; key++) {
        anchored |= kith_placement_kind(*key) == KITH_PLACED_ANCHOR;
        exclusive |= kith_placement_kind(*key) == KITH_PLACED_IN &&
                     placements->communities.items[kith_placement_community(*key)].exclusive;
    }
    for (uint32_t i = 0; i < work->count; i++) {
        kith_belief *belief = &work->list[i];
        const uint32_t stated = kith_posterior_stated(posterior, belief->community);
        const kith_placed placed = kith_placed_in(placements, node, stated);
        if (!kith_may_join(placements, node, stated))
            belief->chance = 0;
        else if (placed <= KITH_PLACED_IN_CHILD)
            belief->chance = 1;
        else if (placed == KITH_PLACED_ANCHOR && belief->no <= belief->yes)
            belief->chance = KITH_MAX(belief->chance, ANCHORED);
        else if ((exclusive || (anchored && stated != KITH_NONE)) && belief->yes == 0)
            belief->chance *= 1 - ANCHORED;
    }
    for (uint32_t i = 0, listed = work->count; i < listed; i++) {
        uint32_t stated = kith_posterior_stated(posterior, work->list[i].community);
        for (float chance = work->list[i].chance; stated != KITH_NONE && chance > UNSEEN;) {
            const kith_placed_community *child = &placements->communities.items[stated];
            stated = child->dissolved ? KITH_NONE : child->parent;
            chance *= child->parent_stated ? 1 : 1 - 0.5F / (float)child->confirmed;
            kith_belief *above = stated == KITH_NONE ? NULL : find_or_add(work, stated);
            if (above && kith_may_join(placements, node, stated))
                above->chance = KITH_MAX(above->chance, chance);
        }
    }
}

static bool collect(collector *work, uint32_t node)
{
    kith_posterior *posterior = work->posterior;
    const kith_chain *chain = posterior->chain;
    work->room = MOST_INFERRED + kith_placements_of(posterior->placements, node).count;
    if (!kith_vec_reserve(&posterior->beliefs, posterior->beliefs.count + work->room))
        return false;
    work->list = posterior->beliefs.items + posterior->beliefs.count;
    work->count = 0;
    if (work->nodes)
        kith_fetch_onward(chain->graph, node, work->nodes, sizeof *work->nodes);
    for (uint64_t at = chain->graph->offsets[node]; at < chain->graph->offsets[node + 1]; at++) {
        const neighbour other = look_up(work, chain->graph->neighbours[at]);
        work->reaches[other.community].links += kith_chain_edge(chain, at);
        work->reaches[other.community].closeness += kith_chain_edge(chain, at) * other.closeness;
    }
    collect_sampled(work, node);
    collect_said(work, node);
    collect_linked(work, kith_graph_neighbours(chain->graph, node), kith_chain_degree(chain, node));
    const bool alone = is_stray(posterior, look_up(work, node).community);
    for (uint32_t i = 0; alone && i < posterior->largest.count; i++)
        find_or_add(work, posterior->parts[posterior->largest.items[i]].community);
    for (uint32_t i = 0; i < work->count; i++) {
        const kith_features features = kith_belief_features(posterior, node, &work->list[i]);
        const float chance = kith_sigmoid(kith_dot(&posterior->member_fit.weights, &features));
        work->list[i].chance = KITH_MIN(chance, SUREST);
    }
    if (posterior->placements->keys.count)
        obey_statements(work, node);
    const size_t first = posterior->beliefs.count, end = first + work->count;
    posterior->beliefs.count = end;
    posterior->belief_rows[node] = (kith_range){(uint32_t)first, (uint32_t)end};
    return end <= UINT32_MAX;
}

bool kith_posterior_beliefs(kith_posterior *posterior, kith_span nodes)
{
    const kith_chain *chain = posterior->chain;
    const kith_examples *examples = &posterior->answers->member_examples;
    kith_regression_fit(&posterior->member_fit, chain->tuning->member_prior, examples->items,
                        examples->count);
    const bool all = nodes.count == chain->graph->node_count;
    collector work = {
        .posterior = posterior,
        .reaches = kith_alloc(posterior->part_count, sizeof *work.reaches),
        .nodes = all ? kith_alloc_raw(nodes.count, sizeof *work.nodes) : NULL,
    };
    bool ok = work.reaches && (work.nodes || !all);
    for (uint32_t node = 0; ok && all && node < nodes.count; node++)
        work.nodes[node] = describe(posterior, node);
    for (uint32_t i = 0; ok && i < nodes.count; i++)
        ok = !kith_task_cancelled(posterior->task) && collect(&work, kith_subset_at(nodes, i));
    free(work.reaches);
    free(work.nodes);
    return ok;
}

kith_belief kith_posterior_belief(const kith_posterior *posterior, uint32_t node,
                                  uint32_t community)
{
    const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, node);
    for (uint32_t i = 0; i < beliefs.count; i++)
        if (beliefs.items[i].community == community)
            return beliefs.items[i];
    return (kith_belief){.community = community};
}

float kith_posterior_together(const kith_posterior *posterior, uint32_t a, uint32_t b)
{
    const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, a);
    float apart = 1;
    for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
        if (at->sampled > 0)
            apart *= 1 - at->sampled * kith_posterior_belief(posterior, b, at->community).sampled;
    return 1 - apart;
}
