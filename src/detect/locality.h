#ifndef KITH_DETECT_LOCALITY_H
#define KITH_DETECT_LOCALITY_H

#include "base/task.h"
#include "graph/graph.h"

/* A numbering in which the members of a community mostly stand together, so that they share the
 * cache. It depends on the network's edges alone. */
typedef struct kith_locality {
    const uint32_t *position_of, *node_at;
} kith_locality;

/* The first call makes it, and the network keeps it for every detector. Threads may call at once.
 * On a small network it is the identity. */
kith_status kith_locality_of(const kith_graph *graph, const kith_task *task,
                             kith_locality *locality, kith_error *error);

#endif
