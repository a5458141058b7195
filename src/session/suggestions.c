/* Where a node may belong, in the numbers that the communities have now. A strategy chose its
 * suggestions from an earlier cover, so an untouched community is found again by its
 * representative. */
#include <math.h>

#include "session/internal.h"

typedef struct suggesting {
    const kith_session *session;
    const kith_state *state;
    uint32_t node;
    kith_suggestion *list;
    size_t count, most;
} suggesting;

static void add(suggesting *work, kith_suggestion suggestion)
{
    if (suggestion.community == KITH_NONE || work->count == work->most)
        return;
    const kith_settled *settled = &work->session->settled;
    suggestion.number = work->state->identities[suggestion.community].number;
    const uint32_t place = kith_stated_find(&settled->stated, suggestion.number);
    /* A re-check may well move a node that is "only" elsewhere, so that rules nothing out here. */
    for (uint32_t up = place; up != KITH_NONE; up = settled->stated.communities.items[up].parent) {
        const kith_stated_community *community = &settled->stated.communities.items[up];
        if (community->dissolved || kith_span_has(community->excluded, work->node) ||
            (community->locked && !kith_span_has(community->members, work->node)))
            return;
    }
    for (size_t i = 0; i < work->count; i++)
        if (work->list[i].community == suggestion.community)
            return;
    work->list[work->count++] = suggestion;
}

/* The representative's untouched community, or else its strongest. */
static uint32_t home_of(const kith_state *state, uint32_t representative)
{
    const kith_span homes = kith_cover_of(state->cover, representative);
    uint32_t best = KITH_NONE;
    float most = -1;
    for (const uint32_t *home = homes.items; home < homes.items + homes.count; home++) {
        const float fit = kith_cover_strength(state->cover, *home, representative) +
                          (kith_cover_id(state->cover, *home) == KITH_NONE ? 2.0F : 0.0F);
        if (fit > most) {
            most = fit;
            best = *home;
        }
    }
    return best;
}

/* The community may have come apart since it was suggested. If the node was likely in it, the part
 * that is meant is the node's own, and not the representative's. */
static uint32_t find_untouched(const suggesting *work, const kith_suggested_community *listed)
{
    const kith_cover *cover = work->state->cover;
    const uint32_t theirs = home_of(work->state, listed->representative);
    const uint32_t own = home_of(work->state, work->node);
    const bool parted = listed->chance > 0.5F && own != KITH_NONE &&
                        kith_cover_id(cover, own) == KITH_NONE &&
                        !kith_cover_together(cover, work->node, listed->representative);
    return parted ? own : theirs;
}

static bool add_listed(suggesting *work, const kith_questions *questions)
{
    const uint32_t place = kith_map_get(&questions->by_pair, kith_pair_key(work->node, KITH_NONE));
    if (place == KITH_NONE)
        return false;
    const kith_question *question = &questions->list.items[place];
    for (uint32_t i = 0; i < question->suggestion_count; i++) {
        const kith_suggested_community *listed =
            &questions->suggestions.items[question->first_suggestion + i];
        uint32_t community = KITH_NONE;
        if (listed->id != KITH_NONE)
            community =
                kith_state_find(work->state, kith_session_merged_number(work->session, listed->id));
        else if (listed->representative != KITH_NONE)
            community = find_untouched(work, listed);
        add(work, (kith_suggestion){0, community, listed->representative, listed->chance,
                                    kith_strings_get(&questions->reasons.strings, listed->reason)});
    }
    return true;
}

static void add_own(suggesting *work)
{
    const kith_span own = kith_cover_of(work->state->cover, work->node);
    for (uint32_t i = 0; i < own.count; i++)
        add(work, (kith_suggestion){0, own.items[i], work->node, NAN, "{a} is there now."});
}

/* The node's own communities, then its neighbours' by how many they have. */
static void add_nearby(suggesting *work)
{
    add_own(work);
    const kith_cover *cover = work->state->cover;
    const kith_span around = kith_graph_neighbours(work->session->graph, work->node);
    kith_u64s links = {0}; /* a community above a neighbour in it */
    bool ok = true;
    for (uint32_t i = 0; ok && i < around.count; i++) {
        const kith_span homes = kith_cover_of(cover, around.items[i]);
        for (uint32_t j = 0; ok && j < homes.count; j++)
            ok = kith_vec_push(&links, (uint64_t)homes.items[j] << 32 | around.items[i]);
    }
    kith_sort_u64(links.items, links.count);
    kith_u64s runs = {0}; /* the longest first: the complement of a length above its start */
    for (size_t start = 0, end = 0; ok && start < links.count; start = end) {
        while (end < links.count && links.items[end] >> 32 == links.items[start] >> 32)
            end++;
        ok = kith_vec_push(&runs, (uint64_t) ~(uint32_t)(end - start) << 32 | start);
    }
    kith_sort_u64(runs.items, runs.count);
    for (size_t i = 0; i < runs.count; i++) {
        const uint64_t link = links.items[(uint32_t)runs.items[i]];
        add(work, (kith_suggestion){0, (uint32_t)(link >> 32), (uint32_t)link, NAN,
                                    "{a} is linked to {b}, who is there."});
    }
    free(links.items);
    free(runs.items);
}

size_t kith_session_suggestions(const kith_session *session, uint32_t node,
                                kith_suggestion *suggestions, size_t most)
{
    suggesting work = {session, kith_session_state(session, 0), node, suggestions, 0, most};
    /* An audit asks whether the node's own communities are right. */
    if (work.state && session->choices.strategy->fixes_communities)
        add_own(&work);
    else if (work.state && !add_listed(&work, &session->agenda.queue.questions) &&
             !add_listed(&work, &session->agenda.answered))
        add_nearby(&work);
    return work.count;
}
