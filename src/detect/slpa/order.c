/* Seats nodes by the labels that a few sweeps of plain label propagation give them. */
#include "detect/slpa/order.h"

#include <string.h>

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
    kith_batch *batch = kith_slpa_workers_batch(workers);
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
static void seat_by_label(uint32_t node_count, uint32_t *labels, uint32_t *next_seats)
{
    memset(next_seats, 0, node_count * sizeof *next_seats);
    for (uint32_t node = 0; node < node_count; node++)
        next_seats[labels[node]]++;
    for (uint32_t label = 0, taken = 0; label < node_count; label++) {
        const uint32_t size = next_seats[label];
        next_seats[label] = taken;
        taken += size;
    }
    for (uint32_t node = 0; node < node_count; node++)
        labels[node] = next_seats[labels[node]]++;
}

static kith_status seat_constraints(kith_slpa_order *order, const kith_constraints *constraints,
                                    kith_error *error)
{
    kith_link *links = kith_copy(constraints->links, constraints->count, sizeof *links);
    if (!links)
        return kith_fail_memory(error);
    for (uint32_t i = 0; i < constraints->count; i++) {
        links[i].a = order->position_of[links[i].a];
        links[i].b = order->position_of[links[i].b];
    }
    const kith_status status = kith_constraints_build(
        constraints->node_count, links, constraints->count, &order->constraints, error);
    free(links);
    return status;
}

kith_status kith_slpa_order_make(kith_slpa_order *order, const kith_graph *graph,
                                 const kith_constraints *constraints,
                                 const kith_slpa_workers *workers, kith_error *error)
{
    const uint32_t node_count = graph->node_count;
    *order = (kith_slpa_order){.node_at = kith_alloc_raw(node_count, sizeof(uint32_t)),
                               .position_of = kith_alloc_raw(node_count, sizeof(uint32_t))};
    uint32_t *labels = order->position_of, *scratch = order->node_at;
    if (!labels || !scratch)
        return kith_fail_memory(error);
    for (uint32_t node = 0; node < node_count; node++)
        labels[node] = node;
    for (uint32_t turn = 0; node_count >= FEWEST_NODES && turn < SWEEPS * TURNS; turn++) {
        if (!kith_task_step(workers->task, "propagating labels", 0))
            return kith_fail_cancelled(error);
        take_turn(graph, workers, turn % TURNS, labels, scratch);
    }
    seat_by_label(node_count, labels, scratch);
    for (uint32_t node = 0; node < node_count; node++)
        order->node_at[order->position_of[node]] = node;
    return seat_constraints(order, constraints, error);
}

void kith_slpa_order_release(kith_slpa_order *order)
{
    free(order->node_at);
    free(order->position_of);
    kith_constraints_free(order->constraints);
}
