/* Writes the loop into its session's values and blobs. load.c reads them, in the same order. */
#include <inttypes.h>
#include <stdio.h>

#include "session/internal.h"
#include "store/codec.h"

/* A session keeps earlier states up to a count, and up to a total of nodes. */
enum { MOST_SAVED_STATES = 50, MOST_SAVED_NODES = 300000 };

static void put_and_free(kith_session *loop, const char *kind, const char *owner, kith_text *bytes)
{
    char name[256];
    snprintf(name, sizeof name, "%s%s", kind, owner);
    kith_store_put_blob(loop->store, name, bytes);
    free(bytes->chars);
    *bytes = (kith_text){0};
}

void kith_session_put_truth(kith_session *loop, const kith_cover *truth)
{
    kith_text bytes = {0};
    kith_put_cover(&bytes, truth);
    put_and_free(loop, "truth", "", &bytes);
}

void kith_session_put_network(kith_session *loop)
{
    kith_store *store = loop->store;
    kith_store_set(store, "name", "%s", loop->name);
    kith_store_set(store, "nodes", "%" PRIu32, loop->graph->node_count);
    kith_store_set(store, "edges", "%" PRIu64, loop->graph->edge_count);
    kith_store_set(store, "strategy", "%s", loop->strategy->name);
    kith_store_set(store, "seed", "%" PRIu64, loop->seed);
    kith_source_save(&loop->source, store);
    kith_text bytes = {0};
    kith_put_graph(&bytes, loop->graph);
    put_and_free(loop, "network", "", &bytes);
    kith_put_strings(&bytes, &loop->reading.understood);
    kith_put_strings(&bytes, &loop->reading.warnings);
    kith_put_uint(&bytes, loop->reading.repeats_merged);
    kith_put_uint(&bytes, loop->reading.self_loops_dropped);
    kith_put_uint(&bytes, loop->reading.isolated_nodes);
    put_and_free(loop, "reading", "", &bytes);
    if (loop->truth)
        kith_session_put_truth(loop, loop->truth);
}

void kith_session_put_queue(kith_session *loop, const kith_queue *queue)
{
    if (!loop->store)
        return;
    kith_text bytes = {0};
    kith_put_uint(&bytes, queue->round);
    kith_put_uint(&bytes, queue->chosen_at);
    kith_put_uint(&bytes, queue->fresh_from);
    kith_put_uint(&bytes, queue->ending);
    kith_put_strings(&bytes, &queue->questions.reasons.strings);
    kith_put_uint(&bytes, queue->questions.list.count);
    for (size_t i = 0; i < queue->questions.list.count; i++) {
        const kith_question *question = &queue->questions.list.items[i];
        kith_put_uint(&bytes, question->a);
        kith_put_uint(&bytes, question->b);
        kith_put_uint(&bytes, 2 * (uint64_t)question->reason + question->recheck);
    }
    put_and_free(loop, "questions", "", &bytes);
}

kith_status kith_session_save_queue(kith_session *loop, kith_error *error)
{
    kith_store_begin(loop->store);
    kith_session_put_queue(loop, &loop->queue);
    const kith_status status = kith_store_commit(loop->store, error);
    loop->queue_unsaved = status != KITH_OK;
    return status;
}

static void put_state(kith_text *bytes, const kith_state *state)
{
    kith_put_cover(bytes, state->cover);
    kith_put_uint(bytes, state->answers);
    kith_put_uint(bytes, state->next_number);
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        kith_put_uint(bytes, state->identities[c].number);
        kith_put_uint(bytes, state->identities[c].namesake);
    }
}

void kith_session_put_states(kith_session *loop, size_t most)
{
    if (!loop->store)
        return;
    const size_t room = KITH_MAX(MOST_SAVED_NODES / KITH_MAX(loop->graph->node_count, 1), 1);
    const size_t count = KITH_MIN(KITH_MIN(most, room), loop->states.count);
    kith_text bytes = {0};
    kith_put_uint(&bytes, count);
    for (size_t back = count; back-- > 0;)
        put_state(&bytes, kith_session_state(loop, back));
    put_and_free(loop, "communities", "", &bytes);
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
}

void kith_session_put_result(kith_session *loop, const kith_runner *runner)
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
    put_and_free(loop, "result:", runner->name, &bytes);
    if (runner->model) {
        runner->row.detector->model->save(runner->model, &bytes);
        put_and_free(loop, "model:", runner->name, &bytes);
    }
    if (!runner->row.detector) {
        char key[256];
        snprintf(key, sizeof key, "cover:%s", runner->name);
        kith_store_set(loop->store, key, "fixed");
    }
}

/* Guesses are listed by the pairs of the ledger, a byte each: none, apart or together. */
static void put_record(kith_session *loop, const kith_runner *runner)
{
    kith_text bytes = {0};
    kith_put_uint(&bytes, loop->ledger.pairs.count);
    for (size_t p = 0; p < loop->ledger.pairs.count; p++) {
        const kith_link *link = &loop->ledger.pairs.items[p].link;
        kith_put_uint(&bytes, kith_map_get(&runner->guesses, kith_pair_key(link->a, link->b)) + 1U);
    }
    kith_put_uint(&bytes, runner->row.history.count);
    for (size_t i = 0; i < runner->row.history.count; i++) {
        const kith_point *point = &runner->row.history.items[i];
        kith_put_uint(&bytes, point->answers);
        kith_put_uint(&bytes, point->predicted);
        kith_put_uint(&bytes, point->predictions);
        put_scores(&bytes, &point->scores);
    }
    put_and_free(loop, "record:", runner->name, &bytes);
}

static bool has_unsaved(const kith_session *loop)
{
    bool unsaved = loop->queue_unsaved || loop->states_unsaved;
    for (size_t i = 0; i < loop->runners.count; i++)
        unsaved |= loop->runners.items[i]->record_unsaved || loop->runners.items[i]->result_unsaved;
    return unsaved;
}

kith_status kith_session_checkpoint(kith_session *loop, bool everything, kith_error *error)
{
    if (!loop->store || !has_unsaved(loop))
        return KITH_OK;
    /* On a small network everything is cheap. */
    everything |= loop->graph->node_count < MOST_SAVED_NODES / MOST_SAVED_STATES / 2;
    kith_store_begin(loop->store);
    if (loop->queue_unsaved)
        kith_session_put_queue(loop, &loop->queue);
    if (loop->states_unsaved)
        kith_session_put_states(loop, everything ? MOST_SAVED_STATES : 1);
    for (size_t i = 0; i < loop->runners.count; i++) {
        const kith_runner *runner = loop->runners.items[i];
        if (runner->record_unsaved)
            put_record(loop, runner);
        if (runner->result_unsaved && everything)
            kith_session_put_result(loop, runner);
    }
    KITH_TRY(kith_store_commit(loop->store, error));
    loop->queue_unsaved = false;
    loop->states_unsaved &= !everything;
    for (size_t i = 0; i < loop->runners.count; i++) {
        loop->runners.items[i]->record_unsaved = false;
        loop->runners.items[i]->result_unsaved &= !everything;
    }
    return KITH_OK;
}
