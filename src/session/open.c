/* Making, opening and closing a session. */
#include <pthread.h>
#include <pwd.h>
#include <string.h>
#include <unistd.h>

#include "session/caller.h"
#include "session/internal.h"
#include "session/places.h"
#include "session/salvage.h"
#include "session/time_limit.h"
#include "store/codec.h"

static const char *login_name(void)
{
    const char *const variables[] = {"LOGNAME", "USER"};
    for (size_t i = 0; i < KITH_COUNT(variables); i++) {
        const char *name = getenv(variables[i]);
        if (name && *name)
            return name;
    }
    const struct passwd *user = getpwuid(getuid());
    return user ? user->pw_name : "anonymous";
}

static void free_session(kith_session *session)
{
    kith_store_close(session->store);
    kith_results_free(session->results);
    kith_runners_release(&session->rows);
    kith_history_release(&session->history);
    kith_agenda_release(&session->agenda);
    free(session->share.common.items);
    kith_strings_release(&session->feedback.warnings);
    kith_map_release(&session->imports);
    kith_settled_release(&session->settled);
    kith_ledger_release(&session->ledger);
    kith_choices_release(&session->choices);
    kith_reading_release(&session->data.reading);
    kith_cover_free(session->data.truth);
    free(session->data.name);
    kith_graph_free(session->graph);
    kith_caller_free(session->caller);
    free(session->path);
    free(session);
}

static kith_session *new_session(const char *path, const kith_session_options *options,
                                 const kith_task *task)
{
    kith_session *session = kith_alloc(1, sizeof *session);
    if (!session)
        return NULL;
    const bool named = options->annotator && *options->annotator;
    session->path = kith_string_copy(path ? path : "");
    session->choices.annotator = kith_string_copy(named ? options->annotator : login_name());
    session->choices.strategy_settings = kith_alloc(kith_strategy_count(), sizeof(kith_settings));
    session->choices.strategy = kith_strategy_at(0);
    session->choices.seed = 1;
    session->choices.budget = KITH_NO_BUDGET;
    session->task.threads = options->threads;
    kith_session_set_task(session, task);
    session->agenda.focus_node = KITH_NONE;
    session->history.enrichment = kith_alloc(1, sizeof *session->history.enrichment);
    session->data.read = options->read;
    session->agenda.queue.ending = session->agenda.reserve.ending = KITH_CHOOSING;
    if (!session->path || !session->history.enrichment || !session->choices.annotator ||
        !session->choices.strategy_settings) {
        free_session(session);
        return NULL;
    }
    for (size_t i = 0; i < kith_strategy_count(); i++)
        session->choices.strategy_settings[i] =
            kith_settings_initial(kith_strategy_at(i)->settings);
    return session;
}

static kith_status keep_or_free(kith_session **session, kith_status status)
{
    if (status == KITH_OK) {
        (*session)->history.opened_at = kith_ledger_length(&(*session)->ledger);
        kith_session_review_rows(*session);
    } else {
        free_session(*session);
        *session = NULL;
    }
    return status;
}

/* Before the network is read, which may take long. */
static kith_status check_options(const kith_session_options *options, kith_error *error)
{
    const kith_strategy *strategy = NULL;
    const kith_detector *detector = NULL;
    uint64_t budget = 0;
    if (options->strategy)
        KITH_TRY(kith_strategy_find(options->strategy, &strategy, error));
    if (options->detector)
        KITH_TRY(kith_detector_find(options->detector, &detector, error));
    return options->budget ? kith_parse_budget(options->budget, 0, &budget, error) : KITH_OK;
}

static kith_status copy_network(kith_session *session, const kith_graph *network, kith_error *error)
{
    kith_text bytes = {0};
    kith_put_graph(&bytes, network);
    kith_reader reader = kith_reader_over(bytes.chars, bytes.length);
    session->graph = bytes.failed ? NULL : kith_take_graph(&reader);
    free(bytes.chars);
    return session->graph ? KITH_OK : kith_fail_memory(error);
}

static void *hash_source(void *source)
{
    kith_source_read(source);
    return NULL;
}

/* A session that is saved remembers a hash of its file, which another thread takes meanwhile. */
static kith_status read_file(kith_session *session, const kith_sources *sources,
                             const kith_task *task, kith_error *error)
{
    kith_dataset *data = &session->data;
    kith_source_describe(sources, &data->source);
    pthread_t hasher;
    const bool beside = *session->path && kith_task_threads(task) > 1 &&
                        kith_start_quiet_thread(&hasher, hash_source, &data->source);
    const kith_status status = kith_read_graph(sources->graph, sources->nodes, &sources->read, task,
                                               &session->graph, &data->reading, error);
    if (beside)
        pthread_join(hasher, NULL);
    else if (*session->path)
        kith_source_read(&data->source);
    return status;
}

/* The links of a table of items follow from its columns, so those are chosen first. */
static kith_status read_sources(kith_session *session, const kith_sources *sources,
                                const kith_session_options *options, const kith_task *task,
                                kith_error *error)
{
    kith_dataset *data = &session->data;
    char name[128];
    kith_source_name(sources, name);
    if (!(data->name = kith_string_copy(name)))
        return kith_fail_memory(error);
    if (sources->network) {
        KITH_TRY(copy_network(session, sources->network, error));
        data->reading.is_item_table = sources->is_item_table;
        if (sources->nodes)
            KITH_TRY(kith_read_nodes(sources->nodes, &sources->read, session->graph, &data->reading,
                                     error));
    } else {
        KITH_TRY(read_file(session, sources, task, error));
    }
    KITH_TRY(kith_session_add_detectors(session, error));
    KITH_TRY(kith_session_set_columns(session, options->use, options->ignore, options->column_types,
                                      error));
    if (sources->truth) {
        kith_cover *truth = NULL;
        KITH_TRY(kith_read_truth(sources->truth, &sources->read, session->graph, &truth,
                                 &data->reading, error));
        KITH_TRY(kith_session_keep_truth(session, truth, error));
    }
    return kith_link_items(session->graph, &data->reading, task, error);
}

static kith_status create(kith_session *session, const kith_sources *sources,
                          const kith_session_options *options, const kith_task *task,
                          kith_error *error)
{
    KITH_TRY(check_options(options, error));
    if (!sources->network && kith_is_session(sources->graph))
        return kith_fail(error, KITH_ERROR_INPUT,
                         "%s is a session or a database, and a graph file is needed; 'kith export "
                         "SESSION graph' writes a session's network",
                         sources->graph);
    if (*session->path)
        KITH_TRY(kith_store_check_free(session->path, error));
    KITH_TRY(read_sources(session, sources, options, task, error));
    if (sources->strategy && !options->strategy)
        KITH_TRY(kith_session_set_strategy(session, sources->strategy, error));
    KITH_TRY(kith_session_apply_options(session, options, error));
    if (!kith_strings_put_all(&session->feedback.warnings, &session->data.reading.warnings))
        return kith_fail_memory(error);
    if (!*session->path)
        return KITH_OK;
    if (!kith_task_step(task, "saving the session", -1))
        return kith_fail_cancelled(error);
    return kith_session_save_as(session, session->path, error);
}

static const kith_session_options no_options;

kith_status kith_session_create_with(const char *path, const kith_sources *sources,
                                     const kith_session_options *options, const kith_task *task,
                                     kith_session **session, kith_error *error)
{
    options = options ? options : &no_options;
    if (!(*session = new_session(path, options, task)))
        return kith_fail_memory(error);
    return keep_or_free(session, create(*session, sources, options, task, error));
}

/* The saved communities stay for as long as nothing that they follow from has changed. */
static kith_status resume_state(kith_session *session, kith_error *error)
{
    kith_history *history = &session->history;
    const kith_runner *lead = kith_session_lead_runner(session);
    const bool lead_is_current = !kith_session_cover_is_stale(session, lead);
    if (history->states.count) {
        kith_state *present = history->states.items[history->states.count - 1];
        kith_session_mark_stated(session, present);
        /* Format 1 has no stamp. */
        if (lead_is_current && lead->depth >= KITH_DEPTH_FULL &&
            kith_cover_equal(present->cover, lead->cover))
            present->stamp = kith_session_state_stamp(session);
    }
    history->kept = kith_session_state_is_current(session);
    if (history->kept)
        return KITH_OK;
    /* After a crash they may be those of an earlier lead, or lack the latest statements. */
    return lead_is_current
               ? kith_session_follow_lead(session, kith_ledger_length(&session->ledger), error)
               : kith_session_show_statements(session, error);
}

static kith_status load(kith_session *session, bool read_only, const kith_task *task,
                        kith_error *error)
{
    kith_status status = kith_store_open(
        session->path, read_only ? KITH_ACCESS_READ : KITH_ACCESS_WRITE, &session->store, error);
    if (status == KITH_OK)
        status = kith_session_load(session, task, error);
    if (status == KITH_ERROR_DAMAGED)
        kith_explain_damage(session->path, error);
    KITH_TRY(status);
    kith_store *store = session->store;
    kith_store_end_reading(store);
    session->read_only = read_only;
    session->store = read_only ? NULL : store;
    status = read_only ? KITH_OK : kith_store_upgrade(store, error);
    if (status == KITH_OK)
        status = resume_state(session, error);
    if (status == KITH_OK)
        status = kith_session_migrate(session, store, error);
    if (read_only)
        kith_store_close(store);
    return status;
}

static kith_status resume(kith_session *session, const kith_session_options *options,
                          const kith_task *task, kith_error *error)
{
    KITH_TRY(load(session, options->read_only, task, error));
    if (*session->share.annotator && !(options->annotator && *options->annotator))
        KITH_TRY(kith_session_set_annotator(session, session->share.annotator, error));
    if (options->truth)
        KITH_TRY(kith_session_set_truth(session, options->truth, &session->data.reading, error));
    KITH_TRY(kith_session_set_columns(session, options->use, options->ignore, options->column_types,
                                      error));
    return kith_session_apply_options(session, options, error);
}

kith_status kith_session_open_with(const char *path, const kith_session_options *options,
                                   const kith_task *task, kith_session **session, kith_error *error)
{
    options = options ? options : &no_options;
    if (!(*session = new_session(path, options, task)))
        return kith_fail_memory(error);
    return keep_or_free(session, resume(*session, options, task, error));
}

kith_status kith_session_close(kith_session *session, kith_error *error)
{
    if (!session)
        return KITH_OK;
    kith_session_stop(session);
    const kith_status status = kith_session_checkpoint(session, true, error);
    free_session(session);
    return status;
}

kith_status kith_session_check_writable(const kith_session *session, kith_error *error)
{
    if (session->read_only)
        return kith_fail(error, KITH_ERROR_USAGE, "%s is open read-only", session->path);
    return KITH_OK;
}

kith_session_facts kith_session_info(const kith_session *session)
{
    return (kith_session_facts){
        .name = session->data.name,
        .path = session->path,
        .source = session->data.source.path,
        .annotator = session->choices.annotator,
        .guideline = session->choices.guideline ? session->choices.guideline : "",
        .graph = session->graph,
        .truth = session->data.truth,
        .reading = &session->data.reading,
        .ledger = &session->ledger,
        .strategy = session->choices.strategy,
        .strategy_settings = kith_session_strategy_settings(session, session->choices.strategy),
        .seed = session->choices.seed,
        .budget = session->choices.budget,
        .blind = session->choices.blind,
        .read_only = session->read_only,
        .replaced = kith_store_replaced(session->store),
        .focus_community = kith_session_merged_number(session, session->agenda.focus_community),
        .focus_node = session->agenda.focus_node,
    };
}

bool kith_session_source_changed(const kith_session *session)
{
    kith_source now;
    /* A path that stayed relative was not found beside the session. */
    if (*session->data.source.path != '/')
        return false;
    kith_source_describe(&(kith_sources){.graph = session->data.source.path}, &now);
    return session->data.source.graph && now.stamp &&
           !kith_source_matches(&session->data.source, &now);
}
