#include <inttypes.h>
#include <stdio.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/load.h"
#include "cli/session.h"
#include "session/places.h"

static kith_status set_up(const kith_call *call, kith_session *session, kith_error *error)
{
    kith_warn_all(&kith_session_info(session).reading->warnings);
    if (kith_call_has(call, KITH_FLAG_ANNOTATOR))
        kith_note("kith: warning: a session does not keep the annotator's name; give --annotator "
                  "again wherever you answer");
    KITH_TRY(kith_apply_settings(call, session, error));
    if (kith_call_has(call, KITH_FLAG_GUIDELINE))
        KITH_TRY(
            kith_session_set_guideline(session, kith_call_text(call, KITH_FLAG_GUIDELINE), error));
    return kith_call_has(call, KITH_FLAG_BLIND) ? kith_session_set_blind(session, true, error)
                                                : KITH_OK;
}

static kith_status report(const kith_call *call, const kith_session *session, kith_error *error)
{
    const kith_session_facts info = kith_session_info(session);
    const kith_graph *graph = info.graph;
    if (!kith_call_has(call, KITH_FLAG_JSON)) {
        kith_note("Made %s: %" PRIu32 " node%s, %" PRIu64 " edge%s.", info.path, graph->node_count,
                  kith_plural(graph->node_count), graph->edge_count,
                  kith_plural(graph->edge_count));
        return KITH_OK;
    }
    kith_cli_fields fields = {0};
    kith_fields_text(&fields, "session", info.path);
    kith_fields_count(&fields, "nodes", graph->node_count);
    kith_fields_count(&fields, "edges", graph->edge_count);
    kith_fields_strings(&fields, "warnings", &info.reading->warnings);
    return kith_fields_print(&fields, true, error);
}

static kith_status choose_path(const kith_sources *sources, kith_plan *plan, kith_error *error)
{
    KITH_TRY(kith_plan_session(sources, NULL, plan, error));
    if (plan->kind == KITH_PLAN_RESUME)
        return kith_fail(error, KITH_ERROR_IO,
                         "%s has a session already, %s; open that, or name another with --session",
                         sources->graph, plan->path);
    if (plan->kind == KITH_PLAN_CHANGED)
        kith_note("%s has changed since %s was made. To carry its answers over: kith import %s %s "
                  "--skip-unknown",
                  sources->graph, plan->path, plan->fresh_path, plan->path);
    return KITH_OK;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    const kith_sources sources = kith_call_sources(call, kith_call_operand(call, 0));
    const kith_session_options options = kith_call_session_options(call);
    kith_plan plan;
    const char *path = kith_call_text(call, KITH_FLAG_SESSION);
    if (!path && !kith_is_session(sources.graph)) {
        KITH_TRY(choose_path(&sources, &plan, error));
        path = plan.fresh_path;
    }
    kith_session *session = NULL;
    KITH_TRY(kith_session_create_with(path, &sources, &options, &call->task, &session, error));
    kith_status status = set_up(call, session, error);
    if (status == KITH_OK)
        status = report(call, session, error);
    kith_finish_session(session, status);
    if (status != KITH_OK)
        remove(path); /* it holds nothing yet, and would be in the way of the corrected command */
    return status;
}

const kith_command kith_cmd_new = {
    .name = "new",
    .usage = "GRAPH [--session FILE]",
    .summary = "Make a session without opening the screen",
    .details = "The session holds the network, so the graph file is not needed afterwards. An "
               "existing file is never replaced.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_SESSION, KITH_FLAG_TRUTH, KITH_FLAG_STRATEGY, KITH_FLAG_DETECTOR,
                        KITH_FLAG_SET, KITH_FLAG_BUDGET, KITH_FLAG_SEED, KITH_FLAG_GUIDELINE,
                        KITH_FLAG_BLIND, KITH_FLAG_ANNOTATOR, KITH_FLAG_JSON, KITH_FLAG_THREADS,
                        KITH_GRAPH_FLAGS),
    .run = run,
};
