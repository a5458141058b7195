#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/load.h"
#include "cli/session.h"
#include "detect/outlook.h"
#include "session/audit.h"
#include "session/places.h"

/* Beyond this, `info` reports the model's last estimate instead of waiting for a new one. */
enum { MOST_EDGES_TO_ESTIMATE = 300000 };

/* Of the annotators' words on one dispute. */
enum { MOST_WORDS_SHOWN = 6 };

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

static size_t end_of_topic(const kith_answers *words, size_t first)
{
    size_t end = first;
    while (end < words->count && words->items[end].topic == words->items[first].topic)
        end++;
    return end;
}

/* Lists, by node, where the words start that say it is in no other community. */
static bool index_only(const kith_answers *words, kith_map *only)
{
    for (size_t first = 0; first < words->count; first = end_of_topic(words, first))
        if (words->items[first].kind == KITH_STATEMENT_ONLY &&
            !kith_map_put(only, words->items[first].a, (uint32_t)first))
            return false;
    return true;
}

/* "first: Peru in Andes; second: Peru not in Andes". One who said "only" of other communities has
 * no word on this one, and differs all the same. */
static void put_dispute(const kith_session *session, const kith_answers *words, size_t first,
                        const kith_map *only, kith_text *text)
{
    const kith_ledger *ledger = kith_session_info(session).ledger;
    const kith_answer *topic = &words->items[first];
    const size_t count = end_of_topic(words, first) - first;
    for (size_t i = 0; i < KITH_MIN(count, MOST_WORDS_SHOWN); i++) {
        kith_text_printf(text, "%s%s: ", i ? "; " : "", topic[i].annotator);
        kith_session_describe_entry(session, kith_ledger_entry(ledger, topic[i].place), text);
    }
    if (count > MOST_WORDS_SHOWN) {
        kith_text_printf(text, "; and %zu more", count - MOST_WORDS_SHOWN);
        return;
    }
    const size_t start =
        topic->kind == KITH_STATEMENT_MEMBERSHIP ? kith_map_get(only, topic->a) : KITH_NONE;
    for (size_t i = start, end = end_of_topic(words, start); i < end; i++) {
        bool differs = words->items[i].relation == KITH_MUST_LINK;
        for (size_t j = 0; j < count; j++)
            differs &= strcmp(topic[j].annotator, words->items[i].annotator) != 0;
        if (differs)
            kith_text_printf(text, "; %s: not there", words->items[i].annotator);
    }
}

static void describe_disputes(kith_cli_fields *fields, const kith_session *session)
{
    const kith_session_facts info = kith_session_info(session);
    const uint32_t disputed = kith_ledger_tally(info.ledger).disputed;
    kith_answers words = {0};
    kith_strings pairs = {0}, others = {0};
    kith_text text = {0};
    kith_map only = {0};
    fields->failed |=
        disputed && !(kith_ledger_statements(info.ledger, &words) && index_only(&words, &only));
    for (size_t first = 0, end = 0; first < words.count; first = end) {
        const kith_answer *word = &words.items[first];
        bool is_disputed = false;
        for (; end < words.count && words.items[end].topic == word->topic; end++)
            is_disputed |= words.items[end].disputed;
        if (is_disputed && word->kind == KITH_STATEMENT_PAIR) {
            fields->failed |= !kith_strings_printf(
                &pairs, "%s and %s: %s", kith_graph_name(info.graph, word->a),
                kith_graph_name(info.graph, word->b),
                word->verdict == KITH_NO_LINK ? "tied" : kith_relation_word(word->verdict));
        } else if (is_disputed) {
            kith_text_clear(&text);
            put_dispute(session, &words, first, &only, &text);
            fields->failed |= text.failed || !kith_strings_put(&others, kith_text_get(&text));
        }
    }
    kith_fields_count(fields, "disputed", disputed);
    kith_fields_strings(fields, "disputed_pairs", &pairs);
    kith_fields_strings(fields, "disputed_statements", &others);
    kith_strings_release(&pairs);
    kith_strings_release(&others);
    kith_map_release(&only);
    free(text.chars);
    free(words.items);
}

static void describe_answers(kith_cli_fields *fields, const kith_session *session)
{
    const kith_ledger *ledger = kith_session_info(session).ledger;
    const kith_ledger_counts tally = kith_ledger_tally(ledger);
    kith_fields_count(fields, "answers", tally.answers);
    kith_fields_count(fields, "constraints", (uint64_t)tally.must_links + tally.cannot_links);
    kith_fields_count(fields, "must_links", tally.must_links);
    kith_fields_count(fields, "cannot_links", tally.cannot_links);
    kith_fields_count(fields, "placements", tally.placements);
    kith_fields_count(fields, "skipped", tally.skipped);
    kith_agreement agreement = {0};
    fields->failed |= kith_ledger_agreement(ledger, &agreement, NULL) != KITH_OK;
    kith_fields_count(fields, "annotators", agreement.annotators);
    describe_disputes(fields, session);
    if (!agreement.shared_pairs)
        return;
    kith_fields_count(fields, "shared_pairs", agreement.shared_pairs);
    kith_fields_real(fields, "agreement", agreement.observed);
    kith_fields_real(fields, "kappa", agreement.kappa);
    kith_fields_text(fields, "kappa_method", agreement.method);
}

static void describe_communities(kith_cli_fields *fields, const kith_session *session)
{
    const kith_state *state = kith_session_state(session, 0);
    uint32_t named = 0, locked = 0;
    for (uint32_t c = 0; state && c < state->cover->community_count; c++) {
        named += kith_session_given_name(session, state->identities[c].number) != NULL;
        locked += state->identities[c].locked;
    }
    kith_fields_count(fields, "confirmed_nodes", kith_session_confirmed_nodes(session));
    kith_fields_count(fields, "named_communities", named);
    kith_fields_count(fields, "locked_communities", locked);
}

static void describe_audit(kith_cli_fields *fields, const kith_session *session)
{
    const kith_audit audit = kith_session_audit(session);
    kith_text sentence = {0};
    kith_audit_put(&audit, &sentence);
    if (sentence.length)
        kith_fields_text(fields, "audit", sentence.chars);
    kith_fields_audit(fields, session);
    if (audit.answers || audit.running)
        kith_fields_switch(fields, "audit_running", audit.running);
    fields->failed |= sentence.failed;
    free(sentence.chars);
}

static void describe_sources(kith_cli_fields *fields, const kith_outlook *outlook, bool has_answers)
{
    if (!outlook->source_count)
        return;
    kith_text sentence = {0};
    kith_outlook_put_sources(outlook, has_answers, &sentence);
    kith_fields_text(fields, "evidence", kith_text_get(&sentence));
    fields->failed |= sentence.failed;
    free(sentence.chars);
    /* A column may have the name of a layer, or be called "links". */
    kith_cli_fields shares[2] = {0};
    for (const kith_source_weight *it = outlook->sources;
         it < outlook->sources + outlook->source_count; it++)
        kith_fields_chance(&shares[it->is_column], it->name, it->share);
    kith_fields_nest(fields, "link_shares", &shares[false]);
    kith_fields_nest(fields, "column_shares", &shares[true]);
}

static void describe_outlook(kith_cli_fields *fields, const kith_session *session)
{
    const kith_progress progress = kith_session_progress(session);
    if (!progress.outlook)
        return;
    kith_fields_real(fields, "expected_wrong_memberships", progress.outlook->wrong_memberships);
    kith_fields_real(fields, "expected_changes_in_50_answers", progress.outlook->next_changes);
    kith_fields_real(fields, "estimated_error_rate", progress.outlook->error_rate);
    const kith_ledger *ledger = kith_session_info(session).ledger;
    kith_cli_fields rates = {0};
    /* One annotator who has only placed nodes would just get the model's prior. */
    const kith_ledger_counts tally = kith_ledger_tally(ledger);
    uint32_t rated = progress.outlook->rated_annotators;
    if (rated == 1 && !tally.must_links && !tally.cannot_links)
        rated = 0;
    for (uint32_t i = 0; i < rated && kith_ledger_annotator(ledger, i); i++)
        kith_fields_chance(&rates, kith_ledger_annotator(ledger, i),
                           progress.outlook->error_rates[i]);
    kith_fields_nest(fields, "annotator_error_rates", &rates);
    kith_fields_count(fields, "doubtful", progress.outlook->doubtful.count);
    describe_sources(fields, progress.outlook, tally.answers + tally.placements > 0);
}

static kith_status show_session(const kith_call *call, kith_session *session, kith_error *error)
{
    if (kith_session_info(session).graph->edge_count <= MOST_EDGES_TO_ESTIMATE &&
        kith_session_run_row(session, "affiliation", &call->task, error) != KITH_OK)
        kith_note("kith: warning: no new estimate of what is left to learn: %s", error->message);
    const kith_session_facts info = kith_session_info(session);
    if (kith_session_source_changed(session))
        kith_note("kith: warning: %s has changed since this session was made. Open that file in "
                  "kith to start a new session with the answers carried over.",
                  info.source);
    kith_cli_fields fields = {0};
    describe_graph(&fields, info.graph, info.reading);
    describe_truth(&fields, &info);
    kith_fields_text(&fields, "source", info.source);
    kith_fields_text(&fields, "strategy", info.strategy->name);
    kith_fields_text(&fields, "detector",
                     kith_session_row(session, kith_session_lead(session))->name);
    kith_fields_count(&fields, "seed", info.seed);
    if (info.budget != KITH_NO_BUDGET)
        kith_fields_count(&fields, "budget", info.budget);
    if (*info.guideline)
        kith_fields_text(&fields, "guideline", info.guideline);
    describe_answers(&fields, session);
    describe_communities(&fields, session);
    describe_audit(&fields, session);
    describe_outlook(&fields, session);
    return kith_fields_print(&fields, kith_call_has(call, KITH_FLAG_JSON), error);
}

/* A truth is read too, so that its mismatches with the network show among the warnings. */
static kith_status show_graph(const kith_call *call, kith_error *error)
{
    const kith_sources sources = kith_call_sources(call, kith_call_operand(call, 0));
    const kith_session_options options = kith_call_session_options(call);
    kith_session *session = NULL;
    KITH_TRY(kith_session_create_with(NULL, &sources, &options, &call->task, &session, error));
    const kith_session_facts info = kith_session_info(session);
    const bool as_json = kith_call_has(call, KITH_FLAG_JSON);
    if (as_json)
        kith_warn_all(&info.reading->warnings);
    kith_cli_fields fields = {0};
    describe_graph(&fields, info.graph, info.reading);
    describe_truth(&fields, &info);
    return kith_finish_session(session, kith_fields_print(&fields, as_json, error));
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
    .details = "For a graph: its size, the type of each node column, what was merged or dropped, "
               "and how the file was understood. For a session also its answers, how much is "
               "confirmed, the agreement and disputes between annotators, the audit, how much each "
               "source of evidence counts, and an estimate of what more answers would change.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_JSON, KITH_FLAG_TRUTH, KITH_FLAG_SEED, KITH_FLAG_THREADS,
                        KITH_GRAPH_FLAGS),
    .run = run,
};
