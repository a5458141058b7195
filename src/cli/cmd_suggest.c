#include "cli/console.h"
#include "cli/fields.h"
#include "cli/input.h"
#include "graph/project/suggest.h"
#include "session/columns.h"

static kith_status print_suggestions(const kith_call *call, const kith_graph *graph,
                                     const kith_strings *values, const kith_suggestions *found,
                                     kith_error *error)
{
    const uint64_t most = kith_call_whole(call, KITH_FLAG_QUANTITY, UINT64_MAX);
    kith_listing listing = {.as_json = kith_call_has(call, KITH_FLAG_JSON)};
    kith_status status = KITH_OK;
    for (size_t i = 0; status == KITH_OK && i < KITH_MIN(found->list.count, most); i++) {
        const kith_class_suggestion *it = &found->list.items[i];
        kith_cli_fields fields = {0};
        kith_fields_text(&fields, "node", kith_graph_id(graph, it->node));
        if (graph->label_attribute != KITH_NONE)
            kith_fields_text(&fields, "name", kith_graph_name(graph, it->node));
        kith_fields_text(&fields, "class", kith_strings_get(values, it->node));
        kith_fields_text(&fields, "suggested",
                         kith_strings_get(&found->classes.strings, it->suggested));
        kith_fields_real(&fields, "strength", it->strength);
        kith_fields_count(&fields, "community", (uint64_t)it->community + 1);
        kith_fields_count(&fields, "holders", it->holders);
        kith_fields_count(&fields, "classed", it->classed);
        status = kith_listing_add(&listing, &fields, error);
    }
    if (found->list.count == 0)
        kith_note("No member differs from a majority of its community.");
    if (found->has_atc_codes && !kith_call_has(call, KITH_FLAG_LEVEL))
        kith_note("Few drugs share a whole ATC code; --level 1 or 2 compares their main groups.");
    return kith_listing_finish(&listing, status, error);
}

/* A session's communities are those that its user sees, unless flags ask for others. */
static kith_status find_cover(const kith_call *call, const kith_input *input, kith_trial *trial,
                              const kith_cover **cover, kith_error *error)
{
    const char *path = kith_call_operand(call, 1);
    const bool steered =
        kith_call_has(call, KITH_FLAG_DETECTOR) || kith_call_has(call, KITH_FLAG_SET) ||
        kith_call_has(call, KITH_FLAG_SEED) || kith_call_has(call, KITH_FLAG_CONSTRAINTS) ||
        kith_call_has(call, KITH_FLAG_IGNORE_ANSWERS);
    if (path && steered)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "with a COVER no detector runs; leave out the flags that steer one");
    if (input->session && !path && !steered) {
        KITH_TRY(kith_session_refresh(input->session, false, &call->task, error));
        *cover = kith_session_row(input->session, kith_session_lead(input->session))->cover;
        return KITH_OK;
    }
    KITH_TRY(path ? kith_load_cover(call, path, input->graph, &trial->cover, error)
                  : kith_trial_run_chosen(call, input, "lmfls", trial, error));
    *cover = trial->cover;
    return KITH_OK;
}

static kith_status suggest(const kith_call *call, const kith_input *input, kith_trial *trial,
                           kith_suggestions *found, kith_error *error)
{
    uint32_t column = 0;
    KITH_TRY(kith_graph_find_attribute(input->graph, kith_call_text(call, KITH_FLAG_CLASS), &column,
                                       error));
    const kith_strings *values = &input->graph->attributes.items[column].values;
    const kith_cover *cover = NULL;
    /* Communities that follow the class would hide the very members that are sought. */
    if (input->session)
        KITH_TRY(kith_session_withhold_column(input->session, column, error));
    KITH_TRY(find_cover(call, input, trial, &cover, error));
    KITH_TRY(kith_suggest(input->graph, cover, values,
                          (uint32_t)kith_call_whole(call, KITH_FLAG_LEVEL, 0), found, error));
    return print_suggestions(call, input->graph, values, found, error);
}

static kith_status run(const kith_call *call, kith_error *error)
{
    KITH_TRY(kith_trial_check_flags(call, error));
    kith_input input;
    kith_trial trial = {0};
    kith_suggestions found = {0};
    kith_status status = kith_input_open(call, &input, error);
    if (status == KITH_OK)
        status = suggest(call, &input, &trial, &found, error);
    kith_suggestions_release(&found);
    kith_cover_free(trial.cover);
    kith_input_close(&input);
    return status;
}

const kith_command kith_cmd_suggest = {
    .name = "suggest",
    .usage = "INPUT [COVER] --class COLUMN [--level N] [--nodes FILE] [--json]",
    .summary = "List the nodes whose class differs from their community's",
    .details = "Each may also belong to the class that is commonest in its community: a drug, say, "
               "that could treat another disease. The strongest come first. The communities are "
               "COVER, or a session's own, or those that a detector finds (default lmfls).",
    .least_operands = 1,
    .most_operands = 2,
    .flags =
        KITH_FLAGS(KITH_FLAG_CLASS, KITH_FLAG_LEVEL, KITH_FLAG_QUANTITY, KITH_FLAG_JSON,
                   KITH_FLAG_DETECTOR, KITH_FLAG_SET, KITH_FLAG_CONSTRAINTS, KITH_FLAG_SKIP_UNKNOWN,
                   KITH_FLAG_IGNORE_ANSWERS, KITH_FLAG_SEED, KITH_FLAG_THREADS, KITH_GRAPH_FLAGS),
    .required = KITH_FLAGS(KITH_FLAG_CLASS),
    .run = run,
};
