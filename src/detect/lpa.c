/* LPA. Raghavan, Albert and Kumara, "Near linear time algorithm to detect community structures in
 * large-scale networks", Physical Review E 76, 036106 (2007). O(m) a sweep. */
#include "base/random.h"
#include "detect/kernel/groups.h"
#include "detect/kernel/sweep.h"

enum { SWEEPS };
enum { WINDOW = 1 << 16 };

static const kith_setting settings[] = {
    {"sweeps", "most passes over the nodes", KITH_SETTING_INTEGER, 1000, 1, 1e6, NULL},
    {0},
};

typedef struct lpa {
    kith_workspace work;
    uint64_t sweep_seed;
} lpa;

static uint32_t choose_heaviest(const void *context, uint32_t node, kith_label_tally *tally)
{
    const lpa *state = context;
    const kith_graph *graph = state->work.graph;
    kith_tally_neighbours(tally, graph, graph->weights, state->work.labels, node);
    const double top = kith_tally_top_weight(tally);
    uint32_t tied = 0;
    for (size_t i = 0; i < tally->size; i++)
        tied += kith_tally_at(tally, i)->weight == top;
    kith_random random = kith_random_stream(state->sweep_seed, node);
    uint32_t pick = kith_random_below(&random, tied);
    for (size_t i = 0; i < tally->size; i++)
        if (kith_tally_at(tally, i)->weight == top && pick-- == 0)
            return kith_tally_at(tally, i)->label;
    return state->work.labels[node];
}

/* The paper's rule for stopping: every node holds one of the commonest labels around it. */
static bool all_content(kith_workspace *work, kith_span nodes)
{
    for (uint32_t i = 0; i < nodes.count && kith_workspace_turn(work, i); i++) {
        const uint32_t node = nodes.items[i];
        kith_label_tally *tally = work->tallies;
        kith_tally_neighbours(tally, work->graph, work->graph->weights, work->labels, node);
        if (kith_tally_find(tally, work->labels[node])->weight < kith_tally_top_weight(tally))
            return false;
    }
    return true;
}

/* Rows that lie close in memory are visited close in time. A small network is a single window. */
static void shuffle_by_window(kith_random *random, uint32_t *nodes, uint32_t count)
{
    for (uint64_t first = 0; first < count; first += WINDOW)
        kith_random_shuffle(random, nodes + first, (uint32_t)KITH_MIN(WINDOW, count - first));
}

static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    lpa state = {.work = kith_workspace_open(run->graph, run->task, "lpa")};
    uint32_t *order = kith_workspace_per_node(&state.work, sizeof *order);
    const kith_span everyone = {order, run->graph->node_count};
    const uint32_t limit = (uint32_t)run->settings->values[SWEEPS];
    for (uint32_t sweep = 0; sweep < limit && kith_workspace_ok(&state.work); sweep++) {
        kith_forest_reset(order, everyone.count);
        const kith_span waiting = kith_list_stale(&state.work, everyone, order);
        if (all_content(&state.work, waiting))
            break;
        kith_random random = kith_random_stream(run->seed, sweep);
        shuffle_by_window(&random, order, waiting.count);
        state.sweep_seed = kith_random_next(&random);
        kith_sweep(&state.work, waiting, choose_heaviest, &state);
    }
    return kith_workspace_close(&state.work, cover, error);
}

const kith_detector kith_lpa = {
    .name = "lpa",
    .summary = "plain label propagation: each node takes its neighbours' commonest label",
    .settings = settings,
    .detect = detect,
};
