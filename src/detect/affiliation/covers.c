/* The model's results as covers: all its chances, and the memberships that follow from them. */

#include "detect/affiliation/decide.h"
#include "detect/affiliation/model.h"

static const float LEAST_LISTED = 0.02F;

/* A node may well be in its part, and the part or its half not belong with the rest. */
static float strength_of(const kith_posterior *posterior, uint32_t node, const kith_belief *belief)
{
    const kith_part *home = &posterior->parts[posterior->homes[node]];
    if (belief->chance >= 1 || belief->community != home->community)
        return belief->chance;
    return belief->chance * home->merged * (posterior->in_smaller_half[node] ? home->whole : 1);
}

static bool list_own_chances(const kith_posterior *posterior, kith_chances *chances)
{
    const uint32_t node_count = posterior->chain->graph->node_count;
    if (!kith_chances_init(chances, node_count, posterior->part_count, posterior->beliefs.count))
        return false;
    size_t count = 0;
    for (uint32_t node = 0; node < node_count; node++) {
        for (size_t at = posterior->belief_offsets[node]; at < posterior->belief_offsets[node + 1];
             at++) {
            const kith_belief *belief = &posterior->beliefs.items[at];
            if (belief->chance >= LEAST_LISTED)
                chances->items[count++] = (kith_chance){belief->community, belief->chance,
                                                        strength_of(posterior, node, belief)};
        }
        chances->offsets[node + 1] = count;
        chances->sizes[kith_posterior_home(posterior, node)]++;
    }
    chances->least_size = posterior->least_size;
    return true;
}

/* A node is at home in its likeliest community. */
static bool list_given_chances(const kith_model *model, const kith_cover *soft,
                               kith_chances *chances)
{
    const kith_placements *placements = &model->placements;
    const uint32_t stated_count = (uint32_t)placements->communities.count;
    if (!kith_chances_init(chances, soft->node_count, stated_count + soft->community_count,
                           kith_cover_size(soft)))
        return false;
    size_t *ends = chances->offsets + 1;
    for (uint32_t node = 0; node < soft->node_count; node++)
        ends[node] = soft->node_offsets[node];
    for (uint32_t community = 0; community < soft->community_count; community++) {
        const uint32_t stated = kith_placements_find(placements, kith_cover_id(soft, community));
        const uint32_t number = stated == KITH_NONE ? stated_count + community : stated;
        for (uint64_t at = soft->member_offsets[community];
             at < soft->member_offsets[community + 1]; at++) {
            const float chance = soft->strengths ? soft->strengths[at] : 1;
            chances->items[ends[soft->members[at]]++] = (kith_chance){number, chance, chance};
        }
    }
    for (uint32_t node = 0; node < soft->node_count; node++) {
        size_t best = chances->offsets[node];
        for (size_t at = best; at < ends[node]; at++)
            best = chances->items[at].chance > chances->items[best].chance ? at : best;
        if (best < ends[node])
            chances->sizes[chances->items[best].community]++;
    }
    const kith_span sizes = {chances->sizes, chances->community_count};
    chances->least_size = kith_least_community_size(sizes, 1, model->chain.tuning);
    return true;
}

kith_status kith_model_cover(const kith_model *model, const kith_cover *soft, kith_cover **cover,
                             kith_error *error)
{
    kith_chances chances;
    const bool listed = soft ? list_given_chances(model, soft, &chances)
                             : list_own_chances(&model->posterior, &chances);
    const kith_status status = listed ? kith_decide(&chances, &model->answers, &model->placements,
                                                    model->chain.tuning, cover, error)
                                      : kith_fail_memory(error);
    kith_pool_release(&chances.pool);
    return status;
}

kith_status kith_model_chances(const kith_model *model, kith_cover **soft, kith_error *error)
{
    const kith_posterior *posterior = &model->posterior;
    const uint32_t node_count = model->chain.graph->node_count;
    kith_memberships list = {0};
    list.items = kith_alloc_raw(posterior->beliefs.count, sizeof *list.items);
    if (!list.items)
        return kith_fail_memory(error);
    for (uint32_t node = 0; node < node_count; node++) {
        const kith_beliefs beliefs = kith_model_beliefs(model, node);
        for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
            if (at->chance >= LEAST_LISTED &&
                !(at->community < posterior->stated_count &&
                  model->placements.communities.items[at->community].dissolved))
                list.items[list.count++] = (kith_membership){node, at->community, at->chance};
    }
    const kith_status status =
        kith_cover_with_stated(node_count, &list, &model->placements, soft, error);
    free(list.items);
    return status;
}
