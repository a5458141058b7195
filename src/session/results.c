/* The questions and communities as the installed functions hand them out. */
#include <math.h>
#include <string.h>

#include "session/caller.h"
#include "session/internal.h"

enum { MOST_SUGGESTIONS = 16 };

typedef struct listed_question {
    kith_session_question question;
    size_t first_suggestion, suggestion_count;
} listed_question;

struct kith_results {
    KITH_VEC(listed_question) questions;
    KITH_VEC(kith_session_suggestion) suggestions;
    KITH_VEC(kith_session_community) communities;
    KITH_VEC(char *) texts;
    uint64_t communities_version; /* of the state that they point into */
};

static void clear_questions(kith_results *results)
{
    for (size_t i = 0; i < results->texts.count; i++)
        free(results->texts.items[i]);
    results->texts.count = results->questions.count = results->suggestions.count = 0;
}

void kith_results_free(kith_results *results)
{
    if (!results)
        return;
    clear_questions(results);
    free(results->questions.items);
    free(results->suggestions.items);
    free(results->communities.items);
    free(results->texts.items);
    free(results);
}

static kith_results *results_of(kith_session *session)
{
    if (!session->results)
        session->results = kith_alloc(1, sizeof *session->results);
    return session->results;
}

const kith_task *kith_session_task(kith_session *session)
{
    if (session->caller)
        session->task = kith_caller_task(session->caller, session->task.threads);
    return &session->task;
}

void kith_session_set_task(kith_session *session, const kith_task *task)
{
    const uint32_t threads = session->task.threads;
    session->task = task ? *task : (kith_task){0};
    session->task.threads = threads ? threads : session->task.threads;
}

void kith_session_cancel(kith_session *session)
{
    if (session->caller)
        atomic_store(&session->caller->cancel, true);
}

const char *kith_session_node_id(const kith_session *session, size_t node)
{
    return node < session->graph->node_count ? kith_graph_id(session->graph, (uint32_t)node) : NULL;
}

kith_status kith_session_find_node(const kith_session *session, const char *text, uint32_t *node,
                                   kith_error *error)
{
    return kith_graph_resolve(session->graph, text, node, error);
}

/* Takes over the text; NULL when memory runs out. */
static const char *keep(kith_results *results, kith_text text)
{
    kith_text_add(&text, "", 1);
    if (!text.failed && kith_vec_push(&results->texts, text.chars))
        return text.chars;
    free(text.chars);
    return NULL;
}

static const char *keep_reason(kith_session *session, const char *reason, uint32_t a, uint32_t b)
{
    kith_text text = {0};
    kith_reason_format(reason, session->graph, a, b == KITH_NONE ? a : b, &text);
    return keep(session->results, text);
}

/* For the pairs that have no chance from a model: how often the answer was "same" to those asked
 * for the same reason, by Laplace's rule of succession. Only answers from before the list was
 * chosen count, so that a question stays as it is while it waits. */
static void estimate_chances(const kith_session *session, kith_prompt *prompts, uint32_t count)
{
    const kith_ledger *ledger = &session->ledger;
    for (uint32_t i = 0; i < count; i++) {
        const char *reason = prompts[i].reason;
        if (prompts[i].b == KITH_NONE || !isnan(prompts[i].chance))
            continue;
        uint32_t same = 1, all = 2;
        for (uint32_t place = 0; place < session->agenda.queue.chosen_at; place++) {
            const kith_entry *entry = kith_ledger_entry(ledger, place);
            if (entry->action == KITH_ACTION_ANSWER && entry->relation != KITH_NO_LINK &&
                !kith_ledger_undone(ledger, place) && strcmp(entry->reason, reason) == 0)
                same += entry->relation == KITH_MUST_LINK, all++;
        }
        for (uint32_t j = i; j < count; j++)
            if (prompts[j].reason == reason && isnan(prompts[j].chance))
                prompts[j].chance = (float)same / (float)all;
    }
}

static bool list_question(kith_session *session, const kith_prompt *prompt)
{
    kith_results *results = session->results;
    const bool about_node = prompt->b == KITH_NONE;
    kith_suggestion found[MOST_SUGGESTIONS];
    const listed_question listed = {
        {about_node, prompt->recheck, prompt->a, prompt->b,
         keep_reason(session, prompt->reason, prompt->a, prompt->b), prompt->chance},
        results->suggestions.count,
        about_node ? kith_session_suggestions(session, prompt->a, found, MOST_SUGGESTIONS) : 0};
    for (size_t i = 0; i < listed.suggestion_count; i++) {
        kith_text name = {0};
        kith_text_put(&name, kith_session_community_name(session, kith_session_state(session, 0),
                                                         found[i].community));
        const kith_session_suggestion suggestion = {
            found[i].number, keep(results, name),
            keep_reason(session, found[i].reason, prompt->a, found[i].representative),
            found[i].chance};
        if (!suggestion.name || !suggestion.why ||
            !kith_vec_push(&results->suggestions, suggestion))
            return false;
    }
    return listed.question.why && kith_vec_push(&results->questions, listed);
}

kith_status kith_session_next(kith_session *session, size_t count, size_t *ready, kith_error *error)
{
    *ready = 0;
    uint32_t found = 0;
    if (!results_of(session))
        return kith_fail_memory(error);
    clear_questions(session->results);
    KITH_TRY(kith_session_prepare(session, (uint32_t)KITH_MIN(count, INT32_MAX),
                                  kith_session_task(session), NULL, &found, error));
    kith_prompt *prompts = kith_alloc(found, sizeof *prompts);
    bool ok = prompts;
    found = ok ? kith_session_coming(session, prompts, found) : 0;
    estimate_chances(session, prompts, found);
    for (uint32_t i = 0; ok && i < found; i++)
        ok = list_question(session, &prompts[i]);
    free(prompts);
    if (!ok) {
        clear_questions(session->results);
        return kith_fail_memory(error);
    }
    *ready = found;
    return KITH_OK;
}

const kith_session_question *kith_session_question_at(const kith_session *session, size_t index)
{
    const kith_results *results = session->results;
    return results && index < results->questions.count ? &results->questions.items[index].question
                                                       : NULL;
}

const kith_session_suggestion *kith_session_suggestion_at(const kith_session *session,
                                                          size_t question, size_t index)
{
    const kith_results *results = session->results;
    if (!kith_session_question_at(session, question) ||
        index >= results->questions.items[question].suggestion_count)
        return NULL;
    return &results->suggestions.items[results->questions.items[question].first_suggestion + index];
}

static int by_number(const void *first, const void *second)
{
    const kith_session_community *a = first, *b = second;
    return (a->number > b->number) - (a->number < b->number);
}

kith_status kith_session_communities(kith_session *session, size_t *count, kith_error *error)
{
    *count = 0;
    if (!kith_session_state_is_current(session))
        KITH_TRY(kith_session_refresh(session, false, kith_session_task(session), error));
    const kith_state *state = kith_session_state(session, 0);
    kith_results *results = results_of(session);
    if (!results || !kith_vec_reserve(&results->communities, state->cover->community_count + 1))
        return kith_fail_memory(error);
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        const kith_identity *identity = &state->identities[c];
        const kith_span members = kith_cover_members(state->cover, c);
        results->communities.items[c] =
            (kith_session_community){.number = identity->number,
                                     .parent = identity->parent,
                                     .name = kith_session_community_name(session, state, c),
                                     .named = kith_session_given_name(session, identity->number),
                                     .locked = identity->locked,
                                     .members = members.items,
                                     .size = members.count,
                                     .confirmed = identity->confirmed};
    }
    *count = results->communities.count = state->cover->community_count;
    qsort(results->communities.items, *count, sizeof(kith_session_community), by_number);
    results->communities_version = session->history.version;
    session->history.listed = true;
    return KITH_OK;
}

const kith_session_community *kith_session_community_at(const kith_session *session, size_t index)
{
    const kith_results *results = session->results;
    return results && results->communities_version == session->history.version &&
                   index < results->communities.count
               ? &results->communities.items[index]
               : NULL;
}
