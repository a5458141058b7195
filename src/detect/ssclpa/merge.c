/* The GM process. */
#include <math.h>

#include "detect/ssclpa/ssclpa.h"

enum { SMALLEST_IN_GM1 = 4 };

typedef struct merger {
    kith_ssclpa_state *state;
    kith_merge_variant variant;
} merger;

/* GM condition 1. */
static bool may_merge(const merger *job, uint32_t label)
{
    const uint32_t size = job->state->survey.communities[label].size;
    return label != KITH_SOLO && size >= (job->variant == KITH_GM1 ? SMALLEST_IN_GM1 : 2) &&
           (job->variant == KITH_GM3 || !job->state->assessments[label].exempt);
}

/* RatioA - RatioB of Eq. 3 and 4: how much denser the partner is within than this community is
 * tied to it. */
static double shortfall(const merger *job, uint32_t label, const kith_label_vote *partner)
{
    const kith_community *own = &job->state->survey.communities[label];
    const kith_community *other = &job->state->survey.communities[partner->label];
    return (double)other->inner_edges / other->size - partner->weight / own->size;
}

static bool keeps_modularity(const merger *job, uint32_t label, const kith_label_vote *partner)
{
    const kith_community *communities = job->state->survey.communities;
    return partner->weight * (double)job->state->work.volume >=
           (double)communities[label].volume * (double)communities[partner->label].volume;
}

/* GM conditions 2 and 3. */
static uint32_t choose_partner(const void *context, uint32_t label, const kith_label_tally *border)
{
    const merger *job = context;
    const kith_label_vote *best = NULL;
    bool tied = false;
    for (size_t i = 0; i < border->size; i++) {
        const kith_label_vote *vote = kith_tally_at(border, i);
        if (vote->weight == 0 || (best && vote->weight < best->weight) ||
            !may_merge(job, vote->label))
            continue;
        tied = best && vote->weight == best->weight;
        if (!tied || fabs(shortfall(job, label, vote)) < fabs(shortfall(job, label, best)))
            best = vote;
    }
    const kith_workspace *work = &job->state->work;
    const double average_edge = (double)work->volume / (2 * (double)work->graph->edge_count);
    const bool merges = best && (!tied || job->variant == KITH_GM3) &&
                        shortfall(job, label, best) <= average_edge &&
                        (job->variant == KITH_GM1 || keeps_modularity(job, label, best));
    if (!merges)
        job->state->assessments[label].declined |= (uint8_t)(1 << job->variant);
    return merges ? best->label : KITH_NONE;
}

static bool should_choose(const void *context, uint32_t label)
{
    const merger *job = context;
    return !(job->state->assessments[label].declined >> job->variant & 1) && may_merge(job, label);
}

static void reopen_neighbours(kith_ssclpa_state *state, uint32_t label)
{
    const kith_span members = kith_group(&state->survey.groups, label);
    state->assessments[label].declined = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span row = kith_graph_neighbours(state->work.graph, members.items[i]);
        for (uint32_t k = 0; k < row.count; k++)
            state->assessments[state->work.labels[row.items[k]]].declined = 0;
    }
}

/* The last rounds of stage 4 merge a handful, so only the surroundings of a change choose again. */
static void reopen_around_changes(kith_ssclpa_state *state)
{
    const uint32_t label_count = state->survey.label_count;
    uint32_t changed = 0;
    for (uint32_t label = 1; label < label_count; label++)
        changed += state->assessments[label].changed;
    const bool everywhere = changed > state->community_count / 16;
    for (uint32_t label = 1; label < label_count && kith_workspace_turn(&state->work, label);
         label++) {
        if (everywhere)
            state->assessments[label].declined = 0;
        else if (state->assessments[label].changed)
            reopen_neighbours(state, label);
        state->assessments[label].changed = false;
    }
}

void kith_ssclpa_merge(kith_ssclpa_state *state, kith_merge_variant variant)
{
    kith_ssclpa_exempt(state);
    if (!kith_workspace_ok(&state->work))
        return;
    reopen_around_changes(state);
    const merger job = {state, variant};
    const kith_merge_rule rule = {.largest_first = true,
                                  .in_order_of_ids = variant == KITH_GM3,
                                  .may_choose = should_choose,
                                  .choose = choose_partner,
                                  .context = &job};
    state->changed = kith_merge_pass(&state->survey, &rule) > 0;
}
