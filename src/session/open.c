/* Making, opening and closing a loop. */
#include <pwd.h>
#include <string.h>
#include <unistd.h>

#include "session/internal.h"
#include "session/places.h"
#include "session/salvage.h"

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

static void free_loop(kith_session *loop)
{
    kith_store_close(loop->store);
    for (size_t i = 0; i < loop->runners.count; i++)
        kith_runner_free(loop->runners.items[i]);
    for (size_t i = 0; i < loop->states.count; i++)
        kith_state_free(loop->states.items[i]);
    for (size_t i = 0; i < loop->names.count; i++)
        free(loop->names.items[i].name);
    free(loop->runners.items);
    free(loop->states.items);
    free(loop->names.items);
    kith_queue_clear(&loop->queue);
    kith_queue_clear(&loop->reserve);
    kith_snapshot_drop(loop->snapshot);
    kith_map_release(&loop->imports);
    kith_ledger_release(&loop->ledger);
    kith_reading_release(&loop->reading);
    kith_cover_free(loop->truth);
    kith_graph_free(loop->graph);
    free(loop->strategy_settings);
    free(loop->path);
    free(loop->name);
    free(loop->annotator);
    free(loop->guideline);
    free(loop);
}

static kith_session *new_loop(const char *path, const kith_session_options *options)
{
    kith_session *loop = kith_alloc(1, sizeof *loop);
    if (!loop)
        return NULL;
    const bool named = options->annotator && *options->annotator;
    loop->path = kith_string_copy(path ? path : "");
    loop->annotator = kith_string_copy(named ? options->annotator : login_name());
    loop->strategy_settings = kith_alloc(kith_strategy_count(), sizeof(kith_settings));
    loop->strategy = kith_strategy_at(0);
    loop->seed = 1;
    loop->budget = KITH_NO_BUDGET;
    loop->threads = options->threads;
    loop->read = options->read;
    loop->queue.ending = loop->reserve.ending = KITH_CHOOSING;
    if (!loop->path || !loop->annotator || !loop->strategy_settings) {
        free_loop(loop);
        return NULL;
    }
    for (size_t i = 0; i < kith_strategy_count(); i++)
        loop->strategy_settings[i] = kith_settings_initial(kith_strategy_at(i)->settings);
    return loop;
}

static kith_status keep_or_free(kith_session **loop, kith_status status)
{
    if (status == KITH_OK) {
        kith_session_review_rows(*loop);
    } else {
        free_loop(*loop);
        *loop = NULL;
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

static kith_status read_sources(kith_session *loop, const kith_sources *sources,
                                const kith_task *task, kith_error *error)
{
    char name[128];
    kith_source_name(sources, name);
    if (!(loop->name = kith_string_copy(name)))
        return kith_fail_memory(error);
    if (*loop->path) {
        kith_source_describe(sources, &loop->source);
        kith_source_read(&loop->source);
    }
    KITH_TRY(kith_read_graph(sources->graph, sources->nodes, &sources->read, task, &loop->graph,
                             &loop->reading, error));
    if (sources->truth)
        KITH_TRY(kith_read_cover_as(sources->truth, &sources->read, loop->graph, &loop->truth,
                                    &loop->reading, error));
    loop->truth_hash = kith_cover_hash(loop->truth);
    return kith_session_add_detectors(loop, error);
}

static kith_status publish(kith_session *loop, const kith_task *task, kith_error *error)
{
    if (!kith_task_step(task, "saving the session", -1))
        return kith_fail_cancelled(error);
    kith_store_begin(loop->store);
    kith_session_put_network(loop);
    KITH_TRY(kith_store_commit(loop->store, error));
    kith_store *draft = loop->store;
    loop->store = NULL;
    KITH_TRY(kith_store_publish(draft, error));
    KITH_TRY(kith_store_open(loop->path, KITH_ACCESS_WRITE, &loop->store, error));
    kith_store_end_reading(loop->store);
    return KITH_OK;
}

static kith_status create(kith_session *loop, const kith_sources *sources,
                          const kith_session_options *options, const kith_task *task,
                          kith_error *error)
{
    KITH_TRY(check_options(options, error));
    if (kith_is_session(sources->graph))
        return kith_fail(error, KITH_ERROR_INPUT,
                         "%s is a session or a database, and a graph file is needed; 'kith export "
                         "SESSION graph' writes a session's network",
                         sources->graph);
    if (*loop->path)
        KITH_TRY(kith_store_check_free(loop->path, error));
    KITH_TRY(read_sources(loop, sources, task, error));
    if (*loop->path)
        KITH_TRY(kith_store_create(loop->path, &loop->store, error));
    KITH_TRY(kith_session_apply_options(loop, options, error));
    return loop->store ? publish(loop, task, error) : KITH_OK;
}

static const kith_session_options no_options;

kith_status kith_session_create(const char *path, const kith_sources *sources,
                                const kith_session_options *options, const kith_task *task,
                                kith_session **loop, kith_error *error)
{
    options = options ? options : &no_options;
    if (!(*loop = new_loop(path, options)))
        return kith_fail_memory(error);
    return keep_or_free(loop, create(*loop, sources, options, task, error));
}

static kith_status resume(kith_session *loop, const kith_session_options *options,
                          const kith_task *task, kith_error *error)
{
    const kith_access access = options->read_only ? KITH_ACCESS_READ : KITH_ACCESS_WRITE;
    kith_status status = kith_store_open(loop->path, access, &loop->store, error);
    if (status == KITH_OK)
        status = kith_session_load(loop, task, error);
    if (status == KITH_ERROR_DAMAGED)
        kith_explain_damage(loop->path, error);
    KITH_TRY(status);
    kith_store_end_reading(loop->store);
    if (options->read_only) {
        kith_store_close(loop->store);
        loop->store = NULL;
        loop->read_only = true;
    }
    if (options->truth)
        KITH_TRY(kith_session_set_truth(loop, options->truth, &loop->reading, error));
    KITH_TRY(kith_session_apply_options(loop, options, error));
    /* After a crash the saved communities may be those of an earlier lead. */
    const kith_runner *lead = kith_session_lead_runner(loop);
    const kith_state *state = kith_session_state(loop, 0);
    if (kith_session_cover_is_stale(loop, lead) ||
        (state && kith_cover_equal(state->cover, lead->cover)))
        return KITH_OK;
    return kith_session_follow_lead(loop, loop->ledger.tally.answers, error);
}

kith_status kith_session_open(const char *path, const kith_session_options *options,
                              const kith_task *task, kith_session **loop, kith_error *error)
{
    options = options ? options : &no_options;
    if (!(*loop = new_loop(path, options)))
        return kith_fail_memory(error);
    return keep_or_free(loop, resume(*loop, options, task, error));
}

kith_status kith_session_close(kith_session *loop, kith_error *error)
{
    if (!loop)
        return KITH_OK;
    kith_session_stop(loop);
    const kith_status status = kith_session_checkpoint(loop, true, error);
    free_loop(loop);
    return status;
}

kith_status kith_session_check_writable(const kith_session *loop, kith_error *error)
{
    if (loop->read_only)
        return kith_fail(error, KITH_ERROR_USAGE, "%s is open read-only", loop->path);
    return KITH_OK;
}

kith_session_facts kith_session_info(const kith_session *loop)
{
    return (kith_session_facts){
        .name = loop->name,
        .path = loop->path,
        .source = loop->source.path,
        .annotator = loop->annotator,
        .guideline = loop->guideline ? loop->guideline : "",
        .graph = loop->graph,
        .truth = loop->truth,
        .reading = &loop->reading,
        .ledger = &loop->ledger,
        .strategy = loop->strategy,
        .strategy_settings = kith_session_strategy_settings(loop, loop->strategy),
        .seed = loop->seed,
        .budget = loop->budget,
        .blind = loop->blind,
        .read_only = loop->read_only,
    };
}

bool kith_session_source_changed(const kith_session *loop)
{
    kith_source now;
    kith_source_describe(&(kith_sources){.graph = loop->source.path}, &now);
    return loop->source.graph && now.stamp && !kith_source_matches(&loop->source, &now);
}
