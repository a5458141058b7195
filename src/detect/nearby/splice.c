/* Puts an area's new communities into the whole cover. One that is mostly a community of the
 * context continues it; any other is new. Only changed nodes and open communities take part. */
#include "detect/nearby/area.h"
#include "detect/nested.h"

typedef struct splicing {
    const kith_area *area;
    const kith_constraints *constraints;
    kith_memberships list;
    bool *replaced;     /* by community of before: whether `list` has it instead */
    kith_map joined;    /* a node with a community of the context that it has been put in */
    uint32_t *overlaps; /* by community of before; all 0 between uses */
} splicing;

static uint64_t key_of(uint32_t node, uint32_t community)
{
    return (uint64_t)node << 32 | community;
}

static bool stays(const kith_area *area, uint32_t node, uint32_t community)
{
    return !area->open[community] && area->roles[node] != KITH_CHANGED;
}

/* Moves a community of before into the list, with the members that stay. */
static bool list_staying(splicing *work, uint32_t community)
{
    const kith_cover *before = work->area->before;
    if (work->replaced[community])
        return true;
    work->replaced[community] = true;
    for (uint64_t at = before->member_offsets[community];
         at < before->member_offsets[community + 1]; at++)
        if (stays(work->area, before->members[at], community) &&
            !kith_vec_push(&work->list, (kith_membership){before->members[at], community,
                                                          kith_cover_strength_at(before, at)}))
            return false;
    return true;
}

static bool list_communities_of(splicing *work, uint32_t node)
{
    const kith_span own = kith_cover_of(work->area->before, node);
    for (uint32_t i = 0; i < own.count; i++)
        if (!list_staying(work, own.items[i]))
            return false;
    return true;
}

/* The community of the context that most of these places were in, or KITH_NONE. */
static uint32_t predecessor(const splicing *work, kith_span places)
{
    const kith_area *area = work->area;
    uint32_t best = KITH_NONE, most = 0;
    for (uint32_t i = 0; i < places.count; i++) {
        const kith_span own = kith_cover_of(area->before, area->nodes.items[places.items[i]]);
        for (uint32_t j = 0; j < own.count; j++)
            if (++work->overlaps[own.items[j]] > most)
                best = own.items[j], most++;
    }
    for (uint32_t i = 0; i < places.count; i++) {
        const kith_span own = kith_cover_of(area->before, area->nodes.items[places.items[i]]);
        for (uint32_t j = 0; j < own.count; j++)
            work->overlaps[own.items[j]] = 0;
    }
    return best != KITH_NONE && !area->open[best] ? best : KITH_NONE;
}

/* The rerun saw only a part of the community, so it may have missed a cannot-link. */
static bool may_join(const splicing *work, uint32_t node, uint32_t community)
{
    const kith_span cannot = kith_constraints_cannot(work->constraints, node);
    for (uint32_t i = 0; i < cannot.count; i++) {
        const uint32_t partner = cannot.items[i];
        if (kith_map_has(&work->joined, key_of(partner, community)) ||
            (stays(work->area, partner, community) &&
             kith_span_has(kith_cover_of(work->area->before, partner), community)))
            return false;
    }
    return true;
}

static bool list_found(splicing *work, const kith_cover *found, uint32_t community)
{
    const kith_area *area = work->area;
    const kith_span places = kith_cover_members(found, community);
    const uint32_t continued = predecessor(work, places);
    for (uint32_t i = 0; i < places.count; i++) {
        const uint32_t node = area->nodes.items[places.items[i]];
        if (area->roles[node] == KITH_CONTEXT)
            continue;
        const bool joins = continued != KITH_NONE && may_join(work, node, continued);
        const kith_membership membership = {
            node, joins ? continued : area->before->community_count + community,
            kith_cover_strength(found, community, places.items[i])};
        if (!kith_vec_push(&work->list, membership) ||
            (joins && !(kith_map_put(&work->joined, key_of(node, continued), 1) &&
                        list_staying(work, continued))))
            return false;
    }
    return true;
}

kith_status kith_area_splice(const kith_area *area, const kith_cover *found,
                             const kith_constraints *constraints, kith_cover **cover,
                             kith_error *error)
{
    splicing work = {.area = area, .constraints = constraints};
    work.overlaps = kith_alloc(area->before->community_count, sizeof *work.overlaps);
    work.replaced = kith_alloc(area->before->community_count, sizeof *work.replaced);
    bool ok = work.overlaps && work.replaced;
    for (size_t i = 0; ok && i < area->nodes.count; i++)
        ok = area->roles[area->nodes.items[i]] == KITH_CONTEXT ||
             list_communities_of(&work, area->nodes.items[i]);
    for (uint32_t c = 0; ok && c < found->community_count; c++)
        ok = list_found(&work, found, c);
    /* Those that overlap a changed community may now lie inside it, or it inside them. */
    for (size_t i = 0, changed = work.list.count; ok && i < changed; i++)
        ok = list_communities_of(&work, work.list.items[i].node);
    const kith_status status =
        ok ? kith_cover_patch(area->before, work.replaced, &work.list, kith_cover_build_maximal_of,
                              NULL, cover, error)
           : kith_fail_memory(error);
    free(work.replaced);
    free(work.list.items);
    kith_map_release(&work.joined);
    free(work.overlaps);
    return status;
}
