/* SH-LPA and MSH-LPA. Chen, Du, Jiang, Huang and Wang, "A feasible community detection algorithm
 * for multilayer networks", Symmetry 12, 223 (2020). O(m) for the index and for each sweep; MSH-LPA
 * also finds the common neighbours in each layer. */
#include <math.h>

#include "base/random.h"
#include "detect/kernel/order.h"
#include "detect/kernel/sweep.h"
#include "detect/sh_lpa/index.h"

enum { SWEEPS, WEIGHTED, STRONGEST };

#define SWEEPS_SETTING                                                                             \
    {                                                                                              \
        "sweeps", "most passes over the nodes", KITH_SETTING_INTEGER, 100, 1, 1e6, NULL            \
    }

static const kith_setting sh_settings[] = {SWEEPS_SETTING, {0}};
static const kith_setting msh_settings[] = {
    SWEEPS_SETTING,
    {"weighted", "a neighbour's vote counts by its similarity over the layers", KITH_SETTING_SWITCH,
     0, 0, 1, NULL},
    {"strongest",
     "for dense layers: only this many of each node's most similar links vote; 0 is all",
     KITH_SETTING_INTEGER, 0, 0, 1e9, NULL},
    {0},
};

typedef struct sh_lpa {
    kith_workspace work;
    uint64_t seed;
    const double *index;
    double *weights;  /* of the votes, beside `neighbours`; NULL when each counts 1 */
    bool logarithmic; /* what is summed is the exponential of `index` */
} sh_lpa;

/* The weight of a label that is out of the running. */
#define OUT (-INFINITY)

/* Eq. 1: leaves the heaviest labels at 0 and puts the others out. Returns how many are left. */
static uint32_t mark_tied(kith_label_tally *tally)
{
    const double top = kith_tally_top_weight(tally);
    uint32_t tied = 0;
    for (size_t i = 0; i < tally->size; i++) {
        kith_label_vote *vote = kith_tally_at(tally, i);
        tied += vote->weight == top;
        vote->weight = vote->weight == top ? 0 : OUT;
    }
    return tied;
}

/* The largest index among the neighbours whose label is in the running. */
static double top_index(const sh_lpa *state, kith_span row, const kith_label_tally *tally)
{
    double top = -INFINITY;
    for (uint32_t i = 0; i < row.count; i++)
        if (kith_tally_find(tally, state->work.labels[row.items[i]])->weight > OUT)
            top = KITH_MAX(top, state->index[row.items[i]]);
    return top;
}

/* Eq. 4 and 9. SH-indices are summed relative to the largest, so that none overflows. */
static void weigh_tied(const sh_lpa *state, uint32_t node, kith_label_tally *tally)
{
    const kith_span row = kith_graph_neighbours(state->work.graph, node);
    kith_fetch_beside(state->work.graph, node, state->index, sizeof *state->index);
    /* Among single votes, the logarithms rank alike. */
    const bool exponentiate = state->logarithmic && tally->size < row.count;
    const double top = exponentiate ? top_index(state, row, tally) : 0;
    for (uint32_t i = 0; i < row.count; i++) {
        kith_label_vote *vote = kith_tally_find(tally, state->work.labels[row.items[i]]);
        if (vote->weight > OUT) {
            const double index = state->index[row.items[i]];
            vote->weight += exponentiate ? exp(index - top) : index;
        }
    }
}

/* A node's random key for a label is the same in every sweep, so that ties come to rest. */
static uint64_t tie_key(const sh_lpa *state, uint32_t node, uint32_t label)
{
    return kith_random_stream(state->seed, (uint64_t)node << 32 | label).state;
}

static uint32_t choose_label(const void *context, uint32_t node, kith_label_tally *tally)
{
    const sh_lpa *state = context;
    kith_tally_neighbours(tally, state->work.graph, state->weights, state->work.labels, node);
    if (mark_tied(tally) > 1)
        weigh_tied(state, node, tally);
    const kith_label_vote *best = NULL;
    for (size_t i = 0; i < tally->size; i++) {
        const kith_label_vote *vote = kith_tally_at(tally, i);
        if (vote->weight > OUT &&
            (!best || vote->weight > best->weight ||
             (vote->weight == best->weight &&
              tie_key(state, node, vote->label) > tie_key(state, node, best->label))))
            best = vote;
    }
    return best ? best->label : state->work.labels[node];
}

typedef struct thinning {
    const sh_lpa *state;
    uint32_t strongest;
    uint64_t *rows;    /* room for a row, a thread */
    uint64_t *cutoffs; /* by node: the rank of the lightest link that it keeps */
} thinning;

static void find_cutoff(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    thinning *job = context;
    const kith_workspace *work = &job->state->work;
    const uint32_t degree = kith_graph_degree(work->graph, node);
    if (degree <= job->strongest)
        return;
    uint64_t *row = job->rows + (size_t)kith_thread_index() * work->top_degree;
    for (uint32_t i = 0; i < degree; i++)
        row[i] = kith_rank_of(job->state->weights[work->graph->offsets[node] + i]);
    kith_sort_u64(row, degree);
    job->cutoffs[node] = row[degree - job->strongest];
}

/* Not in the paper. Where the union of the layers is dense, the first label to spread wins
 * everywhere. So a link votes only if it is among the most similar of one of its ends. */
static void keep_strongest(sh_lpa *state, uint32_t strongest, bool weighted)
{
    kith_workspace *work = &state->work;
    const kith_graph *graph = work->graph;
    thinning job = {
        state, strongest,
        kith_pool_take(&work->pool, work->top_degree, (size_t)work->threads * sizeof(uint64_t)),
        kith_workspace_per_node(work, sizeof(uint64_t))};
    kith_visit_all(work, graph->node_count, find_cutoff, &job);
    for (uint32_t node = 0; node < graph->node_count && kith_workspace_turn(work, node); node++)
        for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
            const bool kept = kith_rank_of(state->weights[at]) >=
                              KITH_MIN(job.cutoffs[node], job.cutoffs[graph->neighbours[at]]);
            state->weights[at] = kept && weighted ? state->weights[at] : kept;
        }
}

static kith_status propagate(const kith_run *run, bool multilayer, kith_cover **cover,
                             kith_error *error)
{
    sh_lpa state = {
        .work = kith_workspace_open(run->graph, run->task, multilayer ? "msh-lpa" : "sh-lpa"),
        .seed = run->seed,
        .logarithmic = !multilayer};
    kith_workspace *work = &state.work;
    const bool weighted = multilayer && run->settings->values[WEIGHTED] > 0;
    const uint32_t strongest = multilayer ? (uint32_t)run->settings->values[STRONGEST] : 0;
    if (weighted || strongest)
        state.weights = kith_pool_take(&work->pool, run->graph->edge_count, 2 * sizeof(double));
    state.index = multilayer ? kith_msh_indices(work, state.weights) : kith_log_sh_indices(work);
    if (strongest)
        keep_strongest(&state, strongest, weighted);
    kith_order order = kith_order_take(work);
    for (uint32_t node = 0; kith_workspace_ok(work) && node < run->graph->node_count; node++)
        kith_order_add(&order, node, kith_rank_of(state.index[node]));
    kith_sweep_until_stable(work, kith_order_sort(work, &order),
                            (uint32_t)run->settings->values[SWEEPS], choose_label, &state);
    return kith_workspace_close(work, cover, error);
}

static kith_status detect_sh(const kith_run *run, kith_cover **cover, kith_error *error)
{
    return propagate(run, false, cover, error);
}

static kith_status detect_msh(const kith_run *run, kith_cover **cover, kith_error *error)
{
    return propagate(run, true, cover, error);
}

const kith_detector kith_sh_lpa = {
    .name = "sh-lpa",
    .summary = "label propagation in which influence (the SH-index) sets the order and breaks ties",
    .settings = sh_settings,
    .detect = detect_sh,
};

const kith_detector kith_msh_lpa = {
    .name = "msh-lpa",
    .summary = "sh-lpa for multilayer networks: similarity in each layer adds to influence",
    .settings = msh_settings,
    .needs_layers = true,
    .detect = detect_msh,
};
