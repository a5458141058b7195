#include "detect/kernel/sweep.h"

typedef struct sweep {
    kith_workspace *work;
    kith_choose *choose;
    const void *context;
    kith_span waiting; /* the nodes of the block in hand that were stale at its start */
} sweep;

void kith_relabel(kith_workspace *work, uint32_t node, uint32_t label)
{
    const kith_span row = kith_graph_neighbours(work->graph, node);
    uint8_t *stale = work->stale;
    work->labels[node] = label;
    for (uint32_t i = 0; i < row.count; i++)
        stale[row.items[i]] = 1;
}

kith_span kith_list_stale(const kith_workspace *work, kith_span nodes, uint32_t *list)
{
    uint32_t count = 0;
    for (uint32_t at = 0; at < nodes.count; at++) {
        list[count] = nodes.items[at];
        count += work->stale[nodes.items[at]];
    }
    return (kith_span){list, count};
}

static void propose_for(const void *context, uint32_t first, uint32_t end)
{
    const sweep *pass = context;
    kith_workspace *work = pass->work;
    kith_label_tally *tally = &work->tallies[kith_thread_index()];
    for (uint32_t at = first; at < end; at++) {
        kith_fetch_rows(work->graph, pass->waiting, at);
        kith_fetch_own(work->labels, sizeof *work->labels, pass->waiting, at);
        kith_fetch_labels(work->graph, work->labels, pass->waiting, at);
        work->proposals[at] = pass->choose(pass->context, pass->waiting.items[at], tally);
    }
}

static void propose(const sweep *pass)
{
    kith_parallel(pass->work->threads, pass->waiting.count, 64, propose_for, pass);
    for (uint32_t at = 0; at < pass->waiting.count; at++)
        pass->work->stale[pass->waiting.items[at]] = 0;
}

static uint32_t commit(const sweep *pass, kith_span block, bool proposed)
{
    kith_workspace *work = pass->work;
    const kith_span waiting = pass->waiting;
    uint32_t changed = 0;
    for (uint32_t at = 0, next = 0; at < block.count; at++) {
        const uint32_t node = block.items[at];
        const bool listed = next < waiting.count && waiting.items[next] == node;
        if (!listed && !work->stale[node])
            continue;
        kith_fetch_rows(work->graph, waiting, next);
        if (proposed)
            kith_fetch_own(work->labels, sizeof *work->labels, waiting, next);
        else
            kith_fetch_labels(work->graph, work->labels, waiting, next);
        const uint32_t label = work->stale[node] ? pass->choose(pass->context, node, work->tallies)
                                                 : work->proposals[next];
        next += listed;
        work->stale[node] = 0;
        if (label != work->labels[node]) {
            kith_relabel(work, node, label);
            changed++;
        }
    }
    return changed;
}

/* Small enough that most nodes have no neighbour earlier in their block, and that a block of a
 * dense network still ends soon after a cancel. */
static uint32_t block_size(const kith_graph *graph)
{
    const uint64_t mean_degree = 2 * graph->edge_count / KITH_MAX(graph->node_count, 1) + 1;
    const uint64_t size = graph->node_count / (2 * mean_degree);
    return (uint32_t)KITH_MIN(KITH_MAX(size, 128), KITH_SWEEP_BLOCK);
}

uint32_t kith_sweep(kith_workspace *work, kith_span order, kith_choose *choose, const void *context)
{
    const uint32_t size = block_size(work->graph);
    uint32_t changed = 0;
    for (uint64_t first = 0; first < order.count && kith_workspace_step(work); first += size) {
        const kith_span block = {order.items + first,
                                 (uint32_t)KITH_MIN(size, order.count - first)};
        const sweep pass = {work, choose, context, kith_list_stale(work, block, work->waiting)};
        const bool worth_threads = work->threads > 1 && pass.waiting.count >= 512;
        if (worth_threads)
            propose(&pass);
        if (pass.waiting.count > 0)
            changed += commit(&pass, block, worth_threads);
    }
    return changed;
}

bool kith_sweep_until_stable(kith_workspace *work, kith_span order, uint32_t limit,
                             kith_choose *choose, const void *context)
{
    uint32_t done = 0;
    while (done < limit && kith_sweep(work, order, choose, context) > 0)
        done++;
    return done > 0;
}
