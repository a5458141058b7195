/* The cover of a partition. Numbering its labels as they first appear is the fixed order of
 * kith_cover_build, which needs several times the time and memory to find it for any cover. */
#include "base/map.h"
#include "base/shared.h"
#include "graph/cover.h"

static bool list_by_node(kith_cover *cover, const uint32_t *labels)
{
    cover->node_offsets = kith_shared_alloc((size_t)cover->node_count + 1, sizeof(uint64_t));
    cover->memberships = kith_shared_alloc_raw(cover->node_count, sizeof(uint32_t));
    kith_map numbers = {0};
    bool ok = cover->node_offsets && cover->memberships;
    for (uint32_t node = 0, count = 0; ok && node < cover->node_count; node++) {
        if (labels[node] != KITH_NONE) {
            uint32_t number = kith_map_get(&numbers, labels[node]);
            if (number == KITH_NONE) {
                number = cover->community_count++;
                ok = kith_map_put(&numbers, labels[node], number);
            }
            cover->memberships[count++] = number;
        }
        cover->node_offsets[node + 1] = count;
    }
    kith_map_release(&numbers);
    return ok;
}

static bool list_members(kith_cover *cover)
{
    const uint64_t total = cover->node_offsets[cover->node_count];
    uint64_t *ends = kith_shared_alloc((size_t)cover->community_count + 1, sizeof *ends);
    cover->member_offsets = ends;
    cover->members = kith_shared_alloc(total, sizeof(uint32_t));
    if (!ends || !cover->members)
        return false;
    for (uint64_t at = 0; at < total; at++)
        ends[cover->memberships[at]]++;
    for (uint32_t community = 0; community < cover->community_count; community++)
        ends[community + 1] += ends[community];
    for (uint32_t node = cover->node_count; node-- > 0;) {
        const kith_span own = kith_cover_of(cover, node);
        if (own.count > 0)
            cover->members[--ends[own.items[0]]] = node;
    }
    return true;
}

kith_status kith_cover_from_labels(uint32_t node_count, const uint32_t *labels, kith_cover **cover,
                                   kith_error *error)
{
    *cover = kith_alloc(1, sizeof **cover);
    if (!*cover)
        return kith_fail_memory(error);
    (*cover)->node_count = node_count;
    if (list_by_node(*cover, labels) && list_members(*cover))
        return KITH_OK;
    kith_cover_free(*cover);
    *cover = NULL;
    return kith_fail_memory(error);
}
