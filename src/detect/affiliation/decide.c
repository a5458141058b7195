#include "detect/affiliation/decide.h"

#include "detect/affiliation/fast_math.h"
#include "detect/affiliation/shortlist.h"

/* Of a membership that only a binding answer calls for. */
static const float ANSWERED_STRENGTH = 0.6F;
static const float LEAST_STRENGTH = 0.001F;
static const double LEAST_LEFTOVER_RATIO = 4;
static const double FEW_BLOCKS = 5; /* in the typical community */
static const float MANY_SLIPS = 0.05F;
static const float STATED_HOLD = 1e6F;

enum {
    FIRM_HOLD = 2, /* a cannot-link yields if both its nodes have so firm a hold on the community */
    MOST_COSTLY_LINKS = 5,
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
    kith_span nodes;  /* the subset being decided */
    uint32_t *firsts; /* beside them, the first entry of each */
    KITH_VEC(entry) entries;
    uint32_t community_count; /* those given, and then those made for must-links */
    size_t allowance;         /* of answers that may yet go unhonoured */
    bool failed;
} decision;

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

static uint32_t *first_of(const decision *work, uint32_t node)
{
    return &work->firsts[work->nodes.items ? kith_span_find(work->nodes, node) : node];
}

static uint32_t stated_number(const decision *work, uint32_t community)
{
    return community < work->placements->communities.count ? community : KITH_NONE;
}

static bool is_open_to(const decision *work, uint32_t node, uint32_t community)
{
    const uint32_t stated = stated_number(work, community);
    return !work->placements->keys.count ||
           ((stated == KITH_NONE || !work->placements->communities.items[stated].dissolved) &&
            kith_may_join(work->placements, node, stated));
}

static bool is_member(const decision *work, uint32_t node, uint32_t community)
{
    for (uint32_t at = *first_of(work, node); at; at = work->entries.items[at].next)
        if (work->entries.items[at].community == community)
            return true;
    return false;
}

/* Into the community, and those that it is stated to lie in. */
static void admit(decision *work, uint32_t node, uint32_t community, float strength)
{
    while (community != KITH_NONE && !is_member(work, node, community)) {
        if (kith_vec_push(&work->entries, (entry){community, *first_of(work, node), strength}))
            *first_of(work, node) = (uint32_t)work->entries.count - 1;
        else
            work->failed = true;
        if (stated_number(work, community) == KITH_NONE)
            return;
        const kith_placed_community *stated = &work->placements->communities.items[community];
        community = stated->parent_stated ? stated->parent : KITH_NONE;
    }
}

/* Beside the chance, a strength allows for the errors that the model cannot imagine. */
static float reported(const kith_tuning *tuning, float strength)
{
    return strength >= 1 ? 1
                         : kith_sigmoid(tuning->strength_bias +
                                        tuning->strength_slope *
                                            kith_logit(KITH_MAX(strength, LEAST_STRENGTH)));
}

static void admit_likely(decision *work, uint32_t node, const kith_tuning *tuning)
{
    const kith_chances *chances = work->chances;
    const kith_placement_keys keys = kith_placements_of(work->placements, node);
    for (uint32_t i = 0; i < keys.count; i++)
        if (kith_placement_kind(keys.items[i]) == KITH_PLACED_IN)
            admit(work, node, kith_placement_community(keys.items[i]), 1);
    const kith_chance *best = NULL;
    const kith_chance_row row = kith_chances_of(chances, node);
    for (const kith_chance *one = row.items; one < row.items + row.count; one++) {
        const bool leftover = stated_number(work, one->community) == KITH_NONE &&
                              chances->sizes[one->community] < work->chances->least_size;
        if (leftover || !is_open_to(work, node, one->community))
            continue;
        if (one->chance > tuning->member_chance)
            admit(work, node, one->community, reported(tuning, one->strength));
        best = !best || one->chance > best->chance ? one : best;
    }
    if (best && best->chance > tuning->likeliest_chance && !*first_of(work, node))
        admit(work, node, best->community, reported(tuning, best->strength));
}

/* Counts the node's must-links, or its cannot-links, with members of a community. */
static uint32_t answers_within(const decision *work, uint32_t node, uint32_t community, bool same)
{
    const kith_partner_list partners = kith_partners_of(&work->answers->partners, node);
    uint32_t count = 0;
    for (uint32_t at = 0; at < partners.count; at++)
        count += (partners.items[at].weight > 0) == same &&
                 is_member(work, partners.items[at].node, community);
    return count;
}

typedef struct hold {
    float firmness; /* its strength and its must-links there, less its cannot-links */
    float cost;     /* of taking it out: one new community can hold any number of must-links */
} hold;

static hold hold_on(const decision *work, uint32_t node, const entry *held)
{
    if (kith_placed_in(work->placements, node, stated_number(work, held->community)) <=
        KITH_PLACED_IN_CHILD)
        return (hold){STATED_HOLD, STATED_HOLD};
    const float must_links = (float)answers_within(work, node, held->community, true);
    const float rest = held->strength - (float)answers_within(work, node, held->community, false);
    return (hold){rest + must_links, rest + KITH_MIN(must_links, (float)MOST_COSTLY_LINKS)};
}

static bool may_yield(decision *work)
{
    if (work->allowance == 0)
        return false;
    work->allowance--;
    return true;
}

/* Takes out the node that costs less. If both have several must-links there, it would need a
 * community made of nothing but those partners, so the cannot-link yields if it may. */
static void remove_one(decision *work, uint32_t a, entry *of_a, uint32_t b, entry *of_b)
{
    const hold hold_a = hold_on(work, a, of_a), hold_b = hold_on(work, b, of_b);
    const float weaker = KITH_MIN(hold_a.firmness, hold_b.firmness);
    if (weaker < STATED_HOLD && !(weaker > FIRM_HOLD && may_yield(work)))
        (hold_a.cost < hold_b.cost ? of_a : of_b)->community = KITH_NONE;
}

static void separate(decision *work, uint32_t a, uint32_t b)
{
    entry *entries = work->entries.items;
    for (uint32_t i = *first_of(work, a); i; i = entries[i].next)
        for (uint32_t j = *first_of(work, b); j; j = entries[j].next)
            if (entries[i].community == entries[j].community && entries[i].community != KITH_NONE)
                remove_one(work, a, &entries[i], b, &entries[j]);
}

static bool together(const decision *work, uint32_t a, uint32_t b)
{
    for (uint32_t at = *first_of(work, a); at; at = work->entries.items[at].next)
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
    const kith_chance_row row = kith_chances_of(work->chances, node);
    for (uint32_t i = 0; i < row.count; i++)
        if (row.items[i].community == community)
            return 0.01F + row.items[i].chance;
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
 * larger than a pair, theirs has only not been found yet, and where slips are many, a few are
 * repeated. In both cases the must-link waits if it may. */
static void unite(decision *work, uint32_t a, uint32_t b)
{
    const kith_chances *chances = work->chances;
    const uint32_t pair[2] = {a, b};
    kith_shortlist best = {0};
    for (int side = 0; side < 2; side++) {
        for (uint32_t at = *first_of(work, pair[side]); at; at = work->entries.items[at].next)
            offer(work, pair, work->entries.items[at].community, &best);
        const kith_chance_row row = kith_chances_of(chances, pair[side]);
        for (uint32_t i = 0; i < row.count; i++)
            if (row.items[i].chance > 0.5F)
                offer(work, pair, row.items[i].community, &best);
    }
    const uint32_t community = best.count > 0 ? best.items[0] : work->community_count++;
    const bool mere_pair = community >= chances->community_count || chances->sizes[community] <= 2;
    const bool pairs_are_suspect =
        chances->least_size > 2 || work->answers->error_rate > MANY_SLIPS;
    if (!is_open_to(work, a, community) || !is_open_to(work, b, community) ||
        (mere_pair && pairs_are_suspect && may_yield(work)))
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

static bool list_members(const decision *work, kith_span nodes, kith_memberships *list)
{
    const entry *entries = work->entries.items;
    if (!kith_vec_reserve(list, work->entries.count))
        return false;
    for (uint32_t i = 0; i < nodes.count; i++) {
        const uint32_t node = kith_subset_at(nodes, i);
        for (uint32_t at = *first_of(work, node); at; at = entries[at].next)
            if (entries[at].community != KITH_NONE)
                list->items[list->count++] =
                    (kith_membership){node, entries[at].community, entries[at].strength};
    }
    return true;
}

bool kith_decide(const kith_chances *chances, const kith_answers *answers,
                 const kith_placements *placements, const kith_tuning *tuning, kith_span nodes,
                 kith_memberships *list, uint32_t *community_count)
{
    decision work = {
        .chances = chances,
        .answers = answers,
        .placements = placements,
        .nodes = nodes,
        .firsts = kith_alloc(nodes.count, sizeof *work.firsts),
        .community_count = chances->community_count,
        .allowance = answers->list.count / ANSWERS_PER_YIELDED,
    };
    work.failed = !work.firsts || !kith_vec_push(&work.entries, (entry){KITH_NONE, 0, 0});
    if (!work.failed) {
        for (uint32_t i = 0; i < nodes.count; i++)
            admit_likely(&work, kith_subset_at(nodes, i), tuning);
        honour(&work, false);
        honour(&work, true);
    }
    const bool ok = !work.failed && list_members(&work, nodes, list);
    *community_count = work.community_count;
    free(work.firsts);
    free(work.entries.items);
    return ok;
}
