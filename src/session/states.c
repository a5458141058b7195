/* The lead's communities over time, with all that people stated about them. */
#include <string.h>

#include "graph/impose.h"
#include "session/internal.h"

/* Earlier states are kept up to a count, and up to a total of nodes. */
enum { MOST_STATES = 200, FEWEST_STATES = 3, MOST_STATE_NODES = 3000000 };

void kith_history_release(kith_history *history)
{
    for (size_t i = 0; i < history->states.count; i++)
        kith_state_free(history->states.items[i]);
    for (size_t i = 0; i < history->promised.count; i++)
        free(history->promised.items[i].name);
    if (history->enrichment)
        kith_enrichment_free(*history->enrichment);
    free(history->enrichment);
    free(history->states.items);
    free(history->promised.items);
    kith_map_release(&history->held_back);
    kith_saved_state_release(&history->saved);
}

static kith_state *state_at(const kith_history *history, size_t steps_back)
{
    const size_t count = history->states.count;
    return steps_back < count ? history->states.items[count - 1 - steps_back] : NULL;
}

const kith_state *kith_session_state(const kith_session *session, size_t steps_back)
{
    return state_at(&session->history, steps_back);
}

size_t kith_session_state_count(const kith_session *session)
{
    return session->history.states.count;
}

uint64_t kith_session_state_version(const kith_session *session)
{
    return session->history.version;
}

uint64_t kith_session_state_stamp(const kith_session *session)
{
    const kith_runner *lead = kith_session_lead_runner(session);
    const uint64_t facts[] = {kith_session_cover_stamp(session, lead),
                              session->settled.fingerprint};
    return kith_hash(lead->name, strlen(lead->name), kith_hash(facts, sizeof facts, 0)) | 1;
}

static bool is_fixed(const kith_session *session)
{
    return session->choices.strategy->fixes_communities && session->history.states.count;
}

bool kith_session_state_is_current(const kith_session *session)
{
    const kith_state *present = kith_session_state(session, 0);
    return is_fixed(session) || (present && present->stamp == kith_session_state_stamp(session));
}

uint32_t kith_session_next_number(const kith_session *session)
{
    const kith_state *present = kith_session_state(session, 0);
    return KITH_MAX(KITH_MAX(session->history.next_number, present ? present->next_number : 1),
                    session->ledger.highest_community + 1);
}

kith_span kith_session_members(const kith_session *session, uint32_t number)
{
    /* A stated community that the present state lacks is empty, and has not just vanished. */
    const size_t depth =
        kith_settled_has_number(&session->settled, number) ? 1 : session->history.states.count;
    const kith_state *state = NULL;
    for (size_t back = 0; back < depth && (state = kith_session_state(session, back)); back++) {
        const uint32_t place = kith_state_find(state, number);
        if (place != KITH_NONE)
            return kith_cover_members(state->cover, place);
    }
    return (kith_span){0};
}

void kith_session_mark_stated(const kith_session *session, kith_state *state)
{
    const kith_stated *stated = &session->settled.stated;
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        kith_identity *identity = &state->identities[c];
        const uint32_t place = kith_stated_find(stated, identity->number);
        const kith_stated_community *community =
            place == KITH_NONE ? NULL : &stated->communities.items[place];
        const bool nested = community && community->parent != KITH_NONE;
        identity->parent = nested ? stated->communities.items[community->parent].id : 0;
        identity->locked = community && community->locked;
        identity->confirmed = community ? session->settled.confirmed_counts.items[place] : 0;
        identity->confirmed =
            KITH_MIN(identity->confirmed, kith_cover_members(state->cover, c).count);
    }
}

/* ---- Making a state ---- */

static bool is_reserved(const void *context, uint32_t number)
{
    return kith_settled_has_number(context, number);
}

/* Takes over `cover`. Its untouched communities get their numbers from `like`. */
static kith_status number_cover(const kith_session *session, const kith_state *like,
                                kith_cover *cover, kith_state **state, kith_error *error)
{
    const kith_state_numbering numbering = {kith_session_next_number(session), is_reserved,
                                            &session->settled};
    return kith_state_follow_numbered(like, cover, &numbering, state, error);
}

/* Imposes the statements on a cover whose communities have these identities, or else their ids.
 * Each of them that people have spoken of since, or merged into another, is known by its number. */
static kith_status impose(const kith_session *session, const kith_cover *cover,
                          const kith_identity *identities, kith_cover **imposed, kith_error *error)
{
    kith_cover labelled = *cover;
    labelled.ids = kith_alloc_raw(cover->community_count, sizeof *labelled.ids);
    if (!labelled.ids)
        return kith_fail_memory(error);
    for (uint32_t c = 0; c < cover->community_count; c++)
        labelled.ids[c] = kith_session_merged_number(session, identities ? identities[c].number
                                                                         : kith_cover_id(cover, c));
    const kith_stated *stated = &session->settled.stated;
    const bool is_plain = kith_stated_is_empty(stated) && !cover->ids;
    const kith_status status =
        kith_impose(session->graph, stated, is_plain ? cover : &labelled, imposed, error);
    free(labelled.ids);
    return status;
}

static void push_state(kith_session *session, kith_state *state, bool replaces)
{
    kith_history *history = &session->history;
    const size_t room = MOST_STATE_NODES / KITH_MAX(session->graph->node_count, 1);
    kith_state **states = history->states.items;
    if (replaces) {
        kith_state_free(states[--history->states.count]);
    } else if (history->states.count >= KITH_MAX(KITH_MIN(room, MOST_STATES), FEWEST_STATES)) {
        kith_state_free(states[0]);
        memmove(states, states + 1, --history->states.count * sizeof *states);
    }
    states[history->states.count++] = state;
}

static bool has_same_numbers(const kith_state *a, const kith_state *b)
{
    if (!kith_cover_equal(a->cover, b->cover))
        return false;
    for (uint32_t c = 0; c < a->cover->community_count; c++)
        if (a->identities[c].number != b->identities[c].number)
            return false;
    return true;
}

/* Takes over a state that was numbered from `like`, and makes it the present one. A better result
 * for the same statements takes the present state's place, and so does one with the same members.
 * It then tells its changes from the state before. */
static kith_status present(kith_session *session, kith_state *state, const kith_state *like,
                           uint32_t moment, uint64_t stamp, kith_error *error)
{
    kith_history *history = &session->history;
    kith_state *now = state_at(history, 0);
    const bool unchanged = now && has_same_numbers(now, state);
    const bool replaces = unchanged || (now && now->moment >= moment);
    const kith_state *before = state_at(history, replaces);
    state->answers = unchanged ? now->answers : session->ledger.tally.answers;
    state->moment = replaces ? now->moment : moment;
    state->stamp = stamp;
    state->stated_hash = session->settled.stated_hash;
    if (!kith_vec_reserve(&history->states, history->states.count + 1) ||
        (before != like && !unchanged && !kith_state_compare(before, state))) {
        kith_state_free(state);
        return kith_fail_memory(error);
    }
    if (now)
        kith_state_take_names(state, now);
    for (uint32_t c = 0; unchanged && c < state->cover->community_count; c++) {
        char *name = state->identities[c].suggested_name;
        state->identities[c] = now->identities[c];
        state->identities[c].suggested_name = name;
        state->identities[c].distinct_name = NULL;
    }
    if (unchanged)
        state->moved = now->moved;
    else
        kith_session_mark_caused(session, before, state);
    kith_session_mark_stated(session, state);
    push_state(session, state, replaces);
    history->version++;
    history->kept = false;
    history->unsaved = history->present_unsaved = true;
    return KITH_OK;
}

kith_status kith_session_follow_lead(kith_session *session, uint32_t moment, kith_error *error)
{
    const kith_runner *lead = kith_session_lead_runner(session);
    const kith_detector *detector = lead->row.detector;
    if (!lead->cover || is_fixed(session) ||
        (session->history.kept && kith_session_state_is_current(session)))
        return KITH_OK;
    const bool is_current = !kith_session_cover_is_stale(session, lead);
    /* What the screen has shown stands. A rough result that only served to choose questions does
     * not. */
    const bool is_final = is_current && (session->background || lead->depth >= KITH_DEPTH_FULL);
    const kith_state *like = kith_session_state(session, 0);
    kith_cover *cover = NULL;
    if (is_current && detector && detector->answers != KITH_ANSWERS_IGNORED)
        KITH_TRY(kith_cover_copy(lead->cover, &cover, error));
    else
        KITH_TRY(impose(session, lead->cover, NULL, &cover, error));
    kith_state *state = NULL;
    KITH_TRY(number_cover(session, like, cover, &state, error));
    KITH_TRY(kith_session_keep_still(session, moment, &state, error));
    return present(session, state, like, moment, is_final ? kith_session_state_stamp(session) : 0,
                   error);
}

/* The latest state that is right for the statements as they stand, as after an undo. */
static const kith_state *find_restorable(const kith_session *session)
{
    const uint64_t stamp = kith_session_state_stamp(session);
    const kith_state *state = NULL, *alike = NULL;
    for (size_t back = 0; (state = kith_session_state(session, back)); back++) {
        if (state->stamp == stamp)
            return state;
        if (!alike && state->stated_hash == session->settled.stated_hash)
            alike = state;
    }
    return alike;
}

kith_status kith_session_show_statements(kith_session *session, kith_error *error)
{
    kith_state *now = state_at(&session->history, 0);
    if (!now)
        return KITH_OK;
    const uint32_t moment = kith_ledger_length(&session->ledger);
    const kith_state *earlier = find_restorable(session);
    const uint64_t stamp =
        earlier && earlier->stamp == kith_session_state_stamp(session) ? earlier->stamp : 0;
    if (!stamp && !is_fixed(session) &&
        !kith_session_cover_is_stale(session, kith_session_lead_runner(session)))
        return kith_session_follow_lead(session, moment, error);
    if (earlier == now || is_fixed(session)) {
        /* A name or a count may have changed all the same. */
        session->history.version += !kith_stated_is_empty(&session->settled.stated);
        kith_session_mark_stated(session, now);
        return KITH_OK;
    }
    const kith_state *like = earlier ? earlier : now;
    kith_cover *cover = NULL;
    if (earlier)
        KITH_TRY(kith_cover_copy(earlier->cover, &cover, error));
    else
        KITH_TRY(impose(session, now->cover, now->identities, &cover, error));
    kith_state *state = NULL;
    KITH_TRY(number_cover(session, like, cover, &state, error));
    KITH_TRY(present(session, state, like, moment, stamp, error));
    /* An undo brings back the very communities that were shown, whatever a new run would give. */
    session->history.kept = stamp != 0;
    return KITH_OK;
}

kith_status kith_session_catch_up(kith_session *session, kith_error *error)
{
    if (session->background || session->history.listed || kith_session_state_is_current(session))
        return KITH_OK;
    return kith_session_refresh(session, false, kith_session_task(session), error);
}
