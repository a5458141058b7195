#include "detect/kernel/merge.h"

#include <string.h>

#include "detect/kernel/sweep.h"

kith_merge_survey kith_survey_take(kith_workspace *work)
{
    kith_merge_survey survey = {.work = work, .label_count = work->graph->node_count};
    survey.groups = kith_groups_take(work);
    survey.communities = kith_workspace_per_node(work, sizeof *survey.communities);
    survey.inner_degrees = kith_workspace_per_node(work, sizeof *survey.inner_degrees);
    survey.surveyed = kith_workspace_per_node(work, sizeof *survey.surveyed);
    survey.altered = kith_workspace_per_node(work, sizeof *survey.altered);
    survey.parents = kith_workspace_per_node(work, sizeof *survey.parents);
    survey.order = kith_order_take(work);
    survey.border = kith_tallies_take(&work->pool, 1, work->graph->node_count);
    /* With every node alone, the inner degrees are rightly 0. */
    if (kith_workspace_ok(work))
        kith_forest_reset(survey.surveyed, work->graph->node_count);
    return survey;
}

static void record_move(kith_merge_survey *survey, uint32_t node, uint32_t to)
{
    const kith_span row = kith_graph_neighbours(survey->work->graph, node);
    const uint64_t start = survey->work->graph->offsets[node];
    const uint32_t from = survey->surveyed[node];
    uint32_t inner = 0;
    for (uint32_t i = 0; i < row.count; i++) {
        const uint32_t label = survey->surveyed[row.items[i]];
        const uint32_t edges = kith_multiplicity(survey->work, start + i);
        survey->inner_degrees[row.items[i]] += ((uint32_t)(label == to) - (label == from)) * edges;
        inner += (label == to) * edges;
    }
    survey->inner_degrees[node] = inner;
    survey->surveyed[node] = to;
    survey->altered[from] = survey->altered[to] = true;
}

static void measure_community(void *context, uint32_t label, kith_label_tally *tally)
{
    (void)tally;
    kith_merge_survey *survey = context;
    if (!survey->altered[label])
        return;
    const kith_span members = kith_group(&survey->groups, label);
    kith_community community = {.size = members.count};
    for (uint32_t i = 0; i < members.count; i++) {
        community.inner_edges += survey->inner_degrees[members.items[i]];
        community.volume += kith_strength(survey->work, members.items[i]);
    }
    community.inner_edges /= 2;
    survey->communities[label] = community;
}

void kith_survey_update(kith_merge_survey *survey)
{
    kith_workspace *work = survey->work;
    const uint32_t node_count = work->graph->node_count;
    if (!kith_workspace_ok(work))
        return;
    memset(survey->altered, !survey->begun, survey->label_count);
    survey->begun = true;
    uint32_t *list = survey->groups.members, count = 0; /* free until the groups are filled */
    for (uint32_t node = 0; node < node_count; node++) {
        list[count] = node;
        count += survey->surveyed[node] != work->labels[node];
    }
    for (uint32_t i = 0; i < count && kith_workspace_turn(work, i); i++) {
        kith_fetch_rows(work->graph, (kith_span){list, count}, i);
        kith_fetch_labels(work->graph, survey->surveyed, (kith_span){list, count}, i);
        kith_fetch_labels(work->graph, survey->inner_degrees, (kith_span){list, count}, i);
        record_move(survey, list[i], work->labels[list[i]]);
    }
    kith_groups_fill(&survey->groups, work->labels, node_count, survey->label_count);
    kith_visit_all(work, survey->label_count, measure_community, survey);
}

void kith_survey_renumber(kith_merge_survey *survey, const uint32_t *numbers, uint32_t count)
{
    kith_workspace *work = survey->work;
    for (uint32_t node = 0; node < work->graph->node_count; node++) {
        work->labels[node] = numbers[work->labels[node]];
        survey->surveyed[node] = numbers[survey->surveyed[node]];
    }
    survey->label_count = count;
    survey->begun = false;
}

/* Most communities are too small to prefetch within, so each fetches for those after it. */
KITH_FETCHER fetch_ahead(const kith_merge_survey *survey, kith_span labels, uint32_t at)
{
    enum { MOST_MEMBERS = 64 };
    const kith_graph *graph = survey->work->graph;
    if (at + 2 >= labels.count)
        return;
    const kith_span far = kith_group(&survey->groups, labels.items[at + 2]);
    const kith_span near = kith_group(&survey->groups, labels.items[at + 1]);
    for (uint32_t i = 0; i < KITH_MIN(far.count, MOST_MEMBERS); i++)
        __builtin_prefetch(&graph->offsets[far.items[i]]);
    for (uint32_t i = 0; i < KITH_MIN(near.count, MOST_MEMBERS); i++)
        kith_fetch_row(graph, near.items[i]);
}

static void tally_border(kith_merge_survey *survey, uint32_t label)
{
    kith_workspace *work = survey->work;
    const kith_community *community = &survey->communities[label];
    const kith_span members = kith_group(&survey->groups, label);
    const uint64_t outer_edges = community->volume - 2 * community->inner_edges;
    kith_tally_begin(survey->border, (uint32_t)KITH_MIN(outer_edges + 1, survey->label_count));
    for (uint32_t i = 0; i < members.count && kith_workspace_turn(work, i + 1); i++) {
        const kith_span row = kith_graph_neighbours(work->graph, members.items[i]);
        const uint64_t start = work->graph->offsets[members.items[i]];
        kith_fetch_labels(work->graph, work->labels, members, i);
        /* Its own votes are dropped afterwards, which saves a mispredicted branch. */
        for (uint32_t k = 0; k < row.count; k++)
            kith_tally_add(survey->border, survey->parents[work->labels[row.items[k]]],
                           kith_multiplicity(work, start + k));
    }
    kith_tally_find(survey->border, label)->weight = 0;
}

/* The partner is marked and so never merges away in this pass: `parents` stays one level deep. */
static void merge(kith_merge_survey *survey, uint32_t label, uint32_t partner)
{
    const kith_community *from = &survey->communities[label];
    kith_community *into = &survey->communities[partner];
    into->inner_edges +=
        from->inner_edges + (uint64_t)kith_tally_find(survey->border, partner)->weight;
    into->volume += from->volume;
    into->size += from->size;
    into->merged = true;
    survey->parents[label] = partner;
}

static kith_span list_choosers(kith_merge_survey *survey, const kith_merge_rule *rule)
{
    const kith_span order = survey->tie_order;
    for (uint32_t i = 0; i < (order.items ? order.count : survey->label_count); i++) {
        const uint32_t label = order.items ? order.items[i] : i;
        const uint32_t size = survey->communities[label].size;
        if (size > 0 && (!rule->may_choose || rule->may_choose(rule->context, label)))
            kith_order_add(&survey->order, label, rule->largest_first ? ~size : size);
    }
    return kith_order_sort(survey->work, &survey->order);
}

static void sort_members(void *context, uint32_t label, kith_label_tally *tally)
{
    (void)tally;
    const kith_merge_survey *survey = context;
    uint32_t *members = survey->groups.members + survey->groups.starts[label];
    const uint32_t count = kith_group(&survey->groups, label).count;
    for (uint32_t i = 0; i < count; i++)
        members[i] = kith_id_of(survey->work, members[i]);
    kith_sort_u32(members, count);
    for (uint32_t i = 0; i < count; i++)
        members[i] = kith_node_by_id(survey->work, members[i]);
}

uint32_t kith_merge_pass(kith_merge_survey *survey, const kith_merge_rule *rule)
{
    kith_workspace *work = survey->work;
    if (!kith_workspace_ok(work))
        return 0;
    const uint32_t node_count = work->graph->node_count;
    if (rule->in_order_of_ids && work->locality.node_at)
        kith_visit_all(work, survey->label_count, sort_members, survey);
    const kith_span choosers = list_choosers(survey, rule);
    kith_forest_reset(survey->parents, survey->label_count);
    uint32_t merges = 0;
    for (uint32_t i = 0; i < choosers.count && kith_workspace_step(work); i++) {
        const uint32_t label = choosers.items[i];
        if (survey->communities[label].merged)
            continue;
        fetch_ahead(survey, choosers, i);
        tally_border(survey, label);
        const uint32_t partner = rule->choose(rule->context, label, survey->border);
        if (partner != KITH_NONE) {
            merge(survey, label, partner);
            merges++;
        }
    }
    for (uint32_t node = 0; merges && node < node_count && kith_workspace_turn(work, node); node++)
        if (survey->parents[work->labels[node]] != work->labels[node]) {
            kith_relabel(work, node, survey->parents[work->labels[node]]);
            work->stale[node] = 1;
        }
    return merges;
}
