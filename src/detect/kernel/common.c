#include "detect/kernel/common.h"

#include "graph/fetch.h"

enum { BATCH = 64 };

typedef struct counting {
    const kith_graph *graph;
    uint64_t *marks; /* for each thread, a bit a node */
    size_t words;    /* of marks, a thread */
    const double *values;
    uint32_t *counts;
    double *sums;
} counting;

static uint32_t is_marked(const uint64_t *marks, uint32_t node)
{
    return marks[node / 64] >> node % 64 & 1;
}

/* Settles both places of the edge at `at`, which leads from the node whose row is marked. */
static void count_edge(const counting *state, const uint64_t *marks, uint32_t node, uint64_t at)
{
    const uint32_t other = state->graph->neighbours[at];
    const kith_span row = kith_graph_neighbours(state->graph, other);
    uint32_t count = 0, before = 0;
    for (uint32_t i = 0; i < row.count; i++) {
        count += is_marked(marks, row.items[i]);
        before += row.items[i] == node ? i : 0;
    }
    if (count == 0)
        return;
    const uint64_t back = state->graph->offsets[other] + before;
    if (state->counts) {
        state->counts[at] = state->counts[back] = count;
        return;
    }
    double sum = 0;
    for (uint32_t i = 0; i < row.count; i++)
        sum += is_marked(marks, row.items[i]) ? state->values[row.items[i]] : 0;
    state->sums[at] = state->sums[back] = sum;
}

/* An edge belongs to its end of higher degree. */
static uint64_t rank_of(const kith_graph *graph, uint32_t node)
{
    return (uint64_t)kith_graph_degree(graph, node) << 32 | node;
}

static void count_batch(const counting *state, const uint64_t *marks, uint32_t node, uint64_t first)
{
    const kith_graph *graph = state->graph;
    const uint64_t end = KITH_MIN(first + BATCH, graph->offsets[node + 1]);
    const uint64_t rank = rank_of(graph, node);
    uint8_t owned[BATCH] = {0};
    size_t count = 0;
    for (uint64_t at = first; at < end; at++) {
        owned[count] = (uint8_t)(at - first);
        count += rank_of(graph, graph->neighbours[at]) < rank;
    }
    for (size_t i = 0; i < count; i++)
        count_edge(state, marks, node, first + owned[i]);
}

/* The rows that the next node will read, and the offsets for the one after it. */
KITH_FETCHER fetch_ahead(const kith_graph *graph, uint32_t node)
{
    if (node + 2 >= graph->node_count)
        return;
    const kith_span far = kith_graph_neighbours(graph, node + 2);
    const kith_span near = kith_graph_neighbours(graph, node + 1);
    for (uint32_t i = 0; i < KITH_MIN(far.count, BATCH); i++)
        __builtin_prefetch(&graph->offsets[far.items[i]]);
    for (uint32_t i = 0; i < KITH_MIN(near.count, BATCH); i++)
        kith_fetch_row(graph, kith_graph_degree(graph, near.items[i]) <= near.count ? near.items[i]
                                                                                    : node);
}

static void count_row(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    const counting *state = context;
    const kith_graph *graph = state->graph;
    const kith_span row = kith_graph_neighbours(graph, node);
    uint64_t *marks = state->marks + state->words * (size_t)kith_thread_index();
    fetch_ahead(graph, node);
    for (uint32_t i = 0; i < row.count; i++)
        marks[row.items[i] / 64] |= (uint64_t)1 << row.items[i] % 64;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at += BATCH)
        count_batch(state, marks, node, at);
    for (uint32_t i = 0; i < row.count; i++)
        marks[row.items[i] / 64] = 0;
}

static void count_all(kith_workspace *work, counting *state)
{
    state->graph = work->graph;
    state->words = ((size_t)work->graph->node_count / 512 + 1) * 8;
    state->marks = kith_pool_take(&work->pool, state->words, (size_t)work->threads * 8);
    kith_visit_all(work, work->graph->node_count, count_row, state);
}

const uint32_t *kith_common_counts(kith_workspace *work)
{
    counting state = {0};
    state.counts = kith_pool_take(&work->pool, work->graph->edge_count, 2 * sizeof(uint32_t));
    count_all(work, &state);
    return state.counts;
}

const double *kith_common_sums(kith_workspace *work, const double *values)
{
    counting state = {.values = values};
    state.sums = kith_pool_take(&work->pool, work->graph->edge_count, 2 * sizeof(double));
    count_all(work, &state);
    return state.sums;
}
