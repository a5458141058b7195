/* The lead's communities over time, and their names. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "session/internal.h"

/* Earlier states are kept up to a count, and up to a total of nodes. */
enum { MOST_STATES = 200, FEWEST_STATES = 3, MOST_STATE_NODES = 3000000 };

const kith_state *kith_session_state(const kith_session *loop, size_t steps_back)
{
    const size_t count = loop->states.count;
    return steps_back < count ? loop->states.items[count - 1 - steps_back] : NULL;
}

size_t kith_session_state_count(const kith_session *loop)
{
    return loop->states.count;
}

uint64_t kith_session_state_version(const kith_session *loop)
{
    return loop->state_version;
}

static kith_status follow_copy(const kith_state *before, const kith_cover *cover, uint32_t answers,
                               kith_state **state, kith_error *error)
{
    kith_cover *copy = NULL;
    KITH_TRY(kith_cover_copy(cover, &copy, error));
    return kith_state_follow(before, copy, answers, state, error);
}

/* Whether a community before this one is called after the node. */
static bool is_namesake(const kith_state *state, uint32_t node, uint32_t community)
{
    const kith_span homes = kith_cover_of(state->cover, node);
    for (uint32_t i = 0; i < homes.count && homes.items[i] < community; i++)
        if (state->identities[homes.items[i]].namesake == node)
            return true;
    return false;
}

/* The best-linked member: if possible one in no other community, else one that names no other. */
static uint32_t best_member(const kith_graph *graph, const kith_state *state, uint32_t community)
{
    const kith_span members = kith_cover_members(state->cover, community);
    uint64_t best = 0;
    for (const uint32_t *node = members.items; node < members.items + members.count; node++) {
        const uint64_t fitness = (uint64_t)(kith_cover_of(state->cover, *node).count == 1) +
                                 !is_namesake(state, *node, community);
        const uint64_t degree = KITH_MIN(kith_graph_degree(graph, *node), UINT32_MAX >> 2);
        best = KITH_MAX(best, fitness << 62 | degree << 32 | ~*node);
    }
    return ~(uint32_t)best;
}

/* A community keeps its namesake for as long as that is its member alone. */
static void choose_namesakes(const kith_graph *graph, const kith_state *before, kith_state *state)
{
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        kith_identity *identity = &state->identities[c];
        const bool inherits = before && identity->before != KITH_NONE;
        identity->namesake = inherits ? before->identities[identity->before].namesake : 0;
        const kith_span homes = kith_cover_of(state->cover, identity->namesake);
        if (!inherits || homes.count != 1 || homes.items[0] != c)
            identity->namesake = best_member(graph, state, c);
    }
}

/* A named community that had vanished, as after an answer that is then undone, is known again. */
static void recall(const kith_session *loop, kith_state *state, uint32_t number)
{
    const kith_state *earlier = NULL;
    uint32_t place = KITH_NONE;
    for (size_t back = 0; place == KITH_NONE && (earlier = kith_session_state(loop, back)); back++)
        place = kith_state_find(earlier, number);
    for (uint32_t c = 0; earlier && c < state->cover->community_count; c++) {
        if (!state->identities[c].is_new ||
            kith_session_given_name(loop, state->identities[c].number))
            continue;
        const kith_span then = kith_cover_members(earlier->cover, place);
        const kith_span now = kith_cover_members(state->cover, c);
        if (3 * (uint64_t)kith_span_common(then, now) > (uint64_t)then.count + now.count) {
            state->identities[c].number = number; /* their Jaccard index is over a half */
            return;
        }
    }
}

/* A better result for the same answers takes the present state's place: it keeps that one's
 * numbers, but tells its changes from the state before. */
static kith_status retell(const kith_session *loop, kith_state **state, kith_error *error)
{
    kith_state *retold = NULL;
    const kith_status status = follow_copy(kith_session_state(loop, 1), (*state)->cover,
                                           (*state)->answers, &retold, error);
    for (uint32_t c = 0; retold && c < retold->cover->community_count; c++) {
        retold->identities[c].number = (*state)->identities[c].number;
        retold->identities[c].namesake = (*state)->identities[c].namesake;
    }
    if (retold)
        retold->next_number = (*state)->next_number;
    kith_state_free(*state);
    *state = retold;
    return status;
}

static void push_state(kith_session *loop, kith_state *state, bool replaces)
{
    const size_t room = MOST_STATE_NODES / KITH_MAX(loop->graph->node_count, 1);
    kith_state **states = loop->states.items;
    if (replaces) {
        kith_state_free(states[--loop->states.count]);
    } else if (loop->states.count >= KITH_MAX(KITH_MIN(room, MOST_STATES), FEWEST_STATES)) {
        kith_state_free(states[0]);
        memmove(states, states + 1, --loop->states.count * sizeof *states);
    }
    states[loop->states.count++] = state;
}

static kith_status add_state(kith_session *loop, const kith_cover *cover, uint32_t answers,
                             kith_error *error)
{
    if (!kith_vec_reserve(&loop->states, loop->states.count + 1))
        return kith_fail_memory(error);
    const kith_state *present = kith_session_state(loop, 0);
    kith_state *state = NULL;
    KITH_TRY(follow_copy(present, cover, answers, &state, error));
    choose_namesakes(loop->graph, present, state);
    for (size_t i = 0; i < loop->names.count; i++)
        if (kith_state_find(state, loop->names.items[i].number) == KITH_NONE)
            recall(loop, state, loop->names.items[i].number);
    const bool replaces = present && present->answers == answers;
    if (replaces)
        KITH_TRY(retell(loop, &state, error));
    push_state(loop, state, replaces);
    return KITH_OK;
}

kith_status kith_session_follow_lead(kith_session *loop, uint32_t answers, kith_error *error)
{
    const kith_cover *cover = kith_session_lead_runner(loop)->cover;
    kith_state *present = loop->states.count ? loop->states.items[loop->states.count - 1] : NULL;
    if (!cover)
        return KITH_OK;
    if (present && kith_cover_equal(present->cover, cover)) {
        /* Only the strengths can differ. */
        kith_cover *copy = NULL;
        KITH_TRY(kith_cover_copy(cover, &copy, error));
        kith_cover_free(present->cover);
        present->cover = copy;
    } else {
        KITH_TRY(add_state(loop, cover, answers, error));
    }
    loop->state_version++;
    loop->states_unsaved = true;
    return KITH_OK;
}

static kith_given_name *given_to(const kith_session *loop, uint32_t number)
{
    for (size_t i = 0; i < loop->names.count; i++)
        if (loop->names.items[i].number == number)
            return &loop->names.items[i];
    return NULL;
}

const char *kith_session_given_name(const kith_session *loop, uint32_t number)
{
    const kith_given_name *given = given_to(loop, number);
    return given && *given->name ? given->name : NULL;
}

const char *kith_session_community_name(const kith_session *loop, const kith_state *state,
                                        uint32_t community)
{
    const char *name = kith_session_given_name(loop, state->identities[community].number);
    if (!name && community < kith_strings_count(&state->cover->names))
        name = kith_strings_get(&state->cover->names, community);
    return name && *name ? name
                         : kith_graph_name(loop->graph, state->identities[community].namesake);
}

bool kith_session_keep_name(kith_session *loop, uint32_t number, const char *name)
{
    char *copy = kith_string_copy(name);
    if (copy && kith_vec_push(&loop->names, (kith_given_name){number, copy}))
        return true;
    free(copy);
    return false;
}

kith_status kith_session_name_community(kith_session *loop, uint32_t number, const char *name,
                                        kith_error *error)
{
    KITH_TRY(kith_session_check_writable(loop, error));
    if (!kith_session_keep_name(loop, number, name))
        return kith_fail_memory(error);
    char key[32];
    snprintf(key, sizeof key, "community:%" PRIu32, number);
    kith_store_begin(loop->store);
    kith_store_set(loop->store, key, "%s", name);
    kith_session_put_states(loop, 1); /* the number means nothing without them */
    const kith_status status = kith_store_commit(loop->store, error);
    kith_given_name *added = &loop->names.items[loop->names.count - 1];
    kith_given_name *dropped = status == KITH_OK ? given_to(loop, number) : added;
    if (status != KITH_OK || dropped != added) {
        free(dropped->name);
        *dropped = *added;
        loop->names.count--;
    }
    loop->states_unsaved = true;
    loop->state_version++;
    return status;
}
