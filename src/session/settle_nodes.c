/* Settles the statements about nodes against each other, against the communities' nesting and
 * locks, and against the answers on pairs. */
#include "session/settling.h"

/* The claims on one node. */
typedef struct claim_range {
    kith_claim *first, *end;
} claim_range;

static const kith_settling_community *community_at(const kith_settling *work, uint32_t place)
{
    return &work->communities.items[place];
}

static uint64_t time_of(const kith_settling *work, const kith_topic *topic)
{
    return kith_ledger_order(work->ledger, kith_ledger_holder(work->ledger, topic));
}

static uint32_t index_of(const kith_settling *work, const kith_topic *topic)
{
    return (uint32_t)(topic - work->ledger->topics.items);
}

/* The time from which a member of `inner` has been one of `outer` too, given that it joined `inner`
 * at `time`; 0 if it is not. */
static uint64_t inside_since(const kith_settling *work, uint32_t inner, uint32_t outer,
                             uint64_t time)
{
    for (; inner != KITH_NONE; inner = community_at(work, inner)->parent) {
        if (inner == outer)
            return time;
        time = KITH_MAX(time, community_at(work, inner)->nested_at);
    }
    return 0;
}

static uint32_t top_of(const kith_settling *work, uint32_t root)
{
    while (community_at(work, root)->parent != KITH_NONE)
        root = community_at(work, root)->parent;
    return root;
}

static claim_range claims_on(const kith_settling *work, uint32_t node)
{
    size_t low = 0, high = work->claims.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (work->claims.items[middle].node < node)
            low = middle + 1;
        else
            high = middle;
    }
    for (high = low; high < work->claims.count && work->claims.items[high].node == node;)
        high++;
    return (claim_range){work->claims.items + low, work->claims.items + high};
}

static bool sort_by_node(kith_settling *work)
{
    const size_t count = work->claims.count;
    uint64_t *keys = kith_alloc_raw(count, sizeof *keys);
    kith_claim *sorted = keys ? kith_alloc_raw(count, sizeof *sorted) : NULL;
    for (size_t i = 0; sorted && i < count; i++)
        keys[i] = (uint64_t)work->claims.items[i].node << 32 | i;
    if (sorted) {
        kith_sort_u64(keys, count);
        for (size_t i = 0; i < count; i++)
            sorted[i] = work->claims.items[(uint32_t)keys[i]];
        free(work->claims.items);
        work->claims.items = sorted;
        work->claims.capacity = count;
    }
    free(keys);
    return sorted;
}

/* A claim for each topic that has a vote, and for each member of a locked community. */
static bool list_claims(kith_settling *work)
{
    const kith_ledger *ledger = work->ledger;
    for (uint32_t t = 0; t < ledger->topics.count; t++) {
        const kith_topic *topic = &ledger->topics.items[t];
        if (topic->kind == KITH_STATEMENT_MEMBERSHIP &&
            (topic->yes || topic->no || topic->rulings) &&
            !kith_vec_push(&work->claims,
                           (kith_claim){.node = topic->a,
                                        .root = kith_settling_find(work, topic->community)->root,
                                        .topic = t}))
            return false;
    }
    for (uint32_t place = 0; place < work->communities.count; place++) {
        const kith_settling_community *locked = community_at(work, place);
        for (uint32_t i = 0; i < locked->lock.count; i++)
            if (!kith_vec_push(&work->claims, (kith_claim){locked->lock.items[i], place, KITH_NONE,
                                                           locked->locked_at, 0, true, true}))
                return false;
    }
    return sort_by_node(work);
}

/* Whether an annotator who said `only` of the node has thereby said "not in" of this claim. */
static bool dissents(const kith_settling *work, claim_range claims, const kith_claim *claim,
                     uint32_t annotator)
{
    const kith_ledger *ledger = work->ledger;
    for (const kith_claim *other = claims.first; other < claims.end; other++) {
        const kith_word *word =
            other->topic == KITH_NONE
                ? NULL
                : kith_ledger_word_of(ledger, &ledger->topics.items[other->topic], annotator,
                                      false);
        if (word && word->relation != KITH_NO_LINK &&
            (other == claim || (word->relation == KITH_MUST_LINK &&
                                top_of(work, other->root) == top_of(work, claim->root))))
            return false;
    }
    return true;
}

static void count_dissent(kith_settling *work, claim_range claims)
{
    kith_ledger *ledger = work->ledger;
    const kith_topic *only = kith_ledger_question(ledger, claims.first->node, KITH_NONE);
    for (const kith_claim *claim = claims.first; only && claim < claims.end; claim++) {
        if (claim->topic == KITH_NONE)
            continue;
        const bool has_yes = ledger->topics.items[claim->topic].yes > 0;
        uint32_t dissent = 0;
        KITH_EACH_WORD (word, ledger, only)
            dissent += has_yes && !word->ruling && word->relation == KITH_MUST_LINK &&
                       dissents(work, claims, claim, word->annotator);
        if (dissent != ledger->topics.items[claim->topic].dissent)
            kith_ledger_set_dissent(ledger, claim->topic, dissent);
    }
}

static void give_way(kith_settling *work, kith_claim *claim, uint64_t time)
{
    claim->holds = false;
    kith_settling_override(work, claim->topic, time);
}

/* Gives a claim its topic's verdict, unless a lock or a dissolution is against it. */
static void take_verdict(kith_settling *work, kith_claim *claim)
{
    if (claim->topic != KITH_NONE) {
        const kith_topic *topic = &work->ledger->topics.items[claim->topic];
        claim->in = topic->verdict == KITH_MUST_LINK;
        claim->holds = topic->verdict != KITH_NO_LINK;
        claim->time = claim->holds ? time_of(work, topic) : 0;
        claim->merged_at = kith_settling_find(work, topic->community)->merged_at;
        claim->time = claim->in ? KITH_MAX(claim->time, claim->merged_at) : claim->time;
    }
    if (claim->holds && community_at(work, claim->root)->dissolved_at)
        give_way(work, claim, community_at(work, claim->root)->dissolved_at);
    for (uint32_t up = claim->root; claim->holds && claim->in && up != KITH_NONE;
         up = community_at(work, up)->parent) {
        const kith_settling_community *outer = community_at(work, up);
        if (outer->locked_at && !kith_span_has(outer->lock, claim->node))
            give_way(work, claim, outer->locked_at);
    }
}

/* They were listed as the log has them, and each copy of a session has an order of its own. */
static void sort_by_time(claim_range claims)
{
    for (kith_claim *next = claims.first + 1; next < claims.end; next++) {
        const kith_claim claim = *next;
        kith_claim *at = next;
        for (; at > claims.first && at[-1].time > claim.time; at--)
            *at = at[-1];
        *at = claim;
    }
}

static bool is_by_lock(const kith_settling *work, const kith_claim *claim)
{
    return community_at(work, claim->root)->locked_at != 0;
}

/* Where a node is in a community and not in it, or not in a parent. With `memberships_lose`, drops
 * the memberships that are the earlier; then, without it, the exclusions that are left over. */
static void settle_exclusions(kith_settling *work, claim_range claims, bool memberships_lose)
{
    for (kith_claim *out = claims.first; out < claims.end; out++)
        for (kith_claim *in = claims.first; !out->in && out->holds && in < claims.end; in++) {
            /* A member of either part of a merge is one of the whole from then on. */
            const uint64_t time = KITH_MAX(in->time, in->root == out->root ? out->merged_at : 0);
            const uint64_t since =
                in->in && in->holds ? inside_since(work, in->root, out->root, time) : 0;
            if (since && !memberships_lose)
                give_way(work, out, since);
            else if (since && since < out->time && !is_by_lock(work, in))
                give_way(work, in, out->time);
        }
}

/* The time from which the two nodes have shared a community; 0 if they share none. */
static uint64_t together_since(const kith_settling *work, const kith_claim *a, const kith_claim *b)
{
    for (uint32_t up = a->root; up != KITH_NONE; up = community_at(work, up)->parent) {
        const uint64_t since = inside_since(work, b->root, up, b->time);
        if (since)
            return KITH_MAX(since, inside_since(work, a->root, up, a->time));
    }
    return 0;
}

/* Two nodes that share no community cannot both be in one. If the answer on the pair is the latest
 * statement, the later placement turns into "not in". */
static void settle_cannot_link(kith_settling *work, const kith_topic *pair)
{
    const claim_range first = claims_on(work, KITH_MIN(pair->a, pair->b)),
                      second = claims_on(work, KITH_MAX(pair->a, pair->b));
    for (kith_claim *a = first.first; a < first.end; a++)
        for (kith_claim *b = second.first; a->in && a->holds && b < second.end; b++) {
            const uint64_t since = b->in && b->holds ? together_since(work, a, b) : 0;
            if (!since)
                continue;
            kith_claim *later = a->time > b->time ? a : b, *earlier = later == a ? b : a;
            kith_claim *loser = is_by_lock(work, later) ? earlier : later;
            const uint64_t time = time_of(work, pair);
            if (time < since || is_by_lock(work, loser)) {
                kith_settling_override(work, index_of(work, pair), since);
                return;
            }
            kith_settling_override(work, loser->topic, time);
            loser->in = false;
            loser->time = time;
        }
}

/* The topic of the node's `only`, if that holds so far. */
static const kith_topic *only_of(const kith_settling *work, uint32_t node)
{
    const kith_topic *topic = kith_ledger_question(work->ledger, node, KITH_NONE);
    return topic && topic->verdict == KITH_MUST_LINK &&
                   !kith_map_has(&work->result->overridden, index_of(work, topic))
               ? topic
               : NULL;
}

/* Whether `node`, which is in no further community, can share one with `other`. */
static bool can_share(const kith_settling *work, uint32_t node, uint32_t other)
{
    const claim_range own = claims_on(work, node), theirs = claims_on(work, other);
    const bool other_is_free = !only_of(work, other);
    for (const kith_claim *a = own.first; a < own.end; a++) {
        if (!a->in || !a->holds)
            continue;
        const uint32_t top = top_of(work, a->root);
        bool possible = other_is_free && !community_at(work, top)->locked_at;
        for (const kith_claim *b = theirs.first; b < theirs.end; b++) {
            if (b->holds && b->in && top_of(work, b->root) == top)
                return true;
            possible &= !(b->holds && !b->in && b->root == top);
        }
        if (possible)
            return true;
    }
    return false;
}

static void settle_must_link(kith_settling *work, const kith_topic *pair)
{
    const uint32_t ends[] = {pair->a, pair->b};
    const kith_topic *blocking[2] = {NULL, NULL};
    const uint64_t time = time_of(work, pair);
    for (size_t i = 0; i < 2; i++) {
        const kith_topic *only = only_of(work, ends[i]);
        blocking[i] = only && !can_share(work, ends[i], ends[1 - i]) ? only : NULL;
        if (blocking[i] && time_of(work, only) > time) {
            kith_settling_override(work, index_of(work, pair), time_of(work, only));
            return;
        }
    }
    for (size_t i = 0; i < 2; i++)
        if (blocking[i])
            kith_settling_override(work, index_of(work, blocking[i]), time);
}

static bool is_spoken_of(const kith_settling *work, uint32_t node)
{
    const claim_range claims = claims_on(work, node);
    return claims.first < claims.end || only_of(work, node);
}

/* One pair can settle what the next meets, so they go by time: each copy of a session has its
 * topics in an order of its own. */
static void settle_pairs(kith_settling *work, kith_relation verdict)
{
    const kith_ledger *ledger = work->ledger;
    const kith_topic *topics = ledger->topics.items;
    kith_u64s times = {0};
    for (const kith_topic *topic = topics; topic < topics + ledger->topics.count; topic++)
        if (topic->kind == KITH_STATEMENT_PAIR && topic->verdict == verdict &&
            (is_spoken_of(work, topic->a) || is_spoken_of(work, topic->b)))
            work->failed |= !kith_vec_push(&times, time_of(work, topic));
    kith_sort_u64(times.items, times.count);
    for (size_t i = 0; i < times.count; i++)
        (verdict == KITH_MUST_LINK ? settle_must_link : settle_cannot_link)(
            work, &topics[kith_settling_topic_at(work, times.items[i])]);
    free(times.items);
}

/* `only` would strand a node whose community was since dissolved, or is tied between annotators. */
static bool is_stranded(kith_settling *work, const kith_topic *only)
{
    const claim_range claims = claims_on(work, only->a);
    for (const kith_claim *claim = claims.first; claim < claims.end; claim++) {
        const uint64_t dissolved_at = community_at(work, claim->root)->dissolved_at;
        if (claim->in && dissolved_at > time_of(work, only)) {
            kith_settling_override(work, index_of(work, only), dissolved_at);
            return true;
        }
        const kith_topic *topic =
            claim->topic == KITH_NONE ? NULL : &work->ledger->topics.items[claim->topic];
        if (topic && topic->disputed && topic->verdict == KITH_NO_LINK)
            return true;
    }
    return false;
}

static claim_range next_node(const kith_settling *work, claim_range claims)
{
    const kith_claim *last = work->claims.items + work->claims.count;
    for (claims.first = claims.end; claims.end < last && claims.end->node == claims.first->node;)
        claims.end++;
    return claims;
}

void kith_settle_nodes(kith_settling *work)
{
    if (!list_claims(work)) {
        work->failed = true;
        return;
    }
    const kith_ledger *ledger = work->ledger;
    const claim_range start = next_node(work, (claim_range){NULL, work->claims.items});
    for (claim_range claims = start; claims.first < claims.end; claims = next_node(work, claims)) {
        if (ledger->names.count > 1)
            count_dissent(work, claims);
        for (kith_claim *claim = claims.first; claim < claims.end; claim++)
            take_verdict(work, claim);
        sort_by_time(claims);
        settle_exclusions(work, claims, true);
    }
    settle_pairs(work, KITH_CANNOT_LINK);
    for (claim_range claims = start; claims.first < claims.end; claims = next_node(work, claims))
        settle_exclusions(work, claims, false);
    settle_pairs(work, KITH_MUST_LINK);
    const kith_topic *topics = ledger->topics.items, *end = topics + ledger->topics.count;
    kith_u32s *only = &work->result->stated.only;
    for (const kith_topic *topic = topics; topic < end; topic++)
        if (topic->kind == KITH_STATEMENT_ONLY && topic->verdict == KITH_MUST_LINK &&
            only_of(work, topic->a) && !is_stranded(work, topic))
            work->failed |= !kith_vec_push(only, topic->a);
    kith_sort_u32(only->items, only->count);
}
