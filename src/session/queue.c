/* Which question comes next. It follows from the log and the saved list alone, so a session
 * resumes on the same one however it ended. */
#include <math.h>

#include "session/internal.h"

bool kith_queue_is_open(const kith_queue *queue, const kith_ledger *ledger, size_t place)
{
    const kith_question *question = &queue->questions.list.items[place];
    const kith_topic *topic = kith_ledger_question(ledger, question->a, question->b);
    if (!topic)
        return !question->recheck;
    if (topic->touched >= queue->chosen_at || topic->waiting != KITH_NONE)
        return false;
    if (question->b == KITH_NONE)
        return true;
    return question->recheck ? topic->verdict != KITH_NO_LINK : !topic->live_words;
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

void kith_agenda_release(kith_agenda *agenda)
{
    kith_queue_clear(&agenda->queue);
    kith_queue_clear(&agenda->reserve);
    kith_questions_release(&agenda->answered);
}

void kith_session_adopt(kith_session *session, kith_queue *next)
{
    kith_queue_clear(&session->agenda.queue);
    session->agenda.queue = *next;
    *next = (kith_queue){.ending = KITH_CHOOSING};
    kith_queue_advance(&session->agenda.queue, &session->ledger);
}

/* `place` is in the queue, or KITH_NONE. */
static kith_prompt prompt_at(const kith_session *session, uint32_t place)
{
    const kith_queue *queue = &session->agenda.queue;
    const bool in_round = place != KITH_NONE && !session->choices.strategy->batch;
    return (kith_prompt){
        .state = KITH_ASKING,
        .chance = place == KITH_NONE ? NAN : queue->questions.list.items[place].chance,
        .round = queue->round,
        .place = in_round ? place + 1 : session->ledger.tally.answers + 1,
        .round_size = in_round ? (uint32_t)queue->questions.list.count : 0,
    };
}

static kith_prompt listed_prompt(const kith_session *session, uint32_t place)
{
    const kith_question *question = &session->agenda.queue.questions.list.items[place];
    kith_prompt prompt = prompt_at(session, place);
    prompt.a = question->a;
    prompt.b = question->b;
    prompt.reason =
        kith_strings_get(&session->agenda.queue.questions.reasons.strings, question->reason);
    prompt.recheck = question->recheck;
    return prompt;
}

static kith_prompt returning_prompt(const kith_session *session, const kith_topic *topic)
{
    const kith_entry *entry = kith_ledger_entry(&session->ledger, topic->waiting);
    kith_prompt prompt = prompt_at(session, kith_map_get(&session->agenda.queue.questions.by_pair,
                                                         kith_pair_key(entry->a, entry->b)));
    prompt.a = entry->a;
    prompt.b = entry->b;
    prompt.reason = *entry->reason          ? entry->reason
                    : entry->b == KITH_NONE ? "You wanted to look at this one again."
                                            : "You wanted to look at this pair again.";
    prompt.recheck = entry->origin == KITH_ORIGIN_RECHECK;
    return prompt;
}

/* A strategy that asks about pairs alone leaves the nodes waiting. */
static bool returns(const kith_session *session, const kith_topic *topic)
{
    return topic && topic->waiting != KITH_NONE &&
           (topic->b != KITH_NONE || session->choices.strategy->asks_nodes);
}

uint32_t kith_session_returning(const kith_session *session)
{
    return session->ledger.waiting_pairs +
           (session->choices.strategy->asks_nodes ? session->ledger.waiting_nodes : 0);
}

/* Undone and requeued questions come first, the latest to come back before the others. */
uint32_t kith_session_coming(const kith_session *session, kith_prompt *prompts, uint32_t most)
{
    const kith_ledger *ledger = &session->ledger;
    const uint32_t returning = KITH_MIN(most, kith_session_returning(session));
    uint32_t count = prompts ? 0 : returning;
    for (uint32_t place = kith_ledger_length(ledger); count < returning && place-- > 0;) {
        const uint32_t question = ledger->lines.items[place].question;
        const kith_topic *topic = question == KITH_NONE ? NULL : &ledger->topics.items[question];
        if (returns(session, topic) && topic->touched == place)
            prompts[count++] = returning_prompt(session, topic);
    }
    const kith_queue *queue = &session->agenda.queue;
    for (uint32_t place = queue->cursor; count < most && place < queue->questions.list.count;
         place++) {
        if (!kith_queue_is_open(queue, ledger, place))
            continue;
        if (prompts)
            prompts[count] = listed_prompt(session, place);
        count++;
    }
    return count;
}

bool kith_session_pending(const kith_session *session, uint32_t a, uint32_t b, kith_prompt *prompt)
{
    const kith_topic *topic = kith_ledger_question(&session->ledger, a, b);
    if (returns(session, topic)) {
        *prompt = returning_prompt(session, topic);
        return true;
    }
    const uint32_t place =
        kith_map_get(&session->agenda.queue.questions.by_pair, kith_pair_key(a, b));
    if (place == KITH_NONE || !kith_queue_is_open(&session->agenda.queue, &session->ledger, place))
        return false;
    *prompt = listed_prompt(session, place);
    return true;
}

kith_prompt kith_session_prompt(const kith_session *session)
{
    const kith_queue *queue = &session->agenda.queue;
    kith_prompt prompt = {
        .state = KITH_CHOOSING, .reason = "", .chance = NAN, .round = queue->round};
    if (!kith_session_answers_left(session))
        prompt.state = KITH_OUT_OF_BUDGET;
    else if (!kith_session_coming(session, &prompt, 1) &&
             queue->chosen_at == kith_ledger_length(&session->ledger))
        prompt.state = queue->ending;
    return prompt;
}
