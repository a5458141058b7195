/* Gives communities their identity from run to run. Linear in the two covers' overlap. */
#include "session/communities.h"

#include <string.h>

#include "base/map.h"

/* The nodes that a community of the new cover shares with one of the old. */
typedef struct overlap {
    uint32_t now, before, shared;
    double jaccard;
} overlap;

typedef KITH_VEC(overlap) overlaps;

/* Less alike than this, a community is a new one and not an old one changed. */
static const double least_jaccard = 0.1;

static bool overlaps_of(const kith_cover *old, const kith_cover *cover, uint32_t now,
                        uint32_t *places, overlaps *found)
{
    const size_t start = found->count;
    const kith_span members = kith_cover_members(cover, now);
    for (uint32_t i = 0; i < members.count; i++) {
        const kith_span homes = kith_cover_of(old, members.items[i]);
        for (const uint32_t *home = homes.items; home < homes.items + homes.count; home++) {
            if (places[*home] <= start || !found->items) {
                if (!kith_vec_push(found, (overlap){now, *home, 0, 0}))
                    return false;
                places[*home] = (uint32_t)found->count; /* one more than its place */
            }
            found->items[places[*home] - 1].shared++;
        }
    }
    for (size_t i = start; i < found->count; i++) {
        overlap *item = &found->items[i];
        const double both = (double)members.count + kith_cover_members(old, item->before).count;
        item->jaccard = item->shared / (both - item->shared);
    }
    return true;
}

static bool are_equal(kith_span a, kith_span b)
{
    return a.count == b.count &&
           (a.items == b.items || memcmp(a.items, b.items, a.count * sizeof *a.items) == 0);
}

/* In the order that covers keep their communities in. */
static int compare_members(kith_span a, kith_span b)
{
    if (are_equal(a, b))
        return 0;
    for (uint32_t i = 0; i < a.count && i < b.count; i++)
        if (a.items[i] != b.items[i])
            return a.items[i] < b.items[i] ? -1 : 1;
    return (a.count > b.count) - (a.count < b.count);
}

/* Most communities have not changed, and one walk along both covers pairs those off. */
static bool find_overlaps(const kith_cover *old, const kith_cover *cover, uint32_t *places,
                          overlaps *unchanged, overlaps *found)
{
    bool ok = kith_vec_reserve(unchanged, cover->community_count);
    for (uint32_t now = 0, before = 0; ok && now < cover->community_count; now++) {
        const kith_span members = kith_cover_members(cover, now);
        int order = -1;
        while (before < old->community_count &&
               (order = compare_members(kith_cover_members(old, before), members)) < 0)
            before++;
        if (order == 0)
            ok = kith_vec_push(unchanged, (overlap){now, before++, members.count, 1});
        else
            ok = overlaps_of(old, cover, now, places, found);
    }
    return ok;
}

static int most_alike_first(const void *first, const void *second)
{
    const overlap *a = first, *b = second;
    if (a->jaccard != b->jaccard)
        return a->jaccard > b->jaccard ? -1 : 1;
    if (a->now != b->now)
        return a->now < b->now ? -1 : 1;
    return (a->before > b->before) - (a->before < b->before);
}

static uint32_t first_missing(kith_span from, kith_span in)
{
    for (uint32_t i = 0; i < from.count; i++)
        if (!kith_span_has(in, from.items[i]))
            return from.items[i];
    return KITH_NONE;
}

static void inherit(const kith_state *before, kith_state *state, const overlap *match)
{
    const kith_span now = kith_cover_members(state->cover, match->now);
    const kith_span then = kith_cover_members(before->cover, match->before);
    const uint32_t gained = now.count - match->shared, lost = then.count - match->shared;
    state->identities[match->now] = (kith_identity){
        .number = before->identities[match->before].number,
        .before = match->before,
        .gained = gained,
        .lost = lost,
        .gained_node = gained ? first_missing(now, then) : KITH_NONE,
        .lost_node = lost ? first_missing(then, now) : KITH_NONE,
    };
}

/* A new community split from the old one that held most of it; an old one that has no match
 * merged into the community that now holds most of it. */
static void note_splits_and_merges(const kith_state *before, kith_state *state, const overlap *item,
                                   const bool *is_matched)
{
    kith_identity *identity = &state->identities[item->now];
    const uint32_t number = before->identities[item->before].number;
    if (identity->is_new && !identity->split_from &&
        2 * item->shared > kith_cover_members(state->cover, item->now).count)
        identity->split_from = number;
    else if (!is_matched[item->before] && !identity->merged_with &&
             2 * item->shared > kith_cover_members(before->cover, item->before).count)
        identity->merged_with = number;
}

static void pair_off(const kith_state *before, kith_state *state, const overlap *item,
                     bool *is_matched, uint64_t *kept)
{
    inherit(before, state, item);
    is_matched[item->before] = true;
    *kept += item->shared;
}

/* Pairs the communities that have a number already with those of that number before. Most are
 * among the unchanged, and need no search. */
static bool match_by_number(const kith_state *before, kith_state *state, const overlaps *unchanged,
                            bool *is_matched, uint64_t *kept)
{
    for (const overlap *item = unchanged->items; item && item < unchanged->items + unchanged->count;
         item++)
        if (state->identities[item->now].number == before->identities[item->before].number)
            pair_off(before, state, item, is_matched, kept);
    kith_map places = {0};
    bool ok = true;
    for (uint32_t c = 0; ok && c < state->cover->community_count; c++)
        if (state->identities[c].number && state->identities[c].before == KITH_NONE)
            ok = kith_map_put(&places, state->identities[c].number, c);
    for (uint32_t old = 0; ok && places.count && old < before->cover->community_count; old++) {
        const uint32_t now =
            is_matched[old] ? KITH_NONE : kith_map_get(&places, before->identities[old].number);
        if (now == KITH_NONE)
            continue;
        const uint32_t shared = kith_span_common(kith_cover_members(state->cover, now),
                                                 kith_cover_members(before->cover, old));
        pair_off(before, state, &(overlap){now, old, shared, 0}, is_matched, kept);
    }
    kith_map_release(&places);
    return ok;
}

static void match_by_overlap(const kith_state *before, kith_state *state, const overlaps *found,
                             const kith_state_numbering *numbering, bool *is_matched,
                             uint64_t *kept)
{
    for (size_t i = 0; i < found->count; i++) {
        const overlap *item = &found->items[i];
        if (item->jaccard < least_jaccard || state->identities[item->now].number ||
            is_matched[item->before] ||
            (numbering->is_reserved &&
             numbering->is_reserved(numbering->context, before->identities[item->before].number)))
            continue;
        pair_off(before, state, item, is_matched, kept);
    }
}

/* Communities whose number is 0 get that of their match, if they have one. */
static bool match(const kith_state *before, kith_state *state,
                  const kith_state_numbering *numbering)
{
    for (uint32_t c = 0; c < state->cover->community_count; c++)
        state->identities[c] = (kith_identity){.number = state->identities[c].number,
                                               .is_new = before != NULL,
                                               .before = KITH_NONE,
                                               .gained_node = KITH_NONE,
                                               .lost_node = KITH_NONE};
    state->moved = 0;
    if (!before)
        return true;
    kith_pool pool = {0};
    uint32_t *places = kith_pool_take(&pool, before->cover->community_count, sizeof *places);
    bool *is_matched = kith_pool_take(&pool, before->cover->community_count, sizeof *is_matched);
    overlaps unchanged = {0}, found = {0};
    uint64_t kept = 0;
    const bool ok = places && is_matched &&
                    find_overlaps(before->cover, state->cover, places, &unchanged, &found) &&
                    match_by_number(before, state, &unchanged, is_matched, &kept);
    if (ok)
        match_by_overlap(before, state, &unchanged, numbering, is_matched, &kept);
    if (ok && found.count) {
        qsort(found.items, found.count, sizeof(overlap), most_alike_first);
        match_by_overlap(before, state, &found, numbering, is_matched, &kept);
    }
    for (size_t i = 0; ok && i < unchanged.count; i++)
        note_splits_and_merges(before, state, &unchanged.items[i], is_matched);
    for (size_t i = 0; ok && i < found.count; i++)
        note_splits_and_merges(before, state, &found.items[i], is_matched);
    const uint64_t most = KITH_MAX(kith_cover_size(state->cover), kith_cover_size(before->cover));
    state->moved = most ? 1 - (double)kept / (double)most : 0;
    free(unchanged.items);
    free(found.items);
    kith_pool_release(&pool);
    return ok;
}

bool kith_state_compare(const kith_state *before, kith_state *state)
{
    return match(before, state, &(kith_state_numbering){0});
}

/* The largest gets the lowest number, and so the first of the colours. */
static bool number_the_new(kith_state *state)
{
    uint64_t *order = kith_alloc_raw(state->cover->community_count, sizeof *order);
    if (!order)
        return false;
    size_t count = 0;
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        state->next_number = KITH_MAX(state->next_number, state->identities[c].number + 1);
        if (!state->identities[c].number)
            order[count++] = (uint64_t)~kith_cover_members(state->cover, c).count << 32 | c;
    }
    kith_sort_u64(order, count);
    for (size_t i = 0; i < count; i++)
        state->identities[(uint32_t)order[i]].number = state->next_number++;
    free(order);
    return true;
}

static uint32_t count_unassigned(const kith_cover *cover)
{
    const uint64_t *offsets = cover->node_offsets;
    uint32_t count = 0;
#pragma omp simd reduction(+ : count)
    for (size_t node = 0; node < cover->node_count; node++)
        count += (uint32_t)offsets[node] == (uint32_t)offsets[node + 1];
    return count;
}

kith_status kith_state_follow_numbered(const kith_state *before, kith_cover *cover,
                                       const kith_state_numbering *numbering, kith_state **state,
                                       kith_error *error)
{
    kith_state *made = *state = kith_alloc(1, sizeof *made);
    if (!made) {
        kith_cover_free(cover);
        return kith_fail_memory(error);
    }
    made->cover = cover;
    made->identities = kith_alloc(cover->community_count, sizeof(kith_identity));
    made->next_number = KITH_MAX(numbering->next, before ? before->next_number : 1);
    for (uint32_t c = 0; made->identities && c < cover->community_count; c++)
        made->identities[c].number = kith_cover_id(cover, c) == KITH_NONE ? 0 : cover->ids[c];
    const bool as_before = before && before->cover->node_offsets == cover->node_offsets;
    made->unassigned = as_before ? before->unassigned : count_unassigned(cover);
    if (made->identities && match(before, made, numbering) && number_the_new(made))
        return KITH_OK;
    kith_state_free(made);
    *state = NULL;
    return kith_fail_memory(error);
}

kith_status kith_state_follow(const kith_state *before, kith_cover *cover, uint32_t answers,
                              kith_state **state, kith_error *error)
{
    KITH_TRY(kith_state_follow_numbered(before, cover, &(kith_state_numbering){0}, state, error));
    (*state)->answers = answers;
    return KITH_OK;
}

void kith_state_take_names(kith_state *state, const kith_state *from)
{
    for (uint32_t old = 0, now = 0; old < from->cover->community_count; old++) {
        const char *name = from->identities[old].suggested_name;
        const kith_span members = kith_cover_members(from->cover, old);
        int order = -1;
        while (name && now < state->cover->community_count &&
               (order = compare_members(kith_cover_members(state->cover, now), members)) < 0)
            now++;
        if (order == 0)
            state->identities[now++].suggested_name = kith_string_copy(name);
    }
}

uint32_t kith_state_find(const kith_state *state, uint32_t number)
{
    for (uint32_t c = 0; c < state->cover->community_count; c++)
        if (state->identities[c].number == number)
            return c;
    return KITH_NONE;
}

void kith_state_free(kith_state *state)
{
    if (!state)
        return;
    for (uint32_t c = 0; state->identities && c < state->cover->community_count; c++) {
        free(state->identities[c].suggested_name);
        free(state->identities[c].distinct_name);
    }
    kith_cover_free(state->cover);
    free(state->identities);
    free(state);
}
