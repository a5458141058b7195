/* Adding to the log: batches of entries, and the changes to earlier ones that every kind of
 * statement allows. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "session/internal.h"

enum { KEY_SIZE = 17, MOST_ANSWERED = 200 };

kith_entry kith_batch_entry(kith_batch *batch, kith_statement_kind kind, kith_relation relation)
{
    if (!*batch->at) {
        const time_t now = time(NULL);
        struct tm parts;
        strftime(batch->at, sizeof batch->at, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    }
    return (kith_entry){.kind = kind,
                        .action = KITH_ACTION_ANSWER,
                        .origin = KITH_ORIGIN_OWN,
                        .a = KITH_NONE,
                        .b = KITH_NONE,
                        .relation = relation,
                        .target = KITH_NONE,
                        .continues = true,
                        .text = "",
                        .annotator = batch->session->choices.annotator,
                        .actor = batch->session->choices.annotator,
                        .at = batch->at,
                        .note = "",
                        .reason = ""};
}

void kith_batch_push(kith_batch *batch, kith_entry entry)
{
    const char *note = batch->session->feedback.next_note;
    if (note && entry.origin != KITH_ORIGIN_IMPLIED)
        entry.note = note;
    entry.continues &= batch->entries.count > 0;
    batch->failed |= !kith_vec_push(&batch->entries, entry);
}

void kith_session_note_next(kith_session *session, const char *note)
{
    session->feedback.next_note = note;
}

void kith_batch_state(kith_batch *batch, kith_entry entry)
{
    kith_entry ruling = entry;
    ruling.origin = KITH_ORIGIN_RULING;
    const bool has_ruled =
        entry.relation != KITH_NO_LINK && kith_ledger_standing(&batch->session->ledger, &ruling);
    kith_batch_push(batch, has_ruled ? ruling : entry);
}

void *kith_batch_keep(kith_batch *batch, const void *items, size_t count, size_t size)
{
    void *copy = kith_copy(items, count, size);
    if (copy && kith_vec_push(&batch->owned, copy))
        return copy;
    free(copy);
    batch->failed = true;
    return NULL;
}

kith_entry kith_batch_anchor(kith_batch *batch, uint32_t number, kith_span members)
{
    const kith_ledger *ledger = &batch->session->ledger;
    kith_entry anchor = kith_batch_entry(batch, KITH_STATEMENT_ANCHOR, KITH_MUST_LINK);
    anchor.origin = KITH_ORIGIN_IMPLIED;
    anchor.community = number;
    anchor.nodes = members;
    batch->failed |= !kith_map_put(&batch->anchored, number, 0);
    const kith_topic *known = kith_ledger_topic(ledger, &anchor);
    if (known) {
        anchor.text = kith_ledger_entry(ledger, ledger->words.items[known->first_word].first)->text;
        return anchor;
    }
    /* Two copies of a session must not come to one key for two communities. */
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    const int64_t facts[] = {now.tv_sec, now.tv_nsec, number, kith_ledger_length(ledger)};
    char key[KEY_SIZE];
    snprintf(
        key, sizeof key, "%016" PRIx64,
        kith_hash(anchor.annotator, strlen(anchor.annotator), kith_hash(facts, sizeof facts, 0)));
    anchor.text = kith_batch_keep(batch, key, sizeof key, 1);
    return anchor;
}

static void keep_promise(kith_batch *batch, const kith_promised *promised)
{
    kith_entry name = kith_batch_entry(batch, KITH_STATEMENT_NAME, KITH_MUST_LINK);
    name.origin = KITH_ORIGIN_IMPLIED;
    name.community = promised->number;
    name.text = promised->name;
    if (*name.text && !kith_settled_named(&batch->session->settled, name.text))
        kith_batch_push(batch, name);
}

void kith_batch_touch(kith_batch *batch, uint32_t number, bool renew)
{
    const kith_session *session = batch->session;
    const bool is_stated = kith_settled_community(&session->settled, number);
    if ((is_stated && !renew) || kith_map_has(&batch->anchored, number))
        return;
    kith_batch_push(batch, kith_batch_anchor(batch, number, kith_session_members(session, number)));
    const kith_promised *promised = is_stated ? NULL : kith_session_promised(session, number);
    if (promised && !promised->suggested)
        keep_promise(batch, promised);
}

void kith_batch_touch_to_join(kith_batch *batch, uint32_t number)
{
    /* A suggested name changes with the members, so the one that was used must be made to last. */
    const kith_promised *promised = kith_session_promised(batch->session, number);
    const bool names = promised && promised->suggested;
    kith_batch_touch(batch, number, names);
    if (names)
        keep_promise(batch, promised);
}

void kith_batch_release(kith_batch *batch)
{
    for (size_t i = 0; i < batch->owned.count; i++)
        free(batch->owned.items[i]);
    free(batch->owned.items);
    free(batch->entries.items);
    kith_map_release(&batch->anchored);
    batch->session->feedback.next_note = NULL;
    *batch = (kith_batch){.session = batch->session};
}

/* The entries are saved by now. What fails here for lack of memory is made up for before the next
 * statement or run. */
static void follow_up(kith_session *session, uint32_t first, uint32_t disputed)
{
    kith_map overridden = {0};
    const bool can_compare = kith_map_copy(&overridden, &session->settled.overridden);
    if (kith_settle(&session->ledger, &session->settled)) {
        kith_session_report(session, first,
                            can_compare ? &overridden : &session->settled.overridden, disputed);
        kith_session_show_statements(session, NULL);
    }
    kith_map_release(&overridden);
    kith_session_drop_promises(session);
    bool settles_questions = false;
    for (uint32_t place = first; place < kith_ledger_length(&session->ledger); place++) {
        const kith_entry *entry = kith_ledger_entry(&session->ledger, place);
        settles_questions |=
            entry->kind == KITH_STATEMENT_LOCK ||
            (entry->kind == KITH_STATEMENT_MEMBERSHIP && !session->choices.strategy->asks_nodes);
    }
    if (settles_questions)
        kith_session_prune_questions(session, NULL);
    kith_queue_advance(&session->agenda.queue, &session->ledger);
}

/* Whether the batch answers the question on show, and a list is ready to follow it. The list
 * changes only then, and never under the user's eyes. */
static bool reserve_is_due(const kith_batch *batch)
{
    const kith_session *session = batch->session;
    const kith_queue *queue = &session->agenda.queue;
    bool answers_first = false;
    for (size_t i = 0; i < batch->entries.count && !answers_first; i++) {
        const kith_entry *entry = &batch->entries.items[i];
        answers_first =
            entry->action == KITH_ACTION_ANSWER && entry->a != KITH_NONE &&
            entry->origin != KITH_ORIGIN_IMPORTED &&
            (entry->kind == KITH_STATEMENT_PAIR || entry->relation != KITH_CANNOT_LINK) &&
            kith_map_get(&queue->questions.by_pair, kith_pair_key(entry->a, entry->b)) ==
                queue->cursor;
    }
    return answers_first && kith_queue_open_count(&session->agenda.reserve, &session->ledger, 1) &&
           (session->choices.strategy->batch ||
            kith_queue_open_count(queue, &session->ledger, 2) == 1);
}

/* Without the memory for it, an undone question gets plainer suggestions. */
static void keep_answered(kith_agenda *agenda)
{
    if (agenda->answered.list.count >= MOST_ANSWERED)
        kith_questions_release(&agenda->answered);
    if (agenda->queue.questions.list.items[agenda->queue.cursor].b == KITH_NONE)
        kith_questions_copy(&agenda->answered, &agenda->queue.questions, agenda->queue.cursor);
}

kith_status kith_batch_commit(kith_batch *batch, kith_error *error)
{
    kith_session *session = batch->session;
    kith_ledger *ledger = &session->ledger;
    kith_entry *entries = batch->entries.items;
    const uint32_t first = kith_ledger_length(ledger), disputed = ledger->tally.disputed;
    const bool prepared =
        !batch->failed && kith_ledger_prepare(ledger, entries, batch->entries.count);
    const bool moves_on = prepared && reserve_is_due(batch);
    if (!prepared)
        kith_store_fail_memory(session->store);
    if (moves_on)
        kith_put_queue(session->store, &session->agenda.reserve);
    for (size_t i = 0; prepared && i < batch->entries.count; i++)
        kith_store_append(session->store, first + (uint32_t)i, &entries[i], &session->graph->ids);
    KITH_TRY(kith_store_commit(session->store, error));
    if (!prepared)
        return kith_fail_memory(error);
    for (size_t i = 0; i < batch->entries.count; i++)
        kith_session_add_entry(session, &entries[i]);
    if (moves_on) {
        keep_answered(&session->agenda);
        kith_session_adopt(session, &session->agenda.reserve);
    }
    follow_up(session, first, disputed);
    kith_session_changed(session);
    return KITH_OK;
}

kith_status kith_batch_finish(kith_batch *batch, kith_status status, kith_error *error)
{
    if (status == KITH_OK && (batch->entries.count || batch->failed)) {
        kith_store_begin(batch->session->store);
        status = kith_batch_commit(batch, error);
    }
    kith_batch_release(batch);
    return status;
}

kith_status kith_session_begin_statement(kith_session *session, kith_error *error)
{
    KITH_TRY(kith_session_check_writable(session, error));
    kith_strings_release(&session->feedback.warnings);
    return kith_settle(&session->ledger, &session->settled) ? KITH_OK : kith_fail_memory(error);
}

/* ---- Changing what was said ---- */

/* An entry by this annotator on the topic and the word of another. */
static kith_entry entry_like(kith_batch *batch, const kith_entry *like, kith_action action)
{
    kith_entry entry = kith_batch_entry(batch, like->kind, KITH_NO_LINK);
    entry.action = action;
    entry.origin = like->origin == KITH_ORIGIN_RULING ? KITH_ORIGIN_RULING : KITH_ORIGIN_OWN;
    entry.a = like->a;
    entry.b = like->b;
    entry.community = like->community;
    entry.other = like->other;
    entry.annotator = like->annotator;
    return entry;
}

static kith_status find_standing(kith_session *session, const kith_answer *answer,
                                 kith_entry *standing, kith_error *error)
{
    KITH_TRY(kith_session_begin_statement(session, error));
    const kith_entry *found = kith_ledger_standing(
        &session->ledger,
        &(kith_entry){.kind = answer->kind,
                      .origin = answer->ruling ? KITH_ORIGIN_RULING : KITH_ORIGIN_OWN,
                      .a = answer->a,
                      .b = answer->b,
                      .community = answer->community,
                      .other = answer->other,
                      .annotator = answer->annotator});
    if (!found)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no such answer to change");
    *standing = *found;
    standing->a = answer->a;
    standing->b = answer->b;
    return KITH_OK;
}

/* Says yes or no on the topic of `standing`, in this annotator's name. */
static kith_status restate(kith_session *session, const kith_entry *standing,
                           kith_relation relation, bool rules, kith_error *error)
{
    const bool affirms = relation == KITH_MUST_LINK, on_nodes = standing->a != KITH_NONE;
    if (!on_nodes && affirms && standing->relation != KITH_MUST_LINK)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "that statement took another back; retract it, or choose the other one");
    if (relation == KITH_NO_LINK && standing->kind != KITH_STATEMENT_PAIR)
        return kith_fail(error, KITH_ERROR_USAGE, "only a pair can be set to skipped; retract it");
    kith_batch batch = {.session = session};
    kith_entry entry = entry_like(&batch, standing, KITH_ACTION_ANSWER);
    entry.annotator = entry.actor;
    entry.origin = rules ? KITH_ORIGIN_RULING : entry.origin;
    entry.relation = relation;
    entry.text = affirms ? standing->text : "";
    entry.nodes = affirms ? standing->nodes : (kith_span){0};
    entry.other = affirms || entry.kind != KITH_STATEMENT_NEST ? entry.other : 0;
    kith_batch_state(&batch, entry);
    return kith_batch_finish(&batch, KITH_OK, error);
}

kith_status kith_session_rule(kith_session *session, const kith_answer *answer,
                              kith_relation relation, kith_error *error)
{
    kith_entry standing;
    KITH_TRY(find_standing(session, answer, &standing, error));
    return restate(session, &standing, relation, true, error);
}

static kith_status list_amendment(kith_batch *batch, const kith_answer *answer, kith_action action,
                                  const char *note, kith_error *error)
{
    kith_entry standing;
    KITH_TRY(find_standing(batch->session, answer, &standing, error));
    if (action == KITH_ACTION_ANSWER || action > KITH_ACTION_NOTE)
        return kith_fail(error, KITH_ERROR_USAGE, "that is no change to an answer");
    kith_entry entry = entry_like(batch, &standing, action);
    /* Only a pair or a node can be asked again. */
    entry.action =
        action == KITH_ACTION_REQUEUE && entry.a == KITH_NONE ? KITH_ACTION_RETRACT : action;
    entry.note = action == KITH_ACTION_NOTE ? note : "";
    entry.reason = action == KITH_ACTION_REQUEUE ? answer->reason : "";
    kith_batch_push(batch, entry);
    return KITH_OK;
}

kith_status kith_session_amend_all(kith_session *session, const kith_answer *answers, size_t count,
                                   kith_action action, const char *note, kith_error *error)
{
    kith_batch batch = {.session = session};
    kith_status status = KITH_OK;
    for (size_t i = 0; status == KITH_OK && i < count; i++)
        status = list_amendment(&batch, &answers[i], action, note, error);
    return kith_batch_finish(&batch, status, error);
}

kith_status kith_session_amend(kith_session *session, const kith_answer *answer, kith_action action,
                               kith_relation relation, const char *note, kith_error *error)
{
    if (action != KITH_ACTION_ANSWER)
        return kith_session_amend_all(session, answer, 1, action, note, error);
    kith_entry standing;
    KITH_TRY(find_standing(session, answer, &standing, error));
    return restate(session, &standing, relation,
                   strcmp(standing.annotator, session->choices.annotator) != 0, error);
}

kith_status kith_session_requeue_skipped(kith_session *session, uint32_t *count, kith_error *error)
{
    *count = 0;
    KITH_TRY(kith_session_begin_statement(session, error));
    const kith_ledger *ledger = &session->ledger;
    const uint32_t annotator = kith_ledger_annotator_number(ledger, session->choices.annotator);
    kith_batch batch = {.session = session};
    /* Backwards, since the last to come back is asked first. */
    for (size_t t = ledger->topics.count; t-- > 0;) {
        const kith_topic *topic = &ledger->topics.items[t];
        const kith_word *word = kith_ledger_word_of(ledger, topic, annotator, false);
        if (!word || word->standing == KITH_NONE || word->relation != KITH_NO_LINK)
            continue;
        kith_entry entry =
            entry_like(&batch, kith_ledger_entry(ledger, word->standing), KITH_ACTION_REQUEUE);
        entry.reason = word->reason;
        entry.continues = false;
        kith_batch_push(&batch, entry);
    }
    const uint32_t listed = (uint32_t)batch.entries.count;
    KITH_TRY(kith_batch_finish(&batch, KITH_OK, error));
    *count = listed;
    return KITH_OK;
}

/* Switches this annotator's lines in the step of `target`. */
static kith_status switch_step(kith_session *session, kith_action action, uint32_t target,
                               kith_error *error)
{
    if (target == KITH_NONE)
        return kith_fail(error, KITH_ERROR_USAGE, "there is nothing of yours to %s",
                         kith_action_name(action));
    KITH_TRY(kith_session_begin_statement(session, error));
    const kith_line *lines = session->ledger.lines.items;
    kith_batch batch = {.session = session};
    for (uint32_t place = lines[target].step;
         place < session->ledger.lines.count && lines[place].step == lines[target].step; place++) {
        if (lines[place].entry.actor != lines[target].entry.actor ||
            lines[place].entry.target != KITH_NONE || lines[place].undone != lines[target].undone)
            continue;
        kith_entry entry = entry_like(&batch, &lines[place].entry, action);
        entry.origin = KITH_ORIGIN_OWN;
        entry.relation = lines[place].entry.relation;
        entry.target = place;
        kith_batch_push(&batch, entry);
    }
    return kith_batch_finish(&batch, KITH_OK, error);
}

kith_status kith_session_undo(kith_session *session, kith_error *error)
{
    return switch_step(session, KITH_ACTION_UNDO,
                       kith_ledger_undo_target(&session->ledger, session->choices.annotator),
                       error);
}

kith_status kith_session_redo(kith_session *session, kith_error *error)
{
    return switch_step(session, KITH_ACTION_REDO,
                       kith_ledger_redo_target(&session->ledger, session->choices.annotator),
                       error);
}
