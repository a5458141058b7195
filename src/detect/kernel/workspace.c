#include "detect/kernel/workspace.h"

#include <math.h>
#include <string.h>

#include "detect/kernel/sweep.h"

/* Under this, waking threads costs more than it saves. */
enum { FEWEST_PARALLEL_EDGES = 20000 };

kith_workspace kith_workspace_open(const kith_graph *graph, const kith_task *task,
                                   const char *stage)
{
    kith_workspace work = {
        .graph = graph, .task = task, .stage = stage, .volume = 2 * graph->edge_count};
    work.threads = graph->edge_count < FEWEST_PARALLEL_EDGES ? 1 : kith_task_threads(task);
    for (uint32_t node = 0; node < graph->node_count; node++)
        work.top_degree = KITH_MAX(work.top_degree, kith_graph_degree(graph, node));
    work.labels = kith_workspace_per_node(&work, sizeof *work.labels);
    work.stale = kith_workspace_per_node(&work, sizeof *work.stale);
    work.waiting = kith_pool_take(&work.pool, KITH_SWEEP_BLOCK, sizeof *work.waiting);
    work.proposals = kith_pool_take(&work.pool, KITH_SWEEP_BLOCK, sizeof *work.proposals);
    work.tallies = kith_tallies_take(&work.pool, work.threads, work.top_degree);
    for (uint32_t node = 0; !work.pool.failed && node < graph->node_count; node++) {
        work.labels[node] = node;
        work.stale[node] = 1;
    }
    return work;
}

typedef struct copying {
    const kith_graph *graph;
    kith_locality locality;
    const kith_graph *local;
} copying;

static void copy_rows(const void *context, uint32_t first, uint32_t end)
{
    enum { LEAD = 16 };
    const copying *job = context;
    const kith_graph *graph = job->graph, *local = job->local;
    const uint32_t *position_of = job->locality.position_of;
    for (uint32_t id = first; id < end; id++) {
        if (id + 2 * LEAD < end) {
            __builtin_prefetch(local->offsets + position_of[id + 2 * LEAD]);
            __builtin_prefetch(local->neighbours + local->offsets[position_of[id + LEAD]], 1);
        }
        kith_fetch_onward(graph, id, position_of, sizeof *position_of);
        const kith_span row = kith_graph_neighbours(graph, id);
        const uint64_t start = local->offsets[position_of[id]];
        for (uint32_t i = 0; i < row.count; i++)
            local->neighbours[start + i] = position_of[row.items[i]];
        if (graph->weights)
            memcpy(local->weights + start, graph->weights + graph->offsets[id],
                   row.count * sizeof *graph->weights);
    }
}

/* KITH_RENUMBER in the environment, 0 or 1, overrules the size, to compare the two. */
static bool should_renumber(const kith_graph *graph)
{
    const char *asked = getenv("KITH_RENUMBER");
    return asked ? *asked == '1' : kith_outgrows_cache(graph);
}

kith_workspace kith_workspace_open_local(const kith_graph *graph, const kith_task *task,
                                         const char *stage)
{
    kith_workspace work = kith_workspace_open(graph, task, stage);
    if (!kith_workspace_ok(&work) || !should_renumber(graph))
        return work;
    const kith_status status = kith_locality_of(graph, task, &work.locality, NULL);
    work.cancelled = status == KITH_ERROR_CANCELLED;
    work.pool.failed = status == KITH_ERROR_MEMORY;
    kith_graph *local = kith_pool_take(&work.pool, 1, sizeof *local);
    if (!kith_workspace_ok(&work))
        return work;
    local->node_count = graph->node_count;
    local->edge_count = graph->edge_count;
    local->offsets =
        kith_pool_take(&work.pool, (size_t)graph->node_count + 1, sizeof *local->offsets);
    local->neighbours =
        kith_pool_take(&work.pool, graph->edge_count, 2 * sizeof *local->neighbours);
    if (graph->weights)
        local->weights = kith_pool_take(&work.pool, graph->edge_count, 2 * sizeof *local->weights);
    if (!kith_workspace_ok(&work))
        return work;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        work.labels[node] = kith_id_of(&work, node);
        local->offsets[node + 1] =
            local->offsets[node] + kith_graph_degree(graph, work.labels[node]);
    }
    kith_parallel(work.threads, graph->node_count, 4096, copy_rows,
                  &(copying){graph, work.locality, local});
    work.graph = local;
    return work;
}

kith_status kith_workspace_close(kith_workspace *work, kith_cover **cover, kith_error *error)
{
    /* The pool goes first, so that it and the cover never take memory at once. */
    const uint32_t node_count = work->graph->node_count;
    uint32_t *labels =
        kith_workspace_step(work) ? kith_alloc_raw(node_count, sizeof *labels) : NULL;
    for (uint32_t id = 0; labels && id < node_count; id++)
        labels[id] = work->labels[kith_node_by_id(work, id)];
    kith_pool_release(&work->pool);
    if (!labels)
        return work->cancelled ? kith_fail_cancelled(error) : kith_fail_memory(error);
    const kith_status status = kith_cover_from_labels(node_count, labels, cover, error);
    free(labels);
    return status;
}

void kith_workspace_weigh(kith_workspace *work)
{
    const kith_graph *graph = work->graph;
    if (!graph->weights || graph->edge_count == 0)
        return;
    const uint64_t ends = 2 * graph->edge_count;
    uint16_t *multiplicities = kith_pool_take(&work->pool, ends, sizeof *multiplicities);
    uint32_t *strengths = kith_workspace_per_node(work, sizeof *strengths);
    if (!kith_workspace_ok(work))
        return;
    double total = 0;
    for (uint64_t at = 0; at < ends; at++)
        total += sqrt(graph->weights[at]);
    /* An average edge counts 16, or less if a sum could then pass 32 bits. */
    const double scale = KITH_MIN(16.0 * (double)ends, 0x1p31) / total;
    work->volume = 0;
    for (uint32_t node = 0; node < graph->node_count; node++) {
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
            const double count = round(sqrt(graph->weights[at]) * scale);
            multiplicities[at] = (uint16_t)KITH_MIN(KITH_MAX(count, 1), UINT16_MAX);
            strengths[node] += multiplicities[at];
        }
        work->volume += strengths[node];
    }
    work->multiplicities = multiplicities;
    work->strengths = strengths;
}

void *kith_workspace_per_node(kith_workspace *work, size_t size)
{
    return kith_pool_take(&work->pool, work->graph->node_count, size);
}

bool kith_workspace_step(kith_workspace *work)
{
    if (kith_workspace_ok(work) && !kith_task_step(work->task, work->stage, -1))
        work->cancelled = true;
    return kith_workspace_ok(work);
}

typedef struct visiting {
    kith_workspace *work;
    kith_visit *visit;
    void *context;
} visiting;

static void visit_some(const void *context, uint32_t first, uint32_t end)
{
    const visiting *job = context;
    kith_label_tally *tally = &job->work->tallies[kith_thread_index()];
    for (uint32_t item = first; item < end && !kith_task_cancelled(job->work->task); item++)
        job->visit(job->context, item, tally);
}

void kith_visit_all(kith_workspace *work, uint32_t count, kith_visit *visit, void *context)
{
    if (!kith_workspace_step(work))
        return;
    kith_parallel(work->threads, count, 256, visit_some, &(visiting){work, visit, context});
    kith_workspace_step(work);
}
