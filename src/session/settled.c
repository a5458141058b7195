/* Settles the statements about communities: merges, locks, dissolutions, names and nesting. Then it
 * has the nodes settled, and lays the result out for the detectors. */
#include <string.h>

#include "base/ascii.h"
#include "base/bytes.h"
#include "base/random.h"
#include "session/settling.h"

void kith_settling_override(kith_settling *work, uint32_t topic, uint64_t time)
{
    if (topic == KITH_NONE || kith_map_has(&work->result->overridden, topic))
        return;
    work->failed |= !kith_map_put(&work->result->overridden, topic, (uint32_t)time);
    work->result->fingerprint += kith_random_stream(topic, 1).state;
}

static const kith_entry *entry_at(const kith_settling *work, uint64_t time)
{
    return kith_ledger_entry(work->ledger, (uint32_t)time);
}

/* Lists the numbers that have a standing statement, and the verdicts on communities by time. An
 * anchor alone does not make a community a stated one. */
static void gather(kith_settling *work, kith_u64s *verdicts)
{
    const kith_ledger *ledger = work->ledger;
    kith_u32s numbers = {0};
    for (size_t t = 0; t < ledger->topics.count; t++) {
        const kith_topic *topic = &ledger->topics.items[t];
        if (!topic->community || !(topic->yes || topic->no || topic->rulings))
            continue;
        if (topic->kind != KITH_STATEMENT_ANCHOR &&
            (!numbers.count || numbers.items[numbers.count - 1] != topic->community))
            work->failed |= !kith_vec_push(&numbers, topic->community);
        if (topic->kind == KITH_STATEMENT_MEMBERSHIP || topic->verdict == KITH_NO_LINK)
            continue;
        const uint64_t time = kith_ledger_order(ledger, kith_ledger_holder(ledger, topic));
        work->failed |= !kith_vec_push(verdicts, time);
        if (entry_at(work, time)->other)
            work->failed |= !kith_vec_push(&numbers, entry_at(work, time)->other);
    }
    kith_sort_u64(verdicts->items, verdicts->count);
    kith_sort_unique(&numbers);
    for (uint32_t i = 0; numbers.items && i < numbers.count; i++)
        work->failed |=
            !kith_map_put(&work->places, numbers.items[i], i) ||
            !kith_vec_push(&work->communities, (kith_settling_community){.number = numbers.items[i],
                                                                         .root = i,
                                                                         .parent = KITH_NONE,
                                                                         .name = ""});
    free(numbers.items);
}

static kith_settling_community *root_of(const kith_settling *work, uint32_t number)
{
    kith_settling_community *all = work->communities.items;
    uint32_t place = kith_map_get(&work->places, number);
    while (all[place].root != place)
        place = all[place].root = all[all[place].root].root;
    return &all[place];
}

/* What each number's own statements say. */
static void take_own(kith_settling *work, uint64_t time)
{
    const kith_entry *entry = entry_at(work, time);
    if ((entry->relation != KITH_MUST_LINK && entry->kind != KITH_STATEMENT_NAME) ||
        !kith_map_has(&work->places, entry->community))
        return;
    kith_settling_community *community = kith_settling_find(work, entry->community);
    if (entry->kind == KITH_STATEMENT_NAME) {
        community->name = entry->text;
        community->named_at = time;
    } else if (entry->kind == KITH_STATEMENT_ANCHOR) {
        community->anchors = entry->nodes;
        community->anchored_at = time;
    } else if (entry->kind == KITH_STATEMENT_LOCK) {
        community->lock = entry->nodes;
        community->locked_at = time;
    } else if (entry->kind == KITH_STATEMENT_DISSOLVE) {
        community->dissolved_at = time;
    }
}

static void take_merge(kith_settling *work, uint64_t time)
{
    const kith_entry *entry = entry_at(work, time);
    if (entry->kind != KITH_STATEMENT_MERGE || entry->relation != KITH_MUST_LINK)
        return;
    kith_settling_community *part = root_of(work, entry->community);
    kith_settling_community *whole = root_of(work, entry->other);
    if (part == whole)
        return;
    /* A lock that came after the merge lists the members of both. */
    const uint64_t lock = part->locked_at ? part->locked_at : whole->locked_at;
    if (part->locked_at || (lock && lock < time)) {
        kith_settling_override(work, kith_settling_topic_at(work, time), lock);
        return;
    }
    part->root = whole->root;
    part->merged_at = time;
    /* A whole without a name takes the part's, unless that was removed since. */
    if (!*whole->name && whole->named_at < time) {
        whole->name = part->name;
        whole->named_at = part->named_at;
    }
}

/* The latest come first, so a nesting that would close a cycle is the earliest in it. */
static void take_nesting(kith_settling *work, uint64_t time)
{
    const kith_entry *entry = entry_at(work, time);
    kith_settling_community *all = work->communities.items,
                            *child = root_of(work, entry->community);
    kith_settling_community *parent =
        entry->relation == KITH_MUST_LINK ? root_of(work, entry->other) : NULL;
    if (child->has_parent_word || parent == child)
        return;
    child->has_parent_word = true;
    if (!parent || parent->dissolved_at || child->dissolved_at)
        return;
    for (uint32_t up = parent->root; up != KITH_NONE; up = all[up].parent)
        if (up == child->root) {
            kith_settling_override(work, kith_settling_topic_at(work, time), parent->nested_at);
            return;
        }
    child->parent = parent->root;
    child->nested_at = time;
    child->binds = parent->binds = true;
}

static bool lies_in(const kith_settling *work, uint32_t inner, uint32_t outer)
{
    while (inner != KITH_NONE && inner != outer)
        inner = work->communities.items[inner].parent;
    return inner == outer;
}

/* The halves are kept apart, until they are merged again or one is nested in the other. */
static void take_split(kith_settling *work, uint64_t time)
{
    const kith_entry *entry = entry_at(work, time);
    if (entry->kind != KITH_STATEMENT_SPLIT || entry->relation != KITH_MUST_LINK)
        return;
    kith_settling_community *part = root_of(work, entry->community);
    const kith_settling_community *rest = root_of(work, entry->other);
    if (!lies_in(work, part->root, rest->root) && !lies_in(work, rest->root, part->root))
        part->split_from = rest->number;
}

uint64_t kith_settled_name_key(const char *name)
{
    uint64_t key = 0;
    for (; *name; name++)
        key = kith_mix(key + (uint8_t)kith_lower(*name));
    return key;
}

/* Within one second it goes by the authors, since each copy has its lines in its own order. */
static bool is_later_anywhere(const kith_settling *work, uint64_t time, uint64_t other)
{
    const int by_author = strcmp(entry_at(work, time)->annotator, entry_at(work, other)->annotator);
    return time >> 32 == other >> 32 && by_author ? by_author > 0 : time > other;
}

/* Two annotators may have given one name to different communities. The later keeps it. Format 1
 * allowed that, and its names, which have no author, all stay. */
static void settle_names(kith_settling *work)
{
    kith_map holders = {0};
    kith_settling_community *all = work->communities.items;
    for (uint32_t place = 0; place < work->communities.count; place++) {
        if (all[place].root != place || !*all[place].name || all[place].dissolved_at ||
            !*entry_at(work, all[place].named_at)->annotator)
            continue;
        const uint64_t key = kith_settled_name_key(all[place].name);
        const uint32_t rival = kith_map_get(&holders, key);
        const bool wins =
            rival == KITH_NONE || is_later_anywhere(work, all[place].named_at, all[rival].named_at);
        work->failed |= wins && !kith_map_put(&holders, key, place);
        if (rival == KITH_NONE)
            continue;
        kith_settling_community *loser = &all[wins ? rival : place];
        kith_settling_override(work, kith_settling_topic_at(work, loser->named_at),
                               all[wins ? place : rival].named_at);
        loser->name = "";
    }
    kith_map_release(&holders);
}

static void settle_communities(kith_settling *work, const kith_u64s *verdicts)
{
    for (size_t i = 0; i < verdicts->count; i++)
        take_own(work, verdicts->items[i]);
    for (size_t i = 0; i < verdicts->count; i++)
        take_merge(work, verdicts->items[i]);
    for (size_t place = 0; place < work->communities.count; place++) {
        kith_settling_community *community = &work->communities.items[place];
        community->root = root_of(work, community->number)->root;
        if (community->locked_at && community->dissolved_at) {
            kith_settling_override(work, kith_settling_topic_at(work, community->dissolved_at),
                                   community->locked_at);
            community->dissolved_at = 0;
        }
    }
    for (size_t i = verdicts->count; i-- > 0;) {
        const kith_entry *entry = entry_at(work, verdicts->items[i]);
        if (entry->kind == KITH_STATEMENT_NEST) {
            take_nesting(work, verdicts->items[i]);
        } else if (entry->kind != KITH_STATEMENT_ANCHOR && entry->relation == KITH_MUST_LINK) {
            root_of(work, entry->community)->binds = true;
            root_of(work, entry->other ? entry->other : entry->community)->binds = true;
        }
    }
    for (size_t i = 0; i < verdicts->count; i++)
        take_split(work, verdicts->items[i]);
}

/* ---- Laying the result out ---- */

/* Which list of a community a node goes in. Of several, the first holds. */
enum { MEMBER, EXCLUDED, ANCHOR, LIST_COUNT };

static void number_roots(kith_settling *work)
{
    kith_settled *result = work->result;
    kith_settling_community *all = work->communities.items;
    uint32_t count = 0;
    for (uint32_t i = 0; i < work->communities.count; i++)
        all[i].place = all[i].root == i ? count++ : KITH_NONE;
    for (uint32_t i = 0; i < work->communities.count; i++) {
        const kith_settling_community *community = &all[i];
        if (community->root != i) {
            work->failed |=
                !kith_map_put(&result->merged, community->number, all[community->root].number);
            continue;
        }
        const kith_stated_community stated = {
            .id = community->number,
            .parent = community->parent == KITH_NONE ? KITH_NONE : all[community->parent].place,
            .split_from = community->split_from,
            .named = *community->name != '\0',
            .locked = community->locked_at != 0,
            .dissolved = community->dissolved_at != 0};
        work->failed |= !kith_vec_push(&result->stated.communities, stated) ||
                        !kith_vec_push(&result->names, community->name) ||
                        !kith_vec_push(&result->confirmed_counts, 0);
    }
}

/* A key is a community's place, a node, and a list. */
static void add_key(kith_settling *work, kith_u64s *keys, uint32_t root, uint32_t node, int list)
{
    work->failed |= !kith_vec_push(keys, (uint64_t)work->communities.items[root].place << 34 |
                                             (uint64_t)node << 2 | (uint64_t)list);
}

static void list_keys(kith_settling *work, kith_u64s *keys)
{
    const kith_stated *stated = &work->result->stated;
    const kith_span only = {stated->only.items, (uint32_t)stated->only.count};
    for (size_t i = 0; i < work->claims.count; i++) {
        const kith_claim *claim = &work->claims.items[i];
        if (claim->holds)
            add_key(work, keys, claim->root, claim->node, claim->in ? MEMBER : EXCLUDED);
    }
    for (size_t i = 0; i < work->communities.count; i++) {
        const kith_settling_community *part = &work->communities.items[i];
        const kith_settling_community *root = &work->communities.items[part->root];
        /* Anchors taken after a merge have the part's members already. */
        if (root->locked_at || (part != root && part->merged_at < root->anchored_at))
            continue;
        for (uint32_t j = 0; j < part->anchors.count; j++)
            if (root->dissolved_at || !kith_span_has(only, part->anchors.items[j]))
                add_key(work, keys, part->root, part->anchors.items[j], ANCHOR);
    }
    kith_sort_u64(keys->items, keys->count);
}

static void fill_lists(kith_settling *work, const kith_u64s *keys)
{
    kith_stated *stated = &work->result->stated;
    for (size_t i = 0, start = 0; i < work->communities.count; i++) {
        const kith_settling_community *root = &work->communities.items[i];
        if (root->place == KITH_NONE)
            continue;
        kith_stated_community *community = &stated->communities.items[root->place];
        kith_span *const lists[] = {&community->members, &community->excluded,
                                    root->binds ? &community->anchors : &community->hints};
        size_t end = start;
        while (end < keys->count && keys->items[end] >> 34 == root->place)
            end++;
        for (uint64_t list = 0; list < LIST_COUNT; list++) {
            const size_t first = stated->nodes.count;
            for (size_t k = start; k < end; k++)
                if ((keys->items[k] & 3) == list &&
                    (k == start || keys->items[k] >> 2 != keys->items[k - 1] >> 2))
                    stated->nodes.items[stated->nodes.count++] = (uint32_t)(keys->items[k] >> 2);
            *lists[list] =
                (kith_span){stated->nodes.items + first, (uint32_t)(stated->nodes.count - first)};
        }
        start = end;
    }
}

static void list_placements(kith_settling *work)
{
    const kith_ledger *ledger = work->ledger;
    for (size_t w = 0; w < ledger->words.count; w++) {
        const kith_word *word = &ledger->words.items[w];
        const kith_topic *topic = &ledger->topics.items[word->topic];
        if (topic->kind != KITH_STATEMENT_MEMBERSHIP || word->relation == KITH_NO_LINK)
            continue;
        const kith_settling_community *root = root_of(work, topic->community);
        if (!root->dissolved_at)
            work->failed |=
                !kith_vec_push(&work->result->stated.placements,
                               (kith_stated_placement){topic->a, root->place, word->annotator,
                                                       word->relation > 0});
    }
}

static void count_confirmed(kith_settling *work)
{
    kith_settled *result = work->result;
    const kith_stated *stated = &result->stated;
    work->failed |= !kith_map_reserve(&result->confirmed, work->claims.count) ||
                    !kith_stated_confirmed(stated, &result->confirmed);
    for (size_t i = 0; i < result->confirmed.slot_count; i++) {
        const struct kith_map_slot *slot = &result->confirmed.slots[i];
        if (slot->value_plus_one)
            result->confirmed_counts.items[(uint32_t)slot->key]++;
    }
    for (size_t i = 0; i < work->claims.count; i++)
        if (work->claims.items[i].holds && work->claims.items[i].in)
            work->failed |= !kith_map_put(&result->confirmed_nodes, work->claims.items[i].node, 0);
    for (size_t i = 0; i < stated->only.count; i++)
        work->failed |= !kith_map_put(&result->confirmed_nodes, stated->only.items[i], 0);
}

static uint64_t hash_stated(const kith_stated *stated)
{
    uint64_t hash = stated->only.count
                        ? kith_hash(stated->only.items, stated->only.count * sizeof(uint32_t), 0)
                        : 0;
    for (size_t place = 0; place < stated->communities.count; place++) {
        const kith_stated_community *community = &stated->communities.items[place];
        const uint32_t facts[] = {community->id,
                                  community->split_from,
                                  community->parent,
                                  community->locked,
                                  community->dissolved,
                                  community->members.count,
                                  community->excluded.count,
                                  community->anchors.count,
                                  community->hints.count};
        hash = kith_hash(facts, sizeof facts, hash);
    }
    return stated->nodes.count
               ? kith_hash(stated->nodes.items, stated->nodes.count * sizeof(uint32_t), hash)
               : hash;
}

static bool settle_all(kith_settling *work, kith_u64s *scratch)
{
    gather(work, scratch);
    if (work->failed)
        return false;
    settle_communities(work, scratch);
    settle_names(work);
    kith_settle_nodes(work);
    number_roots(work);
    scratch->count = 0;
    list_keys(work, scratch);
    if (work->failed || !kith_vec_reserve(&work->result->stated.nodes, scratch->count + 1))
        return false;
    fill_lists(work, scratch);
    list_placements(work);
    count_confirmed(work);
    work->result->stated_hash = hash_stated(&work->result->stated) + work->result->merged.count;
    return !work->failed;
}

bool kith_settle(kith_ledger *ledger, kith_settled *settled)
{
    if (settled->length == kith_ledger_length(ledger))
        return true;
    kith_settled result = {.length = kith_ledger_length(ledger)};
    kith_settling work = {.ledger = ledger, .result = &result};
    kith_u64s scratch = {0};
    const bool only_pairs = ledger->topics.count == ledger->by_key[KITH_STATEMENT_PAIR].count;
    const bool done = only_pairs || settle_all(&work, &scratch);
    result.fingerprint ^= ledger->fingerprint;
    kith_settled_release(done ? settled : &result);
    if (done)
        *settled = result;
    free(scratch.items);
    free(work.communities.items);
    free(work.claims.items);
    kith_map_release(&work.places);
    return done;
}

void kith_settled_release(kith_settled *settled)
{
    kith_stated_release(&settled->stated);
    free(settled->names.items);
    free(settled->confirmed_counts.items);
    kith_map_release(&settled->confirmed);
    kith_map_release(&settled->merged);
    kith_map_release(&settled->overridden);
    kith_map_release(&settled->confirmed_nodes);
    *settled = (kith_settled){0};
}

/* ---- Reading it ---- */

const kith_stated_community *kith_settled_community(const kith_settled *settled, uint32_t number)
{
    const uint32_t place = kith_stated_find(&settled->stated, number);
    return place == KITH_NONE ? NULL : &settled->stated.communities.items[place];
}

bool kith_settled_has_number(const kith_settled *settled, uint32_t number)
{
    return kith_settled_community(settled, number) || kith_map_has(&settled->merged, number);
}

uint32_t kith_settled_named(const kith_settled *settled, const char *name)
{
    uint32_t found = 0;
    for (size_t place = 0; *name && place < settled->names.count; place++) {
        const kith_stated_community *community = &settled->stated.communities.items[place];
        if (community->dissolved || !kith_same_word(settled->names.items[place], name))
            continue;
        if (strcmp(settled->names.items[place], name) == 0)
            return community->id;
        found = found ? found : community->id;
    }
    return found;
}

static bool list_votes(const kith_settled *settled, const kith_ledger *ledger,
                       kith_constraints *constraints)
{
    constraints->annotator_count = (uint32_t)ledger->names.count;
    for (size_t w = 0; w < ledger->words.count; w++) {
        const kith_word *word = &ledger->words.items[w];
        const kith_topic *topic = &ledger->topics.items[word->topic];
        if (topic->kind == KITH_STATEMENT_PAIR && word->relation != KITH_NO_LINK &&
            !kith_map_has(&settled->overridden, word->topic) &&
            !kith_vec_push(&constraints->votes,
                           (kith_pair_vote){topic->a, topic->b, word->annotator, word->relation}))
            return false;
    }
    return true;
}

kith_status kith_settled_constraints(const kith_settled *settled, const kith_ledger *ledger,
                                     uint32_t node_count, kith_constraints **constraints,
                                     kith_error *error)
{
    *constraints = NULL;
    kith_link *links = kith_alloc_raw(ledger->by_key[KITH_STATEMENT_PAIR].count, sizeof *links);
    if (!links)
        return kith_fail_memory(error);
    size_t count = 0;
    for (uint32_t t = 0; t < ledger->topics.count; t++)
        if (ledger->topics.items[t].kind == KITH_STATEMENT_PAIR &&
            !kith_map_has(&settled->overridden, t))
            links[count++] = kith_topic_link(&ledger->topics.items[t]);
    const kith_status status = kith_constraints_build(node_count, links, count, constraints, error);
    free(links);
    KITH_TRY(status);
    if (kith_stated_copy(&(*constraints)->stated, &settled->stated) &&
        list_votes(settled, ledger, *constraints))
        return KITH_OK;
    kith_constraints_free(*constraints);
    *constraints = NULL;
    return kith_fail_memory(error);
}
