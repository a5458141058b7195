/* The rows of a session, and whether each is up to date. */
#include <math.h>
#include <string.h>

#include "base/ascii.h"
#include "base/random.h"
#include "session/internal.h"

/* The seconds of computing that a detector gets when nobody has asked for it. One that is known to
 * be slow gets fewer. On a large network each gets a few times what the lead needs. */
enum { SECONDS_UNASKED = 15, SECONDS_IF_SLOW = 5, TIMES_THE_LEAD = 3 };

static void free_runner(kith_runner *runner)
{
    if (runner->model)
        runner->row.detector->model->free(runner->model);
    free(runner->packed_model.chars);
    kith_cover_free(runner->cover);
    kith_snapshot_drop(runner->snapshot);
    kith_map_release(&runner->guesses);
    free(runner->outlook.doubtful.items);
    free(runner->row.history.items);
    free(runner->failure);
    free(runner->name);
    free(runner);
}

void kith_runners_release(kith_runners *rows)
{
    for (size_t i = 0; i < rows->runners.count; i++)
        free_runner(rows->runners.items[i]);
    free(rows->runners.items);
    kith_snapshot_drop(rows->snapshot);
}

kith_runner *kith_session_add_runner(kith_session *session, const char *name,
                                     const kith_detector *detector)
{
    kith_runner *runner = kith_alloc(1, sizeof *runner);
    if (!runner)
        return NULL;
    runner->row.name = runner->name = kith_string_copy(name);
    runner->row.detector = detector;
    runner->row.settings = kith_settings_initial(detector ? detector->settings : NULL);
    for (size_t i = 0; i < KITH_SCORE_COUNT; i++)
        runner->row.scores.values[i] = NAN;
    if (runner->name && kith_vec_push(&session->rows.runners, runner))
        return runner;
    free_runner(runner);
    return NULL;
}

kith_status kith_session_add_detectors(kith_session *session, kith_error *error)
{
    for (size_t i = 0; i < kith_detector_count(); i++) {
        const kith_detector *detector = kith_detector_at(i);
        const bool applies = !detector->needs_layers || session->graph->layers.count > 0;
        if (applies && !kith_session_add_runner(session, detector->name, detector))
            return kith_fail_memory(error);
    }
    return KITH_OK;
}

kith_runner *kith_session_runner_named(const kith_session *session, const char *name)
{
    for (size_t i = 0; name && i < session->rows.runners.count; i++)
        if (kith_same_word(session->rows.runners.items[i]->name, name))
            return session->rows.runners.items[i];
    return NULL;
}

kith_status kith_session_find_runner(kith_session *session, const char *name, kith_runner **runner,
                                     kith_error *error)
{
    if ((*runner = kith_session_runner_named(session, name)))
        return KITH_OK;
    const kith_detector *detector = NULL;
    KITH_TRY(kith_detector_find(name, &detector, error));
    *runner = kith_session_add_runner(session, detector->name, detector);
    return *runner ? KITH_OK : kith_fail_memory(error);
}

kith_runner *kith_session_lead_runner(const kith_session *session)
{
    return session->rows.picked_lead
               ? session->rows.picked_lead
               : kith_session_runner_named(session, kith_session_default_lead(session));
}

kith_runner *kith_session_basis_runner(const kith_session *session)
{
    return kith_session_runner_named(session, session->choices.strategy->basis);
}

uint64_t kith_session_cover_stamp(const kith_session *session, const kith_runner *runner)
{
    const kith_detector *detector = runner->row.detector;
    if (!detector)
        return 1;
    const uint64_t answers =
        detector->answers == KITH_ANSWERS_IGNORED ? 0 : session->settled.fingerprint;
    const uint64_t columns =
        detector->model || session->graph->links_from_columns ? session->choices.columns_hash : 0;
    const size_t size = kith_settings_count(detector->settings) * sizeof(double);
    return kith_hash(runner->row.settings.values, size,
                     kith_random_stream(session->choices.seed, answers ^ columns).state) |
           1;
}

uint64_t kith_session_score_stamp(const kith_session *session)
{
    return (session->settled.fingerprint ^ session->data.truth_hash) | 1;
}

bool kith_session_cover_is_stale(const kith_session *session, const kith_runner *runner)
{
    return runner->cover_stamp != kith_session_cover_stamp(session, runner);
}

double kith_session_seconds_allowed(const kith_session *session, const kith_runner *runner)
{
    const kith_runner *lead = kith_session_lead_runner(session);
    if (!runner->row.detector || runner->requested || runner == lead ||
        runner == kith_session_basis_runner(session))
        return 0;
    if (session->rows.seconds_unasked > 0)
        return session->rows.seconds_unasked;
    return runner->row.detector->slow ? SECONDS_IF_SLOW
                                      : fmax(SECONDS_UNASKED, TIMES_THE_LEAD * lead->row.seconds);
}

/* Where a quick detector has run out of time, the slow ones are not even tried. */
static bool waits_to_be_asked(const kith_session *session, const kith_runner *runner)
{
    if (kith_session_seconds_allowed(session, runner) == 0)
        return false;
    bool too_slow = runner->too_slow;
    for (size_t i = 0; runner->row.detector->slow && i < session->rows.runners.count; i++) {
        const kith_runner *other = session->rows.runners.items[i];
        too_slow |= other->too_slow && !other->row.detector->slow;
    }
    return too_slow;
}

static kith_row_state state_of(const kith_session *session, const kith_runner *runner)
{
    const bool stale = kith_session_cover_is_stale(session, runner);
    if (!stale && runner->score_stamp == kith_session_score_stamp(session))
        return KITH_ROW_CURRENT;
    if (runner->failed_stamp == kith_session_cover_stamp(session, runner))
        return KITH_ROW_FAILED;
    return stale && waits_to_be_asked(session, runner) ? KITH_ROW_ON_REQUEST : KITH_ROW_STALE;
}

void kith_session_review_rows(kith_session *session)
{
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        kith_runner *runner = session->rows.runners.items[i];
        runner->row.state = state_of(session, runner);
        runner->row.cover = runner->cover;
        runner->row.failure = runner->failure ? runner->failure : "out of memory";
        if (runner->row.state != KITH_ROW_FAILED)
            runner->row.failure = NULL;
    }
}

size_t kith_session_row_count(const kith_session *session)
{
    return session->rows.runners.count;
}

const kith_detector_row *kith_session_row(const kith_session *session, size_t index)
{
    return &session->rows.runners.items[index]->row;
}

size_t kith_session_lead(const kith_session *session)
{
    const kith_runner *lead = kith_session_lead_runner(session);
    size_t index = 0;
    while (session->rows.runners.items[index] != lead)
        index++;
    return index;
}

void kith_session_request(kith_session *session, size_t index)
{
    session->rows.runners.items[index]->requested = true;
    session->rows.runners.items[index]->failed_stamp = 0;
    kith_session_changed(session);
}

static kith_status check_row_name(const kith_session *session, const char *name, kith_error *error)
{
    const kith_detector *detector = NULL;
    if (*name && !kith_session_runner_named(session, name) &&
        kith_detector_find(name, &detector, NULL))
        return KITH_OK;
    return kith_fail(error, KITH_ERROR_USAGE, "the name '%s' is taken; give the cover another",
                     name);
}

kith_status kith_session_add_cover(kith_session *session, const char *name, const char *path,
                                   kith_reading *reading, kith_error *error)
{
    char chosen[128];
    kith_source_name(&(kith_sources){.graph = path, .name = name}, chosen);
    KITH_TRY(check_row_name(session, chosen, error));
    kith_cover *cover = NULL;
    KITH_TRY(kith_read_cover_as(path, &session->data.read, session->graph, &cover, reading, error));
    return kith_session_keep_cover(session, chosen, cover, error);
}

kith_status kith_session_keep_cover(kith_session *session, const char *name, kith_cover *cover,
                                    kith_error *error)
{
    kith_runner *runner = kith_session_add_runner(session, name, NULL);
    if (!runner) {
        kith_cover_free(cover);
        return kith_fail_memory(error);
    }
    runner->cover = cover;
    runner->cover_stamp = kith_session_cover_stamp(session, runner);
    runner->depth = KITH_DEPTH_FULL;
    kith_store_begin(session->store);
    kith_put_result(session->store, runner);
    const kith_status status = kith_store_commit(session->store, error);
    if (status != KITH_OK)
        free_runner(session->rows.runners.items[--session->rows.runners.count]);
    kith_session_changed(session);
    return status;
}

kith_status kith_session_constraints(const kith_session *session, kith_constraints **constraints,
                                     kith_error *error)
{
    *constraints = NULL;
    /* The statements lag behind the log only when memory ran out. */
    if (session->settled.length != kith_ledger_length(&session->ledger))
        return kith_fail_memory(error);
    return kith_settled_constraints(&session->settled, &session->ledger, session->graph->node_count,
                                    constraints, error);
}

void kith_snapshot_drop(kith_snapshot *snapshot)
{
    if (!snapshot || --snapshot->users > 0)
        return;
    kith_constraints_free(snapshot->constraints);
    free(snapshot);
}

kith_status kith_session_snapshot(kith_session *session, kith_snapshot **snapshot,
                                  kith_error *error)
{
    if (!kith_settle(&session->ledger, &session->settled))
        return kith_fail_memory(error);
    if (!session->rows.snapshot ||
        session->rows.snapshot->fingerprint != session->settled.fingerprint) {
        kith_constraints *constraints = NULL;
        KITH_TRY(kith_session_constraints(session, &constraints, error));
        kith_snapshot *made = kith_alloc(1, sizeof *made);
        if (!made) {
            kith_constraints_free(constraints);
            return kith_fail_memory(error);
        }
        *made = (kith_snapshot){constraints, session->settled.fingerprint, 1};
        kith_snapshot_drop(session->rows.snapshot);
        session->rows.snapshot = made;
    }
    session->rows.snapshot->users++;
    *snapshot = session->rows.snapshot;
    return KITH_OK;
}
