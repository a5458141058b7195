/* Running jobs on the calling thread, for the commands, which can wait. */
#include "session/job.h"

static kith_status run_now(kith_session *session, kith_job *job, const kith_task *task,
                           kith_queue *chosen, kith_error *error)
{
    kith_task steering = task ? *task : (kith_task){0};
    steering.threads = steering.threads ? steering.threads : session->task.threads;
    kith_job_run(job, &steering);
    return kith_job_take_in(session, job, chosen, error);
}

static kith_status update_to(kith_session *session, kith_runner *runner, kith_depth depth,
                             bool scored, const kith_task *task, kith_error *error)
{
    if (!kith_session_cover_is_stale(session, runner) && runner->depth >= depth &&
        (!scored || runner->score_stamp == kith_session_score_stamp(session)))
        return KITH_OK;
    kith_session_pause(session);
    kith_job job;
    KITH_TRY(kith_job_plan_row(session, runner, depth, scored, &job, error));
    return run_now(session, &job, task, NULL, error);
}

static kith_status update(kith_session *session, kith_runner *runner, const kith_task *task,
                          kith_error *error)
{
    return update_to(session, runner, KITH_DEPTH_FULL, true, task, error);
}

kith_status kith_session_run_row(kith_session *session, const char *name, const kith_task *task,
                                 kith_error *error)
{
    kith_runner *runner = NULL;
    KITH_TRY(kith_session_find_runner(session, name, &runner, error));
    runner->requested = true;
    const kith_status status = update(session, runner, task, error);
    kith_session_changed(session);
    return status;
}

kith_status kith_session_refresh(kith_session *session, bool every_row, const kith_task *task,
                                 kith_error *error)
{
    if (!kith_settle(&session->ledger, &session->settled))
        return kith_fail_memory(error);
    kith_status status = update(session, kith_session_lead_runner(session), task, error);
    if (status == KITH_OK && !kith_session_state_is_current(session))
        status = kith_session_follow_lead(session, kith_ledger_length(&session->ledger), error);
    /* A row that fails says so itself, and is no reason to go without the others. */
    for (size_t i = 0; every_row && status == KITH_OK && i < session->rows.runners.count; i++) {
        kith_runner *runner = session->rows.runners.items[i];
        kith_session_review_rows(session);
        if (runner->row.state == KITH_ROW_STALE &&
            update(session, runner, task, error) == KITH_ERROR_CANCELLED)
            status = KITH_ERROR_CANCELLED;
    }
    kith_session_changed(session);
    return status;
}

/* Appends the open questions of `from`. */
static bool copy_open(const kith_queue *from, const kith_ledger *ledger, kith_questions *to)
{
    for (size_t place = from->cursor; place < from->questions.list.count; place++)
        if (kith_queue_is_open(from, ledger, place) &&
            !kith_questions_copy(to, &from->questions, place))
            return false;
    return true;
}

/* Puts the questions that are still open before those just chosen. */
static kith_status join_lists(kith_session *session, kith_queue *chosen, kith_error *error)
{
    kith_questions joined = {0};
    const bool ok = copy_open(&session->agenda.queue, &session->ledger, &joined) &&
                    copy_open(chosen, &session->ledger, &joined);
    kith_questions_release(&chosen->questions);
    chosen->questions = joined;
    return ok ? KITH_OK : kith_fail_memory(error);
}

/* Chooses `wanted` more questions, to follow the open ones of the queue or to replace them. */
static kith_status choose_more(kith_session *session, bool replace, uint32_t wanted,
                               const kith_task *task, kith_error *error)
{
    kith_runner *basis = kith_session_basis_runner(session);
    kith_session_pause(session);
    /* A session keeps its score history, and gets its first questions as soon as the screen would.
     * A simulation scores only at its budgets, and a rough result is not worth scoring. */
    const bool is_session = session->store != NULL;
    const kith_depth depth =
        is_session && !kith_ledger_length(&session->ledger) ? KITH_DEPTH_QUICK : KITH_DEPTH_FULL;
    const bool is_rough = basis && depth == KITH_DEPTH_QUICK &&
                          kith_starts_roughly(basis->row.detector, session->graph);
    if (basis)
        KITH_TRY(update_to(session, basis, depth, is_session && !is_rough, task, error));
    /* A question about a node refers to the communities shown. */
    if (session->choices.strategy->asks_nodes && !session->history.states.count)
        KITH_TRY(kith_session_refresh(session, false, task, error));
    else if (session->choices.strategy->asks_nodes && !is_session &&
             basis == kith_session_lead_runner(session))
        KITH_TRY(kith_session_follow_lead(session, kith_ledger_length(&session->ledger), error));
    const uint32_t kept =
        replace ? 0 : kith_queue_open_count(&session->agenda.queue, &session->ledger, UINT32_MAX);
    kith_job job;
    kith_queue chosen = {0};
    KITH_TRY(kith_job_plan_selection(session, kept, wanted, &job, error));
    kith_status status = run_now(session, &job, task, &chosen, error);
    const bool is_news = !kept || chosen.questions.list.count > 0;
    if (status == KITH_OK && is_news && kept)
        status = join_lists(session, &chosen, error);
    if (status == KITH_OK && is_news) {
        kith_queue_clear(&session->agenda.reserve);
        kith_session_adopt(session, &chosen);
        status = kith_session_save_queue(session, error);
    }
    kith_queue_clear(&chosen);
    return status;
}

/* Whether so many things were said since the rolling strategy's batch began. */
static bool batch_is_spent(const kith_session *session, uint32_t batch)
{
    const kith_ledger *ledger = &session->ledger;
    uint32_t said = 0;
    for (uint32_t place = session->agenda.queue.fresh_from;
         place < kith_ledger_length(ledger) && said < batch; place++) {
        const kith_entry *entry = kith_ledger_entry(ledger, place);
        /* After "not in" the question is still open, and must stay. A migration has no actor. */
        said += entry->origin != KITH_ORIGIN_IMPLIED && *entry->actor &&
                (entry->kind != KITH_STATEMENT_MEMBERSHIP || entry->relation != KITH_CANNOT_LINK);
    }
    return said >= batch;
}

static kith_status fill_queue(kith_session *session, uint32_t count, const kith_task *task,
                              kith_error *error)
{
    const uint32_t answers = session->ledger.tally.answers,
                   length = kith_ledger_length(&session->ledger);
    const uint32_t batch = session->choices.strategy->batch
                               ? session->choices.strategy->batch(session->graph, answers)
                               : 0;
    const kith_agenda *agenda = &session->agenda;
    const bool lost_focus =
        agenda->queue.focused && !agenda->focus_community && agenda->focus_node == KITH_NONE;
    if (lost_focus || (batch && batch_is_spent(session, batch) && !kith_session_returning(session)))
        KITH_TRY(choose_more(session, true, KITH_MAX(count, batch), task, error));
    uint32_t ready = kith_session_coming(session, NULL, count);
    while (ready < count && (session->agenda.queue.ending == KITH_CHOOSING ||
                             session->agenda.queue.chosen_at != length)) {
        const uint32_t before = ready;
        KITH_TRY(choose_more(session, false, KITH_MAX(count - ready, batch), task, error));
        ready = kith_session_coming(session, NULL, count);
        if (ready == before)
            break;
    }
    return KITH_OK;
}

kith_status kith_session_prepare(kith_session *session, uint32_t count, const kith_task *task,
                                 kith_prompt *prompts, uint32_t *ready, kith_error *error)
{
    count = (uint32_t)KITH_MIN(count, kith_session_answers_left(session));
    const kith_status status = count ? fill_queue(session, count, task, error) : KITH_OK;
    kith_session_changed(session);
    *ready = status == KITH_OK ? kith_session_coming(session, prompts, count) : 0;
    return status;
}
