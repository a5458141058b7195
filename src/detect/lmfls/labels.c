/* Sections 3.1.2 to 3.1.4: attraction, and the two selections. */
#include "detect/kernel/sweep.h"
#include "detect/lmfls/lmfls.h"

/* For each node, the one whose label it looks to. */
typedef struct guides {
    const kith_lmfls_state *state;
    uint32_t (*find)(const kith_lmfls_state *state, uint32_t node);
    uint32_t *of;
} guides;

static void find_guide(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    guides *job = context;
    job->of[node] = job->state->takes_part[node] ? job->find(job->state, node) : node;
}

static const uint32_t *find_guides(kith_lmfls_state *state, guides job)
{
    job.state = state;
    job.of = kith_workspace_per_node(&state->work, sizeof *job.of);
    kith_visit_all(&state->work, state->work.graph->node_count, find_guide, &job);
    return job.of;
}

/* The first neighbour with most in common; the node itself when none has anything. */
static uint32_t most_in_common(const kith_lmfls_state *state, uint32_t node)
{
    const kith_graph *graph = state->work.graph;
    uint32_t best = node, most = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
        if (state->common[at] > most) {
            most = state->common[at];
            best = graph->neighbours[at];
        }
    return best;
}

/* Ties go as in the authors' program: to the highest id, but to the more important neighbour when
 * no neighbour is shared. The worked example has it the other way round. */
uint32_t kith_lmfls_most_similar(const kith_lmfls_state *state, uint32_t node)
{
    const kith_graph *graph = state->work.graph;
    kith_fetch_onward(graph, node, state->takes_part, sizeof *state->takes_part);
    kith_fetch_onward(graph, node, state->importance, sizeof *state->importance);
    uint32_t best = node;
    double top = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
        const uint32_t other = graph->neighbours[at];
        const double score = state->common[at] + kith_lmfls_weight(state, at);
        if (score < top || !state->takes_part[other])
            continue;
        if (score > top || (state->common[at] > 0) != state->as_example ||
            state->importance[other] >= state->importance[best])
            best = other;
        top = score;
    }
    return best;
}

void kith_lmfls_attract(kith_lmfls_state *state)
{
    kith_workspace *work = &state->work;
    const uint32_t *similar = find_guides(state, (guides){.find = kith_lmfls_most_similar});
    const kith_span order = state->by_importance;
    const double *importance = state->importance;
    uint32_t *labels = work->labels;
    const uint32_t turns = state->as_example ? work->graph->node_count : order.count;
    for (uint32_t at = 0; at < turns && kith_workspace_turn(work, at); at++) {
        kith_fetch_own(similar, sizeof *similar, order, at);
        const uint32_t i = state->as_example ? at : order.items[at], j = similar[i], k = similar[j];
        if (importance[i] <= importance[j])
            labels[i] = j;
        else
            labels[i] = labels[j] = labels[k] = importance[i] >= importance[k] ? i : k;
    }
    for (uint32_t at = 0; at < order.count && kith_workspace_turn(work, at); at++)
        labels[order.items[at]] = labels[labels[order.items[at]]];
}

typedef struct selection {
    const kith_lmfls_state *state;
    double threshold;
    uint8_t *dense;      /* as of the iterations before */
    uint8_t *surrounded; /* by one label, when the node last chose */
} selection;

void kith_lmfls_count_labels(const kith_lmfls_state *state, uint32_t node, kith_label_tally *tally)
{
    const kith_span row = kith_graph_neighbours(state->work.graph, node);
    kith_tally_begin(tally, row.count);
    for (uint32_t i = 0; i < row.count; i++)
        __builtin_prefetch(&state->takes_part[row.items[i]]);
    for (uint32_t i = 0; i < row.count; i++)
        if (state->takes_part[row.items[i]])
            kith_tally_add(tally, state->work.labels[row.items[i]], 0);
}

void kith_lmfls_weigh_labels(const kith_lmfls_state *state, uint32_t node, kith_label_tally *tally)
{
    const kith_graph *graph = state->work.graph;
    const uint32_t degree = kith_graph_degree(graph, node);
    kith_fetch_beside(graph, node, state->importance, sizeof *state->importance);
    kith_fetch_beside(graph, node, graph->offsets, sizeof *graph->offsets);
    for (size_t i = 0; i < tally->size; i++)
        __builtin_prefetch(&state->importance[kith_tally_at(tally, i)->label]);
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
        const uint32_t other = graph->neighbours[at], common = state->common[at];
        if (!state->takes_part[other])
            continue;
        kith_label_vote *vote = kith_tally_find(tally, state->work.labels[other]);
        vote->weight += state->importance[other] * vote->count * state->importance[vote->label];
        if (common > 0)
            vote->weight += common * kith_lmfls_weight(state, at) /
                            (1.0 + KITH_MIN(degree, kith_graph_degree(graph, other)) - common);
    }
}

/* The commonest label, if the threshold's share of its votes reaches the runner-up's. */
static uint32_t dominant_label(const kith_label_tally *tally, double threshold)
{
    kith_label_vote first = {0};
    uint32_t second = 0;
    for (size_t i = 0; i < tally->size; i++) {
        const kith_label_vote *vote = kith_tally_at(tally, i);
        second = KITH_MAX(second, KITH_MIN(vote->count, first.count));
        if (vote->count > first.count)
            first = *vote;
    }
    return threshold * first.count >= second ? first.label : KITH_NONE;
}

static uint32_t select_label(const void *context, uint32_t node, kith_label_tally *tally)
{
    const selection *job = context;
    const kith_lmfls_state *state = job->state;
    const uint32_t *labels = state->work.labels;
    if (job->dense[node])
        return labels[node];
    __builtin_prefetch(&state->common[state->work.graph->offsets[node]]);
    kith_lmfls_count_labels(state, node, tally);
    job->surrounded[node] = tally->size <= 1;
    if (job->surrounded[node])
        return tally->size && !state->as_example ? kith_tally_at(tally, 0)->label : labels[node];
    const uint32_t dominant = dominant_label(tally, job->threshold);
    if (dominant != KITH_NONE)
        return dominant;
    kith_lmfls_weigh_labels(state, node, tally);
    const kith_label_vote *best = kith_tally_at(tally, 0);
    for (size_t i = 1; i < tally->size; i++)
        best = kith_tally_at(tally, i)->weight > best->weight ? kith_tally_at(tally, i) : best;
    return best->label;
}

void kith_lmfls_select(kith_lmfls_state *state, uint32_t iterations, double threshold)
{
    kith_workspace *work = &state->work;
    selection job = {.state = state, .threshold = threshold};
    job.dense = kith_workspace_per_node(work, sizeof *job.dense);
    job.surrounded = kith_workspace_per_node(work, sizeof *job.surrounded);
    for (uint32_t done = 0; done < iterations; done++) {
        if (kith_sweep(work, state->by_importance, select_label, &job) == 0)
            break;
        for (uint32_t node = 0; node < work->graph->node_count; node++)
            job.dense[node] = job.surrounded[node];
    }
}

static uint32_t final_guide(const kith_lmfls_state *state, uint32_t node)
{
    if (kith_graph_degree(state->work.graph, node) > 2)
        return most_in_common(state, node);
    const uint32_t top = kith_lmfls_top_neighbour(state, node, KITH_NONE);
    return top == KITH_NONE ? node : top;
}

void kith_lmfls_select_finally(kith_lmfls_state *state, uint32_t iterations)
{
    kith_workspace *work = &state->work;
    const uint32_t *guide = find_guides(state, (guides){.find = final_guide});
    const kith_span order = state->by_importance;
    bool changed = true;
    for (uint32_t done = 0; changed && done < iterations; done++) {
        changed = false;
        for (uint32_t at = 0; at < order.count && kith_workspace_turn(work, at); at++) {
            const uint32_t node = order.items[at];
            changed |= work->labels[node] != work->labels[guide[node]];
            work->labels[node] = work->labels[guide[node]];
        }
    }
}
