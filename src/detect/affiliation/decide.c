#include "detect/affiliation/decide.h"

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/shortlist.h"

static const float MEMBER_CHANCE = 0.5F;
/* Of a membership that only a binding answer calls for. */
static const float ANSWERED_STRENGTH = 0.6F;
static const double LEAST_LEFTOVER_RATIO = 4;
static const double FEW_BLOCKS = 5; /* in the typical community */
static const float STATED_HOLD = 1e6F;

enum {
    FIRM_HOLD = 2, /* a cannot-link yields if both its nodes have so firm a hold on the community */
    ANSWERS_PER_YIELDED = 101,
    TYPICAL_SIZE_WITHOUT_PAIRS = 15, /* from here on, a pair is a leftover too */
};

typedef struct entry {
    uint32_t community; /* KITH_NONE once given up */
    uint32_t next;      /* the node's next entry; 0 ends the list */
    float strength;
} entry;

typedef struct decision {
    const kith_chances *chances;
    const kith_answers *answers;
    const kith_placements *placements;
    uint32_t *first; /* by node, its first entry */
    KITH_VEC(entry) entries;
    uint32_t community_count; /* those given, and then those made for must-links */
    size_t allowance;         /* of answers that may yet go unhonoured */
    bool failed;
} decision;

bool kith_chances_init(kith_chances *chances, uint32_t node_count, uint32_t community_count,
                       size_t room)
{
    *chances = (kith_chances){.node_count = node_count, .community_count = community_count};
    chances->offsets = kith_pool_take(&chances->pool, (size_t)node_count + 1, sizeof(size_t));
    chances->items = kith_pool_take(&chances->pool, room, sizeof *chances->items);
    chances->sizes = kith_pool_take(&chances->pool, community_count, sizeof *chances->sizes);
    return !chances->pool.failed;
}

uint32_t kith_least_community_size(kith_span sizes, double coarseness, const kith_tuning *tuning)
{
    double all = 0;
    double log_sizes = 0;
    for (uint32_t i = 0; i < sizes.count; i++) {
        all += sizes.items[i];
        log_sizes += sizes.items[i] > 1 ? sizes.items[i] * kith_log2(sizes.items[i]) : 0;
    }
    const double typical = kith_exp2(log_sizes / KITH_MAX(all, 1)) + 0.5;
    const double ratio =
        tuning->leftover_ratio /
        kith_exp2(tuning->leftover_power * kith_log2(KITH_MAX(coarseness / FEW_BLOCKS, 1)));
    const uint32_t by_ratio = (uint32_t)(typical / KITH_MAX(ratio, LEAST_LEFTOVER_RATIO)) + 1;
    const uint32_t lowest = typical >= TYPICAL_SIZE_WITHOUT_PAIRS ? 3 : 1;
    for (uint32_t least = KITH_MAX(by_ratio, lowest);; least = least * 3 / 4) {
        uint32_t nodes = 0;
        for (uint32_t i = 0; i < sizes.count; i++)
            nodes += sizes.items[i] > 1 && sizes.items[i] < least ? sizes.items[i] : 0;
        if (nodes <= tuning->leftover_share * all)
            return least;
    }
}

static uint32_t stated_number(const decision *work, uint32_t community)
{
    return community < work->placements->communities.count ? community : KITH_NONE;
}

static bool is_open_to(const decision *work, uint32_t node, uint32_t community)
{
    const uint32_t stated = stated_number(work, community);
    return !work->placements->offsets ||
           ((stated == KITH_NONE || !work->placements->communities.items[stated].dissolved) &&
            kith_may_join(work->placements, node, stated));
}

static bool is_member(const decision *work, uint32_t node, uint32_t community)
{
    for (uint32_t at = work->first[node]; at; at = work->entries.items[at].next)
        if (work->entries.items[at].community == community)
            return true;
    return false;
}

/* Into the community, and those that it is stated to lie in. */
static void admit(decision *work, uint32_t node, uint32_t community, float strength)
{
    while (community != KITH_NONE && !is_member(work, node, community)) {
        if (kith_vec_push(&work->entries, (entry){community, work->first[node], strength}))
            work->first[node] = (uint32_t)work->entries.count - 1;
        else
            work->failed = true;
        if (stated_number(work, community) == KITH_NONE)
            return;
        const kith_placed_community *stated = &work->placements->communities.items[community];
        community = stated->parent_stated ? stated->parent : KITH_NONE;
    }
}

static void admit_likely(decision *work, uint32_t node, float likeliest_chance)
{
    const kith_chances *chances = work->chances;
    const kith_placement_keys keys = kith_placements_of(work->placements, node);
    for (uint32_t i = 0; i < keys.count; i++)
        if (kith_placement_kind(keys.items[i]) == KITH_PLACED_IN)
            admit(work, node, kith_placement_community(keys.items[i]), 1);
    const kith_chance *best = NULL;
    for (size_t at = chances->offsets[node]; at < chances->offsets[node + 1]; at++) {
        const kith_chance *one = &chances->items[at];
        const bool leftover = stated_number(work, one->community) == KITH_NONE &&
                              chances->sizes[one->community] < work->chances->least_size;
        if (leftover || !is_open_to(work, node, one->community))
            continue;
        if (one->chance > MEMBER_CHANCE)
            admit(work, node, one->community, one->strength);
        best = !best || one->chance > best->chance ? one : best;
    }
    if (best && best->chance > likeliest_chance && !work->first[node])
        admit(work, node, best->community, best->strength);
}

/* Counts the node's must-links, or its cannot-links, with members of a community. */
static uint32_t answers_within(const decision *work, uint32_t node, uint32_t community, bool same)
{
    const kith_partners *partners = &work->answers->partners;
    uint32_t count = 0;
    for (uint32_t at = partners->offsets[node]; at < partners->offsets[node + 1]; at++)
        count += (partners->items[at].weight > 0) == same &&
                 is_member(work, partners->items[at].node, community);
    return count;
}

static float hold_on(const decision *work, uint32_t node, const entry *held)
{
    if (kith_placed_in(work->placements, node, stated_number(work, held->community)) <=
        KITH_PLACED_IN_CHILD)
        return STATED_HOLD;
    return held->strength + (float)answers_within(work, node, held->community, true) -
           (float)answers_within(work, node, held->community, false);
}

static bool may_yield(decision *work)
{
    if (work->allowance == 0)
        return false;
    work->allowance--;
    return true;
}

/* Takes out the node with the weaker hold. If even that one has several must-links there, it would
 * need a community made of nothing but those partners, so the cannot-link yields instead. */
static void remove_one(decision *work, uint32_t a, entry *of_a, uint32_t b, entry *of_b)
{
    const float hold_a = hold_on(work, a, of_a);
    const float hold_b = hold_on(work, b, of_b);
    const float weaker = KITH_MIN(hold_a, hold_b);
    if (weaker < STATED_HOLD && !(weaker > FIRM_HOLD && may_yield(work)))
        (hold_a < hold_b ? of_a : of_b)->community = KITH_NONE;
}

static void separate(decision *work, uint32_t a, uint32_t b)
{
    entry *entries = work->entries.items;
    for (uint32_t i = work->first[a]; i; i = entries[i].next)
        for (uint32_t j = work->first[b]; j; j = entries[j].next)
            if (entries[i].community == entries[j].community && entries[i].community != KITH_NONE)
                remove_one(work, a, &entries[i], b, &entries[j]);
}

static bool together(const decision *work, uint32_t a, uint32_t b)
{
    for (uint32_t at = work->first[a]; at; at = work->entries.items[at].next)
        if (work->entries.items[at].community != KITH_NONE &&
            is_member(work, b, work->entries.items[at].community))
            return true;
    return false;
}

/* How readily the node would be in the community; 0 if an answer or a statement closes it. */
static float readiness(const decision *work, uint32_t node, uint32_t community)
{
    if (is_member(work, node, community))
        return 1;
    if (!is_open_to(work, node, community) || answers_within(work, node, community, false) > 0)
        return 0;
    for (size_t at = work->chances->offsets[node]; at < work->chances->offsets[node + 1]; at++)
        if (work->chances->items[at].community == community)
            return 0.01F + work->chances->items[at].chance;
    return 0.01F;
}

static void offer(const decision *work, const uint32_t pair[2], uint32_t community,
                  kith_shortlist *best)
{
    const float both = community == KITH_NONE ? 0
                                              : readiness(work, pair[0], community) *
                                                    readiness(work, pair[1], community);
    if (both > 0)
        kith_shortlist_offer(best, community, both);
}

/* Puts both in the community that suits them best, or else in a new one. Where communities are far
 * larger than a pair, theirs has only not been found yet, so the must-link waits if it may. */
static void unite(decision *work, uint32_t a, uint32_t b)
{
    const kith_chances *chances = work->chances;
    const uint32_t pair[2] = {a, b};
    kith_shortlist best = {0};
    for (int side = 0; side < 2; side++) {
        for (uint32_t at = work->first[pair[side]]; at; at = work->entries.items[at].next)
            offer(work, pair, work->entries.items[at].community, &best);
        for (size_t at = chances->offsets[pair[side]]; at < chances->offsets[pair[side] + 1]; at++)
            if (chances->items[at].chance > MEMBER_CHANCE)
                offer(work, pair, chances->items[at].community, &best);
    }
    const uint32_t community = best.count > 0 ? best.items[0] : work->community_count++;
    const bool mere_pair = community >= chances->community_count || chances->sizes[community] <= 2;
    if (!is_open_to(work, a, community) || !is_open_to(work, b, community) ||
        (mere_pair && work->chances->least_size > 2 && may_yield(work)))
        return;
    admit(work, a, community, ANSWERED_STRENGTH);
    admit(work, b, community, ANSWERED_STRENGTH);
}

static void honour(decision *work, bool same)
{
    for (size_t i = 0; i < work->answers->list.count; i++) {
        const kith_pair_answer *answer = &work->answers->list.items[i];
        if (answer->same != same || !answer->binds)
            continue;
        if (!same)
            separate(work, answer->a, answer->b);
        else if (!together(work, answer->a, answer->b))
            unite(work, answer->a, answer->b);
    }
}

/* An untouched community that is left with one member is none. */
static bool list_members(const decision *work, kith_memberships *list)
{
    const entry *entries = work->entries.items;
    uint32_t *sizes = kith_alloc(work->community_count, sizeof *sizes);
    list->items = kith_alloc_raw(work->entries.count, sizeof *list->items);
    const bool ok = sizes && list->items;
    for (size_t at = 1; ok && at < work->entries.count; at++)
        if (entries[at].community != KITH_NONE)
            sizes[entries[at].community] +=
                stated_number(work, entries[at].community) == KITH_NONE ? 1 : 2;
    for (uint32_t node = 0; ok && node < work->chances->node_count; node++)
        for (uint32_t at = work->first[node]; at; at = entries[at].next)
            if (entries[at].community != KITH_NONE && sizes[entries[at].community] > 1)
                list->items[list->count++] =
                    (kith_membership){node, entries[at].community, entries[at].strength};
    free(sizes);
    return ok;
}

kith_status kith_cover_with_stated(uint32_t node_count, const kith_memberships *list,
                                   const kith_placements *placements, kith_cover **cover,
                                   kith_error *error)
{
    const size_t count = placements->communities.count;
    if (count == 0)
        return kith_cover_build(node_count, list->items, list->count, NULL, cover, error);
    uint32_t *ids = kith_alloc(count, sizeof *ids);
    if (!ids)
        return kith_fail_memory(error);
    for (size_t i = 0; i < count; i++)
        ids[i] = placements->communities.items[i].id;
    const kith_status status =
        kith_cover_build_with_ids(node_count, list->items, list->count, ids, count, cover, error);
    free(ids);
    return status;
}

kith_status kith_decide(const kith_chances *chances, const kith_answers *answers,
                        const kith_placements *placements, const kith_tuning *tuning,
                        kith_cover **cover, kith_error *error)
{
    decision work = {
        .chances = chances,
        .answers = answers,
        .placements = placements,
        .first = kith_alloc(chances->node_count, sizeof *work.first),
        .community_count = chances->community_count,
        .allowance = answers->list.count / ANSWERS_PER_YIELDED,
    };
    kith_memberships list = {0};
    work.failed = !work.first || !kith_vec_push(&work.entries, (entry){KITH_NONE, 0, 0});
    if (!work.failed) {
        for (uint32_t node = 0; node < chances->node_count; node++)
            admit_likely(&work, node, tuning->likeliest_chance);
        honour(&work, false);
        honour(&work, true);
    }
    const kith_status status =
        !work.failed && list_members(&work, &list)
            ? kith_cover_with_stated(chances->node_count, &list, placements, cover, error)
            : kith_fail_memory(error);
    free(work.first);
    free(work.entries.items);
    free(list.items);
    return status;
}
