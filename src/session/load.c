/* Reads what save.c wrote, trusting none of it. */
#include <math.h>
#include <stdio.h>

#include "session/internal.h"
#include "store/codec.h"

/* Reads one blob into the session, or into one of its rows. */
typedef void (*taker)(kith_reader *reader, kith_session *session, kith_runner *runner);

/* A blob of format 1 ends where the later parts begin. */
static bool has_more(const kith_reader *reader)
{
    return !reader->failed && reader->at < reader->end;
}

static void take_network(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)runner;
    session->graph = kith_take_graph(reader);
}

static void take_truth(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)runner;
    session->data.truth = kith_take_cover(reader, session->graph->node_count);
    session->data.truth_hash = kith_cover_hash(session->data.truth);
    while (has_more(reader)) {
        const uint32_t column = kith_take_below(reader, session->graph->attributes.count);
        if (!reader->failed)
            session->graph->attributes.items[column].holds_truth = true;
    }
}

static void take_reading(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)runner;
    kith_take_strings(reader, &session->data.reading.understood);
    kith_take_strings(reader, &session->data.reading.warnings);
    session->data.reading.repeats_merged = kith_take_uint(reader);
    session->data.reading.self_loops_dropped = kith_take_uint(reader);
    session->data.reading.isolated_nodes = kith_take_uint(reader);
    session->data.reading.is_item_table = has_more(reader) && kith_take_below(reader, 2);
    session->graph->links_from_columns = session->data.reading.is_item_table;
}

static void take_share(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)runner;
    kith_share_load(reader, session->graph->node_count, &session->share);
}

static uint32_t take_or_none(kith_reader *reader, uint32_t bound)
{
    const uint32_t value = kith_take_below(reader, (uint64_t)KITH_NONE + 1);
    reader->failed |= value >= bound && value != KITH_NONE;
    return value;
}

static float take_chance(kith_reader *reader)
{
    const double chance = kith_take_double(reader);
    return chance >= 0 && chance <= 1 ? (float)chance : NAN;
}

/* Adds the question's chance and suggestions, which `details` has reached. */
static void take_details(kith_reader *details, const kith_strings *reasons, uint32_t node_count,
                         kith_questions *questions)
{
    questions->list.items[questions->list.count - 1].chance = take_chance(details);
    for (size_t left = kith_take_count(details); left > 0 && !details->failed; left--) {
        const uint32_t id = take_or_none(details, KITH_MOST_COMMUNITY_NUMBER + 1);
        const uint32_t representative = take_or_none(details, node_count);
        const float chance = take_chance(details);
        const uint32_t why = kith_take_below(details, kith_strings_count(reasons));
        if (!details->failed)
            kith_reader_holds(details, kith_questions_suggest(questions, id, representative, chance,
                                                              kith_strings_get(reasons, why)));
    }
}

static void take_queue(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)runner;
    kith_queue *queue = &session->agenda.queue;
    queue->round = kith_take_below(reader, INT32_MAX);
    queue->chosen_at = kith_take_below(reader, session->ledger.lines.count + 1);
    queue->fresh_from = kith_take_below(reader, session->ledger.lines.count + 1);
    queue->ending = (kith_asking)kith_take_below(reader, KITH_OUT_OF_BUDGET);
    reader->failed |= queue->ending == KITH_ASKING;
    kith_strings reasons = {0};
    kith_take_strings(reader, &reasons);
    const size_t count = kith_take_count(reader);
    kith_reader list = *reader;
    for (size_t i = 0; i < 3 * count; i++)
        kith_take_uint(reader);
    const bool has_details = has_more(reader);
    for (size_t i = 0; i < count && !reader->failed; i++) {
        const uint32_t a = kith_take_below(&list, session->graph->node_count);
        const uint32_t b = take_or_none(&list, session->graph->node_count);
        const uint32_t why = kith_take_below(&list, 2 * (uint64_t)kith_strings_count(&reasons));
        reader->failed |= list.failed;
        if (!reader->failed)
            kith_reader_holds(reader,
                              kith_questions_add(&queue->questions, a, b,
                                                 kith_strings_get(&reasons, why / 2), why % 2));
        reader->failed |= queue->questions.list.count != i + 1;
        if (has_details && !reader->failed)
            take_details(reader, &reasons, session->graph->node_count, &queue->questions);
    }
    queue->focused = has_details && kith_take_below(reader, 2);
    kith_strings_release(&reasons);
    kith_queue_advance(queue, &session->ledger);
}

static void take_states(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)runner;
    kith_take_states(reader, session);
}

static void take_state_changes(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)runner;
    kith_take_state_changes(reader, session);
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

static void take_outlook(kith_reader *reader, const kith_session *session, kith_outlook *outlook)
{
    outlook->wrong_memberships = take_amount(reader);
    outlook->next_changes = take_amount(reader);
    outlook->error_rate = take_amount(reader);
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--) {
        const uint64_t key = kith_take_uint(reader);
        /* A pair that was only implied has no answer to doubt. */
        if (kith_ledger_question(&session->ledger, (uint32_t)(key >> 32), (uint32_t)key))
            kith_reader_holds(reader, kith_vec_push(&outlook->doubtful, key));
    }
    if (!has_more(reader))
        return;
    outlook->source_count = kith_take_below(reader, KITH_MOST_SOURCES + 1);
    for (uint32_t i = 0; i < outlook->source_count; i++) {
        kith_source_weight *source = &outlook->sources[i];
        snprintf(source->name, sizeof source->name, "%s", kith_take_string(reader));
        source->is_column = kith_take_below(reader, 2);
        source->share = take_chance(reader);
    }
    outlook->rated_annotators = kith_take_below(reader, KITH_MOST_RATED_ANNOTATORS + 1);
    for (uint32_t i = 0; i < outlook->rated_annotators; i++)
        outlook->error_rates[i] = take_chance(reader);
}

static void take_result(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    runner->cover = kith_take_cover(reader, session->graph->node_count);
    runner->cover_stamp = kith_take_uint(reader);
    runner->score_stamp = kith_take_uint(reader);
    runner->depth = (kith_depth)kith_take_below(reader, KITH_DEPTH_REFINED + 1);
    runner->log_length = kith_take_below(reader, UINT64_MAX);
    runner->row.seconds = take_amount(reader);
    runner->row.scores = take_scores(reader);
    runner->has_outlook = kith_take_below(reader, 2);
    if (runner->has_outlook)
        take_outlook(reader, session, &runner->outlook);
}

/* Unpacking a model takes passes over the network, so it is left to the first job that needs it. */
static void take_model(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    (void)session;
    kith_text_add(&runner->packed_model, (const char *)reader->at,
                  (size_t)(reader->end - reader->at));
    kith_reader_holds(reader, !runner->packed_model.failed);
}

static void keep_guess(kith_reader *reader, kith_runner *runner, const kith_topic *topic,
                       uint32_t guess)
{
    reader->failed |= !topic || kith_map_has(&runner->guesses, kith_guess_key(topic));
    if (topic && !reader->failed &&
        kith_reader_holds(reader, kith_map_put(&runner->guesses, kith_guess_key(topic), guess)))
        kith_runner_count_guess(runner, topic, 1);
}

static void take_record(kith_reader *reader, kith_session *session, kith_runner *runner)
{
    const kith_ledger *ledger = &session->ledger;
    size_t count = kith_take_below(reader, ledger->by_key[KITH_STATEMENT_PAIR].count + 1);
    for (const kith_topic *pair = ledger->topics.items; count > 0 && !reader->failed; pair++) {
        if (pair->kind != KITH_STATEMENT_PAIR)
            continue;
        count--;
        const uint32_t guess = kith_take_below(reader, 3);
        if (guess)
            keep_guess(reader, runner, pair, guess - 1);
    }
    for (size_t left = kith_take_count(reader); left > 0 && !reader->failed; left--) {
        kith_point point = {.answers = kith_take_below(reader, INT32_MAX)};
        point.predicted = kith_take_below(reader, INT32_MAX);
        point.predictions = kith_take_below(reader, INT32_MAX);
        point.scores = take_scores(reader);
        kith_reader_holds(reader, kith_vec_push(&runner->row.history, point));
    }
    while (has_more(reader)) {
        kith_entry like = {.kind = KITH_STATEMENT_MEMBERSHIP};
        like.a = kith_take_below(reader, session->graph->node_count);
        like.community = kith_take_below(reader, KITH_MOST_COMMUNITY_NUMBER + 1);
        keep_guess(reader, runner, kith_ledger_topic(ledger, &like), kith_take_below(reader, 2));
    }
}

/* A blob that is absent is left out. */
static kith_status take(kith_session *session, const char *kind, kith_runner *runner,
                        taker take_from, kith_error *error)
{
    char name[256];
    snprintf(name, sizeof name, "%s%s", kind, runner ? runner->name : "");
    kith_text bytes = {0};
    kith_status status = kith_store_blob(session->store, name, &bytes, error);
    if (status == KITH_OK && bytes.length) {
        kith_reader reader = kith_reader_over(bytes.chars, bytes.length);
        take_from(&reader, session, runner);
        status = kith_reader_status(&reader, name, error);
    }
    free(bytes.chars);
    return status;
}

static kith_status take_row(kith_session *session, kith_runner *runner, kith_error *error)
{
    const kith_detector *detector = runner->row.detector;
    KITH_TRY(take(session, "result:", runner, take_result, error));
    if (!detector && (!runner->cover || kith_session_cover_is_stale(session, runner)))
        return kith_fail(error, KITH_ERROR_DAMAGED, "its cover '%s' is missing", runner->name);
    if (detector && detector->model) {
        KITH_TRY(take(session, "model:", runner, take_model, error));
        runner->cover_stamp = runner->packed_model.length ? runner->cover_stamp : 0;
    }
    return take(session, "record:", runner, take_record, error);
}

static uint32_t find_node(void *context, const char *id)
{
    const kith_session *session = context;
    return kith_graph_find(session->graph, id);
}

static kith_status replay(void *context, kith_entry *entry, kith_error *error)
{
    kith_session *session = context;
    return kith_ledger_replay(&session->ledger, entry, error);
}

static bool take_lists(kith_session *session)
{
    const char *key = NULL, *value = NULL;
    bool ok = true;
    for (uint32_t at = 0; ok && kith_store_next_value(session->store, "cover:", &at, &key, &value);)
        ok = kith_session_runner_named(session, key) || kith_session_add_runner(session, key, NULL);
    for (uint32_t at = 0;
         ok && kith_store_next_value(session->store, "import:", &at, &key, &value);)
        ok = kith_map_put(&session->imports, strtoull(key, NULL, 16), 0);
    return ok && (session->data.name = kith_string_copy(kith_store_value(session->store, "name")));
}

kith_status kith_session_load(kith_session *session, const kith_task *task, kith_error *error)
{
    kith_task_step(task, "opening the session", 0);
    KITH_TRY(take(session, "network", NULL, take_network, error));
    if (!session->graph)
        return kith_fail(error, KITH_ERROR_DAMAGED, "its network is missing");
    KITH_TRY(kith_store_read_log(session->store, find_node, replay, session, error));
    KITH_TRY(kith_session_add_detectors(session, error));
    if (!take_lists(session) || !kith_settle(&session->ledger, &session->settled))
        return kith_fail_memory(error);
    kith_source_load(&session->data.source, session->path, session->store);
    KITH_TRY(take(session, "reading", NULL, take_reading, error));
    KITH_TRY(take(session, "truth", NULL, take_truth, error));
    KITH_TRY(kith_session_load_choices(session, session->store, error));
    kith_session_load_audit(session, session->store);
    KITH_TRY(take(session, "share", NULL, take_share, error));
    KITH_TRY(take(session, "questions", NULL, take_queue, error));
    KITH_TRY(take(session, "communities", NULL, take_states, error));
    KITH_TRY(take(session, "shown", NULL, take_states, error));
    KITH_TRY(take(session, "shown changes", NULL, take_state_changes, error));
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        if (!kith_task_step(task, "opening the session",
                            0.5 + 0.5 * (double)i / (double)session->rows.runners.count))
            return kith_fail_cancelled(error);
        KITH_TRY(take_row(session, session->rows.runners.items[i], error));
    }
    return KITH_OK;
}
