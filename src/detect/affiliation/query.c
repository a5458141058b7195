#include "detect/affiliation/query.h"

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/model.h"

/* The weights of an answer's first forecast and of the chain's present opinion, which overlap. */
static const float FORECAST_TRUST = 0.7F;
static const float CHAIN_TRUST = 0.6F;
/* The variance of log-odds at which an answer teaches half as much as it can. */
static const float HALF_NOVELTY = 3;
/* So many examples have taught half of what there is to learn about memberships. */
static const float HALF_TAUGHT = 20;

bool kith_model_is_ready(const kith_model *model)
{
    return model && model->posterior.parts && model->chances.rows;
}

const kith_tuning *kith_model_tuning(const kith_model *model)
{
    return model->chain.tuning;
}

uint32_t kith_model_community_room(const kith_model *model)
{
    return model->posterior.part_count;
}

kith_community_facts kith_model_community(const kith_model *model, uint32_t community)
{
    const kith_posterior *posterior = &model->posterior;
    const kith_part *head = &posterior->parts[community];
    const kith_placed_community *stated = community < posterior->stated_count
                                              ? &model->placements.communities.items[community]
                                              : NULL;
    return (kith_community_facts){
        .size = kith_posterior_size(posterior, community),
        .leftover = !stated && head->community_size + 2 < posterior->least_size,
        .settled = stated && (stated->locked || stated->dissolved),
        .representatives = &head->representatives,
    };
}

uint32_t kith_model_typical_size(const kith_model *model)
{
    return model->posterior.typical_size;
}

uint32_t kith_model_home(const kith_model *model, uint32_t node)
{
    return kith_posterior_home(&model->posterior, node);
}

kith_beliefs kith_model_beliefs(const kith_model *model, uint32_t node)
{
    return kith_posterior_beliefs_of(&model->posterior, node);
}

float kith_model_member_novelty(const kith_model *model)
{
    return HALF_TAUGHT / (HALF_TAUGHT + (float)model->answers.member_examples.count);
}

kith_pair_chances kith_model_pair(const kith_model *model, uint32_t a, uint32_t b)
{
    const kith_forecast forecast = kith_posterior_forecast(&model->posterior, a, b);
    return (kith_pair_chances){forecast.same, forecast.if_merged, forecast.if_apart};
}

size_t kith_model_merge_count(const kith_model *model)
{
    return model->posterior.merges.count + model->posterior.splits.count;
}

kith_merge_facts kith_model_merge(const kith_model *model, size_t index)
{
    const kith_posterior *posterior = &model->posterior;
    const size_t merges = posterior->merges.count;
    const kith_merge *merge =
        index < merges ? &posterior->merges.items[index] : &posterior->splits.items[index - merges];
    static const kith_shortlist nobody[2];
    if (!kith_merge_stands(posterior, merge))
        return (kith_merge_facts){.sides = nobody};
    return (kith_merge_facts){
        .communities = {merge->parts[0], merge->parts[1]},
        .sides = merge->sides,
        .size = KITH_MIN(merge->extents[0].size, merge->extents[1].size),
        .edges = merge->border.edges,
        .chance = merge->chance,
        .novelty = merge->variance / (merge->variance + HALF_NOVELTY),
        .made = merge->made,
        .supported = merge->border.support > 0,
    };
}

size_t kith_model_answer_count(const kith_model *model)
{
    return model->answers.list.count;
}

float kith_model_reforecast(const kith_model *model, const kith_pair_answer *answer)
{
    if (answer->agreeing + answer->opposing > 1 || answer->binds)
        return answer->forecast.same;
    const float together = kith_posterior_together(&model->posterior, answer->a, answer->b);
    const float own =
        model->chain.tuning->answer_gain * (answer->same ? answer->lead : -answer->lead);
    return kith_sigmoid(FORECAST_TRUST * kith_logit(0.01 + 0.98 * answer->forecast.same) +
                        CHAIN_TRUST * (kith_logit(0.03 + 0.94 * together) - own));
}

kith_answer_facts kith_model_answer(const kith_model *model, size_t index)
{
    const kith_pair_answer *answer = &model->answers.list.items[index];
    const float right = kith_answer_lead(&model->answers, answer, false) +
                        kith_answer_expected(answer, kith_model_reforecast(model, answer));
    const kith_example *merge = &answer->forecast.merge;
    return (kith_answer_facts){answer->a, answer->b, (uint32_t)answer->agreeing + answer->opposing,
                               kith_sigmoid(-right), merge->ceiling - merge->floor > 0.7F};
}

uint32_t kith_model_answers_on(const kith_model *model, uint32_t node)
{
    return kith_partners_of(&model->answers.partners, node).count;
}

float kith_model_error_rate(const kith_model *model)
{
    return model->answers.error_rate;
}
