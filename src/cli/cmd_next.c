#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/session.h"

/* A line is for people, who read the first few; --json has them all. */
enum { MOST_SUGGESTIONS_ON_A_LINE = 3 };

/* The truth's column is left out, since it would give the answer away. */
static void add_attributes(kith_cli_fields *fields, const char *key, const kith_graph *graph,
                           uint32_t node)
{
    kith_cli_fields values = {0};
    for (size_t i = 0; i < graph->attributes.count; i++) {
        const kith_attribute *column = &graph->attributes.items[i];
        if (!column->holds_truth)
            kith_fields_text(&values, column->name, kith_strings_get(&column->values, node));
    }
    kith_fields_nest(fields, key, &values);
}

static void describe_pair(kith_cli_fields *fields, const kith_graph *graph,
                          const kith_session_question *question)
{
    kith_fields_text(fields, "a", kith_graph_id(graph, question->a));
    kith_fields_text(fields, "b", kith_graph_id(graph, question->b));
    if (graph->label_attribute != KITH_NONE) {
        kith_fields_text(fields, "a_name", kith_graph_name(graph, question->a));
        kith_fields_text(fields, "b_name", kith_graph_name(graph, question->b));
    }
    kith_fields_chance(fields, "chance", question->chance);
    add_attributes(fields, "a_attributes", graph, question->a);
    add_attributes(fields, "b_attributes", graph, question->b);
}

static void describe_node(kith_cli_fields *fields, const kith_session *session, size_t index)
{
    const kith_graph *graph = kith_session_info(session).graph;
    const uint32_t node = kith_session_question_at(session, index)->a;
    kith_fields_text(fields, "node", kith_graph_id(graph, node));
    if (graph->label_attribute != KITH_NONE)
        kith_fields_text(fields, "name", kith_graph_name(graph, node));
    kith_fields_json(fields, "suggested", json_array());
    const kith_session_suggestion *it = NULL;
    for (size_t i = 0; (it = kith_session_suggestion_at(session, index, i)); i++) {
        kith_cli_fields suggestion = {0};
        kith_fields_count(&suggestion, "community", it->community);
        kith_fields_text(&suggestion, "name", it->name);
        kith_fields_chance(&suggestion, "chance", it->chance);
        kith_fields_text(&suggestion, "why", it->why);
        kith_fields_append(fields, "suggested", &suggestion);
    }
    add_attributes(fields, "attributes", graph, node);
}

static kith_status print_json(const kith_session *session, size_t index, kith_error *error)
{
    const kith_session_question *question = kith_session_question_at(session, index);
    kith_cli_fields fields = {0};
    kith_fields_text(&fields, "kind", question->about_node ? "node" : "pair");
    if (question->about_node)
        describe_node(&fields, session, index);
    else
        describe_pair(&fields, kith_session_info(session).graph, question);
    kith_fields_text(&fields, "why", question->why);
    kith_fields_switch(&fields, "recheck", question->recheck);
    return kith_fields_print(&fields, true, error);
}

/* "3 Andes (82%), 7 Amazon (11%)". An audit asks whether these are all, so it names them all. */
static void put_suggestions(const kith_session *session, size_t index, kith_text *line)
{
    const size_t most = kith_session_info(session).strategy->fixes_communities
                            ? SIZE_MAX
                            : MOST_SUGGESTIONS_ON_A_LINE;
    const kith_session_suggestion *it = NULL;
    size_t count = 0;
    for (; count < most && (it = kith_session_suggestion_at(session, index, count)); count++) {
        kith_text_printf(line, "%s%" PRIu32 " ", count ? ", " : "", it->community);
        kith_text_put_printable(line, it->name);
        if (isfinite(it->chance))
            kith_text_printf(line, " (%.0f%%)", 100 * it->chance);
    }
    kith_text_put(line, count ? "" : "no community");
}

static kith_status print_line(const kith_session *session, size_t index, kith_error *error)
{
    const kith_session_question *question = kith_session_question_at(session, index);
    kith_text line = {0};
    kith_text_put_printable(&line, kith_session_node_id(session, question->a));
    kith_text_put(&line, "\t");
    if (question->about_node)
        put_suggestions(session, index, &line);
    else
        kith_text_put_printable(&line, kith_session_node_id(session, question->b));
    kith_text_put(&line, question->recheck ? "\tRe-check. " : "\t");
    kith_text_put_printable(&line, question->why);
    kith_progress_clear();
    if (!line.failed)
        puts(line.chars);
    free(line.chars);
    return line.failed ? kith_fail_memory(error) : KITH_OK;
}

/* A community goes first, since an unnamed one may be called after a node. */
static kith_status focus(kith_session *session, const char *text, kith_error *error)
{
    uint32_t number = 0, node = 0;
    const kith_status status = kith_session_find_community(session, text, &number, error);
    if (status == KITH_OK)
        return kith_session_focus(session, number, error);
    if (status == KITH_ERROR_USAGE && kith_session_find_node(session, text, &node, NULL) == KITH_OK)
        return kith_session_focus_node(session, node, error);
    return status;
}

static kith_status list_questions(const kith_call *call, kith_session *session, kith_error *error)
{
    if (kith_call_has(call, KITH_FLAG_FOCUS))
        KITH_TRY(focus(session, kith_call_text(call, KITH_FLAG_FOCUS), error));
    size_t ready = 0;
    KITH_TRY(
        kith_session_next(session, kith_call_whole(call, KITH_FLAG_QUANTITY, 1), &ready, error));
    if (ready == 0)
        kith_note_no_question(session);
    for (size_t i = 0; i < ready; i++)
        KITH_TRY(
            (kith_call_has(call, KITH_FLAG_JSON) ? print_json : print_line)(session, i, error));
    return KITH_OK;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    return kith_with_session(call, false, list_questions, error);
}

const kith_command kith_cmd_next = {
    .name = "next",
    .usage = "SESSION [--count N] [--focus COMMUNITY] [--json]",
    .summary = "List the next questions",
    .details = "A line a question, with tabs between its parts. A pair has its two ids and the "
               "reason; reply with 'kith answer'. Under sort and audit, a node has its id, the "
               "suggested communities and the reason; reply with 'kith place'. The questions stay "
               "the same until answers are given. With no question left it prints none, and says "
               "why on standard error.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_QUANTITY, KITH_FLAG_FOCUS, KITH_FLAG_JSON, KITH_FLAG_STRATEGY,
                        KITH_FLAG_DETECTOR, KITH_FLAG_BUDGET, KITH_FLAG_SEED, KITH_FLAG_ANNOTATOR,
                        KITH_FLAG_THREADS, KITH_COLUMN_FLAGS),
    .run = run,
};
