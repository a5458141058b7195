#include "session/job.h"

#include "detect/nearby.h"
#include "graph/implied.h"
#include "graph/impose.h"
#include "session/time_limit.h"

/* With fewer edges a full run is quick enough; with more changes a local one saves nothing. */
enum { LEAST_EDGES_FOR_QUICK_MODEL = 20000, MOST_CHANGES_NEARBY = 32 };

enum { LEAST_EDGES_FOR_LATE_SCORES = 100000, MOST_UNSCORED = 10 };

static void release(kith_job *job)
{
    if (job->runner && !job->abandoned)
        job->runner->busy = false;
    kith_snapshot_drop(job->snapshot);
    kith_cover_free(job->cover);
    kith_map_release(&job->asked);
    kith_question_filter_release(&job->filter);
    kith_queue_clear(&job->queue);
    free(job->changed.items);
    free(job->outlook.doubtful.items);
    *job = (kith_job){0};
}

static kith_job job_for(const kith_session *session, kith_runner *runner, kith_job_kind kind)
{
    if (runner)
        runner->busy = true;
    return (kith_job){.kind = kind,
                      .runner = runner,
                      .graph = session->graph,
                      .seed = session->choices.seed,
                      .log_length = kith_ledger_length(&session->ledger),
                      .answers = session->ledger.tally.answers};
}

/* Lists the nodes of the entries that the row has not seen, if they are few. */
static bool list_changes(const kith_session *session, kith_job *job)
{
    const uint32_t from = job->runner->log_length;
    if (!job->runner->cover || from >= job->log_length ||
        job->log_length - from > MOST_CHANGES_NEARBY)
        return false;
    for (uint32_t place = from; place < job->log_length; place++) {
        const kith_entry *entry = kith_ledger_entry(&session->ledger, place);
        if (entry->kind == KITH_STATEMENT_ANCHOR || entry->kind == KITH_STATEMENT_NAME)
            continue;
        if (entry->a == KITH_NONE || !kith_vec_push(&job->changed, entry->a) ||
            (entry->b != KITH_NONE && !kith_vec_push(&job->changed, entry->b)))
            return false;
    }
    kith_sort_unique(&job->changed);
    return true;
}

static void choose_work(const kith_session *session, kith_job *job)
{
    const kith_runner *runner = job->runner;
    const kith_detector *detector = runner->row.detector;
    if (!detector ||
        (!kith_session_cover_is_stale(session, runner) && runner->depth >= job->depth)) {
        job->kind = KITH_JOB_SCORE;
    } else if (job->depth == KITH_DEPTH_QUICK) {
        const bool large =
            session->graph->edge_count >=
            (detector->model ? LEAST_EDGES_FOR_QUICK_MODEL : KITH_LEAST_EDGES_FOR_NEARBY);
        if (large && !detector->model && list_changes(session, job))
            job->kind = KITH_JOB_DETECT_NEARBY;
        else if (detector->model ? !large
                                 : runner->cover || !kith_starts_roughly(detector, session->graph))
            job->depth = KITH_DEPTH_FULL;
    } else {
        job->cold_start = *session->path && detector->model && !runner->cover &&
                          runner == kith_session_lead_runner(session) &&
                          session->graph->edge_count >= LEAST_EDGES_FOR_QUICK_MODEL &&
                          (job->log_length > 0 || !kith_starts_roughly(detector, session->graph));
    }
}

kith_status kith_job_plan_row(kith_session *session, kith_runner *runner, kith_depth depth,
                              bool scored, kith_job *job, kith_error *error)
{
    kith_snapshot *snapshot = NULL;
    KITH_TRY(kith_session_snapshot(session, &snapshot, error));
    *job = job_for(session, runner, KITH_JOB_DETECT);
    job->snapshot = snapshot;
    job->truth = session->data.truth;
    job->settings = runner->row.settings;
    job->depth = depth;
    job->seconds_allowed = kith_session_seconds_allowed(session, runner);
    job->cover_stamp = kith_session_cover_stamp(session, runner);
    job->score_stamp = scored ? kith_session_score_stamp(session) : 0;
    /* Suggestions for a node are given in the numbers of the present state. */
    job->is_shown = scored || session->choices.strategy->asks_nodes;
    runner->turn = ++session->rows.turns;
    choose_work(session, job);
    return KITH_OK;
}

/* Not for ever, or steady answering would keep the scores from ever coming. */
void kith_job_postpone_scores(kith_job *job)
{
    if (job->kind != KITH_JOB_SCORE && job->depth == KITH_DEPTH_QUICK &&
        job->runner->unscored < MOST_UNSCORED &&
        job->graph->edge_count >= LEAST_EDGES_FOR_LATE_SCORES)
        job->score_stamp = 0;
}

bool kith_saving_can_wait(const kith_session *session)
{
    const kith_runner *lead = kith_session_lead_runner(session);
    return lead->row.state == KITH_ROW_STALE && lead->unscored < MOST_UNSCORED &&
           session->graph->edge_count >= LEAST_EDGES_FOR_LATE_SCORES;
}

static bool list_asked(const kith_session *session, uint32_t kept, kith_map *asked)
{
    const kith_queue *queue = &session->agenda.queue;
    bool ok = kith_ledger_asked(&session->ledger, asked);
    for (size_t place = queue->cursor; ok && kept && place < queue->questions.list.count; place++) {
        if (!kith_queue_is_open(queue, &session->ledger, place))
            continue;
        const kith_question *question = &queue->questions.list.items[place];
        const uint64_t key = kith_pair_key(question->a, question->b);
        const uint32_t times = kith_map_get(asked, key);
        ok = kith_map_put(asked, key, times == KITH_NONE ? 1 : times + 1);
        kept--;
    }
    return ok;
}

kith_status kith_job_plan_selection(kith_session *session, uint32_t kept, uint32_t wanted,
                                    kith_job *job, kith_error *error)
{
    kith_runner *basis = kith_session_basis_runner(session);
    const bool current = !basis || !kith_session_cover_is_stale(session, basis);
    kith_snapshot *snapshot = current ? NULL : basis->snapshot;
    if (snapshot)
        snapshot->users++;
    else
        KITH_TRY(kith_session_snapshot(session, &snapshot, error));
    *job = job_for(session, basis, KITH_JOB_SELECT);
    job->snapshot = snapshot;
    job->strategy = session->choices.strategy;
    job->settings = *kith_session_strategy_settings(session, session->choices.strategy);
    job->wanted = wanted;
    job->from_current = current;
    job->queue = (kith_queue){.round = session->agenda.queue.round + 1,
                              .chosen_at = job->log_length,
                              .fresh_from = job->log_length,
                              .ending = KITH_CHOOSING,
                              .focused = session->agenda.focus_community ||
                                         session->agenda.focus_node != KITH_NONE};
    if (job->strategy->fixes_communities && session->history.states.count)
        job->fixed = kith_session_state(session, 0)->cover;
    if (list_asked(session, kept, &job->asked) && kith_question_filter_build(session, &job->filter))
        return KITH_OK;
    release(job);
    return kith_fail_memory(error);
}

static kith_status select_questions(kith_job *job, const kith_task *task)
{
    const kith_selection selection = {
        .graph = job->graph,
        .constraints = job->snapshot->constraints,
        .asked = &job->asked,
        .cover = job->runner ? job->runner->cover : job->fixed,
        .model = job->runner ? job->runner->model : NULL,
        .settings = &job->settings,
        .seed = job->seed,
        .round = job->queue.round,
        .wanted = job->wanted,
        .task = task,
    };
    const double start = kith_seconds();
    KITH_TRY(kith_select_filtered(job->strategy, &selection, &job->filter, &job->asked,
                                  &job->queue.questions, &job->result));
    job->seconds = kith_seconds() - start;
    if (job->from_current && !job->queue.questions.list.count) {
        const bool single = selection.cover && selection.cover->community_count == 1;
        job->queue.ending =
            single && !job->strategy->batch ? KITH_ONE_COMMUNITY : KITH_OUT_OF_PAIRS;
    }
    return KITH_OK;
}

/* The nearby run knows pairs alone, and the communities that it redoes lose their ids. */
static kith_status detect_nearby(kith_job *job, kith_run run)
{
    const kith_detector *detector = job->runner->row.detector;
    const kith_span changed = {job->changed.items, (uint32_t)job->changed.count};
    const kith_stated *stated = &run.constraints->stated;
    if (kith_stated_is_empty(stated) && !job->runner->cover->ids)
        return kith_detect_nearby(detector, &run, job->runner->cover, changed, &job->cover,
                                  &job->result);
    kith_constraints *pairs = NULL;
    kith_cover *found = NULL;
    KITH_TRY(kith_constraints_with_implied(run.constraints, &pairs, &job->result));
    run.constraints = pairs;
    kith_status status =
        kith_detect_nearby(detector, &run, job->runner->cover, changed, &found, &job->result);
    if (status == KITH_OK)
        status = kith_impose(run.graph, stated, found, &job->cover, &job->result);
    kith_cover_free(found);
    kith_constraints_free(pairs);
    return status;
}

static kith_status detect(kith_job *job, const kith_task *task)
{
    static const kith_effort efforts[] = {KITH_EFFORT_QUICK, KITH_EFFORT_FULL, KITH_EFFORT_IDLE};
    kith_runner *runner = job->runner;
    kith_run run = {.graph = job->graph,
                    .constraints = job->snapshot->constraints,
                    .settings = &job->settings,
                    .seed = job->seed,
                    .effort = KITH_EFFORT_QUICK,
                    .task = task,
                    .model = &runner->model};
    const double start = kith_seconds();
    if (job->cold_start) {
        kith_cover *rough = NULL;
        KITH_TRY(kith_detect(runner->row.detector, &run, &rough, &job->result));
        kith_cover_free(rough);
    }
    run.effort = efforts[job->depth];
    if (job->kind == KITH_JOB_DETECT_NEARBY)
        KITH_TRY(detect_nearby(job, run));
    else
        KITH_TRY(kith_detect(runner->row.detector, &run, &job->cover, &job->result));
    job->seconds = kith_seconds() - start;
    return KITH_OK;
}

static kith_status score(kith_job *job, const kith_task *task)
{
    const kith_runner *runner = job->runner;
    const kith_constraints *constraints = job->snapshot->constraints;
    job->has_outlook = runner->model && runner->row.detector->model->outlook;
    if (job->has_outlook)
        KITH_TRY(runner->row.detector->model->outlook(runner->model, constraints, &job->outlook,
                                                      &job->result));
    /* A job that has a new cover must not lose it to a cancellation. */
    return kith_score_with(job->graph, job->cover ? job->cover : runner->cover, job->truth,
                           constraints, job->cover ? NULL : task, &job->scores, &job->result);
}

/* A model follows from the network and the answers, so one that cannot be used is made afresh. */
static kith_status unpack_model(kith_job *job, const kith_task *task)
{
    kith_runner *runner = job->runner;
    if (!runner || !runner->packed_model.length)
        return KITH_OK;
    const kith_detector *detector = runner->row.detector;
    kith_reader reader = kith_reader_over(runner->packed_model.chars, runner->packed_model.length);
    const bool half_remade = runner->model != NULL; /* by a job that was cancelled */
    kith_status status =
        half_remade ? KITH_ERROR_DAMAGED
                    : detector->model->load(job->graph, &reader, &runner->model, &job->result);
    if (status != KITH_OK && status != KITH_ERROR_MEMORY) {
        const kith_run run = {.graph = job->graph,
                              .constraints = job->snapshot->constraints,
                              .seed = job->seed,
                              .task = task,
                              .model = &runner->model};
        kith_cover *cover = NULL;
        status = kith_detect(detector, &run, &cover, &job->result);
        kith_cover_free(cover);
    }
    KITH_TRY(status);
    free(runner->packed_model.chars);
    runner->packed_model = (kith_text){0};
    return KITH_OK;
}

void kith_job_run(kith_job *job, const kith_task *task)
{
    kith_time_limit limit;
    const kith_task *unlimited = task;
    task = kith_time_limit_start(&limit, job->seconds_allowed, task);
    kith_status status = unpack_model(job, task);
    if (status == KITH_OK && job->kind == KITH_JOB_SELECT)
        status = select_questions(job, task);
    else if (status == KITH_OK && job->kind != KITH_JOB_SCORE)
        status = detect(job, task);
    job->ran_out_of_time = kith_time_limit_stop(&limit) && status == KITH_ERROR_CANCELLED;
    if (status == KITH_OK && job->score_stamp)
        status = score(job, unlimited);
    job->result.status = status;
}

bool kith_job_abandon(kith_job *job)
{
    job->abandoned = job->kind == KITH_JOB_DETECT && !job->runner->row.detector->model;
    if (job->abandoned)
        job->runner->busy = false;
    return job->abandoned;
}

static void take_cover(const kith_session *session, kith_job *job)
{
    kith_runner *runner = job->runner;
    kith_cover_free(runner->cover);
    runner->row.cover = runner->cover = job->cover;
    job->cover = NULL;
    runner->cover_stamp = job->cover_stamp;
    runner->score_stamp = 0;
    runner->unscored++;
    runner->lacks_model = runner->row.detector->model && !runner->model;
    runner->depth = job->depth;
    runner->log_length = job->log_length;
    runner->requested = false;
    runner->result_unsaved = true;
    if (job->depth == KITH_DEPTH_FULL || runner->row.seconds == 0)
        runner->row.seconds = job->seconds;
    kith_snapshot_drop(runner->snapshot);
    runner->snapshot = NULL;
    if (runner == kith_session_basis_runner(session)) {
        runner->snapshot = job->snapshot;
        job->snapshot = NULL;
    }
}

static void take_scores(kith_job *job)
{
    kith_runner *runner = job->runner;
    const kith_outlook earlier = runner->outlook;
    runner->outlook = job->outlook;
    runner->has_outlook = job->has_outlook;
    job->outlook = earlier;
    runner->row.scores = job->scores;
    runner->score_stamp = job->score_stamp;
    runner->unscored = 0;
    runner->result_unsaved = true;
    kith_runner_add_point(runner, job->answers);
}

static void take_row(kith_session *session, kith_job *job)
{
    kith_runner *runner = job->runner;
    if (job->ran_out_of_time) {
        runner->too_slow = true;
        job->result.status = KITH_OK;
    } else if (job->result.status == KITH_OK) {
        if (job->cover)
            take_cover(session, job);
        if (job->score_stamp)
            take_scores(job);
        if (job->is_shown && runner == kith_session_lead_runner(session))
            job->result.status = kith_session_follow_lead(session, job->log_length, &job->result);
    } else if (job->result.status != KITH_ERROR_CANCELLED) {
        free(runner->failure);
        runner->failure = kith_string_copy(job->result.message);
        runner->failed_stamp = job->cover_stamp;
    }
}

kith_status kith_job_take_in(kith_session *session, kith_job *job, kith_queue *chosen,
                             kith_error *error)
{
    if (job->abandoned) {
        job->result.status = kith_fail_cancelled(&job->result);
    } else if (job->kind != KITH_JOB_SELECT) {
        take_row(session, job);
    } else if (job->result.status == KITH_OK &&
               job->queue.round == session->agenda.queue.round + 1) {
        /* Otherwise the queue has moved on meanwhile, and this list might repeat it. */
        const kith_queue earlier = *chosen;
        *chosen = job->queue;
        job->queue = earlier;
    }
    const kith_status status = job->result.status;
    if (status != KITH_OK && error)
        *error = job->result;
    release(job);
    return status;
}
