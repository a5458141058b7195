#include "session/saved_states.h"

#include "base/random.h"
#include "session/internal.h"
#include "store/codec.h"

/* A session keeps earlier states up to a count, and up to a total of nodes. */
enum { MOST_SAVED_STATES = 50, MOST_SAVED_NODES = 300000 };
/* Once the changes hold more than one membership in this many, the state is saved whole again. */
enum { WHOLE_AGAIN = 8 };

bool kith_is_cheap_to_save(const kith_graph *graph)
{
    return graph->node_count < MOST_SAVED_NODES / MOST_SAVED_STATES / 2;
}

void kith_saved_state_release(kith_saved_state *saved)
{
    kith_map_release(&saved->places);
    free(saved->hashes);
    *saved = (kith_saved_state){0};
}

/* ---- Writing ---- */

/* What changed from one state to the next is worked out again; only the identities are kept. */
static void put_identities(kith_text *bytes, const kith_state *state)
{
    kith_put_uint(bytes, state->answers);
    kith_put_uint(bytes, state->next_number);
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        kith_put_uint(bytes, state->identities[c].number);
        kith_put_uint(bytes, state->identities[c].caused);
    }
}

static void put_stamps(kith_text *bytes, const kith_state *state)
{
    kith_put_uint(bytes, state->moment);
    kith_put_uint(bytes, state->stamp);
    kith_put_uint(bytes, state->stated_hash);
}

/* The states from `count` steps back, up to but without the one `end` steps back. */
static void put_whole(kith_store *store, const char *name, const kith_session *session,
                      size_t count, size_t end)
{
    kith_text bytes = {0};
    kith_put_uint(&bytes, count - end);
    for (size_t back = count; back-- > end;) {
        kith_put_cover(&bytes, kith_session_state(session, back)->cover);
        put_identities(&bytes, kith_session_state(session, back));
    }
    for (size_t back = count; back-- > end;)
        put_stamps(&bytes, kith_session_state(session, back));
    kith_store_put_blob(store, name, &bytes);
    free(bytes.chars);
}

void kith_put_states(kith_store *store, const kith_session *session, bool earlier)
{
    const size_t room = KITH_MAX(MOST_SAVED_NODES / KITH_MAX(session->graph->node_count, 1), 1);
    const size_t count = KITH_MIN(KITH_MIN(MOST_SAVED_STATES, room), session->history.states.count);
    if (!count)
        return;
    put_whole(store, "shown", session, 1, 0);
    kith_store_put_blob(store, "shown changes", &(kith_text){0});
    if (earlier)
        put_whole(store, "communities", session, count, 1);
}

static uint64_t *hash_communities(const kith_cover *cover)
{
    uint64_t *hashes = kith_alloc_raw(cover->community_count, sizeof *hashes);
    for (uint32_t c = 0; hashes && c < cover->community_count; c++) {
        /* A sum of products, since it runs over every membership after each answer. */
        uint64_t hash = kith_cover_id(cover, c);
        for (uint64_t at = cover->member_offsets[c]; at < cover->member_offsets[c + 1]; at++) {
            const float strength = kith_cover_strength_at(cover, at);
            hash +=
                kith_mix((uint64_t)(cover->members[at] + 1) << 32 | (uint32_t)(strength * 1e6F));
        }
        hashes[c] = hash;
    }
    return hashes;
}

/* For each community, its place in the saved state plus 1, or 0 and then the community itself.
 * False if so much has changed that it is better saved whole. */
static bool put_changes(kith_text *bytes, const kith_state *state, const uint64_t *hashes,
                        const kith_saved_state *saved)
{
    const kith_cover *cover = state->cover;
    uint64_t changed = 0;
    if (!saved->hashes || kith_strings_count(&cover->names))
        return false;
    kith_put_uint(bytes, cover->community_count);
    for (uint32_t c = 0; c < cover->community_count; c++) {
        const uint32_t place = kith_map_get(&saved->places, state->identities[c].number);
        const bool same = place != KITH_NONE && saved->hashes[place] == hashes[c];
        kith_put_uint(bytes, same ? place + 1 : 0);
        if (same)
            continue;
        changed += kith_cover_members(cover, c).count;
        if (changed > kith_cover_size(cover) / WHOLE_AGAIN)
            return false;
        kith_put_community(bytes, cover, c);
    }
    put_identities(bytes, state);
    put_stamps(bytes, state);
    return true;
}

/* Takes over the hashes. Without memory the next state is simply saved whole too. */
static void remember(kith_saved_state *saved, const kith_state *state, uint64_t *hashes)
{
    kith_saved_state_release(saved);
    saved->hashes = hashes;
    if (!kith_map_reserve(&saved->places, state->cover->community_count)) {
        kith_saved_state_release(saved);
        return;
    }
    for (uint32_t c = 0; c < state->cover->community_count; c++)
        kith_map_put(&saved->places, state->identities[c].number, c);
}

void kith_session_save_present(kith_session *session)
{
    kith_history *history = &session->history;
    const kith_state *state = kith_session_state(session, 0);
    if (!session->store || !history->present_unsaved || !state)
        return;
    uint64_t *hashes = hash_communities(state->cover);
    kith_text changes = {0};
    const bool whole = !hashes || !put_changes(&changes, state, hashes, &history->saved);
    kith_store_begin(session->store);
    if (whole)
        kith_put_states(session->store, session, false);
    else
        kith_store_put_blob(session->store, "shown changes", &changes);
    free(changes.chars);
    history->present_unsaved = kith_store_try_commit(session->store, NULL) != KITH_OK;
    if (whole && !history->present_unsaved)
        remember(&history->saved, state, hashes);
    else
        free(hashes);
}

/* ---- Reading ---- */

/* Takes over the cover, and appends its state to the history. */
static kith_state *take_identities(kith_reader *reader, kith_session *session, kith_cover *cover)
{
    const uint32_t answers = kith_take_below(reader, INT32_MAX);
    kith_state *state = NULL;
    const kith_state *before = kith_session_state(session, 0);
    if (!cover ||
        !kith_reader_holds(reader,
                           kith_state_follow(NULL, cover, answers, &state, NULL) == KITH_OK) ||
        !kith_reader_holds(reader, kith_vec_push(&session->history.states, state))) {
        kith_state_free(state);
        return NULL;
    }
    state->next_number = kith_take_below(reader, KITH_MOST_COMMUNITY_NUMBER / 2);
    kith_reader flags = *reader;
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        state->identities[c].number = kith_take_below(reader, state->next_number);
        reader->failed |= state->identities[c].number == 0;
        kith_take_uint(reader);
    }
    kith_reader_holds(reader, kith_state_compare(before, state));
    for (uint32_t c = 0; c < state->cover->community_count; c++) {
        kith_take_uint(&flags);
        state->identities[c].caused = kith_take_uint(&flags) != 0;
    }
    return state;
}

/* Format 1 had none. */
static void take_stamps(kith_reader *reader, const kith_session *session, kith_state *state)
{
    if (!state || reader->failed || reader->at == reader->end)
        return;
    state->moment = kith_take_below(reader, session->ledger.lines.count + 1);
    state->stamp = kith_take_uint(reader);
    state->stated_hash = kith_take_uint(reader);
}

void kith_take_states(kith_reader *reader, kith_session *session)
{
    enum { MORE_THAN_EVER_SAVED = 1000 };
    const size_t first = session->history.states.count;
    for (size_t left = kith_take_below(reader, MORE_THAN_EVER_SAVED); left > 0 && !reader->failed;
         left--)
        take_identities(reader, session, kith_take_cover(reader, session->graph->node_count));
    for (size_t i = first; i < session->history.states.count; i++)
        take_stamps(reader, session, session->history.states.items[i]);
}

static kith_cover *take_changed_cover(kith_reader *reader, const kith_cover *saved)
{
    const size_t count = kith_take_count(reader);
    uint32_t *ids = kith_reader_alloc(reader, count, sizeof *ids);
    kith_memberships list = {0};
    uint64_t copied = 0;
    for (uint32_t c = 0; ids && c < count && !reader->failed; c++) {
        const uint32_t place = kith_take_below(reader, (uint64_t)saved->community_count + 1);
        if (!place) {
            ids[c] = kith_take_community(reader, saved->node_count, c, &list);
            continue;
        }
        /* None comes twice, or a few bytes could ask for any amount of memory. */
        copied += kith_cover_members(saved, place - 1).count;
        reader->failed |= copied > kith_cover_size(saved);
        ids[c] = kith_cover_id(saved, place - 1);
        for (uint64_t at = saved->member_offsets[place - 1]; at < saved->member_offsets[place];
             at++)
            kith_reader_holds(
                reader, kith_vec_push(&list, (kith_membership){saved->members[at], c,
                                                               kith_cover_strength_at(saved, at)}));
    }
    kith_cover *cover = NULL;
    if (!reader->failed)
        kith_reader_holds(reader,
                          kith_cover_build_with_ids(saved->node_count, list.items, list.count, ids,
                                                    count, &cover, NULL) == KITH_OK);
    free(list.items);
    free(ids);
    return cover;
}

void kith_take_state_changes(kith_reader *reader, kith_session *session)
{
    reader->failed |= !session->history.states.count;
    if (reader->failed)
        return;
    kith_state *saved = session->history.states.items[--session->history.states.count];
    kith_cover *cover = take_changed_cover(reader, saved->cover);
    kith_state_free(saved);
    take_stamps(reader, session, take_identities(reader, session, cover));
}
