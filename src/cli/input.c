#include "cli/input.h"

#include <string.h>

#include "base/ascii.h"
#include "cli/console.h"
#include "cli/load.h"
#include "session/places.h"

/* Through the session, so that a column which holds the truth is no longer evidence. */
static kith_status set_truth(const kith_call *call, kith_session *session, kith_error *error)
{
    kith_reading reading = {0};
    const kith_status status =
        kith_session_set_truth(session, kith_call_text(call, KITH_FLAG_TRUTH), &reading, error);
    kith_warn_all(&reading.warnings);
    kith_reading_release(&reading);
    return status;
}

static kith_status open_session(const kith_call *call, const char *path, kith_input *input,
                                kith_records *records, kith_error *error)
{
    KITH_TRY(kith_check_flags_for_session(call, path, error));
    const kith_column_choices columns = kith_call_columns(call);
    const kith_session_options options = {.use = columns.use,
                                          .ignore = columns.ignore,
                                          .column_types = columns.types,
                                          .read = kith_call_read_options(call),
                                          .threads = call->task.threads,
                                          .read_only = true};
    KITH_TRY(kith_session_open_with(path, &options, &call->task, &input->session, error));
    if (kith_call_has(call, KITH_FLAG_TRUTH))
        KITH_TRY(set_truth(call, input->session, error));
    const kith_session_facts info = kith_session_info(input->session);
    input->graph = info.graph;
    input->truth = info.truth;
    input->seed = info.seed;
    if (kith_call_has(call, KITH_FLAG_CONSTRAINTS) &&
        !kith_ledger_records(info.ledger, true, records))
        return kith_fail_memory(error);
    return kith_session_constraints(input->session, &input->constraints, error);
}

static kith_status read_constraints(const kith_call *call, const kith_graph *graph,
                                    kith_records *records, kith_error *error)
{
    const kith_read_options options = kith_call_read_options(call);
    const bool skip_unknown = kith_call_has(call, KITH_FLAG_SKIP_UNKNOWN);
    kith_reading reading = {0};
    kith_status status = KITH_OK;
    const char *path = NULL;
    for (size_t i = 0; !status && (path = kith_call_nth(call, KITH_FLAG_CONSTRAINTS, i)); i++)
        status =
            kith_read_constraints_as(path, &options, graph, skip_unknown, records, &reading, error);
    kith_warn_all(&reading.warnings);
    kith_reading_release(&reading);
    return status;
}

static kith_status open_with(const kith_call *call, kith_input *input, kith_records *records,
                             kith_error *error)
{
    const char *path = kith_call_operand(call, 0);
    if (kith_is_session(path)) {
        KITH_TRY(open_session(call, path, input, records, error));
    } else {
        KITH_TRY(kith_load_graph(call, path, &input->own_graph, &input->own_truth, error));
        input->graph = input->own_graph;
        input->truth = input->own_truth;
    }
    input->seed = kith_call_whole(call, KITH_FLAG_SEED, input->seed);
    if (input->constraints && !kith_call_has(call, KITH_FLAG_CONSTRAINTS))
        return KITH_OK;
    kith_constraints *together = NULL;
    KITH_TRY(read_constraints(call, input->graph, records, error));
    KITH_TRY(kith_records_constraints(records, input->graph->node_count, &together, error));
    /* The pairs are counted afresh, and what the session states of communities stays. */
    if (input->constraints) {
        together->stated = input->constraints->stated;
        together->annotator_count = input->constraints->annotator_count;
        input->constraints->stated = (kith_stated){0};
    }
    kith_constraints_free(input->constraints);
    input->constraints = together;
    return KITH_OK;
}

kith_status kith_input_open(const kith_call *call, kith_input *input, kith_error *error)
{
    *input = (kith_input){.seed = 1};
    kith_records records = {0};
    const kith_status status = open_with(call, input, &records, error);
    kith_records_release(&records);
    return status;
}

void kith_input_close(kith_input *input)
{
    kith_constraints_free(input->constraints);
    kith_cover_free(input->own_truth);
    kith_graph_free(input->own_graph);
    if (input->session)
        kith_session_close(input->session, NULL);
}

kith_trial kith_trial_of(const kith_input *input, const kith_detector *detector)
{
    kith_trial trial = {.detector = detector,
                        .settings = kith_settings_initial(detector->settings)};
    for (size_t i = 0; input->session && i < kith_session_row_count(input->session); i++)
        if (kith_session_row(input->session, i)->detector == detector)
            trial.settings = kith_session_row(input->session, i)->settings;
    return trial;
}

kith_status kith_trial_run(const kith_call *call, const kith_input *input, kith_trial *trial,
                           kith_error *error)
{
    const kith_run run = {
        .graph = input->graph,
        .constraints = kith_call_has(call, KITH_FLAG_IGNORE_ANSWERS) ? NULL : input->constraints,
        .settings = &trial->settings,
        .seed = input->seed,
        .task = &call->task,
    };
    const double start = kith_seconds();
    const kith_status status = kith_detect(trial->detector, &run, &trial->cover, error);
    trial->seconds = kith_seconds() - start;
    kith_progress_clear();
    return status;
}

const char *kith_setting_after_owner(const char *assignment, const char *owner)
{
    const size_t length = strlen(owner);
    const bool owned = kith_same_start(assignment, owner, length) && assignment[length] == '.';
    return owned ? assignment + length + 1 : NULL;
}

static kith_status apply_settings(const kith_call *call, kith_trial *trial, kith_error *error)
{
    const kith_detector *detector = trial->detector;
    const char *assignment = NULL;
    for (size_t i = 0; (assignment = kith_call_nth(call, KITH_FLAG_SET, i)); i++) {
        const char *own = kith_setting_after_owner(assignment, detector->name);
        KITH_TRY(kith_settings_assign(&trial->settings, detector->settings, detector->name,
                                      own ? own : assignment, error));
    }
    return KITH_OK;
}

kith_status kith_trial_run_chosen(const kith_call *call, const kith_input *input,
                                  const char *otherwise, kith_trial *trial, kith_error *error)
{
    const char *name = kith_call_text(call, KITH_FLAG_DETECTOR);
    const kith_detector *detector = NULL;
    if (!name && input->session)
        detector = kith_session_row(input->session, kith_session_lead(input->session))->detector;
    if (!detector)
        KITH_TRY(kith_detector_find(name ? name : otherwise, &detector, error));
    *trial = kith_trial_of(input, detector);
    KITH_TRY(apply_settings(call, trial, error));
    if (detector->answers == KITH_ANSWERS_IGNORED && input->constraints->count &&
        !kith_call_has(call, KITH_FLAG_IGNORE_ANSWERS))
        kith_note("kith: warning: %s is a baseline, and ignores the answers", detector->name);
    return kith_trial_run(call, input, trial, error);
}

kith_status kith_trial_check_flags(const kith_call *call, kith_error *error)
{
    const char *name = kith_call_text(call, KITH_FLAG_DETECTOR);
    kith_trial trial = {0};
    if (!name)
        return KITH_OK;
    KITH_TRY(kith_detector_find(name, &trial.detector, error));
    return apply_settings(call, &trial, error);
}
