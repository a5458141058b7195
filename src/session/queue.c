/* Which question comes next. It follows from the log and the saved list alone, so a session
 * resumes on the same one however it ended. */
#include "session/internal.h"

bool kith_queue_is_open(const kith_queue *queue, const kith_ledger *ledger, size_t place)
{
    const kith_question *question = &queue->questions.list.items[place];
    const kith_pair *pair = kith_ledger_pair(ledger, question->a, question->b);
    if (!pair)
        return !question->recheck;
    if (pair->touched >= queue->chosen_at || pair->waiting != KITH_NONE)
        return false;
    return question->recheck ? pair->link.relation != KITH_NO_LINK : !pair->live;
}

uint32_t kith_queue_open_count(const kith_queue *queue, const kith_ledger *ledger, uint32_t most)
{
    uint32_t count = 0;
    for (size_t place = queue->cursor; place < queue->questions.list.count && count < most; place++)
        count += kith_queue_is_open(queue, ledger, place);
    return count;
}

void kith_queue_advance(kith_queue *queue, const kith_ledger *ledger)
{
    while (queue->cursor < queue->questions.list.count &&
           !kith_queue_is_open(queue, ledger, queue->cursor))
        queue->cursor++;
}

void kith_queue_clear(kith_queue *queue)
{
    kith_questions_release(&queue->questions);
    *queue = (kith_queue){.ending = KITH_CHOOSING};
}

void kith_session_adopt(kith_session *loop, kith_queue *next)
{
    kith_queue_clear(&loop->queue);
    loop->queue = *next;
    *next = (kith_queue){.ending = KITH_CHOOSING};
    kith_queue_advance(&loop->queue, &loop->ledger);
}

/* `place` is in the queue, or KITH_NONE. */
static kith_prompt prompt_at(const kith_session *loop, uint32_t place)
{
    const kith_queue *queue = &loop->queue;
    const bool in_round = place != KITH_NONE && !loop->strategy->batch;
    return (kith_prompt){
        .state = KITH_ASKING,
        .round = queue->round,
        .place = in_round ? place + 1 : loop->ledger.tally.answers + 1,
        .round_size = in_round ? (uint32_t)queue->questions.list.count : 0,
    };
}

static kith_prompt listed_prompt(const kith_session *loop, uint32_t place)
{
    const kith_question *question = &loop->queue.questions.list.items[place];
    kith_prompt prompt = prompt_at(loop, place);
    prompt.a = question->a;
    prompt.b = question->b;
    prompt.reason = kith_strings_get(&loop->queue.questions.reasons.strings, question->reason);
    prompt.recheck = question->recheck;
    return prompt;
}

static kith_prompt returning_prompt(const kith_session *loop, const kith_pair *pair)
{
    const kith_entry *entry = kith_ledger_entry(&loop->ledger, pair->waiting);
    kith_prompt prompt = prompt_at(
        loop, kith_map_get(&loop->queue.questions.by_pair, kith_pair_key(entry->a, entry->b)));
    prompt.a = entry->a;
    prompt.b = entry->b;
    prompt.reason = *entry->reason ? entry->reason : "You wanted to look at this pair again.";
    prompt.recheck = entry->origin == KITH_ORIGIN_RECHECK;
    return prompt;
}

/* Undone and requeued questions come first, the latest to come back before the others. */
uint32_t kith_session_coming(const kith_session *loop, kith_prompt *prompts, uint32_t most)
{
    const kith_ledger *ledger = &loop->ledger;
    const uint32_t returning = KITH_MIN(most, ledger->waiting_count);
    uint32_t count = prompts ? 0 : returning;
    for (uint32_t place = kith_ledger_length(ledger); count < returning && place-- > 0;) {
        const kith_pair *pair = &ledger->pairs.items[ledger->lines.items[place].pair];
        if (pair->waiting != KITH_NONE && pair->touched == place)
            prompts[count++] = returning_prompt(loop, pair);
    }
    const kith_queue *queue = &loop->queue;
    for (uint32_t place = queue->cursor; count < most && place < queue->questions.list.count;
         place++) {
        if (!kith_queue_is_open(queue, ledger, place))
            continue;
        if (prompts)
            prompts[count] = listed_prompt(loop, place);
        count++;
    }
    return count;
}

bool kith_session_pending(const kith_session *loop, uint32_t a, uint32_t b, kith_prompt *prompt)
{
    const kith_pair *pair = kith_ledger_pair(&loop->ledger, a, b);
    if (pair && pair->waiting != KITH_NONE) {
        *prompt = returning_prompt(loop, pair);
        return true;
    }
    const uint32_t place = kith_map_get(&loop->queue.questions.by_pair, kith_pair_key(a, b));
    if (place == KITH_NONE || !kith_queue_is_open(&loop->queue, &loop->ledger, place))
        return false;
    *prompt = listed_prompt(loop, place);
    return true;
}

kith_prompt kith_session_prompt(const kith_session *loop)
{
    const kith_queue *queue = &loop->queue;
    kith_prompt prompt = {.state = KITH_CHOOSING, .reason = "", .round = queue->round};
    if (loop->ledger.tally.answers >= loop->budget)
        prompt.state = KITH_OUT_OF_BUDGET;
    else if (!kith_session_coming(loop, &prompt, 1) &&
             queue->chosen_at == kith_ledger_length(&loop->ledger))
        prompt.state = queue->ending;
    return prompt;
}
