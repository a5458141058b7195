/* Reads what save.c wrote, trusting none of it. */
#include <math.h>
#include <stdio.h>

#include "session/internal.h"
#include "store/codec.h"

/* Reads one blob into the loop, or into one of its rows. */
typedef void (*taker)(kith_reader *reader, kith_session *loop, kith_runner *runner);

static void take_network(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    (void)runner;
    loop->graph = kith_take_graph(reader);
}

static void take_truth(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    (void)runner;
    loop->truth = kith_take_cover(reader, loop->graph->node_count);
    loop->truth_hash = kith_cover_hash(loop->truth);
}

static void take_reading(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    (void)runner;
    kith_take_strings(reader, &loop->reading.understood);
    kith_take_strings(reader, &loop->reading.warnings);
    loop->reading.repeats_merged = kith_take_uint(reader);
    loop->reading.self_loops_dropped = kith_take_uint(reader);
    loop->reading.isolated_nodes = kith_take_uint(reader);
}

static void take_queue(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    (void)runner;
    kith_queue *queue = &loop->queue;
    queue->round = kith_take_below(reader, INT32_MAX);
    queue->chosen_at = kith_take_below(reader, loop->ledger.lines.count + 1);
    queue->fresh_from = kith_take_below(reader, loop->ledger.lines.count + 1);
    queue->ending = (kith_asking)kith_take_below(reader, KITH_OUT_OF_BUDGET);
    reader->failed |= queue->ending == KITH_ASKING;
    kith_strings reasons = {0};
    kith_take_strings(reader, &reasons);
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--) {
        const uint32_t a = kith_take_below(reader, loop->graph->node_count);
        const uint32_t b = kith_take_below(reader, loop->graph->node_count);
        const uint32_t why = kith_take_below(reader, 2 * (uint64_t)kith_strings_count(&reasons));
        if (!reader->failed)
            kith_reader_holds(reader,
                              kith_questions_add(&queue->questions, a, b,
                                                 kith_strings_get(&reasons, why / 2), why % 2));
    }
    kith_strings_release(&reasons);
    kith_queue_advance(queue, &loop->ledger);
}

/* What changed from one state to the next is worked out again; only the identities are kept. */
static void take_state(kith_reader *reader, kith_session *loop)
{
    kith_cover *cover = kith_take_cover(reader, loop->graph->node_count);
    const uint32_t answers = kith_take_below(reader, INT32_MAX);
    kith_state *state = NULL;
    if (!cover ||
        !kith_reader_holds(reader, kith_state_follow(kith_session_state(loop, 0), cover, answers,
                                                     &state, NULL) == KITH_OK) ||
        !kith_reader_holds(reader, kith_vec_push(&loop->states, state))) {
        kith_state_free(state);
        return;
    }
    state->next_number = kith_take_below(reader, INT32_MAX);
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        state->identities[c].number = kith_take_below(reader, state->next_number);
        state->identities[c].namesake = kith_take_below(reader, loop->graph->node_count);
        reader->failed |= state->identities[c].number == 0;
    }
}

static void take_states(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    (void)runner;
    enum { MORE_THAN_EVER_SAVED = 1000 };
    for (size_t left = kith_take_below(reader, MORE_THAN_EVER_SAVED); left > 0 && !reader->failed;
         left--)
        take_state(reader, loop);
}

static kith_scores take_scores(kith_reader *reader)
{
    kith_scores scores;
    const size_t count = kith_take_below(reader, KITH_SCORE_COUNT + 1);
    for (size_t i = 0; i < KITH_SCORE_COUNT; i++)
        scores.values[i] = i < count ? kith_take_double(reader) : NAN;
    return scores;
}

static double take_amount(kith_reader *reader)
{
    const double amount = kith_take_double(reader);
    return amount >= 0 && amount < 1e15 ? amount : 0;
}

static void take_outlook(kith_reader *reader, const kith_session *loop, kith_outlook *outlook)
{
    outlook->wrong_memberships = take_amount(reader);
    outlook->next_changes = take_amount(reader);
    outlook->error_rate = take_amount(reader);
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--) {
        const uint64_t key = kith_take_uint(reader);
        reader->failed |= !kith_map_has(&loop->ledger.by_pair, key);
        kith_reader_holds(reader, kith_vec_push(&outlook->doubtful, key));
    }
}

static void take_result(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    runner->cover = kith_take_cover(reader, loop->graph->node_count);
    runner->cover_stamp = kith_take_uint(reader);
    runner->score_stamp = kith_take_uint(reader);
    runner->depth = (kith_depth)kith_take_below(reader, KITH_DEPTH_REFINED + 1);
    runner->log_length = kith_take_below(reader, UINT64_MAX);
    runner->row.seconds = take_amount(reader);
    runner->row.scores = take_scores(reader);
    runner->has_outlook = kith_take_below(reader, 2);
    if (runner->has_outlook)
        take_outlook(reader, loop, &runner->outlook);
}

/* Unpacking a model takes passes over the network, so it is left to the first job that needs it. */
static void take_model(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    (void)loop;
    kith_text_add(&runner->packed_model, (const char *)reader->at,
                  (size_t)(reader->end - reader->at));
    kith_reader_holds(reader, !runner->packed_model.failed);
}

static void take_record(kith_reader *reader, kith_session *loop, kith_runner *runner)
{
    const size_t count = kith_take_below(reader, loop->ledger.pairs.count + 1);
    for (size_t p = 0; p < count && !reader->failed; p++) {
        const kith_link *link = &loop->ledger.pairs.items[p].link;
        const uint64_t key = kith_pair_key(link->a, link->b);
        const uint32_t guess = kith_take_below(reader, 3);
        if (guess && kith_reader_holds(reader, kith_map_put(&runner->guesses, key, guess - 1)))
            kith_runner_count_guess(runner, key, link->relation, 1);
    }
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--) {
        kith_point point = {.answers = kith_take_below(reader, INT32_MAX)};
        point.predicted = kith_take_below(reader, INT32_MAX);
        point.predictions = kith_take_below(reader, INT32_MAX);
        point.scores = take_scores(reader);
        kith_reader_holds(reader, kith_vec_push(&runner->row.history, point));
    }
}

/* A blob that is absent is left out. */
static kith_status take(kith_session *loop, const char *kind, kith_runner *runner, taker take_from,
                        kith_error *error)
{
    char name[256];
    snprintf(name, sizeof name, "%s%s", kind, runner ? runner->name : "");
    kith_text bytes = {0};
    kith_status status = kith_store_blob(loop->store, name, &bytes, error);
    if (status == KITH_OK && bytes.length) {
        kith_reader reader = kith_reader_over(bytes.chars, bytes.length);
        take_from(&reader, loop, runner);
        status = kith_reader_status(&reader, name, error);
    }
    free(bytes.chars);
    return status;
}

static kith_status take_row(kith_session *loop, kith_runner *runner, kith_error *error)
{
    const kith_detector *detector = runner->row.detector;
    KITH_TRY(take(loop, "result:", runner, take_result, error));
    if (!detector && (!runner->cover || kith_session_cover_is_stale(loop, runner)))
        return kith_fail(error, KITH_ERROR_DAMAGED, "its cover '%s' is missing", runner->name);
    if (detector && detector->model) {
        KITH_TRY(take(loop, "model:", runner, take_model, error));
        runner->cover_stamp = runner->packed_model.length ? runner->cover_stamp : 0;
    }
    return take(loop, "record:", runner, take_record, error);
}

static kith_status replay(void *context, kith_entry *entry, const char *id_a, const char *id_b,
                          kith_error *error)
{
    kith_session *loop = context;
    entry->a = kith_graph_find(loop->graph, id_a);
    entry->b = kith_graph_find(loop->graph, id_b);
    return kith_ledger_replay(&loop->ledger, entry, error);
}

static bool take_lists(kith_session *loop)
{
    const char *key = NULL, *value = NULL;
    bool ok = true;
    for (uint32_t at = 0; ok && kith_store_next_value(loop->store, "cover:", &at, &key, &value);)
        ok = kith_session_runner_named(loop, key) || kith_session_add_runner(loop, key, NULL);
    for (uint32_t at = 0;
         ok && kith_store_next_value(loop->store, "community:", &at, &key, &value);)
        ok = kith_session_keep_name(loop, (uint32_t)strtoul(key, NULL, 10), value);
    for (uint32_t at = 0; ok && kith_store_next_value(loop->store, "import:", &at, &key, &value);)
        ok = kith_map_put(&loop->imports, strtoull(key, NULL, 16), 0);
    return ok && (loop->name = kith_string_copy(kith_store_value(loop->store, "name")));
}

kith_status kith_session_load(kith_session *loop, const kith_task *task, kith_error *error)
{
    kith_task_step(task, "opening the session", 0);
    KITH_TRY(take(loop, "network", NULL, take_network, error));
    if (!loop->graph)
        return kith_fail(error, KITH_ERROR_DAMAGED, "its network is missing");
    KITH_TRY(kith_store_read_log(loop->store, replay, loop, error));
    KITH_TRY(kith_session_add_detectors(loop, error));
    if (!take_lists(loop))
        return kith_fail_memory(error);
    kith_source_load(&loop->source, loop->store);
    KITH_TRY(kith_session_load_choices(loop, loop->store, error));
    KITH_TRY(take(loop, "reading", NULL, take_reading, error));
    KITH_TRY(take(loop, "truth", NULL, take_truth, error));
    KITH_TRY(take(loop, "questions", NULL, take_queue, error));
    KITH_TRY(take(loop, "communities", NULL, take_states, error));
    for (size_t i = 0; i < loop->runners.count; i++) {
        if (!kith_task_step(task, "opening the session",
                            0.5 + 0.5 * (double)i / (double)loop->runners.count))
            return kith_fail_cancelled(error);
        KITH_TRY(take_row(loop, loop->runners.items[i], error));
    }
    return KITH_OK;
}
