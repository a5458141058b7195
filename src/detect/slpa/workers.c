#include "detect/slpa/workers.h"

enum { EDGES_A_THREAD = 50000 }; /* with fewer, threads mostly wait for each other */

/* KITH_PORTABLE in the environment turns the vector code off, to compare the two. */
static const kith_listening *fastest_listening(void)
{
    const kith_listening *wide = getenv("KITH_PORTABLE") ? NULL : kith_avx512_listening();
    return wide ? wide : &kith_portable_listening;
}

static size_t most_speakers(const kith_graph *graph, const kith_constraints *constraints)
{
    size_t most = 0;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const size_t partners = constraints ? kith_constraints_must(constraints, node).count : 0;
        most = KITH_MAX(most, partners + kith_graph_degree(graph, node));
    }
    return most;
}

static kith_slpa_batch *take_batch(kith_pool *pool, size_t most_draws)
{
    kith_slpa_batch *batch = kith_pool_take(pool, 1, sizeof *batch);
    if (!batch)
        return NULL;
    batch->speakers = kith_pool_take(pool, most_draws, sizeof *batch->speakers);
    batch->keys = kith_pool_take(pool, most_draws, sizeof *batch->keys);
    batch->heard = kith_pool_take(pool, most_draws, sizeof *batch->heard);
    batch->spare = kith_pool_take(pool, most_draws, sizeof *batch->spare);
    batch->fetched = kith_pool_take(pool, most_draws, sizeof *batch->fetched);
    batch->vote_table =
        kith_pool_take(pool, kith_vote_table_size(most_draws), sizeof(kith_vote_count));
    return batch;
}

bool kith_slpa_workers_start(kith_slpa_workers *workers, const kith_graph *graph,
                             const kith_constraints *constraints, const kith_task *task)
{
    const uint64_t useful = 1 + graph->edge_count / EDGES_A_THREAD;
    *workers =
        (kith_slpa_workers){.task = task,
                            .listening = fastest_listening(),
                            .threads = (int)KITH_MIN((uint64_t)kith_task_threads(task), useful)};
    workers->batches =
        kith_pool_take(&workers->pool, (size_t)workers->threads, sizeof *workers->batches);
    const size_t draws = KITH_BATCH_DRAWS + most_speakers(graph, constraints) + KITH_BATCH_STRIDE;
    for (int thread = 0; !workers->pool.failed && thread < workers->threads; thread++)
        workers->batches[thread] = take_batch(&workers->pool, draws);
    return !workers->pool.failed;
}

void kith_slpa_workers_release(kith_slpa_workers *workers)
{
    kith_pool_release(&workers->pool);
}
