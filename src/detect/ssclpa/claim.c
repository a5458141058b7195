/* The CLP and GNR processes. Each runs until the labels settle. The bars follow the communities
 * from sweep to sweep; so does exemption in GNR, as the paper's cost of it implies. */
#include "detect/kernel/sweep.h"
#include "detect/ssclpa/ssclpa.h"

/* Nothing is exempt in GNR 1, so left to run it floods a weak network as plain LPA does. */
enum { MOST_SWEEPS = 100, MOST_SWEEPS_OF_GNR1 = 2 };

typedef struct claim {
    kith_ssclpa_state *state;
    kith_claim_rule rule;
    kith_span nodes;
} claim;

static kith_ssclpa_candidate tally_communities(const kith_ssclpa_state *state, uint32_t node,
                                               kith_label_tally *tally)
{
    const kith_workspace *work = &state->work;
    const kith_graph *graph = work->graph;
    kith_tally_neighbours(tally, graph, NULL, work->labels, node);
    for (uint64_t at = graph->offsets[node]; work->multiplicities && at < graph->offsets[node + 1];
         at++)
        kith_tally_find(tally, work->labels[graph->neighbours[at]])->count +=
            work->multiplicities[at] - 1U;
    kith_ssclpa_candidate candidate = {.label = KITH_SOLO};
    for (size_t i = 0; i < tally->size; i++) {
        kith_label_vote *vote = kith_tally_at(tally, i);
        vote->weight = 0;
        if (vote->count > candidate.second && vote->label != KITH_SOLO) {
            candidate.second = KITH_MIN(candidate.first, vote->count);
            candidate.label = vote->count > candidate.first ? vote->label : candidate.label;
            candidate.first = KITH_MAX(candidate.first, vote->count);
        }
    }
    return candidate;
}

/* A tie goes to the community that is more similar to the node than the others, if one is. */
static uint32_t winner(const kith_ssclpa_state *state, uint32_t node, kith_label_tally *tally,
                       kith_ssclpa_candidate candidate)
{
    if (candidate.first > candidate.second || candidate.first == 0)
        return candidate.label;
    const kith_graph *graph = state->work.graph;
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
        if (state->common[at] > 0)
            kith_tally_find(tally, state->work.labels[graph->neighbours[at]])->weight +=
                kith_ssclpa_similarity(state, node, at);
    uint32_t best = KITH_SOLO;
    double top = -1;
    for (size_t i = 0; i < tally->size; i++) {
        const kith_label_vote *vote = kith_tally_at(tally, i);
        if (vote->count != candidate.first || vote->weight < top || vote->label == KITH_SOLO)
            continue;
        best = vote->weight > top ? vote->label : KITH_SOLO;
        top = vote->weight;
    }
    return best;
}

/* CLP conditions 2 and 3. */
static bool accepted(const claim *job, kith_ssclpa_candidate candidate)
{
    if (candidate.label == KITH_SOLO)
        return false;
    const kith_ssclpa_assessment *assessment = &job->state->assessments[candidate.label];
    if (job->rule.initial && candidate.first == candidate.second)
        return false;
    if (!assessment->exempt || job->rule.initial)
        return candidate.first >= assessment->bars[job->rule.ordinary];
    return candidate.first / 2 >= candidate.second &&
           candidate.first >= assessment->bars[job->rule.exempt];
}

static uint32_t choose_community(const void *context, uint32_t node, kith_label_tally *tally)
{
    const claim *job = context;
    const kith_ssclpa_state *state = job->state;
    const uint32_t home = state->work.labels[node];
    kith_ssclpa_candidate candidate = tally_communities(state, node, tally);
    candidate.label = winner(state, node, tally, candidate);
    if (candidate.label == home)
        candidate.label = KITH_SOLO;
    state->candidates[node] = candidate;
    return accepted(job, candidate) ? candidate.label : home;
}

/* CLP 1 also asks that the community hold one of the node's most similar neighbours. */
static uint32_t choose_first_community(const void *context, uint32_t node, kith_label_tally *tally)
{
    const kith_ssclpa_state *state = ((const claim *)context)->state;
    const kith_graph *graph = state->work.graph;
    const uint32_t *labels = state->work.labels;
    /* A node that has joined stays, but GNR 1 will need its candidate. */
    const uint32_t label = choose_community(context, node, tally);
    if (label == KITH_SOLO || !kith_ssclpa_solo(state, node))
        return labels[node];
    for (uint64_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
        if (labels[graph->neighbours[at]] == label &&
            kith_ssclpa_similarity(state, node, at) == state->top_similarity[node])
            return label;
    return labels[node];
}

/* The update sequence: fewest solo neighbours first, then lowest degree. */
static kith_span update_sequence(kith_ssclpa_state *state, bool solo)
{
    kith_workspace *work = &state->work;
    const kith_graph *graph = work->graph;
    uint32_t *solo_neighbours = state->scratch;
    for (uint32_t node = 0; node < graph->node_count && kith_workspace_turn(work, node); node++)
        solo_neighbours[node] = 0;
    for (uint32_t node = 0; node < graph->node_count && kith_workspace_turn(work, node); node++) {
        const kith_span row = kith_graph_neighbours(graph, node);
        for (uint32_t i = kith_ssclpa_solo(state, node) ? 0 : row.count; i < row.count; i++)
            solo_neighbours[row.items[i]]++;
    }
    for (uint32_t id = 0; id < graph->node_count && kith_workspace_turn(work, id); id++) {
        const uint32_t node = kith_node_by_id(work, id);
        if (kith_ssclpa_solo(state, node) == solo)
            kith_order_add(&state->survey.order, node,
                           (uint64_t)solo_neighbours[node] << 32 | kith_graph_degree(graph, node));
    }
    return kith_order_sort(work, &state->survey.order);
}

static void propose(void *context, uint32_t item, kith_label_tally *tally)
{
    const claim *job = context;
    kith_fetch_rows(job->state->work.graph, job->nodes, item);
    kith_fetch_labels(job->state->work.graph, job->state->work.labels, job->nodes, item);
    job->state->scratch[item] = choose_community(job, job->nodes.items[item], tally);
}

/* All solo nodes choose, and only then move, so they need no order. Returns whether any moved. */
static bool claim_in_step(claim *job)
{
    kith_ssclpa_state *state = job->state;
    kith_workspace *work = &state->work;
    for (uint32_t node = 0; node < work->graph->node_count; node++)
        if (work->stale[node] && kith_ssclpa_solo(state, node)) {
            work->stale[node] = 0;
            kith_order_add(&state->survey.order, node, 0);
        }
    job->nodes = kith_order_sort(work, &state->survey.order);
    kith_visit_all(work, job->nodes.count, propose, job);
    bool moved = false;
    for (uint32_t i = 0; i < job->nodes.count && kith_workspace_turn(work, i); i++)
        if (state->scratch[i] != KITH_SOLO) {
            kith_relabel(work, job->nodes.items[i], state->scratch[i]);
            moved = true;
        }
    return moved;
}

static bool claim_in_turn(claim *job)
{
    return kith_sweep(&job->state->work, job->nodes, choose_first_community, job) > 0;
}

static bool reallocate_in_turn(claim *job)
{
    return kith_sweep(&job->state->work, job->nodes, choose_community, job) > 0;
}

/* Who must choose in the next sweep. Not a node with most of its neighbours at home; but one whose
 * candidate passes by now, though no neighbour has moved. */
static void review_stale(const claim *job, bool new_rule)
{
    kith_ssclpa_state *state = job->state;
    kith_workspace *work = &state->work;
    for (uint32_t node = 0; node < work->graph->node_count; node++) {
        kith_ssclpa_candidate *candidate = &state->candidates[node];
        if (!work->stale[node]) {
            const bool worth_checking = new_rule || state->survey.altered[candidate->label];
            if (worth_checking & (candidate->label != KITH_SOLO) &
                (candidate->label != work->labels[node]))
                work->stale[node] = accepted(job, *candidate);
        } else if (!kith_ssclpa_solo(state, node) &&
                   state->survey.inner_degrees[node] > kith_strength(work, node) / 2) {
            work->stale[node] = 0;
            candidate->label = KITH_SOLO;
        }
    }
}

static void settle(claim job, bool solo, bool (*sweep)(claim *job))
{
    kith_ssclpa_state *state = job.state;
    kith_ssclpa_exempt(state);
    if (sweep != claim_in_step)
        job.nodes = update_sequence(state, solo);
    const int limit = job.rule.initial && !solo ? MOST_SWEEPS_OF_GNR1 : MOST_SWEEPS;
    for (int done = 0; done < limit && kith_workspace_ok(&state->work); done++) {
        review_stale(&job, done == 0);
        state->changed = sweep(&job);
        if (!state->changed)
            break;
        if (solo)
            kith_ssclpa_assess(state);
        else
            kith_ssclpa_exempt(state);
    }
}

void kith_ssclpa_claim(kith_ssclpa_state *state, kith_claim_rule rule)
{
    settle((claim){.state = state, .rule = rule}, true,
           rule.initial ? claim_in_turn : claim_in_step);
}

void kith_ssclpa_reallocate(kith_ssclpa_state *state, kith_claim_rule rule)
{
    settle((claim){.state = state, .rule = rule}, false, reallocate_in_turn);
}

static void absorb_solo_neighbours(kith_ssclpa_state *state, uint32_t label)
{
    const kith_graph *graph = state->work.graph;
    const kith_span members = kith_group(&state->survey.groups, label);
    const uint64_t volume = state->survey.communities[label].volume;
    kith_label_tally *tally = state->survey.border;
    kith_tally_begin(tally, (uint32_t)KITH_MIN(volume, graph->node_count));
    for (uint32_t i = 0; i < members.count; i++) {
        kith_fetch_rows(graph, members, i);
        const kith_span row = kith_graph_neighbours(graph, members.items[i]);
        for (uint32_t k = 0; k < row.count; k++)
            if (kith_ssclpa_solo(state, row.items[k]))
                kith_tally_add(
                    tally, row.items[k],
                    kith_multiplicity(&state->work, graph->offsets[members.items[i]] + k));
    }
    for (size_t i = 0; i < tally->size; i++)
        if (kith_tally_at(tally, i)->weight >= state->assessments[label].bars[KITH_BAR_QUARTILE]) {
            kith_relabel(&state->work, kith_tally_at(tally, i)->label, label);
            state->changed = true;
        }
}

void kith_ssclpa_claim_for_smallest(kith_ssclpa_state *state)
{
    kith_workspace *work = &state->work;
    kith_ssclpa_exempt(state);
    for (uint32_t i = 0; i < state->survey.tie_order.count && kith_workspace_ok(work); i++) {
        const uint32_t label = state->by_founder[i];
        if (state->survey.communities[label].size > 1 && !state->assessments[label].exempt)
            kith_order_add(&state->survey.order, label, state->survey.communities[label].size);
    }
    const kith_span labels = kith_order_sort(work, &state->survey.order);
    for (uint32_t i = 0; i < labels.count && kith_workspace_step(work); i++)
        absorb_solo_neighbours(state, labels.items[i]);
}
