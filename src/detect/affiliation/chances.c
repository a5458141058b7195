/* Lists each node's chances: the sampler's, and where the regression has any, their mixture. */

#include "detect/affiliation/decide.h"
#include "detect/affiliation/model.h"

void kith_chances_release(kith_chances *chances)
{
    free(chances->rows);
    free(chances->list.items);
    free(chances->sizes);
    *chances = (kith_chances){0};
}

/* A node may well be in its part, and the part or its half not belong with the rest. */
static float strength_of(const kith_posterior *posterior, uint32_t node, const kith_belief *belief)
{
    const kith_part *home = &posterior->parts[posterior->homes[node]];
    if (belief->chance >= 1 || belief->community != home->community)
        return belief->chance;
    return belief->chance * home->merged * (posterior->in_smaller_half[node] ? home->whole : 1);
}

static bool list_sampled(const kith_posterior *posterior, uint32_t node, kith_chance_list *list)
{
    const kith_beliefs beliefs = kith_posterior_beliefs_of(posterior, node);
    if (!kith_vec_reserve(list, list->count + beliefs.count))
        return false;
    for (const kith_belief *at = beliefs.items; at < beliefs.items + beliefs.count; at++)
        if (kith_belief_is_listed(posterior, at))
            list->items[list->count++] =
                (kith_chance){at->community, at->chance, strength_of(posterior, node, at)};
    return true;
}

static uint32_t likeliest(kith_chance_row row)
{
    uint32_t best = 0;
    for (uint32_t i = 1; i < row.count; i++)
        best = row.items[i].chance > row.items[best].chance ? i : best;
    return row.count > 0 ? row.items[best].community : KITH_NONE;
}

/* In a mixture, a node is at home in its likeliest community. */
static bool list_mixed(kith_model *model, uint32_t node)
{
    kith_chances *chances = &model->chances;
    const uint32_t left = likeliest(kith_chances_of(chances, node));
    const size_t first = chances->list.count;
    if (!kith_mix_node(&model->sources.mixture, node, &chances->list))
        return false;
    const uint32_t home = likeliest(
        (kith_chance_row){chances->list.items + first, (uint32_t)(chances->list.count - first)});
    if (left != KITH_NONE)
        chances->sizes[left]--;
    if (home != KITH_NONE)
        chances->sizes[home]++;
    return true;
}

bool kith_model_update_chances(kith_model *model, kith_span nodes)
{
    const kith_posterior *posterior = &model->posterior;
    kith_chances *chances = &model->chances;
    const bool mixed = kith_evidence_revises(&model->sources);
    for (uint32_t i = 0; i < nodes.count; i++) {
        const uint32_t node = kith_subset_at(nodes, i), first = (uint32_t)chances->list.count;
        if (!(mixed ? list_mixed(model, node) : list_sampled(posterior, node, &chances->list)) ||
            chances->list.count > UINT32_MAX)
            return false;
        chances->rows[node] = (kith_range){first, (uint32_t)chances->list.count};
    }
    for (uint32_t head = 0; !mixed && head < posterior->part_count; head++)
        chances->sizes[head] = kith_posterior_size(posterior, head);
    return true;
}

bool kith_model_list_chances(kith_model *model)
{
    const kith_posterior *posterior = &model->posterior;
    const bool mixed = kith_evidence_revises(&model->sources);
    const uint32_t node_count = model->chain.graph->node_count;
    const uint32_t count = mixed ? model->sources.mixture.community_count : posterior->part_room;
    kith_chances *chances = &model->chances;
    kith_chances earlier = *chances;
    *chances = (kith_chances){node_count, count, kith_alloc(node_count, sizeof *chances->rows),
                              .sizes = kith_alloc(count, sizeof *chances->sizes)};
    if (!chances->rows || !chances->sizes || !kith_vec_reserve(&chances->list, node_count + 1UL) ||
        !kith_model_update_chances(model, kith_subset_all(node_count))) {
        kith_chances_release(chances);
        *chances = earlier;
        return false;
    }
    kith_chances_release(&earlier);
    chances->least_size = mixed ? kith_least_community_size((kith_span){chances->sizes, count}, 1,
                                                            model->chain.tuning)
                                : posterior->least_size;
    return true;
}
