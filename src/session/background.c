/* Decides what runs behind the screen. The front lane serves the questions: it runs the strategy
 * and the detector that it selects from. The back lane runs the other rows, the lead first. So no
 * slow detector ever stands between an answer and the next question. A large run takes a while to
 * stop and free its memory, so a spare lane stands in for the front one meanwhile. */
#include <unistd.h>

#include "base/system.h"
#include "session/lane.h"

enum {
    BACK_NICENESS = 5,
    FEW_QUESTIONS = 6, /* with no more left, the next round is chosen ahead */
    WANTED_AHEAD = 20, /* enough for a run of quick answers */
    CHECKPOINT_SECONDS = 20,
};

/* Choosing that takes longer than this would hold up the next answer's effect. */
static const double slow_choosing_seconds = 0.25;

struct kith_background {
    kith_lane lanes[3];
    kith_lane *front, *back, *spare;
    int wake[2];
    /* What the last selection saw: with both the same, another would give nothing new. */
    uint32_t chosen_at;
    uint64_t chosen_from;
    double saved_at;
    double choosing_seconds; /* of the last selection */
    kith_error failure;      /* for kith_session_collect to report */
};

/* What a lane should do next. */
typedef struct assignment {
    kith_runner *runner;
    kith_depth depth;
    bool selects, is_urgent;
} assignment;

static bool is_due(const kith_runner *runner)
{
    return runner->row.state == KITH_ROW_STALE;
}

/* Until the user says something, the communities must be those that an export would give. */
static bool only_looking(const kith_session *session)
{
    return kith_ledger_length(&session->ledger) == session->history.opened_at;
}

static assignment updating(const kith_session *session, kith_runner *runner)
{
    const bool in_full = only_looking(session) && runner->cover;
    return (assignment){runner, in_full ? KITH_DEPTH_FULL : KITH_DEPTH_QUICK, false, true};
}

/* Work on a row that is current already: the whole network after a part of it, then longer
 * sampling for a model. */
static assignment deepening(const kith_session *session, kith_runner *runner)
{
    const kith_detector *detector = runner->row.detector;
    const kith_depth deepest = detector && detector->model && !only_looking(session)
                                   ? KITH_DEPTH_REFINED
                                   : KITH_DEPTH_FULL;
    if (runner->row.state != KITH_ROW_CURRENT || runner->depth >= deepest ||
        runner->failed_stamp == runner->cover_stamp)
        return (assignment){0};
    return (assignment){.runner = runner, .depth = runner->depth + 1};
}

static kith_runner *front_runner(const kith_session *session)
{
    kith_runner *basis = kith_session_basis_runner(session);
    return basis ? basis : kith_session_runner_named(session, kith_session_default_lead(session));
}

static uint64_t basis_stamp(const kith_session *session)
{
    const kith_runner *basis = kith_session_basis_runner(session);
    return basis ? basis->cover_stamp + 2 * (uint64_t)basis->depth : 1;
}

static bool may_select(const kith_session *session)
{
    const kith_background *background = session->background;
    const kith_runner *basis = kith_session_basis_runner(session);
    if (basis && !basis->snapshot && kith_session_cover_is_stale(session, basis))
        return false;
    if (session->choices.strategy->fixes_communities && !session->history.states.count)
        return false;
    return kith_session_answers_left(session) &&
           (background->chosen_at != kith_ledger_length(&session->ledger) ||
            background->chosen_from != basis_stamp(session));
}

/* Questions are chosen afresh after each answer, unless that is slow and enough are waiting. */
static bool can_wait(const kith_session *session, uint32_t open)
{
    return session->background->choosing_seconds > slow_choosing_seconds &&
           (open > FEW_QUESTIONS ||
            kith_queue_open_count(&session->agenda.reserve, &session->ledger, 1));
}

static assignment front_assignment(const kith_session *session)
{
    kith_runner *runner = front_runner(session);
    const uint32_t open =
        kith_queue_open_count(&session->agenda.queue, &session->ledger, FEW_QUESTIONS + 1);
    const bool selects = may_select(session) && !can_wait(session, open) &&
                         (session->choices.strategy->batch || open <= FEW_QUESTIONS);
    const assignment selection = {kith_session_basis_runner(session), KITH_DEPTH_QUICK, true, true};
    /* When answers outrun the detector, questions from its last result beat none. */
    const bool running_dry =
        open <= 2 && !kith_queue_open_count(&session->agenda.reserve, &session->ledger, 1) &&
        (!selection.runner || session->background->chosen_from != basis_stamp(session));
    if (selects && running_dry)
        return selection;
    /* Questions go before scores, and a new answer before both. */
    if (is_due(runner) && kith_session_cover_is_stale(session, runner))
        return updating(session, runner);
    if (!selects && is_due(runner))
        return (assignment){.runner = runner, .depth = KITH_DEPTH_QUICK};
    return selects ? selection : deepening(session, runner);
}

static assignment back_assignment(const kith_session *session)
{
    kith_runner *lead = kith_session_lead_runner(session), *next = NULL;
    const kith_runner *front = front_runner(session);
    if (lead != front && is_due(lead))
        return updating(session, lead);
    if (lead != front && lead->depth == KITH_DEPTH_QUICK && deepening(session, lead).runner)
        return deepening(session, lead);
    /* The first question has the machine to itself, and so has the model behind the next ones. */
    if ((kith_session_prompt(session).state == KITH_CHOOSING || front->lacks_model) &&
        session->background->front->occupied)
        return (assignment){0};
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        kith_runner *runner = session->rows.runners.items[i];
        if (runner != front && is_due(runner) && (!next || runner->turn < next->turn))
            next = runner;
    }
    if (next || lead == front)
        return (assignment){.runner = next, .depth = KITH_DEPTH_FULL};
    return deepening(session, lead);
}

static kith_status plan(kith_session *session, const assignment *next, kith_job *job,
                        kith_error *error)
{
    if (!next->selects) {
        KITH_TRY(kith_job_plan_row(session, next->runner, next->depth, true, job, error));
        kith_job_postpone_scores(job);
        return KITH_OK;
    }
    session->background->chosen_at = kith_ledger_length(&session->ledger);
    session->background->chosen_from = basis_stamp(session);
    return kith_job_plan_selection(session, session->choices.strategy->batch ? 1 : UINT32_MAX,
                                   WANTED_AHEAD, job, error);
}

/* Nobody waits for a row that has stopped being the lead. */
static bool is_awaited(const kith_session *session, const kith_lane *lane)
{
    return lane->is_urgent && (lane == session->background->front ||
                               lane->job.runner == kith_session_lead_runner(session));
}

/* Returns the lane that is free for the next job, or NULL if there is none yet. */
static kith_lane *cancel_job(kith_background *background, kith_lane *lane)
{
    atomic_store(&lane->cancel, true);
    if (lane != background->front || background->spare->occupied || !kith_job_abandon(&lane->job))
        return NULL;
    background->front = background->spare;
    background->spare = lane;
    return background->front;
}

/* A job that nobody waits for gives way to one that somebody does. Otherwise it is left to finish,
 * or a steady stream of answers would keep its row from ever showing a result. */
static void dispatch(kith_session *session, kith_lane *lane, assignment next)
{
    if (!next.runner && !next.selects)
        return;
    if (lane->occupied) {
        const kith_job *job = &lane->job;
        const bool gives_way = next.is_urgent && !is_awaited(session, lane) &&
                               (next.selects || job->runner != next.runner ||
                                job->cover_stamp != kith_session_cover_stamp(session, job->runner));
        lane = gives_way ? cancel_job(session->background, lane) : NULL;
    }
    if (!lane || (next.runner && next.runner->busy))
        return;
    const bool is_side_row = next.runner != kith_session_lead_runner(session) && lane->niceness;
    if (plan(session, &next, &lane->job, &session->background->failure) == KITH_OK)
        kith_lane_run(lane, next.is_urgent, is_side_row ? 1 : session->task.threads);
}

/* With nothing on screen to answer, the reserve need not wait for an answer. */
static void adopt_if_waiting(kith_session *session)
{
    const kith_queue *reserve = &session->agenda.reserve;
    const bool is_final = reserve->ending != KITH_CHOOSING &&
                          reserve->chosen_at == kith_ledger_length(&session->ledger);
    if (kith_queue_open_count(&session->agenda.queue, &session->ledger, 1) ||
        (!is_final && !kith_queue_open_count(reserve, &session->ledger, 1)))
        return;
    kith_session_adopt(session, &session->agenda.reserve);
    /* If the disk refuses, the next answer says so. */
    kith_session_save_queue(session, NULL);
}

void kith_session_changed(kith_session *session)
{
    kith_session_review_rows(session);
    if (!session->background)
        return;
    /* So that an export gives what the screen last showed with its scores, also after a kill. */
    if (!kith_saving_can_wait(session))
        kith_session_save_present(session);
    adopt_if_waiting(session);
    dispatch(session, session->background->front, front_assignment(session));
    dispatch(session, session->background->back, back_assignment(session));
}

static void take_in(kith_session *session, kith_lane *lane)
{
    const kith_runner *runner = lane->job.runner;
    const bool matters = lane->job.kind == KITH_JOB_SELECT || runner == front_runner(session) ||
                         runner == kith_session_lead_runner(session);
    if (lane->job.kind == KITH_JOB_SELECT && lane->job.result.status == KITH_OK)
        session->background->choosing_seconds = lane->job.seconds;
    kith_error failure;
    const kith_status status =
        kith_job_take_in(session, &lane->job, &session->agenda.reserve, &failure);
    if (matters && status != KITH_OK && status != KITH_ERROR_CANCELLED)
        session->background->failure = failure;
    lane->occupied = false;
}

kith_status kith_session_collect(kith_session *session, kith_error *error)
{
    kith_background *background = session->background;
    if (!background)
        return KITH_OK;
    for (char bytes[64]; read(background->wake[0], bytes, sizeof bytes) > 0;)
        continue;
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++)
        if (kith_lane_finished(&background->lanes[i], false))
            take_in(session, &background->lanes[i]);
    kith_session_changed(session);
    if (!kith_session_activity(session).name &&
        kith_seconds() - background->saved_at > CHECKPOINT_SECONDS) {
        background->saved_at = kith_seconds();
        kith_session_checkpoint(session, false, NULL);
    }
    const kith_status status = background->failure.status;
    if (status != KITH_OK && error)
        *error = background->failure;
    background->failure.status = KITH_OK;
    return status;
}

kith_activity kith_session_activity(const kith_session *session)
{
    for (size_t i = 0; session->background && i < KITH_COUNT(session->background->lanes); i++) {
        kith_lane *lane = &session->background->lanes[i];
        if (lane->occupied && !lane->job.abandoned)
            return (kith_activity){lane->job.runner ? lane->job.runner->name
                                                    : session->choices.strategy->name,
                                   atomic_load(&lane->permille) / 1000.0};
    }
    return (kith_activity){NULL, -1};
}

void kith_session_pause(kith_session *session)
{
    kith_background *background = session->background;
    if (!background)
        return;
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++)
        atomic_store(&background->lanes[i].cancel, true);
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++)
        if (kith_lane_finished(&background->lanes[i], true))
            take_in(session, &background->lanes[i]);
    background->chosen_from = 0;
}

void kith_session_stop(kith_session *session)
{
    kith_background *background = session->background;
    if (!background)
        return;
    kith_session_pause(session);
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++)
        kith_lane_stop(&background->lanes[i]);
    close(background->wake[0]);
    close(background->wake[1]);
    free(background);
    session->background = NULL;
    /* So that `kith next` goes on with the question that the screen showed last. */
    session->agenda.unsaved |= session->choices.strategy->batch != NULL;
    session->agenda.queue.fresh_from = kith_ledger_length(&session->ledger);
}

kith_status kith_session_start(kith_session *session, int *wake_fd, kith_error *error)
{
    if (!session->background) {
        kith_background *background = session->background = kith_alloc(1, sizeof *background);
        if (!background)
            return kith_fail_memory(error);
        background->wake[0] = background->wake[1] = -1;
        background->front = &background->lanes[0];
        background->spare = &background->lanes[1];
        background->back = &background->lanes[2];
        if (!kith_make_pipe(background->wake) ||
            !kith_lane_start(background->front, background->wake[1], 0) ||
            !kith_lane_start(background->spare, background->wake[1], 0) ||
            !kith_lane_start(background->back, background->wake[1], BACK_NICENESS)) {
            kith_session_stop(session);
            return kith_fail(error, KITH_ERROR_MEMORY, "the system refused a background thread");
        }
    }
    *wake_fd = session->background->wake[0];
    kith_session_changed(session);
    return KITH_OK;
}
