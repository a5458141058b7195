#include <inttypes.h>
#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/session.h"
#include "session/oracle.h"

/* In rising order, since one run passes them all. */
static kith_status parse_budgets(const kith_call *call, uint32_t node_count, kith_u64s *budgets,
                                 kith_error *error)
{
    char *list = kith_string_copy(kith_call_text(call, KITH_FLAG_BUDGET));
    kith_status status = list ? KITH_OK : kith_fail_memory(error);
    budgets->count = 0;
    for (char *rest = list; status == KITH_OK && rest;) {
        uint64_t budget = 0;
        const char *item = strsep(&rest, ",");
        status = kith_parse_budget(item + strspn(item, " "), node_count, &budget, error);
        if (status == KITH_OK && !kith_vec_push(budgets, budget))
            status = kith_fail_memory(error);
    }
    free(list);
    kith_sort_u64(budgets->items, budgets->count);
    return status;
}

static kith_status reach(const kith_call *call, kith_session *loop, uint64_t budget,
                         kith_listing *listing, kith_error *error)
{
    KITH_TRY(kith_oracle_answer(loop, budget, kith_call_real(call, KITH_FLAG_NOISE, 0), &call->task,
                                error));
    KITH_TRY(kith_session_refresh(loop, false, &call->task, error));
    const kith_ledger_counts tally = kith_ledger_tally(kith_session_info(loop).ledger);
    kith_cli_fields fields = {0};
    if (budget != KITH_NO_BUDGET)
        kith_fields_count(&fields, "budget", budget);
    kith_fields_count(&fields, "answers", tally.answers);
    if (tally.skipped)
        kith_fields_count(&fields, "skipped", tally.skipped);
    kith_fields_scores(&fields, &kith_session_row(loop, kith_session_lead(loop))->scores);
    return kith_listing_add(listing, &fields, error);
}

static kith_status simulate(const kith_call *call, kith_session *loop, kith_u64s *budgets,
                            kith_error *error)
{
    const kith_session_facts info = kith_session_info(loop);
    kith_warn_all(&info.reading->warnings);
    KITH_TRY(kith_apply_settings(call, loop, error));
    KITH_TRY(parse_budgets(call, info.graph->node_count, budgets, error));
    kith_listing listing = {.as_json = kith_call_has(call, KITH_FLAG_JSON)};
    kith_status status = KITH_OK;
    for (size_t i = 0; status == KITH_OK && i < budgets->count; i++)
        status = reach(call, loop, budgets->items[i], &listing, error);
    KITH_TRY(kith_listing_finish(&listing, status, error));
    if (budgets->count &&
        kith_ledger_tally(info.ledger).answers < budgets->items[budgets->count - 1])
        kith_note_no_question(loop);
    const kith_detector_row *lead = kith_session_row(loop, kith_session_lead(loop));
    if (!kith_call_has(call, KITH_FLAG_OUTPUT))
        return KITH_OK;
    const kith_described_cover described = {.cover = lead->cover,
                                            .algorithm = lead->name,
                                            .setting_list =
                                                lead->detector ? lead->detector->settings : NULL,
                                            .settings = &lead->settings,
                                            .seed = &info.seed};
    return kith_write_output_cover(call, NULL, info.graph, &described, error);
}

static kith_status run(const kith_call *call, kith_error *error)
{
    KITH_TRY(kith_choose_format(KITH_COVER_FORMATS, NULL, kith_call_text(call, KITH_FLAG_OUTPUT),
                                NULL, error));
    const kith_sources sources = kith_call_sources(call, kith_call_operand(call, 0));
    kith_session_options options = kith_call_loop_options(call);
    options.budget = NULL;
    options.annotator = options.annotator ? options.annotator : "simulated";
    kith_u64s budgets = {0};
    kith_session *loop = NULL;
    /* Once here, so that a slip in the budgets shows before the network is read. */
    kith_status status = parse_budgets(call, 0, &budgets, error);
    if (status == KITH_OK)
        status = kith_session_create_with(kith_call_text(call, KITH_FLAG_SESSION), &sources,
                                          &options, &call->task, &loop, error);
    if (status == KITH_OK)
        status = simulate(call, loop, &budgets, error);
    free(budgets.items);
    return kith_finish_session(loop, status);
}

const kith_command kith_cmd_simulate = {
    .name = "simulate",
    .usage = "GRAPH --truth FILE --budget N[,N...] [--strategy S] [--noise P] [-o COVER]",
    .summary = "Run the loop with a truth answering, and score it at each budget",
    .details = "A budget is a count, or a share of all pairs such as 1%. Pairs with a node that "
               "the truth leaves out are skipped; skips and re-checks count against the budget. "
               "-o takes the lead detector's last cover, and --session keeps the run as a session.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_TRUTH, KITH_FLAG_BUDGET, KITH_FLAG_STRATEGY, KITH_FLAG_NOISE,
                        KITH_FLAG_DETECTOR, KITH_FLAG_SET, KITH_FLAG_SEED, KITH_FLAG_OUTPUT,
                        KITH_FLAG_BY_LABEL, KITH_FLAG_SESSION, KITH_FLAG_ANNOTATOR, KITH_FLAG_JSON,
                        KITH_FLAG_THREADS, KITH_GRAPH_FLAGS),
    .required = KITH_FLAGS(KITH_FLAG_TRUTH, KITH_FLAG_BUDGET),
    .run = run,
};
