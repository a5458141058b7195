/* Turns loose memberships into a cover in its one fixed order. */
#include <string.h>

#include "base/map.h"
#include "base/shared.h"
#include "graph/cover.h"

/* The memberships that share a label. Each key is a node above the bits of its strength. */
typedef struct group {
    uint64_t *keys;
    size_t count;
    uint32_t label;
} group;

typedef KITH_VEC(group) groups;

static uint32_t node_of(uint64_t key)
{
    return (uint32_t)(key >> 32);
}

static uint64_t key_of(const kith_membership *membership)
{
    const float strength = membership->strength > 0 ? KITH_MIN(membership->strength, 1.0F) : 0.0F;
    uint32_t bits = 0;
    memcpy(&bits, &strength, sizeof bits);
    return (uint64_t)membership->node << 32 | bits;
}

static float strength_of(uint64_t key)
{
    const uint32_t bits = (uint32_t)key;
    float strength = 0;
    memcpy(&strength, &bits, sizeof strength);
    return strength;
}

/* Finds each membership's group, and counts the groups' sizes. */
static bool find_groups(const kith_membership *list, size_t count, uint32_t *homes, groups *found)
{
    kith_map by_label = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const bool as_before = i > 0 && list[i].label == list[i - 1].label;
        homes[i] = as_before ? homes[i - 1] : kith_map_get(&by_label, list[i].label);
        if (homes[i] >= found->count) {
            homes[i] = (uint32_t)found->count;
            ok = kith_map_put(&by_label, list[i].label, homes[i]) &&
                 kith_vec_push(found, (group){.label = list[i].label});
        }
        if (ok)
            found->items[homes[i]].count++;
    }
    kith_map_release(&by_label);
    return ok;
}

/* Sorts by node, and keeps the strongest of a node's repeats. */
static void tidy_group(group *tidied)
{
    kith_sort_u64(tidied->keys, tidied->count);
    size_t kept = 0;
    for (size_t i = 0; i < tidied->count; i++)
        if (i + 1 == tidied->count || node_of(tidied->keys[i]) != node_of(tidied->keys[i + 1]))
            tidied->keys[kept++] = tidied->keys[i];
    tidied->count = kept;
}

static int compare_groups(const void *first, const void *second)
{
    const group *a = first, *b = second;
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (node_of(a->keys[i]) != node_of(b->keys[i]))
            return a->keys[i] < b->keys[i] ? -1 : 1;
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    return (a->label > b->label) - (a->label < b->label);
}

static void fill_groups(const kith_membership *list, size_t count, const uint32_t *homes,
                        uint64_t *keys, groups *found)
{
    for (size_t g = 0; g < found->count; g++) {
        found->items[g].keys = keys;
        keys += found->items[g].count;
        found->items[g].count = 0;
    }
    for (size_t i = 0; i < count; i++) {
        group *home = &found->items[homes[i]];
        home->keys[home->count++] = key_of(&list[i]);
    }
    for (size_t g = 0; g < found->count; g++)
        tidy_group(&found->items[g]);
    if (found->count)
        qsort(found->items, found->count, sizeof(group), compare_groups);
}

static bool list_members(kith_cover *cover, const groups *found, size_t most)
{
    cover->member_offsets = kith_shared_alloc(found->count + 1, sizeof(uint64_t));
    cover->members = kith_shared_alloc(most, sizeof(uint32_t));
    cover->strengths = kith_shared_alloc_raw(most, sizeof(float));
    if (!cover->member_offsets || !cover->members || !cover->strengths)
        return false;
    bool graded = false;
    uint64_t at = 0;
    for (size_t g = 0; g < found->count; g++) {
        for (size_t i = 0; i < found->items[g].count; i++, at++) {
            cover->members[at] = node_of(found->items[g].keys[i]);
            cover->strengths[at] = strength_of(found->items[g].keys[i]);
            graded = graded || cover->strengths[at] < 1;
        }
        cover->member_offsets[g + 1] = at;
    }
    if (!graded) {
        kith_shared_free(cover->strengths);
        cover->strengths = NULL;
    }
    return true;
}

static bool list_by_node(kith_cover *cover)
{
    enum { LEAD = 16 }; /* each member costs two cache misses, the second waiting on the first */
    const uint64_t total = kith_cover_size(cover);
    uint64_t *ends = kith_shared_alloc((size_t)cover->node_count + 1, sizeof *ends);
    cover->node_offsets = ends;
    cover->memberships = kith_shared_alloc_raw(total, sizeof(uint32_t));
    if (!ends || !cover->memberships)
        return false;
    for (uint64_t at = 0; at < total; at++)
        ends[cover->members[at]]++;
    for (uint32_t node = 0; node < cover->node_count; node++)
        ends[node + 1] += ends[node];
    for (uint32_t c = cover->community_count; c-- > 0;)
        for (uint64_t at = cover->member_offsets[c + 1]; at-- > cover->member_offsets[c];) {
            if (at >= 2 * (uint64_t)LEAD) {
                __builtin_prefetch(&ends[cover->members[at - 2 * (uint64_t)LEAD]]);
                __builtin_prefetch(&cover->memberships[ends[cover->members[at - LEAD]] - 1]);
            }
            cover->memberships[--ends[cover->members[at]]] = c;
        }
    return true;
}

static bool list_names(kith_cover *cover, const groups *found, const kith_strings *names)
{
    const uint32_t name_count = names ? kith_strings_count(names) : 0;
    for (size_t g = 0; name_count && g < found->count; g++) {
        const uint32_t label = found->items[g].label;
        if (!kith_strings_put(&cover->names,
                              label < name_count ? kith_strings_get(names, label) : ""))
            return false;
    }
    return true;
}

static bool list_ids(kith_cover *cover, const groups *found, const uint32_t *ids, size_t id_count)
{
    if (!id_count)
        return true;
    cover->ids = kith_alloc_raw(found->count, sizeof *cover->ids);
    for (size_t g = 0; cover->ids && g < found->count; g++) {
        const uint32_t label = found->items[g].label;
        cover->ids[g] = label >= id_count ? KITH_NONE : ids ? ids[label] : label;
    }
    return cover->ids;
}

kith_status kith_cover_build_labelled(uint32_t node_count, const kith_membership *memberships,
                                      size_t count, const kith_strings *names, const uint32_t *ids,
                                      size_t id_count, kith_cover **cover, kith_error *error)
{
    groups found = {0};
    kith_cover *made = kith_alloc(1, sizeof *made);
    uint32_t *homes = kith_alloc_raw(count, sizeof *homes);
    uint64_t *keys = kith_alloc_raw(count, sizeof *keys);
    bool ok = made && homes && keys && find_groups(memberships, count, homes, &found);
    if (ok) {
        fill_groups(memberships, count, homes, keys, &found);
        made->node_count = node_count;
        made->community_count = (uint32_t)found.count;
        ok = list_members(made, &found, count) && list_by_node(made) &&
             list_names(made, &found, names) && list_ids(made, &found, ids, id_count);
    }
    free(found.items);
    free(homes);
    free(keys);
    *cover = ok ? made : NULL;
    if (ok)
        return KITH_OK;
    kith_cover_free(made);
    return kith_fail_memory(error);
}

kith_status kith_cover_build(uint32_t node_count, const kith_membership *memberships, size_t count,
                             const kith_strings *names, kith_cover **cover, kith_error *error)
{
    return kith_cover_build_labelled(node_count, memberships, count, names, NULL, 0, cover, error);
}

kith_status kith_cover_build_with_ids(uint32_t node_count, const kith_membership *memberships,
                                      size_t count, const uint32_t *ids, size_t id_count,
                                      kith_cover **cover, kith_error *error)
{
    return kith_cover_build_labelled(node_count, memberships, count, NULL, ids, id_count, cover,
                                     error);
}
