/* The rows of a session, and whether each is up to date. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/random.h"
#include "session/internal.h"

/* Above so many edges, the slow detectors wait to be asked for; then all but the lead do. */
enum { LARGE_FOR_SLOW = 50000, LARGE_FOR_ALL = 3000000 };

void kith_runner_free(kith_runner *runner)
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

kith_runner *kith_session_add_runner(kith_session *loop, const char *name,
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
    if (runner->name && kith_vec_push(&loop->runners, runner))
        return runner;
    kith_runner_free(runner);
    return NULL;
}

kith_status kith_session_add_detectors(kith_session *loop, kith_error *error)
{
    for (size_t i = 0; i < kith_detector_count(); i++) {
        const kith_detector *detector = kith_detector_at(i);
        const bool applies = !detector->needs_layers || loop->graph->layers.count > 0;
        if (applies && !kith_session_add_runner(loop, detector->name, detector))
            return kith_fail_memory(error);
    }
    return KITH_OK;
}

kith_runner *kith_session_runner_named(const kith_session *loop, const char *name)
{
    for (size_t i = 0; name && i < loop->runners.count; i++)
        if (strcasecmp(loop->runners.items[i]->name, name) == 0)
            return loop->runners.items[i];
    return NULL;
}

kith_status kith_session_find_runner(kith_session *loop, const char *name, kith_runner **runner,
                                     kith_error *error)
{
    if ((*runner = kith_session_runner_named(loop, name)))
        return KITH_OK;
    const kith_detector *detector = NULL;
    KITH_TRY(kith_detector_find(name, &detector, error));
    *runner = kith_session_add_runner(loop, detector->name, detector);
    return *runner ? KITH_OK : kith_fail_memory(error);
}

kith_runner *kith_session_lead_runner(const kith_session *loop)
{
    return loop->picked_lead ? loop->picked_lead
                             : kith_session_runner_named(loop, loop->strategy->lead);
}

kith_runner *kith_session_basis_runner(const kith_session *loop)
{
    return kith_session_runner_named(loop, loop->strategy->basis);
}

uint64_t kith_session_cover_stamp(const kith_session *loop, const kith_runner *runner)
{
    const kith_detector *detector = runner->row.detector;
    if (!detector)
        return 1;
    const uint64_t answers =
        detector->answers == KITH_ANSWERS_IGNORED ? 0 : loop->ledger.fingerprint;
    const size_t size = kith_settings_count(detector->settings) * sizeof(double);
    return kith_hash(runner->row.settings.values, size,
                     kith_random_stream(loop->seed, answers).state) |
           1;
}

uint64_t kith_session_score_stamp(const kith_session *loop)
{
    return (loop->ledger.fingerprint ^ loop->truth_hash) | 1;
}

bool kith_session_cover_is_stale(const kith_session *loop, const kith_runner *runner)
{
    return runner->cover_stamp != kith_session_cover_stamp(loop, runner);
}

static bool waits_to_be_asked(const kith_session *loop, const kith_runner *runner)
{
    const kith_detector *detector = runner->row.detector;
    return detector && !runner->requested &&
           loop->graph->edge_count > (detector->slow ? LARGE_FOR_SLOW : LARGE_FOR_ALL) &&
           runner != kith_session_lead_runner(loop) && runner != kith_session_basis_runner(loop);
}

static kith_row_state state_of(const kith_session *loop, const kith_runner *runner)
{
    const bool stale = kith_session_cover_is_stale(loop, runner);
    if (!stale && runner->score_stamp == kith_session_score_stamp(loop))
        return KITH_ROW_CURRENT;
    if (runner->failed_stamp == kith_session_cover_stamp(loop, runner))
        return KITH_ROW_FAILED;
    return stale && waits_to_be_asked(loop, runner) ? KITH_ROW_ON_REQUEST : KITH_ROW_STALE;
}

void kith_session_review_rows(kith_session *loop)
{
    for (size_t i = 0; i < loop->runners.count; i++) {
        kith_runner *runner = loop->runners.items[i];
        runner->row.state = state_of(loop, runner);
        runner->row.cover = runner->cover;
        runner->row.failure = runner->failure ? runner->failure : "out of memory";
        if (runner->row.state != KITH_ROW_FAILED)
            runner->row.failure = NULL;
    }
}

size_t kith_session_row_count(const kith_session *loop)
{
    return loop->runners.count;
}

const kith_detector_row *kith_session_row(const kith_session *loop, size_t index)
{
    return &loop->runners.items[index]->row;
}

size_t kith_session_lead(const kith_session *loop)
{
    const kith_runner *lead = kith_session_lead_runner(loop);
    size_t index = 0;
    while (loop->runners.items[index] != lead)
        index++;
    return index;
}

void kith_session_request(kith_session *loop, size_t index)
{
    loop->runners.items[index]->requested = true;
    loop->runners.items[index]->failed_stamp = 0;
    kith_session_changed(loop);
}

static kith_status check_row_name(const kith_session *loop, const char *name, kith_error *error)
{
    const kith_detector *detector = NULL;
    if (*name && !kith_session_runner_named(loop, name) &&
        kith_detector_find(name, &detector, NULL))
        return KITH_OK;
    return kith_fail(error, KITH_ERROR_USAGE, "the name '%s' is taken; give the cover another",
                     name);
}

kith_status kith_session_add_cover(kith_session *loop, const char *name, const char *path,
                                   kith_reading *reading, kith_error *error)
{
    char chosen[128];
    kith_source_name(&(kith_sources){.graph = path, .name = name}, chosen);
    KITH_TRY(check_row_name(loop, chosen, error));
    kith_cover *cover = NULL;
    KITH_TRY(kith_read_cover_as(path, &loop->read, loop->graph, &cover, reading, error));
    kith_runner *runner = kith_session_add_runner(loop, chosen, NULL);
    if (!runner) {
        kith_cover_free(cover);
        return kith_fail_memory(error);
    }
    runner->cover = cover;
    runner->cover_stamp = kith_session_cover_stamp(loop, runner);
    runner->depth = KITH_DEPTH_FULL;
    kith_store_begin(loop->store);
    kith_session_put_result(loop, runner);
    const kith_status status = kith_store_commit(loop->store, error);
    if (status != KITH_OK)
        kith_runner_free(loop->runners.items[--loop->runners.count]);
    kith_session_changed(loop);
    return status;
}

void kith_snapshot_drop(kith_snapshot *snapshot)
{
    if (!snapshot || --snapshot->users > 0)
        return;
    kith_constraints_free(snapshot->constraints);
    free(snapshot);
}

kith_status kith_session_snapshot(kith_session *loop, kith_snapshot **snapshot, kith_error *error)
{
    if (!loop->snapshot || loop->snapshot->fingerprint != loop->ledger.fingerprint) {
        kith_constraints *constraints = NULL;
        KITH_TRY(
            kith_ledger_constraints(&loop->ledger, loop->graph->node_count, &constraints, error));
        kith_snapshot *made = kith_alloc(1, sizeof *made);
        if (!made) {
            kith_constraints_free(constraints);
            return kith_fail_memory(error);
        }
        *made = (kith_snapshot){constraints, loop->ledger.fingerprint, 1};
        kith_snapshot_drop(loop->snapshot);
        loop->snapshot = made;
    }
    loop->snapshot->users++;
    *snapshot = loop->snapshot;
    return KITH_OK;
}
