/* The installed functions that reach beyond src/session: those that take lists of options, and
 * exporting. */
#include "api/network.h"
#include "api/options.h"
#include "export/export.h"
#include "session/caller.h"
#include "session/internal.h"

static kith_status make(const char *path, const kith_sources *given, kith_api_options *options,
                        const kith_task *task, kith_session **session, kith_error *error)
{
    if (options->session.read_only)
        return kith_fail(error, KITH_ERROR_USAGE, "a new session cannot be read-only");
    kith_sources sources = *given;
    sources.nodes = options->nodes;
    sources.name = options->name;
    sources.truth = options->session.truth;
    sources.read = options->session.read;
    return kith_session_create_with(path, &sources, &options->session, task, session, error);
}

/* Without `sources`, the session is opened. */
static kith_status start(const char *path, const kith_sources *sources, const char *const *list,
                         kith_progress_callback *progress, void *context, kith_session **session,
                         kith_error *error)
{
    *session = NULL;
    kith_caller *caller = kith_alloc(1, sizeof *caller);
    if (!caller)
        return kith_fail_memory(error);
    caller->progress = progress;
    caller->context = context;
    kith_api_options options;
    kith_status status = kith_api_options_parse(list, &caller->options, &options, error);
    const kith_task task = kith_caller_task(caller, options.session.threads);
    if (status == KITH_OK)
        status = sources ? make(path, sources, &options, &task, session, error)
                         : kith_session_open_with(path, &options.session, &task, session, error);
    if (status != KITH_OK) {
        kith_caller_free(caller);
        return status;
    }
    (*session)->caller = caller;
    if (options.guideline)
        status = kith_session_set_guideline(*session, options.guideline, error);
    if (status != KITH_OK) {
        kith_session_close(*session, NULL);
        *session = NULL;
    }
    return status;
}

kith_status kith_session_create(const char *path, const char *graph_path,
                                const char *const *options, kith_progress_callback *progress,
                                void *context, kith_session **session, kith_error *error)
{
    return start(path, &(kith_sources){.graph = graph_path}, options, progress, context, session,
                 error);
}

kith_status kith_session_create_from_network(const char *path, const kith_network *network,
                                             const char *const *options,
                                             kith_progress_callback *progress, void *context,
                                             kith_session **session, kith_error *error)
{
    const kith_sources sources = {.graph = "network",
                                  .network = network->graph,
                                  .is_item_table = network->reading.is_item_table};
    return start(path, &sources, options, progress, context, session, error);
}

kith_status kith_session_open(const char *path, const char *const *options,
                              kith_progress_callback *progress, void *context,
                              kith_session **session, kith_error *error)
{
    return start(path, NULL, options, progress, context, session, error);
}

kith_status kith_session_export(kith_session *session, const char *kind, const char *path,
                                const char *const *options, kith_error *error)
{
    const kith_export_kind *found = NULL;
    kith_export_options chosen = {.path = path};
    KITH_TRY(kith_export_find(kind, &found, error));
    if (!path)
        return kith_fail(error, KITH_ERROR_USAGE, "an export needs a path");
    for (; options && *options; options++) {
        char key[64];
        const char *value = kith_api_split_option(*options, key);
        KITH_TRY(kith_export_option(&chosen, key, value, error));
    }
    KITH_TRY(kith_export_check(found, &chosen, error));
    const kith_task *task = kith_session_task(session);
    if (found->needs_every_row || (found->needs_lead && !kith_session_state_is_current(session)))
        KITH_TRY(kith_session_refresh(session, found->needs_every_row, task, error));
    kith_strings_release(&session->feedback.warnings);
    return kith_export(session, found, &chosen, task, &session->feedback.warnings, error);
}
