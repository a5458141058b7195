/* Orders the nodes by the labels that a few sweeps of plain label propagation give them. O(m). */
#include "detect/locality.h"

#include <string.h>

#include "detect/slpa/workers.h"

enum {
    FEWEST_NODES = 20000, /* a smaller network fits the cache as it is */
    SWEEPS = 4,
    TURNS = 8,
};

/* Has the nodes from `first` choose, as many as fill a batch, and returns how many. */
static uint32_t choose_in_batch(const kith_graph *graph, const kith_slpa_workers *workers,
                                uint32_t first, uint32_t end, const uint32_t *labels,
                                uint32_t *chosen)
{
    kith_slpa_batch *batch = kith_slpa_workers_batch(workers);
    uint32_t count = 0;
    for (; first + count < end && batch->draw_count < KITH_BATCH_DRAWS; count++) {
        const uint32_t node = first + count, degree = kith_graph_degree(graph, node);
        batch->listeners[count] = (kith_listener){batch->draw_count, degree, 0, labels[node]};
        batch->draw_count += degree;
    }
    batch->listener_count = count;
    const uint32_t *neighbours = graph->neighbours + graph->offsets[first];
    uint32_t *heard = batch->heard;
    for (uint32_t i = 0, draws = batch->draw_count; i < draws; i++)
        heard[i] = labels[neighbours[i]];
    workers->listening->choose(batch);
    for (uint32_t i = 0; i < count; i++)
        chosen[first + i] = batch->listeners[i].count ? batch->listeners[i].label : first + i;
    return count;
}

typedef struct turn_work {
    const kith_graph *graph;
    const kith_slpa_workers *workers;
    uint32_t start;
    const uint32_t *labels;
    uint32_t *chosen;
} turn_work;

static void choose_labels(const void *context, uint32_t first, uint32_t end)
{
    const turn_work *work = context;
    for (uint32_t at = first; at < end;)
        at += choose_in_batch(work->graph, work->workers, work->start + at, work->start + end,
                              work->labels, work->chosen);
}

static void take_turn(const kith_graph *graph, const kith_slpa_workers *workers, uint32_t turn,
                      uint32_t *labels, uint32_t *chosen)
{
    const uint32_t start = (uint32_t)((uint64_t)graph->node_count * turn / TURNS);
    const uint32_t stop = (uint32_t)((uint64_t)graph->node_count * (turn + 1) / TURNS);
    kith_parallel(workers->threads, stop - start, KITH_BATCH_LISTENERS, choose_labels,
                  &(turn_work){graph, workers, start, labels, chosen});
    memcpy(labels + start, chosen + start, (stop - start) * sizeof *labels);
}

/* Turns each node's label into its position: a counting sort. */
static void sort_by_label(uint32_t node_count, uint32_t *labels, uint32_t *next)
{
    memset(next, 0, node_count * sizeof *next);
    for (uint32_t node = 0; node < node_count; node++)
        next[labels[node]]++;
    for (uint32_t label = 0, taken = 0; label < node_count; label++) {
        const uint32_t size = next[label];
        next[label] = taken;
        taken += size;
    }
    for (uint32_t node = 0; node < node_count; node++)
        labels[node] = next[labels[node]]++;
}

/* Fills in each node's position, and after those each position's node. */
static kith_status renumber(const kith_graph *graph, const kith_task *task, uint32_t *numbering,
                            kith_error *error)
{
    const uint32_t node_count = graph->node_count;
    uint32_t *labels = numbering, *node_at = numbering + node_count;
    for (uint32_t node = 0; node < node_count; node++)
        labels[node] = node_at[node] = node;
    if (node_count < FEWEST_NODES)
        return KITH_OK;
    kith_slpa_workers workers;
    kith_status status =
        kith_slpa_workers_start(&workers, graph, NULL, task) ? KITH_OK : kith_fail_memory(error);
    for (uint32_t turn = 0; status == KITH_OK && turn < SWEEPS * TURNS; turn++) {
        if (kith_task_step(task, "ordering the nodes", 0))
            take_turn(graph, &workers, turn % TURNS, labels, node_at);
        else
            status = kith_fail_cancelled(error);
    }
    kith_slpa_workers_release(&workers);
    KITH_TRY(status);
    sort_by_label(node_count, labels, node_at);
    for (uint32_t node = 0; node < node_count; node++)
        node_at[labels[node]] = node;
    return KITH_OK;
}

kith_status kith_locality_of(const kith_graph *graph, const kith_task *task,
                             kith_locality *locality, kith_error *error)
{
    uint32_t *kept = atomic_load(&graph->locality);
    if (!kept) {
        uint32_t *made = kith_alloc_raw(graph->node_count, 2 * sizeof *made);
        const kith_status status =
            made ? renumber(graph, task, made, error) : kith_fail_memory(error);
        /* Of two threads that made it at once, the first keeps its own. They are equal. */
        if (status == KITH_OK &&
            atomic_compare_exchange_strong(&((kith_graph *)graph)->locality, &kept, made))
            kept = made;
        else
            free(made);
        KITH_TRY(status);
    }
    *locality = (kith_locality){kept, kept + graph->node_count};
    return KITH_OK;
}
