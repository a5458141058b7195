#include <inttypes.h>
#include <string.h>

#include "cli/console.h"
#include "cli/fields.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/session.h"
#include "session/audit.h"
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
        const char *item = rest;
        rest = strchr(rest, ',');
        if (rest)
            *rest++ = '\0';
        status = kith_parse_budget(item + strspn(item, " "), node_count, &budget, error);
        if (status == KITH_OK && !kith_vec_push(budgets, budget))
            status = kith_fail_memory(error);
    }
    free(list);
    kith_sort_u64(budgets->items, budgets->count);
    return status;
}

static kith_status audit(const kith_call *call, kith_oracle *oracle, kith_cli_fields *fields,
                         kith_error *error)
{
    double true_right = 0;
    KITH_TRY(kith_oracle_audit(oracle, (uint32_t)kith_call_whole(call, KITH_FLAG_AUDIT, 0),
                               &call->task, &true_right, error));
    kith_fields_audit(fields, oracle->session);
    kith_fields_real(fields, "true_right", true_right);
    if (!kith_session_audit(oracle->session).answers)
        kith_note("Nothing to audit: every node that the truth names is confirmed.");
    return KITH_OK;
}

static kith_status reach(const kith_call *call, kith_oracle *oracle, uint64_t budget, bool is_last,
                         kith_listing *listing, kith_error *error)
{
    kith_session *session = oracle->session;
    KITH_TRY(kith_oracle_answer(oracle, budget, &call->task, error));
    KITH_TRY(kith_session_refresh(session, false, &call->task, error));
    if (is_last && kith_oracle_spent(oracle) < budget)
        kith_note_no_question(session);
    const uint32_t skipped = kith_ledger_tally(kith_session_info(session).ledger).skipped;
    kith_cli_fields fields = {0};
    if (budget != KITH_NO_BUDGET)
        kith_fields_count(&fields, "budget", budget);
    kith_fields_count(&fields, "answers", kith_oracle_spent(oracle));
    if (skipped)
        kith_fields_count(&fields, "skipped", skipped);
    if (oracle->placed) {
        kith_fields_count(&fields, "placed", oracle->placed);
        kith_fields_real(&fields, "first_right", (double)oracle->first_right / oracle->placed);
        kith_fields_real(&fields, "top3_right", (double)oracle->top3_right / oracle->placed);
    }
    kith_fields_scores(&fields, &kith_session_row(session, kith_session_lead(session))->scores);
    /* An audit's corrections are answers, so it would change the rows after its own. */
    const kith_status status = is_last && kith_call_has(call, KITH_FLAG_AUDIT)
                                   ? audit(call, oracle, &fields, error)
                                   : KITH_OK;
    if (status == KITH_OK)
        return kith_listing_add(listing, &fields, error);
    kith_fields_discard(&fields);
    return status;
}

static kith_status simulate(const kith_call *call, kith_session *session, kith_u64s *budgets,
                            kith_error *error)
{
    const kith_session_facts info = kith_session_info(session);
    kith_warn_all(&info.reading->warnings);
    if (info.strategy->fixes_communities)
        return kith_fail(error, KITH_ERROR_USAGE,
                         "an audit checks the result of another strategy; add --audit N to that");
    KITH_TRY(kith_apply_settings(call, session, error));
    KITH_TRY(parse_budgets(call, info.graph->node_count, budgets, error));
    kith_oracle oracle = {.session = session, .noise = kith_call_real(call, KITH_FLAG_NOISE, 0)};
    kith_listing listing = {.as_json = kith_call_has(call, KITH_FLAG_JSON)};
    kith_status status = KITH_OK;
    for (size_t i = 0; status == KITH_OK && i < budgets->count; i++)
        status = reach(call, &oracle, budgets->items[i], i + 1 == budgets->count, &listing, error);
    kith_oracle_release(&oracle);
    KITH_TRY(kith_listing_finish(&listing, status, error));
    const kith_detector_row *lead = kith_session_row(session, kith_session_lead(session));
    if (!kith_call_has(call, KITH_FLAG_OUTPUT))
        return KITH_OK;
    const kith_described_cover described = {.cover = kith_session_state(session, 0)->cover,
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
    kith_session_options options = kith_call_session_options(call);
    options.budget = NULL;
    options.annotator = options.annotator ? options.annotator : "simulated";
    kith_u64s budgets = {0};
    kith_session *session = NULL;
    /* Once here, so that a slip in the budgets shows before the network is read. */
    kith_status status = parse_budgets(call, 0, &budgets, error);
    if (status == KITH_OK)
        status = kith_session_create_with(kith_call_text(call, KITH_FLAG_SESSION), &sources,
                                          &options, &call->task, &session, error);
    if (status == KITH_OK)
        status = simulate(call, session, &budgets, error);
    free(budgets.items);
    return kith_finish_session(session, status);
}

const kith_command kith_cmd_simulate = {
    .name = "simulate",
    .usage = "GRAPH --truth FILE --budget N[,N...] [--strategy S] [--noise P] [-o COVER]",
    .summary = "Let a truth answer the questions, and score it at each budget",
    .details = "A budget is a count, or a share of all pairs such as 1%. A pair costs one answer, "
               "also when it is a re-check, or is skipped because the truth leaves out one of its "
               "nodes. Under sort, each membership of a node costs one, so a node that the truth "
               "leaves out is skipped for free. -o takes the last communities, and --session keeps "
               "the run as a session.",
    .least_operands = 1,
    .most_operands = 1,
    .flags = KITH_FLAGS(KITH_FLAG_TRUTH, KITH_FLAG_BUDGET, KITH_FLAG_STRATEGY, KITH_FLAG_NOISE,
                        KITH_FLAG_AUDIT, KITH_FLAG_DETECTOR, KITH_FLAG_SET, KITH_FLAG_SEED,
                        KITH_FLAG_OUTPUT, KITH_FLAG_BY_LABEL, KITH_FLAG_SESSION,
                        KITH_FLAG_ANNOTATOR, KITH_FLAG_JSON, KITH_FLAG_THREADS, KITH_GRAPH_FLAGS),
    .required = KITH_FLAGS(KITH_FLAG_TRUTH, KITH_FLAG_BUDGET),
    .run = run,
};
