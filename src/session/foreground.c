/* Running jobs on the calling thread, for the commands, which can wait. */
#include "session/job.h"

static kith_status run_now(kith_session *loop, kith_job *job, const kith_task *task,
                           kith_queue *chosen, kith_error *error)
{
    kith_task steering = task ? *task : (kith_task){0};
    steering.threads = steering.threads ? steering.threads : loop->threads;
    kith_job_run(job, &steering);
    return kith_job_take_in(loop, job, chosen, error);
}

static kith_status update_to(kith_session *loop, kith_runner *runner, kith_depth depth, bool scored,
                             const kith_task *task, kith_error *error)
{
    if (!kith_session_cover_is_stale(loop, runner) && runner->depth >= depth &&
        (!scored || runner->score_stamp == kith_session_score_stamp(loop)))
        return KITH_OK;
    kith_session_pause(loop);
    kith_job job;
    KITH_TRY(kith_job_plan_row(loop, runner, depth, scored, &job, error));
    return run_now(loop, &job, task, NULL, error);
}

static kith_status update(kith_session *loop, kith_runner *runner, const kith_task *task,
                          kith_error *error)
{
    return update_to(loop, runner, KITH_DEPTH_FULL, true, task, error);
}

kith_status kith_session_run_row(kith_session *loop, const char *name, const kith_task *task,
                                 kith_error *error)
{
    kith_runner *runner = NULL;
    KITH_TRY(kith_session_find_runner(loop, name, &runner, error));
    const kith_status status = update(loop, runner, task, error);
    kith_session_changed(loop);
    return status;
}

kith_status kith_session_refresh(kith_session *loop, bool every_row, const kith_task *task,
                                 kith_error *error)
{
    kith_status status = update(loop, kith_session_lead_runner(loop), task, error);
    if (status == KITH_OK && !loop->states.count)
        status = kith_session_follow_lead(loop, loop->ledger.tally.answers, error);
    /* A row that fails says so itself, and is no reason to go without the others. */
    for (size_t i = 0; every_row && status == KITH_OK && i < loop->runners.count; i++)
        if (loop->runners.items[i]->row.state == KITH_ROW_STALE &&
            update(loop, loop->runners.items[i], task, error) == KITH_ERROR_CANCELLED)
            status = KITH_ERROR_CANCELLED;
    kith_session_changed(loop);
    return status;
}

/* Appends the open questions of `from`. */
static bool copy_open(const kith_queue *from, const kith_ledger *ledger, kith_questions *to)
{
    for (size_t place = from->cursor; place < from->questions.list.count; place++) {
        const kith_question *question = &from->questions.list.items[place];
        if (kith_queue_is_open(from, ledger, place) &&
            !kith_questions_add(
                to, question->a, question->b,
                kith_strings_get(&from->questions.reasons.strings, question->reason),
                question->recheck))
            return false;
    }
    return true;
}

/* Puts the questions that are still open before those just chosen. */
static kith_status join_lists(kith_session *loop, kith_queue *chosen, kith_error *error)
{
    kith_questions joined = {0};
    const bool ok = copy_open(&loop->queue, &loop->ledger, &joined) &&
                    copy_open(chosen, &loop->ledger, &joined);
    kith_questions_release(&chosen->questions);
    chosen->questions = joined;
    return ok ? KITH_OK : kith_fail_memory(error);
}

/* Chooses `wanted` more questions, to follow the open ones of the queue or to replace them. */
static kith_status choose_more(kith_session *loop, bool replace, uint32_t wanted,
                               const kith_task *task, kith_error *error)
{
    kith_runner *basis = kith_session_basis_runner(loop);
    kith_session_pause(loop);
    /* A session keeps its score history, and gets its first questions as soon as the screen would.
     * A simulation scores only at its budgets. */
    const bool is_session = loop->store != NULL;
    const kith_depth depth =
        is_session && !kith_ledger_length(&loop->ledger) ? KITH_DEPTH_QUICK : KITH_DEPTH_FULL;
    if (basis)
        KITH_TRY(update_to(loop, basis, depth, is_session, task, error));
    const uint32_t kept =
        replace ? 0 : kith_queue_open_count(&loop->queue, &loop->ledger, UINT32_MAX);
    kith_job job;
    kith_queue chosen = {0};
    KITH_TRY(kith_job_plan_selection(loop, kept, wanted, &job, error));
    kith_status status = run_now(loop, &job, task, &chosen, error);
    const bool is_news = !kept || chosen.questions.list.count > 0;
    if (status == KITH_OK && is_news && kept)
        status = join_lists(loop, &chosen, error);
    if (status == KITH_OK && is_news) {
        kith_queue_clear(&loop->reserve);
        kith_session_adopt(loop, &chosen);
        status = kith_session_save_queue(loop, error);
    }
    kith_queue_clear(&chosen);
    return status;
}

static kith_status fill_queue(kith_session *loop, uint32_t count, const kith_task *task,
                              kith_error *error)
{
    const uint32_t answers = loop->ledger.tally.answers, length = kith_ledger_length(&loop->ledger);
    const uint32_t batch = loop->strategy->batch ? loop->strategy->batch(loop->graph, answers) : 0;
    if (batch && length - loop->queue.fresh_from >= batch && !loop->ledger.waiting_count)
        KITH_TRY(choose_more(loop, true, KITH_MAX(count, batch), task, error));
    uint32_t ready = kith_session_coming(loop, NULL, count);
    while (ready < count &&
           (loop->queue.ending == KITH_CHOOSING || loop->queue.chosen_at != length)) {
        const uint32_t before = ready;
        KITH_TRY(choose_more(loop, false, KITH_MAX(count - ready, batch), task, error));
        ready = kith_session_coming(loop, NULL, count);
        if (ready == before)
            break;
    }
    return KITH_OK;
}

kith_status kith_session_prepare(kith_session *loop, uint32_t count, const kith_task *task,
                                 kith_prompt *prompts, uint32_t *ready, kith_error *error)
{
    const uint64_t spent = KITH_MIN(loop->ledger.tally.answers, loop->budget);
    count = (uint32_t)KITH_MIN(count, loop->budget - spent);
    const kith_status status = count ? fill_queue(loop, count, task, error) : KITH_OK;
    kith_session_changed(loop);
    *ready = status == KITH_OK ? kith_session_coming(loop, prompts, count) : 0;
    return status;
}
