/* Scores from the links alone: modularity (Newman; with overlap, Shen et al.), modularity density
 * (Chen, Nguyen and Szymanski), coverage and min-max cut. A node in k communities gives each a
 * share of 1/k, and a node in none stands alone. Time: the sum over links of the product of their
 * ends' memberships, which for a partition is the number of links. */

#include "score/families.h"

#define SEVERAL KITH_NONE

/* A group is a community or, numbered after those, a node that is in none. */
typedef struct survey {
    const kith_graph *graph;
    const kith_cover *cover;
    uint32_t *home;  /* a node's one group, or SEVERAL */
    double *size;    /* a group's sum of shares */
    double *toward;  /* shares of links from the group in hand to each other one */
    uint32_t *known; /* the groups for which that is not 0 */
    size_t known_count;
    double link_ends, strength; /* twice the links, and twice their weight */
    double modularity, density, min_max_cut;
    uint64_t covered_ends;
} survey;

/* Sums over the link ends of one group's members; an inner link counts from both. */
typedef struct tally {
    uint64_t ends, inner_ends;
    double inner_shares, outer_shares;
    double strength, inner_strength; /* by share */
    double squared_shares;
} tally;

static uint32_t first_common(kith_span a, kith_span b)
{
    for (uint32_t i = 0, j = 0; i < a.count && j < b.count;) {
        const uint32_t x = a.items[i], y = b.items[j];
        if (x == y)
            return x;
        i += x < y;
        j += y < x;
    }
    return KITH_NONE;
}

static inline void add_outer(survey *s, uint32_t group, double shares)
{
    s->known[s->known_count] = group;
    s->known_count += s->toward[group] == 0;
    s->toward[group] += shares;
}

/* Returns the share that `other`, an overlapping neighbour of `node`, has in `group`. */
static double visit_overlapping(survey *s, uint32_t group, uint32_t node, double share,
                                uint32_t other)
{
    const kith_span theirs = kith_cover_of(s->cover, other);
    const double their_share = 1.0 / theirs.count;
    bool inside = false;
    for (uint32_t i = 0; i < theirs.count; i++)
        if (theirs.items[i] == group)
            inside = true;
        else
            add_outer(s, theirs.items[i], share * their_share);
    if (!inside)
        return 0;
    s->covered_ends += first_common(kith_cover_of(s->cover, node), theirs) == group;
    return their_share;
}

static void visit_member(survey *s, uint32_t group, uint32_t node, tally *sums)
{
    const kith_graph *graph = s->graph;
    const double share = 1.0 / KITH_MAX(kith_cover_of(s->cover, node).count, 1);
    double strength = 0, inner_strength = 0, inner_shares = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
        const uint32_t other = graph->neighbours[at], home = s->home[other];
        double their_share = home == group;
        if (home == group)
            s->covered_ends++;
        else if (home == SEVERAL)
            their_share = visit_overlapping(s, group, node, share, other);
        else
            add_outer(s, home, share);
        const double weight = kith_graph_weight_at(graph, at);
        strength += weight;
        inner_strength += weight * their_share;
        inner_shares += their_share;
        sums->inner_ends += their_share > 0;
    }
    sums->ends += kith_graph_degree(graph, node);
    sums->strength += share * strength;
    sums->inner_strength += share * inner_strength;
    sums->inner_shares += share * inner_shares;
    sums->squared_shares += share * share;
}

/* Modularity density's penalty for links between groups. Leaves `toward` all 0. */
static double split_penalty(survey *s, uint32_t group, tally *sums)
{
    double penalty = 0;
    for (size_t i = 0; i < s->known_count; i++) {
        const uint32_t other = s->known[i];
        sums->outer_shares += s->toward[other];
        penalty += s->toward[other] * s->toward[other] / s->size[other];
        s->toward[other] = 0;
    }
    s->known_count = 0;
    return penalty / (s->size[group] * s->link_ends);
}

/* The members of all communities lie in one array, so this reaches into the next ones. */
static inline __attribute__((always_inline)) void fetch_ahead(const survey *s, uint64_t place)
{
    enum { OFFSET_LEAD = 16, ROW_LEAD = 8, HOME_LEAD = 3, MOST_HOMES = 32 };
    const kith_graph *graph = s->graph;
    const uint32_t *next = s->cover->members + place;
    if (place + OFFSET_LEAD >= kith_cover_size(s->cover))
        return;
    __builtin_prefetch(graph->offsets + next[OFFSET_LEAD]);
    __builtin_prefetch(s->cover->node_offsets + next[OFFSET_LEAD]);
    __builtin_prefetch(graph->neighbours + graph->offsets[next[ROW_LEAD]]);
    __builtin_prefetch(graph->neighbours + graph->offsets[next[ROW_LEAD] + 1]);
    const kith_span row = kith_graph_neighbours(graph, next[HOME_LEAD]);
    for (uint32_t i = 0; i < KITH_MIN(row.count, MOST_HOMES); i++)
        __builtin_prefetch(s->home + row.items[i]);
}

static void visit_group(survey *s, uint32_t group, kith_span members)
{
    tally sums = {0};
    for (uint32_t i = 0; i < members.count; i++) {
        if (group < s->cover->community_count)
            fetch_ahead(s, s->cover->member_offsets[group] + i);
        visit_member(s, group, members.items[i], &sums);
    }
    const double expected = sums.strength / s->strength;
    s->modularity += sums.inner_strength / s->strength - expected * expected;

    const double penalty = split_penalty(s, group, &sums);
    const double pairs = s->size[group] * s->size[group] - sums.squared_shares;
    const double density = members.count > 1 ? sums.inner_shares / pairs : 0;
    const double chance = density * (sums.inner_shares + sums.outer_shares) / s->link_ends;
    s->density += density * sums.inner_shares / s->link_ends - chance * chance - penalty;

    /* A group with no inner link counts as having one, so that the sum stays finite. */
    const uint64_t inner_links = KITH_MAX(sums.inner_ends / 2, 1);
    s->min_max_cut += (double)(sums.ends - sums.inner_ends) / (double)inner_links;
}

static void place_nodes(survey *s)
{
    uint32_t next_group = s->cover->community_count;
    for (uint32_t node = 0; node < s->graph->node_count; node++) {
        const kith_span own = kith_cover_of(s->cover, node);
        for (uint32_t i = 0; i < own.count; i++)
            s->size[own.items[i]] += 1.0 / own.count;
        if (own.count == 0)
            s->size[s->home[node] = next_group++] = 1;
        else
            s->home[node] = own.count == 1 ? own.items[0] : SEVERAL;
    }
}

static void visit_all(survey *s, const kith_task *task)
{
    const kith_graph *graph = s->graph;
    s->link_ends = 2 * (double)graph->edge_count;
    s->strength = graph->weights ? 0 : s->link_ends;
    for (uint64_t at = 0; graph->weights && at < 2 * graph->edge_count; at++)
        s->strength += graph->weights[at];
    place_nodes(s);
    for (uint32_t group = 0; group < s->cover->community_count && !kith_task_cancelled(task);
         group++)
        visit_group(s, group, kith_cover_members(s->cover, group));
    for (uint32_t node = 0; node < graph->node_count; node++)
        if (kith_cover_of(s->cover, node).count == 0)
            visit_group(s, s->home[node], (kith_span){&node, 1});
}

bool kith_score_structure(const kith_graph *graph, const kith_cover *cover, const kith_task *task,
                          kith_scores *scores)
{
    size_t groups = cover->community_count;
    for (uint32_t node = 0; node < graph->node_count; node++)
        groups += kith_cover_of(cover, node).count == 0;
    kith_pool pool = {0};
    survey s = {.graph = graph, .cover = cover};
    s.home = kith_pool_take(&pool, graph->node_count, sizeof *s.home);
    s.size = kith_pool_take(&pool, groups, sizeof *s.size);
    s.toward = kith_pool_take(&pool, groups, sizeof *s.toward);
    s.known = kith_pool_take(&pool, groups + 1, sizeof *s.known);
    const bool enough = !pool.failed;
    if (enough) {
        visit_all(&s, task);
        scores->values[KITH_SCORE_MODULARITY] = s.modularity;
        scores->values[KITH_SCORE_MODULARITY_DENSITY] = s.density;
        scores->values[KITH_SCORE_COVERAGE] = (double)s.covered_ends / s.link_ends;
        scores->values[KITH_SCORE_MIN_MAX_CUT] = s.min_max_cut;
    }
    kith_pool_release(&pool);
    return enough;
}
