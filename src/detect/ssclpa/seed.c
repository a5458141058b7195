/* Stage 1, and the groupings that open stage 2. */
#include "detect/kernel/common.h"
#include "detect/ssclpa/ssclpa.h"

static void find_top_similarity(void *context, uint32_t node, kith_label_tally *tally)
{
    (void)tally;
    kith_ssclpa_state *state = context;
    const kith_graph *graph = state->work.graph;
    double top = 0;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
        const double similarity = kith_ssclpa_similarity(state, node, at);
        top = KITH_MAX(top, similarity);
    }
    state->top_similarity[node] = top;
}

void kith_ssclpa_start(kith_ssclpa_state *state)
{
    kith_workspace *work = &state->work;
    state->survey = kith_survey_take(work);
    state->top_similarity = kith_workspace_per_node(work, sizeof *state->top_similarity);
    state->assessments = kith_workspace_per_node(work, sizeof *state->assessments);
    state->scratch = kith_workspace_per_node(work, sizeof *state->scratch);
    state->candidates = kith_workspace_per_node(work, sizeof *state->candidates);
    state->by_founder = kith_workspace_per_node(work, sizeof *state->by_founder);
    state->common = kith_common_counts(work);
    kith_visit_all(work, work->graph->node_count, find_top_similarity, state);
}

/* Until the communities are founded, the scratch says which nodes are in one. */
static bool is_solo(const kith_ssclpa_state *state, uint32_t node)
{
    return !state->scratch[node];
}

static void join(kith_ssclpa_state *state, uint32_t node, uint32_t host)
{
    state->work.labels[node] = state->work.labels[host];
    state->scratch[node] = state->scratch[host] = true;
}

/* Eq. 7 and 8: a solo node groups with the neighbours that are its most similar, as it is theirs.
 */
static void gather_mutual_best(kith_ssclpa_state *state, uint32_t node)
{
    const kith_graph *graph = state->work.graph;
    const double top = state->top_similarity[node];
    if (!is_solo(state, node))
        return;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
        const uint32_t other = graph->neighbours[at];
        if (state->top_similarity[other] != top || kith_ssclpa_similarity(state, node, at) != top)
            continue;
        if (is_solo(state, other))
            join(state, other, node);
        else if (is_solo(state, node))
            join(state, node, other);
    }
}

void kith_ssclpa_found(kith_ssclpa_state *state)
{
    kith_workspace *work = &state->work;
    if (!kith_workspace_ok(work))
        return;
    const uint32_t node_count = work->graph->node_count;
    uint32_t *numbers = state->scratch, count = 0;
    kith_survey_update(&state->survey);
    for (uint32_t node = 0; node < node_count; node++) {
        const uint32_t label = kith_id_of(work, node);
        numbers[label] = state->survey.communities[label].size > 1 ? ++count : KITH_SOLO;
    }
    kith_forest_reset(state->by_founder, node_count);
    state->survey.tie_order = (kith_span){state->by_founder, node_count};
    kith_ssclpa_renumber(state, numbers, KITH_MIN(count + 1, node_count));
    state->changed = true;
}

void kith_ssclpa_seed(kith_ssclpa_state *state)
{
    kith_workspace *work = &state->work;
    const kith_graph *graph = work->graph;
    bool has_triangles = false;
    for (uint32_t id = 0; id < graph->node_count && kith_workspace_turn(work, id); id++) {
        const uint32_t node = kith_node_by_id(work, id);
        has_triangles |= state->top_similarity[node] > 0;
        if (kith_graph_degree(graph, node) == 1)
            join(state, node, graph->neighbours[graph->offsets[node]]);
        kith_order_add(&state->survey.order, node, kith_graph_degree(graph, node));
    }
    const kith_span nodes = kith_order_sort(work, &state->survey.order);
    /* A similarity of 0 is no reason to group, unless the network offers no other. */
    for (uint32_t i = 0; i < nodes.count && kith_workspace_turn(work, i); i++)
        if (!has_triangles || state->top_similarity[nodes.items[i]] > 0)
            gather_mutual_best(state, nodes.items[i]);
    kith_ssclpa_found(state);
}
