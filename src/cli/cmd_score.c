#include "cli/fields.h"
#include "cli/input.h"

static kith_status run(const kith_call *call, kith_error *error)
{
    kith_input input;
    kith_cover *cover = NULL;
    kith_scores scores;
    kith_status status = kith_input_open(call, &input, error);
    if (status == KITH_OK)
        status = kith_load_cover(call, kith_call_operand(call, 1), input.graph, &cover, error);
    if (status == KITH_OK)
        status = kith_score(input.graph, cover, input.truth, input.constraints, &scores, error);
    kith_cover_free(cover);
    kith_input_close(&input);
    KITH_TRY(status);
    kith_cli_fields fields = {0};
    kith_fields_scores(&fields, &scores);
    return kith_fields_print(&fields, kith_call_has(call, KITH_FLAG_JSON), error);
}

const kith_command kith_cmd_score = {
    .name = "score",
    .usage = "GRAPH COVER [--truth FILE] [--constraints FILE] [--json]",
    .summary = "Score a set of communities",
    .details = "COVER is a file of communities from any tool, or the name of a node attribute. "
               "GRAPH may be a session, whose answers and truth then count. A score that does not "
               "apply is left out.",
    .least_operands = 2,
    .most_operands = 2,
    .flags = KITH_FLAGS(KITH_FLAG_TRUTH, KITH_FLAG_CONSTRAINTS, KITH_FLAG_SKIP_UNKNOWN,
                        KITH_FLAG_JSON, KITH_FLAG_THREADS, KITH_GRAPH_FLAGS),
    .run = run,
};
