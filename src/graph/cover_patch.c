/* Changes a few communities of a cover. Only those are sorted; the rest is copied in order. */
#include <string.h>

#include "base/shared.h"
#include "graph/cover.h"

typedef struct replacing {
    const kith_cover *before;
    const bool *replaced;
    kith_u32s nodes;   /* ascending: those whose communities may change */
    kith_cover *added; /* over places in `nodes` */
    uint32_t *numbers; /* in the result: of each community of `before`, then of each added one */
    kith_cover *made;
} replacing;

/* Renumbers the nodes of `list` by their places in `nodes`. */
static bool list_nodes(replacing *work, kith_memberships *list)
{
    bool ok = true;
    for (size_t i = 0; ok && i < list->count; i++)
        ok = kith_vec_push(&work->nodes, list->items[i].node);
    for (uint32_t c = 0; c < work->before->community_count; c++) {
        const kith_span members = kith_cover_members(work->before, c);
        for (uint32_t i = 0; ok && work->replaced[c] && i < members.count; i++)
            ok = kith_vec_push(&work->nodes, members.items[i]);
    }
    const kith_span nodes = kith_sort_unique(&work->nodes);
    for (size_t i = 0; ok && i < list->count; i++)
        list->items[i].node = kith_span_find(nodes, list->items[i].node);
    return ok;
}

/* The first community of `before` that stands after this added one in a cover's fixed order. */
static uint32_t successor_of(const replacing *work, uint32_t added)
{
    const kith_span places = kith_cover_members(work->added, added);
    uint32_t low = 0, high = work->before->community_count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        const kith_span members = kith_cover_members(work->before, middle);
        const uint32_t shorter = KITH_MIN(members.count, places.count);
        uint32_t i = 0;
        while (i < shorter && members.items[i] == work->nodes.items[places.items[i]])
            i++;
        if (i < shorter ? members.items[i] < work->nodes.items[places.items[i]]
                        : members.count <= places.count)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void copy_strengths(float *to, const kith_cover *from, uint64_t first, uint64_t count)
{
    if (from->strengths)
        memcpy(to, from->strengths + first, count * sizeof *to);
    for (uint64_t i = 0; !from->strengths && i < count; i++)
        to[i] = 1;
}

/* Appends a community of `from`, and returns its number. `nodes` translates its members, if given.
 */
static uint32_t append(kith_cover *made, const kith_cover *from, uint32_t community,
                       const uint32_t *nodes)
{
    const kith_span members = kith_cover_members(from, community);
    const uint64_t start = made->member_offsets[made->community_count];
    memcpy(made->members + start, members.items, members.count * sizeof *members.items);
    for (uint32_t i = 0; nodes && i < members.count; i++)
        made->members[start + i] = nodes[members.items[i]];
    if (made->strengths)
        copy_strengths(made->strengths + start, from, from->member_offsets[community],
                       members.count);
    if (made->ids)
        made->ids[made->community_count] = kith_cover_id(from, community);
    made->member_offsets[made->community_count + 1] = start + members.count;
    return made->community_count++;
}

static void list_by_community(const replacing *work)
{
    const uint32_t old_count = work->before->community_count;
    const uint32_t added_count = work->added->community_count;
    for (uint32_t added = 0, old = 0; added <= added_count; added++) {
        for (const uint32_t end = added < added_count ? successor_of(work, added) : old_count;
             old < end; old++)
            work->numbers[old] =
                work->replaced[old] ? KITH_NONE : append(work->made, work->before, old, NULL);
        if (added < added_count)
            work->numbers[old_count + added] =
                append(work->made, work->added, added, work->nodes.items);
    }
}

/* How many more communities the node at this place is in than before. */
static int64_t gain_at(const replacing *work, uint32_t place)
{
    const kith_span old = kith_cover_of(work->before, work->nodes.items[place]);
    int64_t gain = kith_cover_of(work->added, place).count;
    for (uint32_t i = 0; i < old.count; i++)
        gain -= work->replaced[old.items[i]];
    return gain;
}

/* Half of a cover's bytes. Moves and merges leave them as they are, and they are then shared. */
static uint64_t *make_node_offsets(const replacing *work)
{
    uint64_t *old = work->before->node_offsets;
    uint32_t place = 0;
    while (place < work->nodes.count && gain_at(work, place) == 0)
        place++;
    if (place == work->nodes.count)
        return kith_share(old);
    const size_t count = (size_t)work->before->node_count + 1;
    uint64_t *offsets = kith_shared_alloc_raw(count, sizeof *offsets), shift = 0;
    for (size_t first = 0; offsets && first < count; place++) {
        const bool is_last = place == work->nodes.count;
        const size_t end = is_last ? count : (size_t)work->nodes.items[place] + 1;
#pragma omp simd
        for (size_t node = first; node < end; node++)
            offsets[node] = old[node] + shift;
        shift += is_last ? 0 : (uint64_t)gain_at(work, place);
        first = end;
    }
    return offsets;
}

/* For nodes that keep their communities. */
static void copy_nodes(const replacing *work, uint32_t first, uint32_t end)
{
    const uint64_t *old_offsets = work->before->node_offsets;
    const uint64_t start = old_offsets[first], count = old_offsets[end] - start;
    const uint32_t *from = work->before->memberships + start, *numbers = work->numbers;
    uint32_t *to = work->made->memberships + work->made->node_offsets[first];
    for (uint64_t i = 0; i < count; i++)
        to[i] = numbers[from[i]];
}

static void list_by_node(const replacing *work)
{
    kith_cover *made = work->made;
    uint32_t next = 0;
    for (uint32_t place = 0; place < work->nodes.count; place++) {
        const uint32_t node = work->nodes.items[place];
        copy_nodes(work, next, node);
        const uint64_t start = made->node_offsets[node];
        uint64_t out = start;
        const kith_span old = kith_cover_of(work->before, node);
        const kith_span added = kith_cover_of(work->added, place);
        for (uint32_t i = 0; i < old.count; i++)
            if (!work->replaced[old.items[i]])
                made->memberships[out++] = work->numbers[old.items[i]];
        for (uint32_t i = 0; i < added.count; i++)
            made->memberships[out++] =
                work->numbers[work->before->community_count + added.items[i]];
        kith_sort_u32(made->memberships + start, out - start);
        next = node + 1;
    }
    copy_nodes(work, next, made->node_count);
}

static bool list_names(const replacing *work)
{
    const kith_cover *const both[] = {work->before, work->added};
    if (!kith_strings_count(&both[0]->names) && !kith_strings_count(&both[1]->names))
        return true;
    const char **names = kith_alloc(work->made->community_count, sizeof *names);
    for (size_t side = 0, at = 0; names && side < KITH_COUNT(both); side++)
        for (uint32_t c = 0; c < both[side]->community_count; c++, at++)
            if (work->numbers[at] != KITH_NONE && c < kith_strings_count(&both[side]->names))
                names[work->numbers[at]] = kith_strings_get(&both[side]->names, c);
    bool ok = names;
    for (uint32_t c = 0; ok && c < work->made->community_count; c++)
        ok = kith_strings_put(&work->made->names, names[c] ? names[c] : "");
    free(names);
    return ok;
}

/* Whether the added communities are the replaced ones, but for strengths, ids and names. */
static bool has_same_members(const replacing *work)
{
    uint32_t added = 0;
    for (uint32_t old = 0; old < work->before->community_count; old++) {
        if (!work->replaced[old])
            continue;
        if (added == work->added->community_count)
            return false;
        const kith_span members = kith_cover_members(work->before, old);
        const kith_span places = kith_cover_members(work->added, added++);
        bool same = members.count == places.count;
        for (uint32_t i = 0; same && i < members.count; i++)
            same = members.items[i] == work->nodes.items[places.items[i]];
        if (!same)
            return false;
    }
    return added == work->added->community_count;
}

/* The strengths are copied only once one of them differs. */
static bool take_strengths(const replacing *work, uint32_t old, uint32_t added)
{
    const kith_cover *before = work->before, *from = work->added;
    kith_cover *made = work->made;
    const uint64_t total = kith_cover_size(before), first = before->member_offsets[old];
    for (uint32_t i = 0; i < kith_cover_members(before, old).count; i++) {
        const float strength = kith_cover_strength_at(from, from->member_offsets[added] + i);
        if (strength == kith_cover_strength_at(before, first + i))
            continue;
        if (made->strengths == before->strengths) {
            kith_shared_free(made->strengths);
            made->strengths = kith_shared_alloc_raw(total, sizeof *made->strengths);
            if (!made->strengths)
                return false;
            copy_strengths(made->strengths, before, 0, total);
        }
        made->strengths[first + i] = strength;
    }
    return true;
}

static bool share_members(replacing *work)
{
    const kith_cover *before = work->before;
    const uint32_t count = before->community_count;
    kith_cover bare = *before;
    bare.ids = NULL;
    bare.names = (kith_strings){0};
    if (kith_cover_copy(&bare, &work->made, NULL) != KITH_OK)
        return false;
    const bool has_ids = before->ids || work->added->ids;
    uint32_t *ids = work->made->ids = has_ids ? kith_alloc_raw(count, sizeof *ids) : NULL;
    bool ok = ids || !has_ids;
    for (uint32_t old = 0, added = 0; ok && old < count; old++) {
        const bool replaced = work->replaced[old];
        work->numbers[old] = replaced ? KITH_NONE : old;
        if (ids)
            ids[old] = replaced ? kith_cover_id(work->added, added) : kith_cover_id(before, old);
        if (replaced) {
            work->numbers[count + added] = old;
            ok = take_strengths(work, old, added++);
        }
    }
    return ok;
}

static bool assemble(replacing *work)
{
    const kith_cover *before = work->before, *added = work->added;
    const size_t most_communities = (size_t)before->community_count + added->community_count;
    const uint64_t most = kith_cover_size(before) + kith_cover_size(added);
    const bool graded = before->strengths || added->strengths;
    kith_cover *made = work->made = kith_alloc(1, sizeof *made);
    if (!made)
        return false;
    made->node_count = before->node_count;
    made->member_offsets = kith_shared_alloc(most_communities + 1, sizeof *made->member_offsets);
    made->members = kith_shared_alloc_raw(most, sizeof *made->members);
    made->strengths = graded ? kith_shared_alloc_raw(most, sizeof *made->strengths) : NULL;
    made->node_offsets = make_node_offsets(work);
    made->memberships = kith_shared_alloc_raw(most, sizeof *made->memberships);
    const bool has_ids = before->ids || added->ids;
    made->ids = has_ids ? kith_alloc_raw(most_communities, sizeof *made->ids) : NULL;
    if ((has_ids && !made->ids) || !made->member_offsets || !made->members ||
        (graded && !made->strengths) || !made->node_offsets || !made->memberships)
        return false;
    list_by_community(work);
    list_by_node(work);
    return true;
}

static bool make(replacing *work)
{
    const size_t count = (size_t)work->before->community_count + work->added->community_count;
    work->numbers = kith_alloc_raw(count, sizeof *work->numbers);
    return work->numbers && (has_same_members(work) ? share_members(work) : assemble(work)) &&
           list_names(work);
}

kith_status kith_cover_patch(const kith_cover *before, const bool *replaced, kith_memberships *list,
                             kith_cover_builder *build, const void *context, kith_cover **cover,
                             kith_error *error)
{
    replacing work = {.before = before, .replaced = replaced};
    kith_status status = list_nodes(&work, list)
                             ? build(context, (uint32_t)work.nodes.count, list, &work.added, error)
                             : kith_fail_memory(error);
    if (status == KITH_OK && !make(&work))
        status = kith_fail_memory(error);
    *cover = status == KITH_OK ? work.made : NULL;
    kith_cover_free(status == KITH_OK ? NULL : work.made);
    kith_cover_free(work.added);
    free(work.numbers);
    free(work.nodes.items);
    return status;
}
