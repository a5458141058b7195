#include "session/oracle.h"

#include "base/random.h"

static kith_relation answer_to(const kith_session_facts *info, const kith_prompt *prompt,
                               double noise)
{
    if (!kith_cover_of(info->truth, prompt->a).count ||
        !kith_cover_of(info->truth, prompt->b).count)
        return KITH_NO_LINK;
    /* The seed is inverted so that the slips share no stream with a detector. */
    kith_random random = kith_random_stream(~info->seed, kith_ledger_length(info->ledger));
    const bool slips = kith_random_unit(&random) < noise;
    const bool together = kith_cover_together(info->truth, prompt->a, prompt->b);
    return together != slips ? KITH_MUST_LINK : KITH_CANNOT_LINK;
}

kith_status kith_oracle_answer(kith_session *loop, uint64_t answers, double noise,
                               const kith_task *task, kith_error *error)
{
    const kith_session_facts info = kith_session_info(loop);
    if (!info.truth)
        return kith_fail(error, KITH_ERROR_USAGE, "a simulation needs a truth");
    /* The bar shows the answers, not each rerun. */
    const kith_task quiet = {task ? task->cancel : NULL, NULL, NULL, task ? task->threads : 0};
    for (uint32_t given; (given = kith_ledger_tally(info.ledger).answers) < answers;) {
        if (!kith_task_step(task, "answering", (double)given / (double)answers))
            return kith_fail_cancelled(error);
        kith_prompt prompt;
        uint32_t ready = 0;
        KITH_TRY(kith_session_prepare(loop, 1, &quiet, &prompt, &ready, error));
        if (!ready)
            break;
        KITH_TRY(
            kith_session_answer(loop, prompt.a, prompt.b, answer_to(&info, &prompt, noise), error));
    }
    return KITH_OK;
}
