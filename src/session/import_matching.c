/* Finds which community of another session is which of ours. Those that both sides have spoken of
 * are paired by rules that treat the sides alike, so that two copies that import each other at the
 * same time come to the same pairs. */
#include <string.h>

#include "base/ascii.h"
#include "session/import.h"

/* A stated community's members: when it was first spoken of, or now. */
typedef struct member_list {
    uint32_t number, size;
    bool is_theirs, is_present;
    const char *name; /* or NULL */
    uint64_t key;
} member_list;

typedef struct candidate {
    uint32_t theirs, ours; /* numbers */
    int present_lists;
    double jaccard;
    uint64_t lot;
} candidate;

typedef struct pairing {
    kith_import *job;
    kith_other_session *other;
    KITH_VEC(member_list) lists;
    kith_u64s memberships; /* a node above the place of a list that has it */
    KITH_VEC(candidate) candidates;
} pairing;

kith_span kith_import_our_nodes(kith_import *job, const kith_other_session *other, kith_span theirs)
{
    uint32_t *nodes = theirs.count
                          ? kith_batch_keep(&job->batch, theirs.items, theirs.count, sizeof *nodes)
                          : NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; nodes && i < theirs.count; i++)
        if (other->nodes[theirs.items[i]] != KITH_NONE)
            nodes[count++] = other->nodes[theirs.items[i]];
    return (kith_span){nodes, count};
}

static void set_number(kith_import *job, kith_other_session *other, uint32_t theirs, uint32_t ours)
{
    job->batch.failed |= ours && !kith_map_put(&other->numbers, theirs, ours);
}

/* The numbers in standing statements. A parent that lost to another's is in no verdict, but counts.
 */
static void list_spoken(kith_import *job, const kith_ledger *ledger, kith_map *spoken)
{
    for (size_t w = 0; w < ledger->words.count; w++) {
        const kith_word *word = &ledger->words.items[w];
        const kith_entry *entry =
            word->relation == KITH_NO_LINK ? NULL : kith_ledger_entry(ledger, word->standing);
        if (entry && entry->community && entry->kind != KITH_STATEMENT_ANCHOR)
            job->batch.failed |= !kith_map_put(spoken, entry->community, 0) ||
                                 (entry->other && !kith_map_put(spoken, entry->other, 0));
    }
}

/* ---- Pairing the stated communities by their members ---- */

static void add_list(pairing *work, member_list list, kith_span members)
{
    if (list.is_theirs)
        members = kith_import_our_nodes(work->job, work->other, members);
    list.size = members.count;
    bool added = true;
    for (uint32_t i = 0; added && i < members.count; i++)
        added =
            kith_vec_push(&work->memberships, (uint64_t)members.items[i] << 32 | work->lists.count);
    work->job->batch.failed |= !added || !kith_vec_push(&work->lists, list);
}

/* The first anchors still find a community that has since been merged away or dissolved. */
static void list_unpaired(pairing *work, const kith_session *session, const kith_map *paired)
{
    const kith_ledger *ledger = &session->ledger;
    kith_map spoken = {0};
    list_spoken(work->job, ledger, &spoken);
    for (size_t t = 0; t < ledger->topics.count; t++) {
        const kith_topic *topic = &ledger->topics.items[t];
        if (topic->kind != KITH_STATEMENT_ANCHOR || kith_map_has(paired, topic->community) ||
            !kith_map_has(&spoken, topic->community))
            continue;
        const kith_entry *first =
            kith_ledger_entry(ledger, ledger->words.items[topic->first_word].first);
        member_list list = {.number = topic->community,
                            .is_theirs = session == work->other->session,
                            .name = kith_session_given_name(session, topic->community),
                            .key = kith_hash(first->text, strlen(first->text), 0)};
        add_list(work, list, first->nodes);
        list.is_present = true;
        add_list(work, list, kith_session_members(session, topic->community));
    }
    kith_map_release(&spoken);
}

/* Two communities with different names are never one. */
static void consider(pairing *work, const member_list *theirs, const member_list *ours,
                     size_t shared)
{
    const double jaccard = (double)shared / (double)((size_t)theirs->size + ours->size - shared);
    if (jaccard > KITH_LEAST_MATCH &&
        (!theirs->name || !ours->name || kith_same_word(theirs->name, ours->name)))
        work->job->batch.failed |= !kith_vec_push(
            &work->candidates,
            (candidate){theirs->number, ours->number, theirs->is_present + ours->is_present,
                        jaccard, theirs->number == ours->number ? 0 : theirs->key ^ ours->key});
}

static void list_candidates(pairing *work)
{
    const uint64_t *held = work->memberships.items;
    const member_list *lists = work->lists.items;
    kith_u64s meetings = {0}; /* a list of theirs above one of ours, for each node that both have */
    kith_sort_u64(work->memberships.items, work->memberships.count);
    for (size_t i = 0; i < work->memberships.count; i++)
        for (size_t j = i + 1; lists[(uint32_t)held[i]].is_theirs && j < work->memberships.count &&
                               held[j] >> 32 == held[i] >> 32;
             j++)
            if (!lists[(uint32_t)held[j]].is_theirs)
                work->job->batch.failed |=
                    !kith_vec_push(&meetings, held[i] << 32 | (uint32_t)held[j]);
    kith_sort_u64(meetings.items, meetings.count);
    for (size_t start = 0, end = 0; start < meetings.count; start = end) {
        while (end < meetings.count && meetings.items[end] == meetings.items[start])
            end++;
        consider(work, &lists[meetings.items[start] >> 32], &lists[(uint32_t)meetings.items[start]],
                 end - start);
    }
    free(meetings.items);
}

/* First anchors lead, since they stay as they are while a copy is on its way. */
static int compare_candidates(const void *first, const void *second)
{
    const candidate *a = first, *b = second;
    if (a->present_lists != b->present_lists)
        return a->present_lists - b->present_lists;
    if (a->jaccard != b->jaccard)
        return a->jaccard > b->jaccard ? -1 : 1;
    if (a->lot != b->lot)
        return a->lot < b->lot ? -1 : 1;
    return (a->theirs > b->theirs) - (a->theirs < b->theirs);
}

static void pair_stated(kith_import *job, kith_other_session *other)
{
    pairing work = {.job = job, .other = other};
    list_unpaired(&work, other->session, &other->numbers);
    list_unpaired(&work, job->session, &job->taken);
    if (!job->batch.failed)
        list_candidates(&work);
    if (work.candidates.count)
        qsort(work.candidates.items, work.candidates.count, sizeof(candidate), compare_candidates);
    for (size_t i = 0; i < work.candidates.count; i++) {
        const candidate *pair = &work.candidates.items[i];
        if (!kith_map_has(&other->numbers, pair->theirs) && !kith_map_has(&job->taken, pair->ours))
            set_number(job, other, pair->theirs, kith_import_take(job, pair->ours));
    }
    /* Those of ours that are left have no counterpart. */
    for (size_t i = 0; i < work.lists.count; i++)
        if (!work.lists.items[i].is_theirs)
            kith_import_take(job, work.lists.items[i].number);
    free(work.lists.items);
    free(work.memberships.items);
    free(work.candidates.items);
}

/* ---- The rules in turn ---- */

typedef enum match_by { BY_KEY, BY_NAME, BY_MEMBERS, BY_NUMBER, AS_NEW } match_by;

static uint32_t match(kith_import *job, const kith_other_session *other, const kith_entry *anchor,
                      match_by rule)
{
    const kith_session *theirs = other->session;
    const uint32_t number = anchor->community;
    const char *name = kith_session_given_name(theirs, number);
    if (rule == BY_KEY)
        return kith_import_by_key(job, anchor->text);
    if (rule == BY_NAME) {
        /* A dissolved community has given its name up. After a merge, theirs may have the name of a
         * part that is matched already. */
        const bool holds_name = name && kith_settled_named(&theirs->settled, name) == number;
        const uint32_t named = holds_name ? kith_settled_named(&job->session->settled, name) : 0;
        return kith_map_has(&job->taken, named) ? 0 : kith_import_take(job, named);
    }
    if (rule == BY_NUMBER)
        return kith_import_same_number(job, number);
    if (rule == AS_NEW)
        return kith_import_new_number(job);
    /* Among those that nobody here has spoken of: as it was when they did, then as it is now. */
    const uint32_t found =
        kith_import_by_members(job, kith_import_our_nodes(job, other, anchor->nodes), name);
    return found ? found
                 : kith_import_by_members(
                       job, kith_import_our_nodes(job, other, kith_session_members(theirs, number)),
                       name);
}

void kith_import_match_communities(kith_import *job, kith_other_session *other)
{
    const kith_ledger *theirs = &other->session->ledger;
    kith_map spoken = {0};
    list_spoken(job, theirs, &spoken);
    for (match_by rule = BY_KEY; rule <= AS_NEW; rule++) {
        if (rule == BY_MEMBERS)
            pair_stated(job, other);
        for (uint32_t place = 0; place < kith_ledger_length(theirs); place++) {
            const kith_entry *entry = kith_ledger_entry(theirs, place);
            if (entry->community && !kith_map_has(&other->numbers, entry->community) &&
                entry->action == KITH_ACTION_ANSWER &&
                (entry->kind == KITH_STATEMENT_ANCHOR || rule == AS_NEW) &&
                (rule == BY_KEY || kith_map_has(&spoken, entry->community)))
                set_number(job, other, entry->community, match(job, other, entry, rule));
        }
    }
    kith_map_release(&spoken);
}
