#include "detect/nested.h"

static bool lies_inside(const kith_cover *cover, uint32_t inner, uint32_t outer)
{
    const kith_span members = kith_cover_members(cover, inner);
    const uint32_t outer_size = kith_cover_members(cover, outer).count;
    if (outer_size < members.count || (outer_size == members.count && outer >= inner))
        return false;
    for (uint32_t i = 0; i < members.count; i++)
        if (!kith_span_has(kith_cover_of(cover, members.items[i]), outer))
            return false;
    return true;
}

static bool is_nested(const kith_cover *cover, uint32_t community)
{
    const kith_span around = kith_cover_of(cover, kith_cover_members(cover, community).items[0]);
    for (uint32_t i = 0; i < around.count; i++)
        if (lies_inside(cover, community, around.items[i]))
            return true;
    return false;
}

static bool any_nested(const kith_cover *cover)
{
    for (uint32_t c = 0; c < cover->community_count; c++)
        if (is_nested(cover, c))
            return true;
    return false;
}

static size_t list_maximal(const kith_cover *cover, kith_membership *kept)
{
    size_t count = 0;
    for (uint32_t c = 0; c < cover->community_count; c++) {
        if (is_nested(cover, c))
            continue;
        for (uint64_t at = cover->member_offsets[c]; at < cover->member_offsets[c + 1]; at++)
            kept[count++] =
                (kith_membership){cover->members[at], c, kith_cover_strength_at(cover, at)};
    }
    return count;
}

kith_status kith_cover_build_maximal(uint32_t node_count, const kith_memberships *list,
                                     kith_cover **cover, kith_error *error)
{
    kith_cover *all = NULL;
    *cover = NULL;
    KITH_TRY(kith_cover_build(node_count, list->items, list->count, NULL, &all, error));
    if (!any_nested(all)) {
        *cover = all;
        return KITH_OK;
    }
    kith_membership *kept = kith_alloc_raw(list->count, sizeof *kept);
    const kith_status status =
        kept ? kith_cover_build(node_count, kept, list_maximal(all, kept), NULL, cover, error)
             : kith_fail_memory(error);
    free(kept);
    kith_cover_free(all);
    return status;
}

kith_status kith_cover_build_maximal_of(const void *context, uint32_t node_count,
                                        kith_memberships *list, kith_cover **cover,
                                        kith_error *error)
{
    (void)context;
    return kith_cover_build_maximal(node_count, list, cover, error);
}
