#include "detect/repair.h"

#include "detect/kernel/groups.h"

/* A must-link outweighs a cannot-link, since parting two nodes later is always possible. */
enum {
    MUST_WORTH = 3,
    CANNOT_WORTH = 2,
    MOST_PASSES = 16,
    FEW_ANSWERS = 3,
    SMALLEST_NEW_COMMUNITY = 4
};

typedef struct repair {
    kith_workspace work;
    const kith_constraints *answers;
    uint32_t *chunklet_of; /* must-linked nodes that move as one, named after the first */
    uint8_t *disputed;     /* by node: see find_disputed */
    kith_groups chunklets;
    uint64_t *queue;
    kith_label_tally *worth, *pull; /* by label: answers kept there, and edge weight towards it */
    uint32_t unused_label;
    bool at_any_cost; /* else a move needs half as much edge weight there as at home */
} repair;

typedef struct move {
    uint32_t label;
    double attachment; /* 0 to 1: how much more the chunklet is tied to its home than to `label` */
} move;

static void tally_answers(repair *state, uint32_t chunklet, kith_span partners, double worth)
{
    for (uint32_t i = 0; i < partners.count; i++)
        if (state->chunklet_of[partners.items[i]] != chunklet) {
            const uint32_t label = state->work.labels[partners.items[i]];
            kith_tally_add(state->worth, label, worth);
            if (worth > 0)
                kith_tally_add(state->pull, label, 0); /* a place to go, even with no edge there */
        }
}

/* Returns the weight of all the chunklet's edges. */
static double tally_chunklet(repair *state, uint32_t chunklet)
{
    const kith_graph *graph = state->work.graph;
    const kith_span members = kith_group(&state->chunklets, chunklet);
    uint64_t votes = 0;
    for (uint32_t i = 0; i < members.count; i++)
        votes += (uint64_t)kith_graph_degree(graph, members.items[i]) +
                 kith_constraints_must(state->answers, members.items[i]).count +
                 kith_constraints_cannot(state->answers, members.items[i]).count;
    kith_tally_begin(state->worth, (uint32_t)KITH_MIN(votes, graph->node_count));
    kith_tally_begin(state->pull, (uint32_t)KITH_MIN(votes, graph->node_count));
    double total = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t node = members.items[i];
        tally_answers(state, chunklet, kith_constraints_must(state->answers, node), MUST_WORTH);
        tally_answers(state, chunklet, kith_constraints_cannot(state->answers, node),
                      -CANNOT_WORTH);
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
            const uint32_t other = graph->neighbours[at];
            total += kith_graph_weight_at(graph, at);
            if (state->chunklet_of[other] != chunklet)
                kith_tally_add(state->pull, state->work.labels[other],
                               kith_graph_weight_at(graph, at));
        }
    }
    return total;
}

/* The community that keeps most answers; home unless one keeps more. */
static move best_move(repair *state, uint32_t chunklet)
{
    const double total = tally_chunklet(state, chunklet);
    const uint32_t home = state->work.labels[chunklet];
    const double at_home = kith_tally_find(state->pull, home)->weight;
    const double kept = kith_tally_find(state->worth, home)->weight;
    kith_label_vote best = {.label = state->unused_label};
    const bool may_start_community =
        state->at_any_cost ||
        kith_group(&state->chunklets, chunklet).count >= SMALLEST_NEW_COMMUNITY;
    double best_worth = may_start_community ? 0 : kept;
    for (size_t i = 0; i < state->pull->size; i++) {
        const kith_label_vote *vote = kith_tally_at(state->pull, i);
        const double worth = kith_tally_find(state->worth, vote->label)->weight;
        if (!state->at_any_cost && 2 * vote->weight < at_home)
            continue;
        if (worth > best_worth || (worth == best_worth && vote->weight > best.weight)) {
            best = *vote;
            best_worth = worth;
        }
    }
    if (best_worth <= kept)
        return (move){home, 1};
    const double lead = (at_home - best.weight) / total;
    return (move){best.label, lead >= -1 && lead <= 1 ? (1 + lead) / 2 : 0};
}

static bool violated(const repair *state, const kith_link *link)
{
    const bool together = state->work.labels[link->a] == state->work.labels[link->b];
    return together != (link->relation == KITH_MUST_LINK);
}

/* Marks each chain of must-links that has a cannot-link within. It shows overlap or a slip, and
 * moving its nodes as one would drag whole communities into each other. */
static void find_disputed(repair *state)
{
    const kith_link *links = state->answers->links, *end = links + state->answers->count;
    const uint32_t node_count = state->work.graph->node_count;
    uint32_t *chains = state->chunklet_of;
    kith_forest_reset(chains, node_count);
    for (const kith_link *link = links; link < end; link++)
        if (link->relation == KITH_MUST_LINK)
            kith_unite(chains, link->a, link->b);
    kith_forest_flatten(chains, node_count);
    for (const kith_link *link = links; link < end; link++)
        if (link->relation == KITH_CANNOT_LINK && chains[link->a] == chains[link->b])
            state->disputed[chains[link->a]] = true;
    for (uint32_t node = 0; node < node_count; node++)
        state->disputed[node] = state->disputed[chains[node]];
}

static void form_chunklets(repair *state, bool tied)
{
    const uint32_t node_count = state->work.graph->node_count;
    kith_forest_reset(state->chunklet_of, node_count);
    for (uint32_t i = 0; tied && i < state->answers->count; i++) {
        const kith_link *link = &state->answers->links[i];
        if (link->relation == KITH_MUST_LINK && !violated(state, link) && !state->disputed[link->a])
            kith_unite(state->chunklet_of, link->a, link->b);
    }
    kith_forest_flatten(state->chunklet_of, node_count);
    kith_groups_fill(&state->chunklets, state->chunklet_of, node_count, node_count);
}

/* The chunklets at the ends of violated answers, least attached first. */
static size_t queue_chunklets(repair *state)
{
    size_t count = 0;
    for (uint32_t i = 0; i < state->answers->count; i++) {
        const kith_link *link = &state->answers->links[i];
        if (violated(state, link)) {
            state->queue[count++] = state->chunklet_of[link->a];
            state->queue[count++] = state->chunklet_of[link->b];
        }
    }
    kith_sort_u64(state->queue, count);
    count = kith_unique_u64(state->queue, count);
    for (size_t i = 0; i < count && kith_workspace_turn(&state->work, i); i++) {
        const move option = best_move(state, (uint32_t)state->queue[i]);
        state->queue[i] |= (uint64_t)(option.attachment * 0x1p30) << 32;
    }
    kith_sort_u64(state->queue, count);
    return count;
}

static bool move_chunklets(repair *state, bool tied)
{
    form_chunklets(state, tied);
    const size_t count = queue_chunklets(state);
    bool moved = false;
    for (size_t i = 0; i < count && kith_workspace_turn(&state->work, i); i++) {
        const uint32_t chunklet = (uint32_t)state->queue[i],
                       label = best_move(state, chunklet).label;
        const kith_span members = kith_group(&state->chunklets, chunklet);
        moved = moved || label != state->work.labels[chunklet];
        state->unused_label += label == state->unused_label;
        for (uint32_t k = 0; k < members.count; k++)
            state->work.labels[members.items[k]] = label;
    }
    return moved;
}

static void settle(repair *state)
{
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const bool moved_alone = move_chunklets(state, false);
        if (!move_chunklets(state, true) && !moved_alone)
            break;
    }
}

static bool is_flooded(const kith_cover *partition)
{
    for (uint32_t c = 0; c < partition->community_count; c++)
        if (kith_cover_members(partition, c).count > 0.8 * partition->node_count)
            return true;
    return false;
}

static void repair_labels(repair *state, const kith_cover *partition)
{
    state->unused_label = partition->community_count;
    for (uint32_t node = 0; node < partition->node_count; node++) {
        const kith_span homes = kith_cover_of(partition, node);
        state->work.labels[node] = homes.count ? homes.items[0] : state->unused_label++;
    }
    find_disputed(state);
    settle(state);
    uint32_t left = 0, musts_left = 0;
    for (uint32_t i = 0; i < state->answers->count; i++) {
        const kith_link *link = &state->answers->links[i];
        left += violated(state, link);
        musts_left += violated(state, link) && link->relation == KITH_MUST_LINK;
    }
    /* Many must-links that the edges do not support mean overlap or slips. No partition can honour
     * those, and trying only leaves fragments. */
    state->at_any_cost =
        musts_left <= FEW_ANSWERS || left <= state->answers->count / 20 || is_flooded(partition);
    if (state->at_any_cost)
        settle(state);
}

kith_status kith_repair_partition(const kith_run *run, const kith_cover *partition,
                                  kith_cover **repaired, kith_error *error)
{
    repair state = {.work = kith_workspace_open(run->graph, run->task, "applying the answers"),
                    .answers = run->constraints};
    kith_pool *pool = &state.work.pool;
    state.chunklet_of = kith_workspace_per_node(&state.work, sizeof *state.chunklet_of);
    state.disputed = kith_workspace_per_node(&state.work, sizeof *state.disputed);
    state.chunklets = kith_groups_take(&state.work);
    state.queue = kith_pool_take(pool, run->constraints->count, 2 * sizeof *state.queue);
    state.worth = kith_tallies_take(pool, 1, run->graph->node_count);
    state.pull = kith_tallies_take(pool, 1, run->graph->node_count);
    if (kith_workspace_ok(&state.work))
        repair_labels(&state, partition);
    return kith_workspace_close(&state.work, repaired, error);
}
