/* Writes the session into its session's values and blobs. load.c reads them, in the same order. */
#include <inttypes.h>
#include <stdio.h>

#include "session/internal.h"
#include "store/codec.h"

static void put_and_free(kith_store *store, const char *kind, const char *owner, kith_text *bytes)
{
    char name[256];
    snprintf(name, sizeof name, "%s%s", kind, owner);
    kith_store_put_blob(store, name, bytes);
    free(bytes->chars);
    *bytes = (kith_text){0};
}

void kith_put_truth(kith_store *store, const kith_session *session, const kith_cover *truth)
{
    kith_text bytes = {0};
    kith_put_cover(&bytes, truth);
    for (size_t column = 0; column < session->graph->attributes.count; column++)
        if (session->graph->attributes.items[column].holds_truth)
            kith_put_uint(&bytes, column);
    put_and_free(store, "truth", "", &bytes);
}

static void put_lines(kith_text *bytes, const kith_strings *lines)
{
    kith_strings private = {0};
    kith_text line = {0};
    for (uint32_t i = 0; i < kith_strings_count(lines); i++) {
        kith_text_clear(&line);
        kith_put_without_folders(&line, kith_strings_get(lines, i));
        bytes->failed |= line.failed || !kith_strings_put(&private, kith_text_get(&line));
    }
    kith_put_strings(bytes, &private);
    kith_strings_release(&private);
    free(line.chars);
}

void kith_put_source(kith_store *store, const kith_session *session, const char *path)
{
    if (!store)
        return;
    const kith_reading *reading = &session->data.reading;
    kith_source_save(&session->data.source, path, store);
    kith_text bytes = {0};
    put_lines(&bytes, &reading->understood);
    put_lines(&bytes, &reading->warnings);
    kith_put_uint(&bytes, reading->repeats_merged);
    kith_put_uint(&bytes, reading->self_loops_dropped);
    kith_put_uint(&bytes, reading->isolated_nodes);
    kith_put_uint(&bytes, reading->is_item_table);
    put_and_free(store, "reading", "", &bytes);
}

/* What format 1 lacked follows what it had. KITH_NONE is written as itself. */
void kith_put_queue(kith_store *store, const kith_queue *queue)
{
    if (!store)
        return;
    const kith_questions *questions = &queue->questions;
    kith_text bytes = {0};
    kith_put_uint(&bytes, queue->round);
    kith_put_uint(&bytes, queue->chosen_at);
    kith_put_uint(&bytes, queue->fresh_from);
    /* That a list ran out may be due to a focus, which is not saved. */
    kith_put_uint(&bytes, queue->focused ? KITH_CHOOSING : queue->ending);
    kith_put_strings(&bytes, &questions->reasons.strings);
    kith_put_uint(&bytes, questions->list.count);
    for (size_t i = 0; i < questions->list.count; i++) {
        const kith_question *question = &questions->list.items[i];
        kith_put_uint(&bytes, question->a);
        kith_put_uint(&bytes, question->b);
        kith_put_uint(&bytes, 2 * (uint64_t)question->reason + question->recheck);
    }
    for (size_t i = 0; i < questions->list.count; i++) {
        const kith_question *question = &questions->list.items[i];
        kith_put_double(&bytes, question->chance);
        kith_put_uint(&bytes, question->suggestion_count);
        for (uint32_t j = 0; j < question->suggestion_count; j++) {
            const kith_suggested_community *suggested =
                &questions->suggestions.items[question->first_suggestion + j];
            kith_put_uint(&bytes, suggested->id);
            kith_put_uint(&bytes, suggested->representative);
            kith_put_double(&bytes, suggested->chance);
            kith_put_uint(&bytes, suggested->reason);
        }
    }
    kith_put_uint(&bytes, queue->focused);
    put_and_free(store, "questions", "", &bytes);
}

kith_status kith_session_save_queue(kith_session *session, kith_error *error)
{
    kith_store_begin(session->store);
    kith_put_queue(session->store, &session->agenda.queue);
    const kith_status status = kith_store_commit(session->store, error);
    session->agenda.unsaved = status != KITH_OK;
    return status;
}

void kith_put_share(kith_store *store, const kith_share *share)
{
    if (!share->count)
        return;
    kith_text bytes = {0};
    kith_share_save(share, &bytes);
    put_and_free(store, "share", "", &bytes);
}

static void put_scores(kith_text *bytes, const kith_scores *scores)
{
    kith_put_uint(bytes, KITH_SCORE_COUNT);
    for (size_t i = 0; i < KITH_SCORE_COUNT; i++)
        kith_put_double(bytes, scores->values[i]);
}

static void put_outlook(kith_text *bytes, const kith_outlook *outlook)
{
    kith_put_double(bytes, outlook->wrong_memberships);
    kith_put_double(bytes, outlook->next_changes);
    kith_put_double(bytes, outlook->error_rate);
    kith_put_uint(bytes, outlook->doubtful.count);
    for (size_t i = 0; i < outlook->doubtful.count; i++)
        kith_put_uint(bytes, outlook->doubtful.items[i]);
    kith_put_uint(bytes, outlook->source_count);
    for (uint32_t i = 0; i < outlook->source_count; i++) {
        kith_put_string(bytes, outlook->sources[i].name);
        kith_put_uint(bytes, outlook->sources[i].is_column);
        kith_put_double(bytes, outlook->sources[i].share);
    }
    kith_put_uint(bytes, outlook->rated_annotators);
    for (uint32_t i = 0; i < outlook->rated_annotators; i++)
        kith_put_double(bytes, outlook->error_rates[i]);
}

void kith_put_result(kith_store *store, const kith_runner *runner)
{
    kith_text bytes = {0};
    kith_put_cover(&bytes, runner->cover);
    kith_put_uint(&bytes, runner->cover_stamp);
    kith_put_uint(&bytes, runner->score_stamp);
    kith_put_uint(&bytes, runner->depth);
    kith_put_uint(&bytes, runner->log_length);
    kith_put_double(&bytes, runner->row.seconds);
    put_scores(&bytes, &runner->row.scores);
    kith_put_uint(&bytes, runner->has_outlook);
    if (runner->has_outlook)
        put_outlook(&bytes, &runner->outlook);
    put_and_free(store, "result:", runner->name, &bytes);
    if (runner->model)
        runner->row.detector->model->save(runner->model, &bytes);
    else
        kith_text_add(&bytes, runner->packed_model.chars, runner->packed_model.length);
    /* Even if empty, as a rough result has no model and an earlier one must not pass for its own.
     */
    if (runner->row.detector && runner->row.detector->model)
        put_and_free(store, "model:", runner->name, &bytes);
    free(bytes.chars);
    if (!runner->row.detector) {
        char key[256];
        snprintf(key, sizeof key, "cover:%s", runner->name);
        kith_store_set(store, key, "fixed");
    }
}

/* Guesses are listed by the pairs of the ledger, a byte each: none, apart or together. Those on
 * placements follow last, where an earlier release passes over them. */
static void put_record(kith_store *store, const kith_ledger *ledger, const kith_runner *runner)
{
    kith_text bytes = {0};
    kith_put_uint(&bytes, ledger->by_key[KITH_STATEMENT_PAIR].count);
    for (size_t t = 0; t < ledger->topics.count; t++) {
        const kith_topic *pair = &ledger->topics.items[t];
        if (pair->kind == KITH_STATEMENT_PAIR)
            kith_put_uint(&bytes,
                          kith_map_get(&runner->guesses, kith_pair_key(pair->a, pair->b)) + 1U);
    }
    kith_put_uint(&bytes, runner->row.history.count);
    for (size_t i = 0; i < runner->row.history.count; i++) {
        const kith_point *point = &runner->row.history.items[i];
        kith_put_uint(&bytes, point->answers);
        kith_put_uint(&bytes, point->predicted);
        kith_put_uint(&bytes, point->predictions);
        put_scores(&bytes, &point->scores);
    }
    for (size_t t = 0; t < ledger->topics.count; t++) {
        const kith_topic *topic = &ledger->topics.items[t];
        const uint32_t guess = topic->kind == KITH_STATEMENT_MEMBERSHIP
                                   ? kith_map_get(&runner->guesses, kith_guess_key(topic))
                                   : KITH_NONE;
        if (guess == KITH_NONE)
            continue;
        kith_put_uint(&bytes, topic->a);
        kith_put_uint(&bytes, topic->community);
        kith_put_uint(&bytes, guess);
    }
    put_and_free(store, "record:", runner->name, &bytes);
}

static bool has_unsaved(const kith_session *session)
{
    bool unsaved = session->agenda.unsaved || session->history.unsaved;
    for (size_t i = 0; i < session->rows.runners.count; i++)
        unsaved |= session->rows.runners.items[i]->record_unsaved ||
                   session->rows.runners.items[i]->result_unsaved;
    return unsaved;
}

kith_status kith_session_checkpoint(kith_session *session, bool everything, kith_error *error)
{
    if (!session->store || !has_unsaved(session))
        return KITH_OK;
    /* On a small network everything is cheap. */
    const bool is_last = everything;
    everything |= kith_is_cheap_to_save(session->graph);
    kith_store_begin(session->store);
    if (session->agenda.unsaved)
        kith_put_queue(session->store, &session->agenda.queue);
    if (session->history.unsaved && (everything || session->history.present_unsaved)) {
        kith_saved_state_release(&session->history.saved);
        kith_put_states(session->store, session, everything);
    }
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        const kith_runner *runner = session->rows.runners.items[i];
        if (runner->record_unsaved)
            put_record(session->store, &session->ledger, runner);
        if (runner->result_unsaved && everything)
            kith_put_result(session->store, runner);
    }
    KITH_TRY((is_last ? kith_store_commit : kith_store_try_commit)(session->store, error));
    session->agenda.unsaved = session->history.present_unsaved = false;
    session->history.unsaved &= !everything;
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        session->rows.runners.items[i]->record_unsaved = false;
        session->rows.runners.items[i]->result_unsaved &= !everything;
    }
    return KITH_OK;
}

/* ---- A whole session ---- */

static void put_all(kith_store *store, const kith_session *session, const char *path)
{
    kith_store_set(store, "name", "%s", session->data.name);
    kith_store_set(store, "nodes", "%" PRIu32, session->graph->node_count);
    kith_store_set(store, "edges", "%" PRIu64, session->graph->edge_count);
    kith_put_source(store, session, path);
    kith_session_put_choices(session, store);
    kith_put_audit(store, &session->audit);
    kith_put_share(store, &session->share);
    kith_text bytes = {0};
    kith_put_graph(&bytes, session->graph);
    put_and_free(store, "network", "", &bytes);
    if (session->data.truth)
        kith_put_truth(store, session, session->data.truth);
    const kith_ledger *ledger = &session->ledger;
    for (uint32_t place = 0; place < kith_ledger_length(ledger); place++)
        kith_store_append(store, place, kith_ledger_entry(ledger, place), &session->graph->ids);
    for (size_t i = 0; i < session->imports.slot_count; i++) {
        char key[32];
        snprintf(key, sizeof key, "import:%" PRIx64, session->imports.slots[i].key);
        if (session->imports.slots[i].value_plus_one)
            kith_store_set(store, key, "%s", "");
    }
    kith_put_queue(store, &session->agenda.queue);
    kith_put_states(store, session, true);
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        const kith_runner *runner = session->rows.runners.items[i];
        if (runner->cover) {
            kith_put_result(store, runner);
            put_record(store, ledger, runner);
        }
    }
}

kith_status kith_session_save_copy(kith_session *session, const char *path, kith_error *error)
{
    KITH_TRY(kith_store_check_free(path, error));
    kith_store *draft = NULL;
    KITH_TRY(kith_store_create(path, &draft, error));
    kith_session_pause(session);
    kith_store_begin(draft);
    put_all(draft, session, path);
    kith_status status = kith_store_commit(draft, error);
    if (status == KITH_OK)
        status = kith_store_publish(draft, error);
    else
        kith_store_close(draft);
    kith_session_changed(session);
    return status;
}

kith_status kith_session_save_as(kith_session *session, const char *path, kith_error *error)
{
    char *copy = kith_string_copy(path);
    kith_store *store = NULL;
    kith_status status =
        copy ? kith_session_save_copy(session, path, error) : kith_fail_memory(error);
    if (status == KITH_OK)
        status = kith_store_open(path, KITH_ACCESS_WRITE, &store, error);
    if (status == KITH_OK) {
        kith_store_end_reading(store);
        status = kith_store_upgrade(store, error);
    }
    kith_store_close(status == KITH_OK ? session->store : store);
    free(status == KITH_OK ? session->path : copy);
    KITH_TRY(status);
    kith_saved_state_release(&session->history.saved);
    session->store = store;
    session->path = copy;
    session->read_only = false;
    return KITH_OK;
}
