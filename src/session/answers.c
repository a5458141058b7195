/* Everything that adds to the log. */
#include <string.h>
#include <time.h>

#include "session/internal.h"

kith_entry kith_session_entry(const kith_session *loop, kith_action action, uint32_t a, uint32_t b,
                              char at[32])
{
    const time_t now = time(NULL);
    struct tm parts;
    strftime(at, 32, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return (kith_entry){.action = action,
                        .origin = KITH_ORIGIN_OWN,
                        .a = a,
                        .b = b,
                        .target = KITH_NONE,
                        .annotator = loop->annotator,
                        .actor = loop->annotator,
                        .at = at,
                        .note = "",
                        .reason = ""};
}

static void count_guesses(kith_session *loop, const kith_entry *entry, int32_t sign)
{
    const kith_relation verdict = kith_ledger_verdict(&loop->ledger, entry->a, entry->b);
    for (size_t i = 0; i < loop->runners.count; i++)
        kith_runner_count_guess(loop->runners.items[i], kith_pair_key(entry->a, entry->b), verdict,
                                sign);
}

static void take_in(kith_session *loop, const kith_entry *entry)
{
    if (!kith_ledger_pair(&loop->ledger, entry->a, entry->b) && entry->relation != KITH_NO_LINK &&
        strcmp(entry->annotator, loop->annotator) == 0)
        kith_session_note_guesses(loop, entry->a, entry->b);
    count_guesses(loop, entry, -1);
    kith_ledger_add(&loop->ledger, entry);
    count_guesses(loop, entry, 1);
}

kith_status kith_session_commit(kith_session *loop, kith_entry *entries, size_t count,
                                kith_error *error)
{
    const bool prepared = kith_ledger_prepare(&loop->ledger, entries, count);
    if (!prepared)
        kith_store_fail_memory(loop->store);
    for (size_t i = 0; prepared && i < count; i++)
        kith_store_append(loop->store, kith_ledger_length(&loop->ledger) + (uint32_t)i, &entries[i],
                          kith_graph_id(loop->graph, entries[i].a),
                          kith_graph_id(loop->graph, entries[i].b));
    KITH_TRY(kith_store_commit(loop->store, error));
    if (!prepared)
        return kith_fail_memory(error);
    for (size_t i = 0; i < count; i++)
        take_in(loop, &entries[i]);
    kith_queue_advance(&loop->queue, &loop->ledger);
    return KITH_OK;
}

static kith_status record(kith_session *loop, kith_entry *entries, size_t count, kith_error *error)
{
    KITH_TRY(kith_session_check_writable(loop, error));
    kith_store_begin(loop->store);
    KITH_TRY(kith_session_commit(loop, entries, count, error));
    kith_session_changed(loop);
    return KITH_OK;
}

/* The list changes only as its first question is answered, never under the user's eyes. */
static bool reserve_is_due(const kith_session *loop, uint32_t a, uint32_t b)
{
    const kith_queue *queue = &loop->queue;
    return kith_map_get(&queue->questions.by_pair, kith_pair_key(a, b)) == queue->cursor &&
           kith_queue_open_count(&loop->reserve, &loop->ledger, 1) > 0 &&
           (loop->strategy->batch || kith_queue_open_count(queue, &loop->ledger, 2) == 1);
}

kith_status kith_session_answer(kith_session *loop, uint32_t a, uint32_t b, kith_relation relation,
                                kith_error *error)
{
    KITH_TRY(kith_session_check_writable(loop, error));
    if (a >= loop->graph->node_count || b >= loop->graph->node_count || a == b)
        return kith_fail(error, KITH_ERROR_INPUT, "a pair needs two different nodes");
    char at[32];
    kith_entry entry = kith_session_entry(loop, KITH_ACTION_ANSWER, a, b, at);
    entry.relation = relation;
    kith_prompt prompt;
    if (kith_session_pending(loop, a, b, &prompt)) {
        /* The re-check of a colleague's answer is this annotator's first. */
        const bool rechecks =
            prompt.recheck && kith_ledger_word(&loop->ledger, a, b, loop->annotator).entry;
        entry.origin = rechecks ? KITH_ORIGIN_RECHECK : KITH_ORIGIN_ASKED;
        entry.a = prompt.a;
        entry.b = prompt.b;
        entry.reason = prompt.reason;
    }
    const bool moves_on = reserve_is_due(loop, a, b);
    kith_store_begin(loop->store);
    if (moves_on)
        kith_session_put_queue(loop, &loop->reserve);
    KITH_TRY(kith_session_commit(loop, &entry, 1, error));
    if (moves_on)
        kith_session_adopt(loop, &loop->reserve);
    kith_session_changed(loop);
    return KITH_OK;
}

kith_status kith_session_amend(kith_session *loop, const kith_answer *answer, kith_action action,
                               kith_relation relation, const char *note, kith_error *error)
{
    if (action > KITH_ACTION_NOTE ||
        !kith_ledger_word(&loop->ledger, answer->a, answer->b, answer->annotator).entry)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no such answer to change");
    char at[32];
    kith_entry entry = kith_session_entry(loop, action, answer->a, answer->b, at);
    entry.annotator = answer->annotator;
    entry.relation = action == KITH_ACTION_ANSWER ? relation : KITH_NO_LINK;
    entry.note = action == KITH_ACTION_NOTE ? note : "";
    entry.reason = action == KITH_ACTION_REQUEUE ? answer->reason : "";
    return record(loop, &entry, 1, error);
}

kith_status kith_session_requeue_skipped(kith_session *loop, uint32_t *count, kith_error *error)
{
    kith_entries entries = {0};
    char at[32];
    bool listed = true;
    /* Backwards, since the last to come back is asked first. */
    for (size_t p = loop->ledger.pairs.count; listed && p-- > 0;) {
        const kith_link *link = &loop->ledger.pairs.items[p].link;
        const kith_word word = kith_ledger_word(&loop->ledger, link->a, link->b, loop->annotator);
        if (!word.entry || word.entry->relation != KITH_NO_LINK)
            continue;
        kith_entry entry = kith_session_entry(loop, KITH_ACTION_REQUEUE, link->a, link->b, at);
        entry.reason = word.reason;
        listed = kith_vec_push(&entries, entry);
    }
    kith_status status = listed ? KITH_OK : kith_fail_memory(error);
    if (listed && entries.count)
        status = record(loop, entries.items, entries.count, error);
    *count = status == KITH_OK ? (uint32_t)entries.count : 0;
    free(entries.items);
    return status;
}

static kith_status switch_entry(kith_session *loop, kith_action action, uint32_t target,
                                const kith_entry **switched, kith_error *error)
{
    if (target == KITH_NONE)
        return kith_fail(error, KITH_ERROR_USAGE, "there is nothing of yours to %s",
                         kith_action_name(action));
    const kith_entry *aimed = kith_ledger_entry(&loop->ledger, target);
    char at[32];
    kith_entry entry = kith_session_entry(loop, action, aimed->a, aimed->b, at);
    entry.annotator = aimed->annotator;
    entry.relation = aimed->relation;
    entry.target = target;
    KITH_TRY(record(loop, &entry, 1, error));
    if (switched)
        *switched = kith_ledger_entry(&loop->ledger, target);
    return KITH_OK;
}

kith_status kith_session_undo(kith_session *loop, const kith_entry **entry, kith_error *error)
{
    const uint32_t target = kith_ledger_undo_target(&loop->ledger, loop->annotator);
    return switch_entry(loop, KITH_ACTION_UNDO, target, entry, error);
}

kith_status kith_session_redo(kith_session *loop, const kith_entry **entry, kith_error *error)
{
    const uint32_t target = kith_ledger_redo_target(&loop->ledger, loop->annotator);
    return switch_entry(loop, KITH_ACTION_REDO, target, entry, error);
}
