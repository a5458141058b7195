#ifndef KITH_DETECT_AFFILIATION_HEAD_START_H
#define KITH_DETECT_AFFILIATION_HEAD_START_H

#include "base/task.h"
#include "detect/affiliation/chain.h"

/* Gathers the nodes of a new chain into rough blocks. If memory runs out or the task is cancelled,
 * it returns false and leaves the chain as it was. */
bool kith_chain_head_start(kith_chain *chain, uint64_t seed, const kith_task *task);

#endif
