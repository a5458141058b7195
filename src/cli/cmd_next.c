#include <stdio.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/session.h"

static kith_status print_json(const kith_graph *graph, const kith_prompt *prompt, const char *why,
                              kith_error *error)
{
    kith_cli_fields fields = {0};
    kith_fields_text(&fields, "a", kith_graph_id(graph, prompt->a));
    kith_fields_text(&fields, "b", kith_graph_id(graph, prompt->b));
    kith_fields_text(&fields, "why", why);
    kith_fields_switch(&fields, "recheck", prompt->recheck);
    if (graph->label_attribute != KITH_NONE) {
        kith_fields_text(&fields, "a_name", kith_graph_name(graph, prompt->a));
        kith_fields_text(&fields, "b_name", kith_graph_name(graph, prompt->b));
    }
    return kith_fields_print(&fields, true, error);
}

static kith_status print_line(const kith_graph *graph, const kith_prompt *prompt, const char *why,
                              kith_error *error)
{
    kith_text line = {0};
    kith_text_put_printable(&line, kith_graph_id(graph, prompt->a));
    kith_text_put(&line, "\t");
    kith_text_put_printable(&line, kith_graph_id(graph, prompt->b));
    kith_text_put(&line, prompt->recheck ? "\tRe-check. " : "\t");
    kith_text_put_printable(&line, why);
    kith_progress_clear();
    if (!line.failed)
        puts(line.chars);
    free(line.chars);
    return line.failed ? kith_fail_memory(error) : KITH_OK;
}

static kith_status list_questions(const kith_call *call, kith_session *loop, kith_error *error)
{
    const uint32_t count = (uint32_t)kith_call_whole(call, KITH_FLAG_QUANTITY, 1);
    const kith_graph *graph = kith_session_info(loop).graph;
    kith_prompt *prompts = kith_alloc(count, sizeof *prompts);
    if (!prompts)
        return kith_fail_memory(error);
    uint32_t ready = 0;
    kith_status status = kith_session_prepare(loop, count, &call->task, prompts, &ready, error);
    if (status == KITH_OK && ready == 0)
        kith_note_no_question(loop);
    kith_text why = {0};
    for (const kith_prompt *prompt = prompts; status == KITH_OK && prompt < prompts + ready;
         prompt++) {
        kith_text_clear(&why);
        kith_reason_format(prompt->reason, graph, prompt->a, prompt->b, &why);
        status = (kith_call_has(call, KITH_FLAG_JSON) ? print_json : print_line)(
            graph, prompt, kith_text_get(&why), error);
    }
    free(why.chars);
    free(prompts);
    return status;
}

static kith_status run(const kith_call *call, kith_error *error)
{
    return kith_with_session(call, false, list_questions, error);
}

const kith_command kith_cmd_next = {
    .name = "next",
    .usage = "SESSION [--count N] [--json]",
    .summary = "List the next questions",
    .details = "A line a question: the two ids and the reason, separated by tabs. They stay the "
               "same until answers are given, with 'kith answer' or 'kith import'. With no "
               "question left it prints none, and says why on standard error.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_QUANTITY, KITH_FLAG_JSON, KITH_FLAG_STRATEGY, KITH_FLAG_DETECTOR,
                        KITH_FLAG_BUDGET, KITH_FLAG_SEED, KITH_FLAG_ANNOTATOR, KITH_FLAG_THREADS),
    .run = run,
};
