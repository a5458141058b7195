/* Decides what runs behind the screen. The front lane serves the questions: it runs the strategy
 * and the detector that it selects from. The back lane runs the other rows, the lead first. So no
 * slow detector ever stands between an answer and the next question. */
#include <fcntl.h>
#include <unistd.h>

#include "session/lane.h"

enum {
    FRONT = 0,
    BACK = 1,
    BACK_NICENESS = 5,
    FEW_QUESTIONS = 6, /* with no more left, the next round is chosen ahead */
    WANTED_AHEAD = 20, /* enough for a run of quick answers */
    CHECKPOINT_SECONDS = 20,
};

struct kith_background {
    kith_lane lanes[2];
    int wake[2];
    /* What the last selection saw: with both the same, another would give nothing new. */
    uint32_t chosen_at;
    uint64_t chosen_from;
    double saved_at;
    kith_error failure; /* for kith_session_collect to report */
};

/* What a lane should do next. */
typedef struct errand {
    kith_runner *runner;
    kith_depth depth;
    bool selects, is_urgent;
} errand;

static bool is_due(const kith_runner *runner)
{
    return runner->row.state == KITH_ROW_STALE;
}

/* Work on a row that is current already: the whole network after a part of it, then longer
 * sampling for a model. */
static errand deepening(kith_runner *runner)
{
    const kith_detector *detector = runner->row.detector;
    const kith_depth deepest = detector && detector->model ? KITH_DEPTH_REFINED : KITH_DEPTH_FULL;
    if (runner->row.state != KITH_ROW_CURRENT || runner->depth >= deepest ||
        runner->failed_stamp == runner->cover_stamp)
        return (errand){0};
    return (errand){.runner = runner, .depth = runner->depth + 1};
}

static kith_runner *front_runner(const kith_session *loop)
{
    kith_runner *basis = kith_session_basis_runner(loop);
    return basis ? basis : kith_session_runner_named(loop, loop->strategy->lead);
}

static uint64_t basis_stamp(const kith_session *loop)
{
    const kith_runner *basis = kith_session_basis_runner(loop);
    return basis ? basis->cover_stamp + 2 * (uint64_t)basis->depth : 1;
}

static bool may_select(const kith_session *loop)
{
    const kith_background *background = loop->background;
    const kith_runner *basis = kith_session_basis_runner(loop);
    if (basis && !basis->snapshot && kith_session_cover_is_stale(loop, basis))
        return false;
    return loop->ledger.tally.answers < loop->budget &&
           (background->chosen_at != kith_ledger_length(&loop->ledger) ||
            background->chosen_from != basis_stamp(loop));
}

static errand front_errand(const kith_session *loop)
{
    kith_runner *runner = front_runner(loop);
    const uint32_t open = kith_queue_open_count(&loop->queue, &loop->ledger, FEW_QUESTIONS + 1);
    const bool selects = may_select(loop) && (loop->strategy->batch || open <= FEW_QUESTIONS);
    const errand selection = {kith_session_basis_runner(loop), KITH_DEPTH_QUICK, true, true};
    /* When answers outrun the detector, questions from its last result beat none. */
    const bool running_dry =
        open <= 2 && !kith_queue_open_count(&loop->reserve, &loop->ledger, 1) &&
        (!selection.runner || loop->background->chosen_from != basis_stamp(loop));
    if (selects && running_dry)
        return selection;
    if (is_due(runner))
        return (errand){runner, KITH_DEPTH_QUICK, false, true};
    return selects ? selection : deepening(runner);
}

static errand back_errand(const kith_session *loop)
{
    kith_runner *lead = kith_session_lead_runner(loop), *next = NULL;
    const kith_runner *front = front_runner(loop);
    if (lead != front && is_due(lead))
        return (errand){lead, KITH_DEPTH_QUICK, false, true};
    if (lead != front && lead->depth == KITH_DEPTH_QUICK && deepening(lead).runner)
        return deepening(lead);
    /* The first question has the machine to itself. */
    if (kith_session_prompt(loop).state == KITH_CHOOSING && loop->background->lanes[FRONT].occupied)
        return (errand){0};
    for (size_t i = 0; i < loop->runners.count; i++) {
        kith_runner *runner = loop->runners.items[i];
        if (runner != front && is_due(runner) && (!next || runner->turn < next->turn))
            next = runner;
    }
    if (next || lead == front)
        return (errand){.runner = next, .depth = KITH_DEPTH_FULL};
    return deepening(lead);
}

static kith_status plan(kith_session *loop, const errand *next, kith_job *job, kith_error *error)
{
    if (!next->selects) {
        KITH_TRY(kith_job_plan_row(loop, next->runner, next->depth, true, job, error));
        kith_job_postpone_scores(job);
        return KITH_OK;
    }
    loop->background->chosen_at = kith_ledger_length(&loop->ledger);
    loop->background->chosen_from = basis_stamp(loop);
    return kith_job_plan_selection(loop, loop->strategy->batch ? 1 : UINT32_MAX, WANTED_AHEAD, job,
                                   error);
}

/* Nobody waits for a row that has stopped being the lead. */
static bool is_awaited(const kith_session *loop, const kith_lane *lane)
{
    return lane->is_urgent && (lane == &loop->background->lanes[FRONT] ||
                               lane->job.runner == kith_session_lead_runner(loop));
}

/* A job that nobody waits for gives way to one that somebody does. Otherwise it is left to finish,
 * or a steady stream of answers would keep its row from ever showing a result. */
static void dispatch(kith_session *loop, kith_lane *lane, errand next)
{
    if (!next.runner && !next.selects)
        return;
    if (lane->occupied) {
        const kith_job *job = &lane->job;
        if (next.is_urgent && !is_awaited(loop, lane) &&
            (next.selects || job->runner != next.runner ||
             job->cover_stamp != kith_session_cover_stamp(loop, job->runner)))
            atomic_store(&lane->cancel, true);
        return;
    }
    if (next.runner && next.runner->busy)
        return;
    const bool is_side_row = next.runner != kith_session_lead_runner(loop) && lane->niceness;
    if (plan(loop, &next, &lane->job, &loop->background->failure) == KITH_OK)
        kith_lane_run(lane, next.is_urgent, is_side_row ? 1 : loop->threads);
}

/* With nothing on screen to answer, the reserve need not wait for an answer. */
static void adopt_if_waiting(kith_session *loop)
{
    const kith_queue *reserve = &loop->reserve;
    const bool is_final =
        reserve->ending != KITH_CHOOSING && reserve->chosen_at == kith_ledger_length(&loop->ledger);
    if (kith_queue_open_count(&loop->queue, &loop->ledger, 1) ||
        (!is_final && !kith_queue_open_count(reserve, &loop->ledger, 1)))
        return;
    kith_session_adopt(loop, &loop->reserve);
    /* If the disk refuses, the next answer says so. */
    kith_session_save_queue(loop, NULL);
}

void kith_session_changed(kith_session *loop)
{
    kith_session_review_rows(loop);
    if (!loop->background)
        return;
    adopt_if_waiting(loop);
    dispatch(loop, &loop->background->lanes[FRONT], front_errand(loop));
    dispatch(loop, &loop->background->lanes[BACK], back_errand(loop));
}

static void take_in(kith_session *loop, kith_lane *lane)
{
    const kith_runner *runner = lane->job.runner;
    const bool matters = lane->job.kind == KITH_JOB_SELECT || runner == front_runner(loop) ||
                         runner == kith_session_lead_runner(loop);
    kith_error failure;
    const kith_status status = kith_job_take_in(loop, &lane->job, &loop->reserve, &failure);
    if (matters && status != KITH_OK && status != KITH_ERROR_CANCELLED)
        loop->background->failure = failure;
    lane->occupied = false;
}

kith_status kith_session_collect(kith_session *loop, kith_error *error)
{
    kith_background *background = loop->background;
    if (!background)
        return KITH_OK;
    for (char bytes[64]; read(background->wake[0], bytes, sizeof bytes) > 0;)
        continue;
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++)
        if (kith_lane_finished(&background->lanes[i], false))
            take_in(loop, &background->lanes[i]);
    kith_session_changed(loop);
    if (!kith_session_activity(loop).name &&
        kith_seconds() - background->saved_at > CHECKPOINT_SECONDS) {
        background->saved_at = kith_seconds();
        kith_session_checkpoint(loop, false, NULL);
    }
    const kith_status status = background->failure.status;
    if (status != KITH_OK && error)
        *error = background->failure;
    background->failure.status = KITH_OK;
    return status;
}

kith_activity kith_session_activity(const kith_session *loop)
{
    for (size_t i = 0; loop->background && i < KITH_COUNT(loop->background->lanes); i++) {
        kith_lane *lane = &loop->background->lanes[i];
        if (lane->occupied)
            return (kith_activity){lane->job.runner ? lane->job.runner->name : loop->strategy->name,
                                   atomic_load(&lane->permille) / 1000.0};
    }
    return (kith_activity){NULL, -1};
}

void kith_session_pause(kith_session *loop)
{
    kith_background *background = loop->background;
    if (!background)
        return;
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++)
        atomic_store(&background->lanes[i].cancel, true);
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++)
        if (kith_lane_finished(&background->lanes[i], true))
            take_in(loop, &background->lanes[i]);
    background->chosen_from = 0;
}

void kith_session_stop(kith_session *loop)
{
    kith_background *background = loop->background;
    if (!background)
        return;
    kith_session_pause(loop);
    for (size_t i = 0; i < KITH_COUNT(background->lanes); i++) {
        kith_lane_stop(&background->lanes[i]);
        close(background->wake[i]);
    }
    free(background);
    loop->background = NULL;
    /* So that `kith next` goes on with the question that the screen showed last. */
    loop->queue_unsaved |= loop->strategy->batch != NULL;
    loop->queue.fresh_from = kith_ledger_length(&loop->ledger);
}

kith_status kith_session_start(kith_session *loop, int *wake_fd, kith_error *error)
{
    if (!loop->background) {
        kith_background *background = loop->background = kith_alloc(1, sizeof *background);
        if (!background)
            return kith_fail_memory(error);
        background->wake[0] = background->wake[1] = -1;
        if (pipe2(background->wake, O_NONBLOCK | O_CLOEXEC) != 0 ||
            !kith_lane_start(&background->lanes[FRONT], background->wake[1], 0) ||
            !kith_lane_start(&background->lanes[BACK], background->wake[1], BACK_NICENESS)) {
            kith_session_stop(loop);
            return kith_fail(error, KITH_ERROR_MEMORY, "the system refused a background thread");
        }
    }
    *wake_fd = loop->background->wake[0];
    kith_session_changed(loop);
    return KITH_OK;
}
