/* Tells the changes that the latest statements caused from the others, and on screen holds the
 * others back. A detector that runs afresh moves a few nodes all over the network each time, by
 * chance. A real gain lasts, so a far node moves once several results in a row want it to. */
#include "session/internal.h"

enum { RESULTS_TO_MOVE = 3 };
/* After so many new lines, as after an import, any change may be theirs. */
enum { MOST_LOCAL_LINES = 64 };
/* So many changes are no flicker, and sorting them out would hold up the screen. */
enum { MOST_HELD = 10000 };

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

/* A new state beside the one that is shown. */
typedef struct holding {
    const kith_session *session;
    const kith_state *shown, *next;
    affected found;
    bool is_new_result;
    bool ran_everywhere; /* a quick run changes nothing by chance but around the statements */
    kith_map held;       /* as `held_back` in the history */
    kith_u32s nodes;     /* its keys */
    uint32_t *now_at;    /* by community shown: its place in `next`, or KITH_NONE */
    kith_u32s numbers;   /* by label: the communities of `next`, then those shown */
    bool failed;
} holding;

static bool is_near(const holding *work, const kith_state *state, uint32_t node)
{
    const kith_span homes = kith_cover_of(state->cover, node);
    for (uint32_t i = 0; i < homes.count; i++)
        if (kith_map_has(&work->found.numbers, state->identities[homes.items[i]].number))
            return true;
    return false;
}

/* Holds back the nodes of `from` that `other` lacks, if they are far and have not waited enough. */
static void hold_missing(holding *work, kith_span from, kith_span other)
{
    for (uint32_t i = 0, at = 0; i < from.count; i++) {
        const uint32_t node = from.items[i];
        while (at < other.count && other.items[at] < node)
            at++;
        if ((at < other.count && other.items[at] == node) || kith_map_has(&work->held, node))
            continue;
        const uint32_t before = kith_map_get(&work->session->history.held_back, node);
        const uint32_t waited = before == KITH_NONE ? 1 : before + work->is_new_result;
        if ((before != KITH_NONE || work->ran_everywhere) && waited < RESULTS_TO_MOVE &&
            !is_near(work, work->shown, node) && !is_near(work, work->next, node))
            work->failed |=
                !kith_map_put(&work->held, node, waited) || !kith_vec_push(&work->nodes, node);
    }
}

static void hold_far_changes(holding *work)
{
    const kith_cover *then = work->shown->cover, *now = work->next->cover;
    for (uint32_t c = 0; c < then->community_count; c++)
        work->now_at[c] = KITH_NONE;
    for (uint32_t c = 0; c < now->community_count; c++) {
        const kith_identity *identity = &work->next->identities[c];
        const bool is_new = identity->before == KITH_NONE;
        const kith_span old = is_new ? (kith_span){0} : kith_cover_members(then, identity->before);
        if (!is_new)
            work->now_at[identity->before] = c;
        if (is_new || identity->gained)
            hold_missing(work, kith_cover_members(now, c), old);
        if (identity->lost)
            hold_missing(work, old, kith_cover_members(now, c));
    }
    for (uint32_t c = 0; c < then->community_count; c++)
        if (work->now_at[c] == KITH_NONE)
            hold_missing(work, kith_cover_members(then, c), (kith_span){0});
}

/* Moves a community of `next` into the list, without the held nodes. */
static void list_others(holding *work, uint32_t community, bool *replaced, kith_memberships *list)
{
    const kith_cover *cover = work->next->cover;
    if (community == KITH_NONE || replaced[community])
        return;
    replaced[community] = true;
    for (uint64_t at = cover->member_offsets[community]; at < cover->member_offsets[community + 1];
         at++)
        if (!kith_map_has(&work->held, cover->members[at]))
            work->failed |=
                !kith_vec_push(list, (kith_membership){cover->members[at], community,
                                                       kith_cover_strength_at(cover, at)});
}

static void list_held(holding *work, bool *replaced, kith_memberships *list)
{
    const kith_cover *then = work->shown->cover, *now = work->next->cover;
    for (size_t i = 0; i < work->nodes.count; i++) {
        const uint32_t node = work->nodes.items[i];
        const kith_span wanted = kith_cover_of(now, node), kept = kith_cover_of(then, node);
        for (uint32_t j = 0; j < wanted.count; j++)
            list_others(work, wanted.items[j], replaced, list);
        for (const uint32_t *home = kept.items; home < kept.items + kept.count; home++) {
            const uint32_t place = work->now_at[*home];
            list_others(work, place, replaced, list);
            work->failed |= !kith_vec_push(
                list,
                (kith_membership){node, place == KITH_NONE ? now->community_count + *home : place,
                                  kith_cover_strength(then, *home, node)});
        }
    }
    const kith_state *const both[] = {work->next, work->shown};
    for (size_t side = 0; side < KITH_COUNT(both); side++)
        for (uint32_t c = 0; c < both[side]->cover->community_count; c++)
            work->failed |= !kith_vec_push(&work->numbers, both[side]->identities[c].number);
}

static kith_status build_numbered(const void *context, uint32_t node_count, kith_memberships *list,
                                  kith_cover **cover, kith_error *error)
{
    const kith_u32s *numbers = context;
    return kith_cover_build_with_ids(node_count, list->items, list->count, numbers->items,
                                     numbers->count, cover, error);
}

/* A state with the held nodes where they are shown, and the others where `next` has them. */
static kith_status blend(holding *work, kith_state **blended, kith_error *error)
{
    kith_cover numbered = *work->next->cover, *cover = NULL;
    kith_memberships list = {0};
    bool *replaced = kith_alloc(numbered.community_count, sizeof *replaced);
    if (replaced)
        list_held(work, replaced, &list);
    /* All get ids for the time being, so as to keep their numbers. */
    numbered.ids = work->numbers.items;
    const kith_status status = replaced && !work->failed
                                   ? kith_cover_patch(&numbered, replaced, &list, build_numbered,
                                                      &work->numbers, &cover, error)
                                   : kith_fail_memory(error);
    free(replaced);
    free(list.items);
    KITH_TRY(status);
    KITH_TRY(kith_state_follow_numbered(work->shown, cover,
                                        &(kith_state_numbering){.next = work->next->next_number},
                                        blended, error));
    for (uint32_t c = 0; c < cover->community_count; c++)
        if (!kith_settled_community(&work->session->settled, cover->ids[c]))
            cover->ids[c] = KITH_NONE;
    return KITH_OK;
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
    kith_state *next = *state;
    const kith_state *shown = kith_session_state(session, 0);
    holding work = {.session = session,
                    .shown = shown,
                    .next = next,
                    .found =
                        find_affected(&session->ledger, shown, next, first_cause(session, NULL)),
                    .is_new_result = is_new_result,
                    .ran_everywhere = kith_session_lead_runner(session)->depth > KITH_DEPTH_QUICK,
                    .now_at = kith_alloc_raw(shown->cover->community_count, sizeof(uint32_t))};
    if (work.now_at && !work.found.all && shown->stated_hash == session->settled.stated_hash &&
        next->moved * (double)kith_cover_size(next->cover) <= MOST_HELD)
        hold_far_changes(&work);
    kith_status status = KITH_OK;
    if (work.nodes.count) {
        *state = NULL;
        status = blend(&work, state, error);
        kith_state_free(next);
    }
    kith_map_release(&history->held_back);
    history->held_back = work.held;
    kith_map_release(&work.found.numbers);
    free(work.nodes.items);
    free(work.numbers.items);
    free(work.now_at);
    return status;
}
