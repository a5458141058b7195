#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/load.h"
#include "cli/session.h"
#include "session/places.h"

/* Beyond this, `info` reports the model's last estimate instead of waiting for a new one. */
enum { MOST_EDGES_TO_ESTIMATE = 300000 };

static void describe_columns(kith_cli_fields *fields, const kith_graph *graph)
{
    kith_cli_fields types = {0};
    kith_strings used = {0};
    for (uint32_t i = 0; i < graph->attributes.count; i++) {
        const char *name = graph->attributes.items[i].name;
        kith_fields_text(&types, name, kith_column_type_name(kith_column_type_of(graph, i)));
        fields->failed |= kith_column_is_evidence(graph, i) && !kith_strings_put(&used, name);
    }
    kith_fields_nest(fields, "column_types", &types);
    kith_fields_strings(fields, "columns_used", &used);
    kith_strings_release(&used);
}

static void describe_graph(kith_cli_fields *fields, const kith_graph *graph,
                           const kith_reading *reading)
{
    kith_strings layers = {0}, attributes = {0};
    for (size_t i = 0; i < graph->layers.count; i++)
        fields->failed |= !kith_strings_put(&layers, graph->layers.items[i].name);
    for (size_t i = 0; i < graph->attributes.count; i++)
        fields->failed |= !kith_strings_put(&attributes, graph->attributes.items[i].name);
    kith_fields_count(fields, "nodes", graph->node_count);
    kith_fields_count(fields, "edges", graph->edge_count);
    kith_fields_count(fields, "layers", KITH_MAX(graph->layers.count, 1));
    kith_fields_strings(fields, "layer_names", &layers);
    kith_fields_switch(fields, "weighted", graph->weights != NULL);
    kith_fields_strings(fields, "attributes", &attributes);
    describe_columns(fields, graph);
    kith_fields_count(fields, "repeats_merged", reading->repeats_merged);
    kith_fields_count(fields, "self_loops_dropped", reading->self_loops_dropped);
    kith_fields_count(fields, "isolated_nodes", reading->isolated_nodes);
    kith_fields_strings(fields, "understood", &reading->understood);
    kith_fields_strings(fields, "warnings", &reading->warnings);
    kith_strings_release(&layers);
    kith_strings_release(&attributes);
}

static void describe_truth(kith_cli_fields *fields, const kith_session_facts *info)
{
    if (info->truth)
        kith_fields_count(fields, "truth_communities", info->truth->community_count);
}

static void describe_disputes(kith_cli_fields *fields, const kith_session_facts *info)
{
    kith_answers answers = {0};
    kith_strings pairs = {0};
    fields->failed |= !kith_ledger_answers(info->ledger, &answers);
    for (size_t i = 0; i < answers.count; i++) {
        const kith_answer *answer = &answers.items[i];
        const bool is_first = i == 0 || answer[-1].a != answer->a || answer[-1].b != answer->b;
        if (answer->disputed && is_first)
            fields->failed |= !kith_strings_printf(
                &pairs, "%s and %s: %s", kith_graph_name(info->graph, answer->a),
                kith_graph_name(info->graph, answer->b),
                answer->verdict == KITH_NO_LINK ? "tied" : kith_relation_word(answer->verdict));
    }
    kith_fields_count(fields, "disputed", kith_strings_count(&pairs));
    kith_fields_strings(fields, "disputed_pairs", &pairs);
    kith_strings_release(&pairs);
    free(answers.items);
}

static void describe_answers(kith_cli_fields *fields, const kith_session_facts *info)
{
    const kith_ledger_counts tally = kith_ledger_tally(info->ledger);
    kith_fields_count(fields, "answers", tally.answers);
    kith_fields_count(fields, "constraints", (uint64_t)tally.must_links + tally.cannot_links);
    kith_fields_count(fields, "must_links", tally.must_links);
    kith_fields_count(fields, "cannot_links", tally.cannot_links);
    kith_fields_count(fields, "skipped", tally.skipped);
    kith_agreement agreement = {0};
    fields->failed |= kith_ledger_agreement(info->ledger, &agreement, NULL) != KITH_OK;
    kith_fields_count(fields, "annotators", agreement.annotators);
    describe_disputes(fields, info);
    if (!agreement.shared_pairs)
        return;
    kith_fields_count(fields, "shared_pairs", agreement.shared_pairs);
    kith_fields_real(fields, "agreement", agreement.observed);
    kith_fields_real(fields, "kappa", agreement.kappa);
    kith_fields_text(fields, "kappa_method", agreement.method);
}

static void describe_outlook(kith_cli_fields *fields, const kith_session *loop)
{
    const kith_progress progress = kith_session_progress(loop);
    if (!progress.outlook)
        return;
    kith_fields_real(fields, "expected_wrong_memberships", progress.outlook->wrong_memberships);
    kith_fields_real(fields, "expected_changes_in_50_answers", progress.outlook->next_changes);
    kith_fields_real(fields, "estimated_error_rate", progress.outlook->error_rate);
    kith_fields_count(fields, "doubtful", progress.outlook->doubtful.count);
}

static kith_status show_session(const kith_call *call, kith_session *loop, kith_error *error)
{
    if (kith_session_info(loop).graph->edge_count <= MOST_EDGES_TO_ESTIMATE &&
        kith_session_run_row(loop, "affiliation", &call->task, error) != KITH_OK)
        kith_note("kith: warning: no new estimate of what is left to learn: %s", error->message);
    const kith_session_facts info = kith_session_info(loop);
    if (kith_session_source_changed(loop))
        kith_note("kith: warning: %s has changed since this session was made. Open that file in "
                  "kith to start a new session with the answers carried over.",
                  info.source);
    kith_cli_fields fields = {0};
    describe_graph(&fields, info.graph, info.reading);
    describe_truth(&fields, &info);
    kith_fields_text(&fields, "source", info.source);
    kith_fields_text(&fields, "strategy", info.strategy->name);
    kith_fields_text(&fields, "detector", kith_session_row(loop, kith_session_lead(loop))->name);
    kith_fields_count(&fields, "seed", info.seed);
    if (info.budget != KITH_NO_BUDGET)
        kith_fields_count(&fields, "budget", info.budget);
    if (*info.guideline)
        kith_fields_text(&fields, "guideline", info.guideline);
    describe_answers(&fields, &info);
    describe_outlook(&fields, loop);
    return kith_fields_print(&fields, kith_call_has(call, KITH_FLAG_JSON), error);
}

/* A truth is read too, so that its mismatches with the network show among the warnings. */
static kith_status show_graph(const kith_call *call, kith_error *error)
{
    const kith_sources sources = kith_call_sources(call, kith_call_operand(call, 0));
    kith_session *loop = NULL;
    KITH_TRY(kith_session_create_with(NULL, &sources, NULL, &call->task, &loop, error));
    const kith_session_facts info = kith_session_info(loop);
    const bool as_json = kith_call_has(call, KITH_FLAG_JSON);
    if (as_json)
        kith_warn_all(&info.reading->warnings);
    kith_cli_fields fields = {0};
    describe_graph(&fields, info.graph, info.reading);
    describe_truth(&fields, &info);
    return kith_finish_session(loop, kith_fields_print(&fields, as_json, error));
}

static kith_status run(const kith_call *call, kith_error *error)
{
    if (kith_is_session(kith_call_operand(call, 0)))
        return kith_with_session(call, true, show_session, error);
    return show_graph(call, error);
}

const kith_command kith_cmd_info = {
    .name = "info",
    .usage = "INPUT [--json]",
    .summary = "Describe a graph file or a session",
    .details = "For a graph: its size, what was merged or dropped, and how the file was "
               "understood. For a session also its answers, the agreement between annotators, and "
               "an estimate of what more answers would change.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_JSON, KITH_FLAG_TRUTH, KITH_FLAG_SEED, KITH_FLAG_THREADS,
                        KITH_GRAPH_FLAGS),
    .run = run,
};
