/* Section 3.1.1: how important each node is. */
#include "detect/kernel/common.h"
#include "detect/lmfls/lmfls.h"
#include "graph/fetch.h"

typedef struct ranking {
    kith_lmfls_state *state;
    uint32_t *degrees; /* room for a row, a thread */
} ranking;

static double degree_centrality(const kith_graph *graph, uint32_t node)
{
    return kith_graph_degree(graph, node) / (double)KITH_MAX(graph->node_count - 1, 1);
}

double kith_lmfls_improved_shell(const kith_lmfls_state *state, uint32_t node)
{
    return state->shell[node] * (1 + degree_centrality(state->work.graph, node));
}

/* Not the k-core: the paper's worked example has, by rising degree, each node take the largest
 * value already given to a neighbour, or else its degree. */
static void find_shells(kith_lmfls_state *state, kith_order *order)
{
    kith_workspace *work = &state->work;
    const kith_graph *graph = work->graph;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        state->takes_part[node] = kith_graph_degree(graph, node) > 1;
        kith_order_add(order, node, kith_graph_degree(graph, node));
    }
    const kith_span nodes = kith_order_sort(work, order);
    for (uint32_t i = 0; i < nodes.count && kith_workspace_turn(work, i); i++) {
        kith_fetch_rows(graph, nodes, i);
        kith_fetch_labels(graph, state->shell, nodes, i);
        const kith_span row = kith_graph_neighbours(graph, nodes.items[i]);
        uint32_t largest = 0;
        for (uint32_t k = 0; k < row.count; k++)
            largest = KITH_MAX(largest, state->shell[row.items[k]]);
        state->shell[nodes.items[i]] = largest ? largest : row.count;
    }
}

/* Eq. 3 and 4. Sorts `degrees`, which are those of the node's neighbours. */
static uint32_t improved_h_index(const kith_graph *graph, uint32_t node, uint32_t *degrees)
{
    const uint32_t count = kith_graph_degree(graph, node);
    const double bonus = count / 100.0 + degree_centrality(graph, node);
    /* A degree of `count` or more passes in any cell, so only the others need sorting. */
    uint32_t low = 0;
    for (uint32_t i = 0; i < count; i++) {
        degrees[low] = degrees[i];
        low += degrees[low] < count;
    }
    kith_sort_u32(degrees, low);
    for (uint32_t k = count - low + 1; k <= count; k++) {
        const double cell = degrees[count - k];
        if (cell + cell * (bonus + (double)k / count) < k)
            return k - 1;
    }
    return count;
}

/* Eq. 5, as the worked example computes it: shell times degree, and the division inside the sum. */
static void find_dominance(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    const ranking *job = context;
    kith_lmfls_state *state = job->state;
    const kith_graph *graph = state->work.graph;
    const kith_span row = kith_graph_neighbours(graph, node);
    uint32_t *degrees = job->degrees + (size_t)kith_thread_index() * state->work.top_degree;
    kith_fetch_onward(graph, node, graph->offsets, sizeof *graph->offsets);
    for (uint32_t i = 0; i < row.count; i++)
        degrees[i] = kith_graph_degree(graph, row.items[i]);
    const double shell = kith_lmfls_improved_shell(state, node);
    double sum = 0;
    for (uint32_t i = 0; i < row.count; i++) {
        const uint64_t at = graph->offsets[node] + i;
        sum += (state->common[at] + kith_lmfls_weight(state, at) + 2 + shell * row.count) /
               (degrees[i] + 1.0);
    }
    state->h_index[node] = improved_h_index(graph, node, degrees);
    state->dominance[node] = state->h_index[node] + shell + sum;
}

/* Eq. 6. */
static void find_importance(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    kith_lmfls_state *state = context;
    const kith_graph *graph = state->work.graph;
    kith_fetch_onward(graph, node, state->dominance, sizeof *state->dominance);
    kith_fetch_onward(graph, node, state->takes_part, sizeof *state->takes_part);
    double total = 0, shared = 0;
    uint32_t count = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
        const uint32_t other = graph->neighbours[at];
        if (!state->takes_part[other])
            continue;
        total += state->dominance[other];
        shared += state->dominance[other] * state->common[at];
        count++;
    }
    state->importance[node] = state->dominance[node] + (count ? shared / total * count : 0);
}

void kith_lmfls_rank(kith_lmfls_state *state)
{
    kith_workspace *work = &state->work;
    const uint32_t node_count = work->graph->node_count;
    state->common = kith_common_counts(work);
    state->takes_part = kith_workspace_per_node(work, sizeof *state->takes_part);
    state->shell = kith_workspace_per_node(work, sizeof *state->shell);
    state->h_index = kith_workspace_per_node(work, sizeof *state->h_index);
    state->dominance = kith_workspace_per_node(work, sizeof *state->dominance);
    state->importance = kith_workspace_per_node(work, sizeof *state->importance);
    ranking job = {state, kith_pool_take(&work->pool, work->top_degree,
                                         (size_t)work->threads * sizeof(uint32_t))};
    kith_order order = kith_order_take(work);
    if (!kith_workspace_ok(work))
        return;
    find_shells(state, &order);
    kith_visit_all(work, node_count, find_dominance, &job);
    kith_visit_all(work, node_count, find_importance, state);
    for (uint32_t node = 0; node < node_count && kith_workspace_turn(work, node); node++)
        if (state->takes_part[node])
            kith_order_add(&order, node, ~kith_rank_of(state->importance[node]));
    state->by_importance = kith_order_sort(work, &order);
}

uint32_t kith_lmfls_top_neighbour(const kith_lmfls_state *state, uint32_t node, uint32_t except)
{
    const kith_span row = kith_graph_neighbours(state->work.graph, node);
    uint32_t best = KITH_NONE;
    for (uint32_t i = 0; i < row.count; i++) {
        const uint32_t other = row.items[i];
        if (other != except && state->takes_part[other] &&
            (best == KITH_NONE || state->importance[other] > state->importance[best]))
            best = other;
    }
    return best;
}
