#include "detect/sh_lpa/index.h"

#include <math.h>
#include <string.h>

#include "graph/fetch.h"

typedef struct indices {
    const kith_workspace *work;
    uint32_t *histograms; /* top_degree + 1 cells a thread */
    uint32_t *h;
    const double *logs;
    double *log_sh;
} indices;

static void find_h(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    indices *state = context;
    const kith_graph *graph = state->work->graph;
    const kith_span row = kith_graph_neighbours(graph, node);
    uint32_t *with_degree =
        state->histograms + (size_t)kith_thread_index() * ((size_t)state->work->top_degree + 1);
    kith_fetch_onward(graph, node, graph->offsets, sizeof *graph->offsets);
    memset(with_degree, 0, ((size_t)row.count + 1) * sizeof *with_degree);
    for (uint32_t i = 0; i < row.count; i++)
        with_degree[KITH_MIN(kith_graph_degree(graph, row.items[i]), row.count)]++;
    uint32_t h = row.count;
    for (uint32_t reaching = with_degree[h]; reaching < h; reaching += with_degree[h])
        h--;
    state->h[node] = h;
}

uint32_t *kith_h_indices(kith_workspace *work)
{
    indices state = {.work = work, .h = kith_workspace_per_node(work, sizeof(uint32_t))};
    state.histograms = kith_pool_take(&work->pool, (size_t)work->top_degree + 1,
                                      (size_t)work->threads * sizeof(uint32_t));
    kith_visit_all(work, work->graph->node_count, find_h, &state);
    return state.h;
}

/* Logarithms built from those of the primes, rounded so that sums are exact. Then log 2 + log 6
 * is log 3 + log 4 to the last bit, and a tie in the index stays a tie. */
static const double *additive_logs(kith_workspace *work)
{
    const uint64_t top = work->top_degree;
    double *logs = kith_pool_take(&work->pool, top + 1, sizeof *logs);
    for (uint64_t prime = 2; logs && prime <= top; prime++) {
        if (logs[prime] > 0)
            continue;
        const double rounded = round(log((double)prime) * 0x1p32) * 0x1p-32;
        for (uint64_t power = prime; power <= top; power *= prime)
            for (uint64_t multiple = power; multiple <= top; multiple += power)
                logs[multiple] += rounded;
    }
    return logs;
}

static void find_log_sh(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    indices *state = context;
    const kith_span row = kith_graph_neighbours(state->work->graph, node);
    kith_fetch_onward(state->work->graph, node, state->h, sizeof *state->h);
    double sum = state->logs[state->h[node]] - state->logs[row.count];
    for (uint32_t i = 0; i < row.count; i++)
        sum += state->logs[state->h[row.items[i]]];
    state->log_sh[node] = sum;
}

double *kith_log_sh_indices(kith_workspace *work)
{
    indices state = {.work = work, .h = kith_h_indices(work)};
    state.logs = additive_logs(work);
    state.log_sh = kith_workspace_per_node(work, sizeof *state.log_sh);
    kith_visit_all(work, work->graph->node_count, find_log_sh, &state);
    return state.log_sh;
}
