/* Section 3.1.5: a small community follows its ambassador into a more important one. */
#include "detect/kernel/groups.h"
#include "detect/lmfls/lmfls.h"

/* What is asked of an ambassador. Found once for every node, since a hub may serve many rulers. */
typedef struct ambassador_facts {
    double score;
    uint32_t top, runner_up; /* its two most important neighbours */
} ambassador_facts;

typedef struct merging {
    const kith_lmfls_state *state;
    ambassador_facts *facts;
    uint32_t *sizes, *rulers; /* by label */
    uint32_t *targets;        /* by label: what its holders have taken instead, or itself */
} merging;

double kith_lmfls_ambassador_score(const kith_lmfls_state *state, uint32_t node)
{
    const kith_graph *graph = state->work.graph;
    double score = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
        score += state->common[at] + kith_lmfls_weight(state, at) + 1;
    return score;
}

static const ambassador_facts *facts_of(merging *job, uint32_t node)
{
    ambassador_facts *known = &job->facts[node];
    if (known->score == 0)
        *known =
            (ambassador_facts){kith_lmfls_ambassador_score(job->state, node), KITH_NONE, KITH_NONE};
    return known;
}

/* Eq. 12; KITH_NONE when all the ruler's neighbours are leaves. */
static uint32_t ambassador_of(merging *job, uint32_t ruler)
{
    const kith_span row = kith_graph_neighbours(job->state->work.graph, ruler);
    uint32_t best = KITH_NONE;
    for (uint32_t i = 0; i < row.count; i++) {
        if (!job->state->takes_part[row.items[i]])
            continue;
        const double score = facts_of(job, row.items[i])->score;
        if (best == KITH_NONE || score > job->facts[best].score)
            best = row.items[i];
    }
    return best;
}

static uint32_t top_neighbour_but(merging *job, uint32_t ambassador, uint32_t ruler)
{
    ambassador_facts *known = &job->facts[ambassador];
    if (known->top == KITH_NONE) {
        known->top = kith_lmfls_top_neighbour(job->state, ambassador, KITH_NONE);
        known->runner_up = kith_lmfls_top_neighbour(job->state, ambassador, known->top);
    }
    return known->top == ruler ? known->runner_up : known->top;
}

/* The label that the ruler's community takes, or KITH_NONE. */
static uint32_t merge_target(merging *job, uint32_t ruler)
{
    const kith_lmfls_state *state = job->state;
    const kith_graph *graph = state->work.graph;
    const uint32_t ambassador = ambassador_of(job, ruler);
    const uint32_t neighbour =
        ambassador == KITH_NONE ? KITH_NONE : top_neighbour_but(job, ambassador, ruler);
    if (neighbour == KITH_NONE)
        return KITH_NONE;
    const uint32_t origin = job->targets[state->work.labels[neighbour]];
    const bool merges = origin != job->targets[state->work.labels[ambassador]] &&
                        state->importance[origin] >= state->importance[ruler] &&
                        kith_span_common(kith_graph_neighbours(graph, origin),
                                         kith_graph_neighbours(graph, ruler)) > 0;
    return merges ? origin : KITH_NONE;
}

/* Returns how many communities there are. */
static uint32_t find_rulers(merging *job)
{
    const kith_span order = job->state->by_importance;
    uint32_t count = 0;
    for (uint32_t at = 0; at < order.count; at++) {
        const uint32_t label = job->state->work.labels[order.items[at]];
        if (job->sizes[label]++ == 0) {
            job->rulers[label] = order.items[at];
            count++;
        }
    }
    return count;
}

void kith_lmfls_merge(kith_lmfls_state *state)
{
    kith_workspace *work = &state->work;
    const uint32_t node_count = work->graph->node_count;
    merging job = {.state = state,
                   .facts = kith_workspace_per_node(work, sizeof(ambassador_facts))};
    job.sizes = kith_workspace_per_node(work, sizeof *job.sizes);
    job.rulers = kith_workspace_per_node(work, sizeof *job.rulers);
    job.targets = kith_workspace_per_node(work, sizeof *job.targets);
    const uint32_t count = kith_workspace_ok(work) ? find_rulers(&job) : 0;
    if (count < 2)
        return;
    const uint32_t small = state->by_importance.count / (count - 1);
    kith_forest_reset(job.targets, node_count);
    for (uint32_t label = 0; label < node_count && kith_workspace_turn(work, label); label++) {
        if (job.sizes[label] == 0 || job.sizes[label] > small)
            continue;
        const uint32_t joined = merge_target(&job, job.rulers[label]);
        if (joined != KITH_NONE)
            job.targets[label] = joined;
    }
    for (uint32_t node = 0; node < node_count; node++)
        work->labels[node] = job.targets[work->labels[node]];
}
