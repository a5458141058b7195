#ifndef KITH_DETECT_KERNEL_SWEEP_H
#define KITH_DETECT_KERNEL_SWEEP_H

#include "detect/kernel/workspace.h"
#include "graph/fetch.h"

enum { KITH_SWEEP_BLOCK = 8192 };

/* The label that a node takes. Of what a sweep changes it may read only the labels of the node and
 * of its neighbours, and it writes only to the tally and to what is the node's own. */
typedef uint32_t kith_choose(const void *context, uint32_t node, kith_label_tally *tally);

/* One asynchronous pass: each stale node of `order` in turn takes its choice. Threads choose ahead
 * for a block of nodes, and a choice that a neighbour's move outdates is made again, so the result
 * is exactly that of one thread. Returns how many labels changed. */
uint32_t kith_sweep(kith_workspace *work, kith_span order, kith_choose *choose,
                    const void *context);
/* Sweeps until no label changes, at most `limit` times. Returns whether any did. */
bool kith_sweep_until_stable(kith_workspace *work, kith_span order, uint32_t limit,
                             kith_choose *choose, const void *context);

/* Copies those of `nodes` that are stale into `list`, which has room for all. */
kith_span kith_list_stale(const kith_workspace *work, kith_span nodes, uint32_t *list);
/* Changes a label, and makes the neighbours stale. */
void kith_relabel(kith_workspace *work, uint32_t node, uint32_t label);

#endif
