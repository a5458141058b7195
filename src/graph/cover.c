#include "graph/cover.h"

#include <string.h>

#include "base/bytes.h"

bool kith_cover_list(const kith_cover *cover, kith_memberships *list)
{
    if (!kith_vec_reserve(list, list->count + kith_cover_size(cover)))
        return false;
    for (uint32_t c = 0; c < cover->community_count; c++)
        for (uint64_t at = cover->member_offsets[c]; at < cover->member_offsets[c + 1]; at++)
            list->items[list->count++] = (kith_membership){
                cover->members[at], c, cover->strengths ? cover->strengths[at] : 1};
    return true;
}

kith_status kith_cover_copy(const kith_cover *cover, kith_cover **copy, kith_error *error)
{
    kith_cover *made = *copy = kith_alloc(1, sizeof *made);
    if (!made)
        return kith_fail_memory(error);
    const size_t total = kith_cover_size(cover);
    made->node_count = cover->node_count;
    made->community_count = cover->community_count;
    made->member_offsets =
        kith_copy(cover->member_offsets, (size_t)cover->community_count + 1, sizeof(uint64_t));
    made->node_offsets =
        kith_copy(cover->node_offsets, (size_t)cover->node_count + 1, sizeof(uint64_t));
    made->members = kith_copy(cover->members, total, sizeof(uint32_t));
    made->memberships = kith_copy(cover->memberships, total, sizeof(uint32_t));
    if (cover->strengths)
        made->strengths = kith_copy(cover->strengths, total, sizeof(float));
    if (cover->ids)
        made->ids = kith_copy(cover->ids, cover->community_count, sizeof(uint32_t));
    if ((made->ids || !cover->ids) && made->member_offsets && made->node_offsets && made->members &&
        made->memberships && (made->strengths || !cover->strengths) &&
        kith_strings_put_all(&made->names, &cover->names))
        return KITH_OK;
    kith_cover_free(made);
    *copy = NULL;
    return kith_fail_memory(error);
}

kith_cover *kith_cover_share(kith_cover *cover)
{
    cover->sharers++;
    return cover;
}

void kith_cover_free(kith_cover *cover)
{
    if (!cover || cover->sharers-- > 0)
        return;
    free(cover->member_offsets);
    free(cover->members);
    free(cover->node_offsets);
    free(cover->memberships);
    free(cover->strengths);
    free(cover->ids);
    kith_strings_release(&cover->names);
    free(cover);
}

float kith_cover_strength(const kith_cover *cover, uint32_t community, uint32_t node)
{
    const uint32_t place = kith_span_find(kith_cover_members(cover, community), node);
    if (place == KITH_NONE)
        return 0;
    return cover->strengths ? cover->strengths[cover->member_offsets[community] + place] : 1;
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
    if (a == b)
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
