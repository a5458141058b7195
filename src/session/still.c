/* Tells the changes that the latest statements caused from the others, and on screen holds the
 * others back. A detector that runs afresh moves a few nodes all over the network each time, by
 * chance. A real gain lasts, so a far node moves once several results in a row want it to. */
#include "session/internal.h"

enum { RESULTS_TO_MOVE = 3 };
/* After so many new lines, as after an import, any change may be theirs. */
enum { MOST_LOCAL_LINES = 64 };

/* The numbers of the communities that the statements since a state bear on. */
typedef struct affected {
    kith_map numbers;
    bool all;
} affected;

static void add_homes(affected *found, const kith_state *state, uint32_t node)
{
    const kith_span homes = node == KITH_NONE ? (kith_span){0} : kith_cover_of(state->cover, node);
    for (uint32_t i = 0; i < homes.count; i++)
        found->all |= !kith_map_put(&found->numbers, state->identities[homes.items[i]].number, 0);
}

/* Of the lines from `first` on. */
static affected find_affected(const kith_ledger *ledger, const kith_state *before,
                              const kith_state *state, uint32_t first)
{
    const uint32_t length = kith_ledger_length(ledger);
    affected found = {.all = first >= length || length - first > MOST_LOCAL_LINES};
    for (uint32_t place = first; !found.all && place < length; place++) {
        const kith_entry *entry = kith_ledger_entry(ledger, place);
        const kith_state *const both[] = {before, state};
        for (size_t i = 0; i < KITH_COUNT(both); i++) {
            add_homes(&found, both[i], entry->a);
            add_homes(&found, both[i], entry->b);
        }
        found.all |= !kith_map_put(&found.numbers, entry->community, 0) ||
                     !kith_map_put(&found.numbers, entry->other, 0);
    }
    return found;
}

/* The first line that a state's changes may be due to. */
static uint32_t first_cause(const kith_session *session, const kith_state *before)
{
    const kith_history *history = &session->history;
    return KITH_MAX(KITH_MAX(before ? before->moment : 0, history->quiet_until),
                    session->background ? history->opened_at : 0);
}

void kith_session_mark_caused(const kith_session *session, const kith_state *before,
                              kith_state *state)
{
    affected found =
        before ? find_affected(&session->ledger, before, state, first_cause(session, before))
               : (affected){.all = true};
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        kith_identity *identity = &state->identities[c];
        identity->caused =
            found.all || kith_map_has(&found.numbers, identity->number) ||
            (identity->split_from && kith_map_has(&found.numbers, identity->split_from));
    }
    kith_map_release(&found.numbers);
}

/* Whether the node is in the same communities in both, or in one that is affected in either. */
static bool may_follow(const affected *found, const kith_state *shown, const kith_state *next,
                       uint32_t node)
{
    const kith_span then = kith_cover_of(shown->cover, node),
                    now = kith_cover_of(next->cover, node);
    bool same = then.count == now.count;
    for (uint32_t i = 0; same && i < now.count; i++)
        same = kith_span_has(then, next->identities[now.items[i]].before);
    for (uint32_t i = 0; !same && i < then.count + now.count; i++)
        same = kith_map_has(&found->numbers,
                            i < then.count ? shown->identities[then.items[i]].number
                                           : next->identities[now.items[i - then.count]].number);
    return same;
}

/* Labels each community by its number's place in `numbers`. */
static bool list_memberships(const kith_state *state, const uint8_t *held_back, bool held,
                             kith_map *labels, kith_u32s *numbers, kith_memberships *list)
{
    const kith_cover *cover = state->cover;
    for (uint32_t c = 0; c < cover->community_count; c++) {
        uint32_t label = kith_map_get(labels, state->identities[c].number);
        if (label == KITH_NONE) {
            label = (uint32_t)numbers->count;
            if (!kith_map_put(labels, state->identities[c].number, label) ||
                !kith_vec_push(numbers, state->identities[c].number))
                return false;
        }
        for (uint64_t at = cover->member_offsets[c]; at < cover->member_offsets[c + 1]; at++)
            if ((held_back[cover->members[at]] > 0) == held &&
                !kith_vec_push(list,
                               (kith_membership){cover->members[at], label,
                                                 cover->strengths ? cover->strengths[at] : 1}))
                return false;
    }
    return true;
}

/* A state with the held nodes where they are shown, and the others where `next` has them. */
static kith_status blend(const kith_session *session, const kith_state *shown,
                         const kith_state *next, kith_state **blended, kith_error *error)
{
    const uint8_t *held_back = session->history.held_back;
    kith_map labels = {0};
    kith_u32s numbers = {0};
    kith_memberships list = {0};
    kith_cover *cover = NULL;
    kith_status status =
        list_memberships(next, held_back, false, &labels, &numbers, &list) &&
                list_memberships(shown, held_back, true, &labels, &numbers, &list)
            ? kith_cover_build_with_ids(next->cover->node_count, list.items, list.count,
                                        numbers.items, numbers.count, &cover, error)
            : kith_fail_memory(error);
    if (status == KITH_OK)
        status = kith_state_follow_numbered(
            shown, cover, &(kith_state_numbering){.next = next->next_number}, blended, error);
    /* All had ids, so as to keep their numbers. */
    for (uint32_t c = 0; status == KITH_OK && c < cover->community_count; c++)
        if (!kith_settled_community(&session->settled, cover->ids[c]))
            cover->ids[c] = KITH_NONE;
    kith_map_release(&labels);
    free(numbers.items);
    free(list.items);
    return status;
}

/* Counts in `held_back` how long each node has waited, and says whether any does. */
static bool hold_back(kith_session *session, const kith_state *next, bool is_new_result)
{
    const kith_state *shown = kith_session_state(session, 0);
    uint8_t *held_back = session->history.held_back;
    affected found = find_affected(&session->ledger, shown, next, first_cause(session, NULL));
    found.all |= shown->stated_hash != session->settled.stated_hash;
    bool any = false;
    for (uint32_t node = 0; node < session->graph->node_count; node++) {
        const int waited = KITH_MAX(held_back[node] + is_new_result, 1);
        const bool moves =
            found.all || waited >= RESULTS_TO_MOVE || may_follow(&found, shown, next, node);
        held_back[node] = moves ? 0 : (uint8_t)waited;
        any |= !moves;
    }
    kith_map_release(&found.numbers);
    return any;
}

kith_status kith_session_keep_still(kith_session *session, uint32_t moment, kith_state **state,
                                    kith_error *error)
{
    kith_history *history = &session->history;
    const bool is_new_result = moment > history->result_moment;
    if (is_new_result) {
        history->quiet_until = KITH_MAX(history->quiet_until, history->result_moment);
        history->result_moment = moment;
    }
    if (!session->background || !history->states.count)
        return KITH_OK;
    if (!history->held_back)
        history->held_back = kith_alloc(session->graph->node_count, 1);
    kith_state *next = *state;
    if (history->held_back && !hold_back(session, next, is_new_result))
        return KITH_OK;
    *state = NULL;
    const kith_status status =
        history->held_back ? blend(session, kith_session_state(session, 0), next, state, error)
                           : kith_fail_memory(error);
    kith_state_free(next);
    return status;
}
