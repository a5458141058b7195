#include "session/selection.h"

enum { MOST_ATTEMPTS = 8 };

static bool list_focus(const kith_session *session, kith_u32s *focus)
{
    const kith_agenda *agenda = &session->agenda;
    kith_span nodes = {0};
    if (agenda->focus_community)
        nodes = kith_session_members(session,
                                     kith_session_merged_number(session, agenda->focus_community));
    else if (agenda->focus_node != KITH_NONE)
        nodes = kith_graph_neighbours(session->graph, agenda->focus_node);
    bool ok = agenda->focus_node == KITH_NONE || kith_vec_push(focus, agenda->focus_node);
    for (uint32_t i = 0; ok && i < nodes.count; i++)
        ok = kith_vec_push(focus, nodes.items[i]);
    kith_sort_u32(focus->items, focus->count);
    return ok;
}

/* Whether nothing is left to ask about a member of a locked community. */
static bool is_finished(const kith_session *session, uint32_t node)
{
    const kith_state *state = kith_session_state(session, 0);
    const kith_span homes = state ? kith_cover_of(state->cover, node) : (kith_span){0};
    for (uint32_t i = 0; i < homes.count; i++)
        if (!kith_session_is_confirmed(session, state->identities[homes.items[i]].number, node))
            return false;
    return true;
}

bool kith_question_filter_build(const kith_session *session, kith_question_filter *filter)
{
    /* An audit is of all the nodes. */
    const bool is_shared = session->share.count && !session->choices.strategy->fixes_communities;
    *filter = (kith_question_filter){.share = is_shared ? &session->share : NULL};
    const kith_stated *stated = &session->settled.stated;
    for (size_t place = 0; place < stated->communities.count; place++) {
        const kith_stated_community *community = &stated->communities.items[place];
        for (uint32_t i = 0; community->locked && i < community->members.count; i++)
            if (is_finished(session, community->members.items[i]) &&
                !kith_map_put(&filter->finished, community->members.items[i], 0))
                return false;
    }
    return list_focus(session, &filter->focus);
}

void kith_question_filter_release(kith_question_filter *filter)
{
    free(filter->focus.items);
    kith_map_release(&filter->finished);
    *filter = (kith_question_filter){0};
}

static bool is_wanted(const kith_question_filter *filter, const kith_stated *stated,
                      const kith_question *question)
{
    const kith_span focus = {filter->focus.items, (uint32_t)filter->focus.count};
    if (focus.count && !kith_span_has(focus, question->a) && !kith_span_has(focus, question->b))
        return false;
    if (kith_map_has(&filter->finished, question->a) ||
        kith_map_has(&filter->finished, question->b))
        return false;
    /* Two confirmed members of one community are known to share it. */
    for (size_t place = 0; question->b != KITH_NONE && place < stated->communities.count; place++) {
        const kith_span members = stated->communities.items[place].members;
        if (kith_span_has(members, question->a) && kith_span_has(members, question->b))
            return false;
    }
    return true;
}

/* Copies the wanted questions to `kept`, and counts all of them as asked. */
static bool sift(const kith_questions *found, const kith_question_filter *filter,
                 const kith_stated *stated, kith_map *asked, kith_questions *kept)
{
    for (size_t place = 0; place < found->list.count; place++) {
        const kith_question *question = &found->list.items[place];
        const uint64_t key = kith_pair_key(question->a, question->b);
        const uint32_t times = kith_map_get(asked, key);
        if (!kith_map_put(asked, key, times == KITH_NONE ? 1 : times + 1) ||
            (is_wanted(filter, stated, question) && !kith_questions_copy(kept, found, place)))
            return false;
    }
    return true;
}

kith_status kith_select_filtered(const kith_strategy *strategy, const kith_selection *selection,
                                 const kith_question_filter *filter, kith_map *asked,
                                 kith_questions *questions, kith_error *error)
{
    kith_selection narrowed = *selection;
    narrowed.focus = (kith_span){filter->focus.items, (uint32_t)filter->focus.count};
    for (uint32_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        kith_questions found = {0};
        const size_t before = questions->list.count;
        kith_status status = kith_share_select(filter->share, strategy, &narrowed, &found, error);
        if (status == KITH_OK &&
            !sift(&found, filter, &selection->constraints->stated, asked, questions))
            status = kith_fail_memory(error);
        const bool dropped_some = questions->list.count - before < found.list.count;
        kith_questions_release(&found);
        KITH_TRY(status);
        if (!dropped_some || questions->list.count >= KITH_MAX(selection->wanted, 1))
            break;
        narrowed.wanted = KITH_MIN(narrowed.wanted, UINT32_MAX / 4) * 2 + 1;
    }
    return KITH_OK;
}

static bool prune(const kith_session *session, const kith_question_filter *filter,
                  kith_queue *queue, bool *changed)
{
    kith_questions kept = {0};
    bool ok = true, drops = false;
    for (size_t place = 0; ok && place < queue->questions.list.count; place++) {
        const bool stays =
            !kith_queue_is_open(queue, &session->ledger, place) ||
            is_wanted(filter, &session->settled.stated, &queue->questions.list.items[place]);
        drops |= !stays;
        ok = !stays || kith_questions_copy(&kept, &queue->questions, place);
    }
    kith_questions_release(ok && drops ? &queue->questions : &kept);
    if (ok && drops) {
        queue->questions = kept;
        queue->cursor = 0;
        kith_queue_advance(queue, &session->ledger);
        *changed = true;
    }
    return ok;
}

kith_status kith_session_prune_questions(kith_session *session, kith_error *error)
{
    kith_agenda *agenda = &session->agenda;
    kith_question_filter filter;
    bool changed = false, reserve_changed = false;
    const bool ok = kith_question_filter_build(session, &filter) &&
                    prune(session, &filter, &agenda->queue, &changed) &&
                    prune(session, &filter, &agenda->reserve, &reserve_changed);
    kith_question_filter_release(&filter);
    if (changed)
        KITH_TRY(kith_session_save_queue(session, error));
    return ok ? KITH_OK : kith_fail_memory(error);
}

static kith_status set_focus(kith_session *session, uint32_t community, uint32_t node,
                             kith_error *error)
{
    kith_agenda *agenda = &session->agenda;
    const bool had_focus = agenda->focus_community || agenda->focus_node != KITH_NONE;
    kith_session_pause(session);
    agenda->focus_community = community;
    agenda->focus_node = node;
    kith_queue_clear(&agenda->reserve);
    agenda->queue.ending = KITH_CHOOSING;
    /* The list that an earlier focus left is too narrow now. */
    if (had_focus) {
        kith_queue empty = {.round = agenda->queue.round, .ending = KITH_CHOOSING};
        kith_session_adopt(session, &empty);
        agenda->unsaved = true;
    }
    const kith_status status = kith_session_prune_questions(session, error);
    kith_session_changed(session);
    return status;
}

kith_status kith_session_focus(kith_session *session, uint32_t community, kith_error *error)
{
    if (community) {
        KITH_TRY(kith_session_catch_up(session, error));
        KITH_TRY(kith_session_check_community(session, &community, error));
        const kith_stated_community *stated = kith_settled_community(&session->settled, community);
        if (!kith_session_members(session, community).count || (stated && stated->locked))
            return kith_fail(error, KITH_ERROR_USAGE,
                             "%s is %s, so there is nothing to ask about it",
                             kith_session_label(session, community).text,
                             stated && stated->locked ? "locked" : "empty");
    }
    return set_focus(session, community, KITH_NONE, error);
}

kith_status kith_session_focus_node(kith_session *session, uint32_t node, kith_error *error)
{
    if (node >= session->graph->node_count)
        return kith_fail(error, KITH_ERROR_USAGE, "there is no node number %u", node);
    return set_focus(session, 0, node, error);
}
