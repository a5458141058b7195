#ifndef KITH_DETECT_AFFILIATION_SWEEP_H
#define KITH_DETECT_AFFILIATION_SWEEP_H

#include "detect/affiliation/move.h"
#include "detect/detector.h"

enum { KITH_MOST_MOVERS = 8 };

/* Moves a chain under one set of answers. */
typedef struct kith_sweeper {
    kith_chain *chain;
    kith_said said;
    uint64_t seed;
    const kith_task *task;
    kith_mover *movers[KITH_MOST_MOVERS]; /* one a thread */
    int mover_count;
    uint32_t *batch;
    kith_block_set *drawn; /* beside `batch` */
    kith_pool pool;
} kith_sweeper;

/* False when memory runs out. Release it either way. */
bool kith_sweeper_init(kith_sweeper *sweeper, kith_chain *chain, kith_said said,
                       const kith_run *run);
void kith_sweeper_release(kith_sweeper *sweeper);

/* Visits each of these nodes once. */
void kith_sweep_nodes(const kith_sweeper *sweeper, kith_span nodes);
/* Visits the whole network, but settled nodes only now and then. False when cancelled. */
bool kith_sweep_all(const kith_sweeper *sweeper);

#endif
