/* Gives communities their identity from run to run. Linear in the two covers' overlap. */
#include "session/communities.h"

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

/* In the order that covers keep their communities in. */
static int compare_members(kith_span a, kith_span b)
{
    for (uint32_t i = 0; i < a.count && i < b.count; i++)
        if (a.items[i] != b.items[i])
            return a.items[i] < b.items[i] ? -1 : 1;
    return (a.count > b.count) - (a.count < b.count);
}

/* Most communities have not changed, and one walk along both covers pairs those off. */
static bool find_overlaps(const kith_cover *old, const kith_cover *cover, uint32_t *places,
                          overlaps *found)
{
    bool ok = true;
    for (uint32_t now = 0, before = 0; ok && now < cover->community_count; now++) {
        const kith_span members = kith_cover_members(cover, now);
        int order = -1;
        while (before < old->community_count &&
               (order = compare_members(kith_cover_members(old, before), members)) < 0)
            before++;
        if (order == 0)
            ok = kith_vec_push(found, (overlap){now, before++, members.count, 1});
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

/* A new community split from the old one that held most of it; an old one that has no heir
 * merged into the community that now holds most of it. */
static void note_kinship(const kith_state *before, kith_state *state, const overlap *item,
                         const bool *has_heir)
{
    kith_identity *identity = &state->identities[item->now];
    const uint32_t number = before->identities[item->before].number;
    if (identity->is_new && !identity->split_from &&
        2 * item->shared > kith_cover_members(state->cover, item->now).count)
        identity->split_from = number;
    else if (!has_heir[item->before] && !identity->merged_with &&
             2 * item->shared > kith_cover_members(before->cover, item->before).count)
        identity->merged_with = number;
}

static void match(const kith_state *before, kith_state *state, const overlaps *found,
                  bool *has_heir)
{
    uint64_t kept = 0;
    for (size_t i = 0; i < found->count; i++) {
        const overlap *item = &found->items[i];
        if (item->jaccard < least_jaccard || state->identities[item->now].number ||
            has_heir[item->before])
            continue;
        inherit(before, state, item);
        has_heir[item->before] = true;
        kept += item->shared;
    }
    for (size_t i = 0; i < found->count; i++)
        note_kinship(before, state, &found->items[i], has_heir);
    const uint64_t most = KITH_MAX(kith_cover_size(state->cover), kith_cover_size(before->cover));
    state->moved = most ? 1 - (double)kept / (double)most : 0;
}

static bool match_all(const kith_state *before, kith_state *state)
{
    kith_pool pool = {0};
    uint32_t *places = kith_pool_take(&pool, before->cover->community_count, sizeof *places);
    bool *has_heir = kith_pool_take(&pool, before->cover->community_count, sizeof *has_heir);
    overlaps found = {0};
    const bool ok =
        places && has_heir && find_overlaps(before->cover, state->cover, places, &found);
    if (ok && found.count)
        qsort(found.items, found.count, sizeof(overlap), most_alike_first);
    if (ok)
        match(before, state, &found, has_heir);
    free(found.items);
    kith_pool_release(&pool);
    return ok;
}

/* The largest gets the lowest number, and so the first of the colours. */
static bool number_the_new(kith_state *state)
{
    uint64_t *order = kith_alloc_raw(state->cover->community_count, sizeof *order);
    if (!order)
        return false;
    size_t count = 0;
    for (uint32_t c = 0; c < state->cover->community_count; c++)
        if (!state->identities[c].number)
            order[count++] = (uint64_t)~kith_cover_members(state->cover, c).count << 32 | c;
    kith_sort_u64(order, count);
    for (size_t i = 0; i < count; i++)
        state->identities[(uint32_t)order[i]].number = state->next_number++;
    free(order);
    return true;
}

kith_status kith_state_follow(const kith_state *before, kith_cover *cover, uint32_t answers,
                              kith_state **state, kith_error *error)
{
    kith_state *made = *state = kith_alloc(1, sizeof *made);
    if (!made) {
        kith_cover_free(cover);
        return kith_fail_memory(error);
    }
    *made = (kith_state){cover, kith_alloc(cover->community_count, sizeof(kith_identity)), answers,
                         before ? before->next_number : 1, 0};
    for (uint32_t c = 0; made->identities && c < cover->community_count; c++)
        made->identities[c] = (kith_identity){.is_new = before != NULL,
                                              .before = KITH_NONE,
                                              .gained_node = KITH_NONE,
                                              .lost_node = KITH_NONE};
    if (made->identities && (!before || match_all(before, made)) && number_the_new(made))
        return KITH_OK;
    kith_state_free(made);
    *state = NULL;
    return kith_fail_memory(error);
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
    kith_cover_free(state->cover);
    free(state->identities);
    free(state);
}
