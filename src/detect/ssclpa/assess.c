/* The EC process: which communities are exempt, and what each asks of a newcomer. */
#include <math.h>

#include "detect/kernel/sweep.h"
#include "detect/ssclpa/ssclpa.h"

/* Of ascending values, interpolating between the two nearest. */
static double quantile(const uint32_t *values, uint32_t count, double share)
{
    const double place = share * (count - 1);
    const uint32_t below = (uint32_t)place, above = KITH_MIN(below + 1, count - 1);
    return values[below] + (place - below) * (values[above] - values[below]);
}

static bool is_community(const kith_ssclpa_state *state, uint32_t label)
{
    return label != KITH_SOLO && state->survey.communities[label].size > 1;
}

static void assess_community(void *context, uint32_t label, kith_label_tally *tally)
{
    (void)tally;
    kith_ssclpa_state *state = context;
    const kith_merge_survey *survey = &state->survey;
    const kith_span members = kith_group(&survey->groups, label);
    kith_ssclpa_assessment *assessment = &state->assessments[label];
    if (!is_community(state, label) || !survey->altered[label])
        return;
    assessment->changed = true;
    uint32_t *inner = state->scratch + survey->groups.starts[label];
    uint64_t strength = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        inner[i] = survey->inner_degrees[members.items[i]];
        strength += ((uint64_t)inner[i] << 31) / kith_strength(&state->work, members.items[i]);
    }
    kith_sort_u32(inner, members.count);
    const double quartile = quantile(inner, members.count, 0.25);
    const double median = quantile(inner, members.count, 0.5);
    assessment->strength = (uint32_t)(strength / members.count);
    assessment->bars[KITH_BAR_MINIMUM] = inner[0];
    assessment->bars[KITH_BAR_QUARTILE] = (uint32_t)ceil(quartile);
    assessment->bars[KITH_BAR_ABOVE_QUARTILE] = (uint32_t)quartile + 1;
    assessment->bars[KITH_BAR_MEDIAN] = (uint32_t)ceil(median);
    assessment->bars[KITH_BAR_ABOVE_MEDIAN] = (uint32_t)median + 1;
    assessment->bars[KITH_BAR_CLOSED] = UINT32_MAX;
}

/* A node left alone is solo again. Returns how many communities remain. */
static uint32_t dissolve_singles(kith_ssclpa_state *state)
{
    const kith_merge_survey *survey = &state->survey;
    uint32_t count = 0;
    for (uint32_t label = 1; label < survey->label_count; label++) {
        count += is_community(state, label);
        if (survey->communities[label].size == 1) {
            const uint32_t node = kith_group(&survey->groups, label).items[0];
            kith_relabel(&state->work, node, KITH_SOLO);
            state->work.stale[node] = 1;
        }
    }
    return count;
}

void kith_ssclpa_renumber(kith_ssclpa_state *state, const uint32_t *numbers, uint32_t count)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < state->survey.tie_order.count; i++)
        if (numbers[state->by_founder[i]] != KITH_SOLO)
            state->by_founder[kept++] = numbers[state->by_founder[i]];
    state->survey.tie_order.count = kept;
    kith_survey_renumber(&state->survey, numbers, count);
}

static void close_gaps(kith_ssclpa_state *state)
{
    kith_merge_survey *survey = &state->survey;
    uint32_t *numbers = state->scratch, count = 0;
    for (uint32_t label = 0; label < survey->label_count; label++) {
        numbers[label] = is_community(state, label) ? ++count : KITH_SOLO;
        state->assessments[numbers[label]] = state->assessments[label];
    }
    for (uint32_t node = 0; node < state->work.graph->node_count; node++)
        state->candidates[node].label = numbers[state->candidates[node].label];
    kith_ssclpa_renumber(state, numbers, count + 1);
    kith_survey_update(survey);
}

void kith_ssclpa_assess(kith_ssclpa_state *state)
{
    if (!state->changed)
        return;
    kith_survey_update(&state->survey);
    if (!kith_workspace_ok(&state->work))
        return;
    state->community_count = dissolve_singles(state);
    if (state->community_count < state->survey.label_count / 2)
        close_gaps(state);
    kith_visit_all(&state->work, state->survey.label_count, assess_community, state);
    state->changed = false;
}

void kith_ssclpa_exempt(kith_ssclpa_state *state)
{
    kith_ssclpa_assess(state);
    if (!kith_workspace_ok(&state->work) || state->community_count == 0)
        return;
    const uint32_t label_count = state->survey.label_count;
    uint32_t count = 0;
    for (uint32_t label = 1; label < label_count; label++)
        if (is_community(state, label))
            state->scratch[count++] = state->assessments[label].strength;
    kith_sort_u32(state->scratch, count);
    const double limit = quantile(state->scratch, count, state->alpha);
    for (uint32_t label = 1; label < label_count; label++) {
        const bool exempt = state->assessments[label].strength > limit;
        if (exempt != state->assessments[label].exempt)
            state->survey.altered[label] = state->assessments[label].changed = true;
        state->assessments[label].exempt = exempt;
    }
}
