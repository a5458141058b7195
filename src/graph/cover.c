#include "graph/cover.h"

#include <string.h>

#include "base/bytes.h"
#include "base/shared.h"

bool kith_cover_list(const kith_cover *cover, kith_memberships *list)
{
    if (!kith_vec_reserve(list, list->count + kith_cover_size(cover)))
        return false;
    for (uint32_t c = 0; c < cover->community_count; c++)
        for (uint64_t at = cover->member_offsets[c]; at < cover->member_offsets[c + 1]; at++)
            list->items[list->count++] =
                (kith_membership){cover->members[at], c, kith_cover_strength_at(cover, at)};
    return true;
}

kith_status kith_cover_copy(const kith_cover *cover, kith_cover **copy, kith_error *error)
{
    kith_cover *made = *copy = kith_alloc(1, sizeof *made);
    if (!made)
        return kith_fail_memory(error);
    *made = (kith_cover){cover->node_count,
                         cover->community_count,
                         kith_share(cover->member_offsets),
                         kith_share(cover->members),
                         kith_share(cover->node_offsets),
                         kith_share(cover->memberships),
                         .strengths = kith_share(cover->strengths)};
    if (cover->ids)
        made->ids = kith_copy(cover->ids, cover->community_count, sizeof(uint32_t));
    if ((made->ids || !cover->ids) && kith_strings_put_all(&made->names, &cover->names))
        return KITH_OK;
    kith_cover_free(made);
    *copy = NULL;
    return kith_fail_memory(error);
}

void kith_cover_free(kith_cover *cover)
{
    if (!cover)
        return;
    kith_shared_free(cover->member_offsets);
    kith_shared_free(cover->members);
    kith_shared_free(cover->node_offsets);
    kith_shared_free(cover->memberships);
    kith_shared_free(cover->strengths);
    free(cover->ids);
    kith_strings_release(&cover->names);
    free(cover);
}

float kith_cover_strength(const kith_cover *cover, uint32_t community, uint32_t node)
{
    const uint32_t place = kith_span_find(kith_cover_members(cover, community), node);
    if (place == KITH_NONE)
        return 0;
    return kith_cover_strength_at(cover, cover->member_offsets[community] + place);
}

bool kith_cover_overlaps(const kith_cover *cover)
{
    for (uint32_t node = 0; node < cover->node_count; node++)
        if (kith_cover_of(cover, node).count > 1)
            return true;
    return false;
}

bool kith_cover_equal(const kith_cover *a, const kith_cover *b)
{
    const size_t count = a->community_count;
    if (a->members == b->members)
        return true;
    return a->node_count == b->node_count && count == b->community_count &&
           memcmp(a->member_offsets, b->member_offsets, (count + 1) * sizeof(uint64_t)) == 0 &&
           memcmp(a->members, b->members, a->member_offsets[count] * sizeof(uint32_t)) == 0;
}

uint64_t kith_cover_hash(const kith_cover *cover)
{
    if (!cover)
        return 0;
    const uint64_t sizes =
        kith_hash(cover->member_offsets + 1, cover->community_count * sizeof(uint64_t), 1);
    return kith_hash(cover->members, kith_cover_size(cover) * sizeof(uint32_t), sizes);
}
