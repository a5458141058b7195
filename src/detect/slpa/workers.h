#ifndef KITH_DETECT_SLPA_WORKERS_H
#define KITH_DETECT_SLPA_WORKERS_H

#include "base/task.h"
#include "detect/slpa/listen.h"
#include "graph/graph.h"

enum { KITH_BATCH_DRAWS = 1024 }; /* a batch closes at this many, and fits the first-level cache */

/* The threads of one run, each with its batch. */
typedef struct kith_slpa_workers {
    const kith_task *task;
    const kith_listening *listening;
    int threads;
    kith_slpa_batch **batches;
    kith_pool pool;
} kith_slpa_workers;

/* `constraints` may be NULL. False when memory runs out; release either way. */
bool kith_slpa_workers_start(kith_slpa_workers *workers, const kith_graph *graph,
                             const kith_constraints *constraints, const kith_task *task);
void kith_slpa_workers_release(kith_slpa_workers *workers);

/* The calling thread's batch, emptied. */
static inline kith_slpa_batch *kith_slpa_workers_batch(const kith_slpa_workers *workers)
{
    kith_slpa_batch *batch = workers->batches[kith_thread_index()];
    batch->listener_count = batch->draw_count = 0;
    return batch;
}

#endif
