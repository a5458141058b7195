#include "export/description.h"

#include <string.h>

bool kith_describe_communities(const kith_export_job *job, kith_description *description)
{
    const kith_cover *cover = job->state->cover;
    const kith_detector_row *lead = kith_session_row(job->session, kith_session_lead(job->session));
    kith_pool *pool = &description->pool;
    uint32_t *numbers = kith_pool_take(pool, cover->community_count, sizeof *numbers);
    uint32_t *parents = kith_pool_take(pool, cover->community_count, sizeof *parents);
    bool *confirmed = kith_pool_take(pool, kith_cover_size(cover), sizeof *confirmed);
    if (pool->failed)
        return false;
    for (uint32_t i = 0; i < cover->community_count; i++) {
        const kith_identity *identity = &job->state->identities[i];
        numbers[i] = identity->number;
        parents[i] = identity->parent ? kith_state_find(job->state, identity->parent) : KITH_NONE;
        for (uint64_t at = cover->member_offsets[i];
             identity->confirmed && at < cover->member_offsets[i + 1]; at++)
            confirmed[at] =
                kith_session_is_confirmed(job->session, identity->number, cover->members[at]);
        if (!kith_strings_put(&description->names,
                              kith_session_community_name(job->session, job->state, i)))
            return false;
    }
    description->cover = (kith_described_cover){
        .cover = cover,
        .algorithm = lead->name,
        .setting_list = lead->detector ? lead->detector->settings : NULL,
        .settings = &lead->settings,
        .seed = &job->facts.seed,
        .confirmed = confirmed,
        .parents = parents,
        .numbers = numbers,
        .names = &description->names,
    };
    return true;
}

void kith_description_release(kith_description *description)
{
    kith_strings_release(&description->names);
    kith_pool_release(&description->pool);
}

/* The weight of its links inside, times the share of all its links that they are. */
static float belonging(const kith_graph *graph, const kith_cover *cover, uint32_t community,
                       uint32_t node)
{
    double inside = 0, all = 0;
    for (uint64_t place = graph->offsets[node]; place < graph->offsets[node + 1]; place++) {
        const double weight = kith_graph_weight_at(graph, place);
        all += weight;
        inside +=
            kith_span_has(kith_cover_of(cover, graph->neighbours[place]), community) ? weight : 0;
    }
    return inside > 0 ? (float)KITH_MIN(inside * (inside / all), 1e30) : 0;
}

bool kith_typical_members(const kith_graph *graph, const kith_cover *cover, uint32_t community,
                          uint32_t most, kith_u32s *typical)
{
    const kith_span members = kith_cover_members(cover, community);
    uint64_t *order = kith_alloc_raw(members.count, sizeof *order);
    if (!order)
        return false;
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t node = members.items[i];
        const float score =
            kith_cover_strength(cover, community, node) * belonging(graph, cover, community, node);
        /* The bits of a float that is not negative sort as the float does. */
        uint32_t bits = 0;
        memcpy(&bits, &score, sizeof bits);
        order[i] = (uint64_t)~bits << 32 | node;
    }
    kith_sort_u64(order, members.count);
    bool listed = true;
    for (uint32_t i = 0; listed && i < KITH_MIN(members.count, most); i++)
        listed = kith_vec_push(typical, (uint32_t)order[i]);
    free(order);
    return listed;
}
