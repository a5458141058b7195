/* SSCLPA. Chin and Ratnavelu, "A semi-synchronous label propagation algorithm with constraints for
 * community detection in complex networks", Scientific Reports 7, 45836 (2017). The common
 * neighbours once, then O(m) for each sweep of each process. Its "constraints" are rules of the
 * method, not answers. */
#include <string.h>

#include "detect/ssclpa/ssclpa.h"

enum { ALPHA, WEIGHTED };

static const kith_setting settings[] = {
    {"alpha", "communities above this quantile of strength may not grow or merge",
     KITH_SETTING_REAL, 0.85, 0, 1, NULL},
    {"weighted", "a heavier edge counts for more", KITH_SETTING_SWITCH, 1, 0, 1, NULL},
    {0},
};

/* CLP 1 to 6, and the GNR of the same number. */
static const kith_claim_rule rule_1 = {KITH_BAR_QUARTILE, KITH_BAR_QUARTILE, true};
static const kith_claim_rule rule_2 = {KITH_BAR_QUARTILE, KITH_BAR_CLOSED, false};
static const kith_claim_rule rule_3 = {KITH_BAR_QUARTILE, KITH_BAR_MEDIAN, false};
static const kith_claim_rule rule_4 = {KITH_BAR_ABOVE_QUARTILE, KITH_BAR_ABOVE_MEDIAN, false};
static const kith_claim_rule rule_5 = {KITH_BAR_MINIMUM, KITH_BAR_QUARTILE, false};
static const kith_claim_rule rule_6 = {KITH_BAR_NONE, KITH_BAR_NONE, false};

static void grow(kith_ssclpa_state *state, kith_claim_rule claim, kith_claim_rule reallocation)
{
    kith_ssclpa_claim(state, claim);
    kith_ssclpa_reallocate(state, reallocation);
}

static void merge_twice(kith_ssclpa_state *state)
{
    kith_ssclpa_merge(state, KITH_GM1);
    kith_ssclpa_reallocate(state, rule_2);
    kith_ssclpa_merge(state, KITH_GM2);
    kith_ssclpa_reallocate(state, rule_2);
}

/* Solo nodes are not counted. */
static uint32_t count_communities(kith_ssclpa_state *state)
{
    kith_ssclpa_assess(state);
    return state->community_count;
}

static void detect_initially(kith_ssclpa_state *state)
{
    kith_ssclpa_seed(state);
    grow(state, rule_1, rule_1);
}

static void propagate_and_merge(kith_ssclpa_state *state)
{
    grow(state, rule_2, rule_2);
    grow(state, rule_2, rule_2);
    merge_twice(state);
}

static void merge_until_stable(kith_ssclpa_state *state)
{
    for (uint32_t before = UINT32_MAX, now = count_communities(state); now < before;) {
        merge_twice(state);
        grow(state, rule_2, rule_2);
        before = now;
        now = count_communities(state);
    }
}

static double modularity(kith_ssclpa_state *state)
{
    kith_ssclpa_assess(state);
    const kith_workspace *work = &state->work;
    if (!kith_workspace_ok(work) || work->graph->edge_count == 0)
        return 0;
    const double ends = (double)work->volume;
    double sum = 0;
    for (uint32_t i = 0; i < state->survey.tie_order.count; i++) {
        const kith_community *community = &state->survey.communities[state->by_founder[i]];
        if (community->size < 2)
            continue;
        const double share = (double)community->volume / ends;
        sum += 2 * (double)community->inner_edges / ends - share * share;
    }
    for (uint32_t id = 0; id < work->graph->node_count; id++) {
        const uint32_t node = kith_node_by_id(work, id);
        const double share = kith_strength(work, node) / ends;
        sum -= kith_ssclpa_solo(state, node) ? share * share : 0;
    }
    return sum;
}

/* The paper leaves out the last two steps if they end in one community. A giant with a few small
 * ones beside it is no better, so here they are undone if they lower modularity. */
static void relax(kith_ssclpa_state *state)
{
    kith_workspace *work = &state->work;
    kith_ssclpa_claim_for_smallest(state);
    grow(state, rule_3, rule_3);
    grow(state, rule_4, rule_4);
    kith_ssclpa_merge(state, KITH_GM3);
    uint32_t *before = kith_workspace_per_node(work, sizeof *before);
    if (!kith_workspace_ok(work))
        return;
    memcpy(before, work->labels, work->graph->node_count * sizeof *before);
    const double reached = modularity(state);
    grow(state, rule_5, rule_5);
    grow(state, rule_6, rule_5);
    if (modularity(state) < reached)
        work->labels = before;
}

static void part_solo_nodes(kith_workspace *work)
{
    const uint32_t node_count = work->graph->node_count;
    for (uint32_t node = 0, next = node_count; node < node_count && kith_workspace_ok(work); node++)
        if (work->labels[node] == KITH_SOLO)
            work->labels[node] = next++;
}

static kith_status detect(const kith_run *run, kith_cover **cover, kith_error *error)
{
    kith_ssclpa_state state = {.work = kith_workspace_open_local(run->graph, run->task, "ssclpa"),
                               .alpha = run->settings->values[ALPHA]};
    if (run->settings->values[WEIGHTED] > 0)
        kith_workspace_weigh(&state.work);
    kith_ssclpa_start(&state);
    detect_initially(&state);
    propagate_and_merge(&state);
    merge_until_stable(&state);
    relax(&state);
    part_solo_nodes(&state.work);
    return kith_workspace_close(&state.work, cover, error);
}

const kith_detector kith_ssclpa = {
    .name = "ssclpa",
    .summary = "label propagation that holds strong communities back, so that none swallows all",
    .settings = settings,
    .detect = detect,
};
