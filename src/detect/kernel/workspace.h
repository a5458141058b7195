#ifndef KITH_DETECT_KERNEL_WORKSPACE_H
#define KITH_DETECT_KERNEL_WORKSPACE_H

#include "detect/detector.h"
#include "detect/kernel/tally.h"
#include "detect/locality.h"

/* What every detector that gives each node one label works in. Once the run is cancelled or out
 * of memory the kernels do nothing, so a method is a plain list of steps, and only code that reads
 * a kernel's output outside another kernel asks kith_workspace_ok first. */
typedef struct kith_workspace {
    const kith_graph *graph;
    kith_locality locality; /* between the run's nodes and those of `graph`; zero if the same */
    const kith_task *task;
    const char *stage; /* for the progress report */
    kith_pool pool;
    int threads;
    uint32_t top_degree;
    /* After kith_workspace_weigh, each edge counts as a whole number of parallel ones. */
    const uint16_t *multiplicities; /* beside `neighbours`; NULL when all are 1 */
    const uint32_t *strengths;      /* by node: their sum; NULL likewise */
    uint64_t volume;                /* the sum over all nodes */
    uint32_t *labels;               /* each node's id at first */
    uint8_t *stale; /* whether a neighbour's label changed since the node chose; 1 at first */
    uint32_t *waiting, *proposals; /* for kith_sweep */
    kith_label_tally *tallies;     /* one a thread, each with room for a row of neighbours */
    bool cancelled;
} kith_workspace;

kith_workspace kith_workspace_open(const kith_graph *graph, const kith_task *task,
                                   const char *stage);
/* The same on a copy of the network that is renumbered for locality, if it outgrows the cache. That
 * pays for a method of many sweeps. Its rows keep the order of the ids, so they do not ascend, and
 * it has no layers. A method gets the same result on it, provided that it goes through
 * kith_node_by_id and kith_id_of wherever ids break a tie. */
kith_workspace kith_workspace_open_local(const kith_graph *graph, const kith_task *task,
                                         const char *stage);

/* Here a node's id is its number in the run's network. */
static inline uint32_t kith_id_of(const kith_workspace *work, uint32_t node)
{
    return work->locality.node_at ? work->locality.node_at[node] : node;
}

static inline uint32_t kith_node_by_id(const kith_workspace *work, uint32_t id)
{
    return work->locality.position_of ? work->locality.position_of[id] : id;
}

/* Makes the cover of `labels`, or says why not, and releases everything. */
kith_status kith_workspace_close(kith_workspace *work, kith_cover **cover, kith_error *error);

/* Makes the surveys count edges by the square root of their weight, if the network has weights.
 * Whole numbers keep sums exact, so that ties stay ties. */
void kith_workspace_weigh(kith_workspace *work);

static inline uint32_t kith_multiplicity(const kith_workspace *work, uint64_t place)
{
    return work->multiplicities ? work->multiplicities[place] : 1;
}

static inline uint32_t kith_strength(const kith_workspace *work, uint32_t node)
{
    return work->strengths ? work->strengths[node] : kith_graph_degree(work->graph, node);
}

/* A zeroed array with an item for each node. */
void *kith_workspace_per_node(kith_workspace *work, size_t size);
/* Reports progress, and says whether to go on. */
bool kith_workspace_step(kith_workspace *work);

static inline bool kith_workspace_ok(const kith_workspace *work)
{
    return !work->cancelled && !work->pool.failed;
}

/* For serial loops over nodes or communities: a step at every 1,024th turn. */
static inline bool kith_workspace_turn(kith_workspace *work, uint64_t turn)
{
    return turn % 1024 != 0 || kith_workspace_step(work);
}

/* Calls `visit` for 0 to count - 1, on all threads and in no fixed order. */
typedef void kith_visit(void *context, uint32_t item, kith_label_tally *tally);
void kith_visit_all(kith_workspace *work, uint32_t count, kith_visit *visit, void *context);

#endif
