#ifndef KITH_SESSION_SAVED_STATES_H
#define KITH_SESSION_SAVED_STATES_H

/* The communities over time, as three blobs. "communities" has the earlier states, and "shown" one
 * that was shown, whole. The screen saves every state that it shows, so "shown changes" has just
 * the communities in which the present one differs from that. */

#include "base/bytes.h"
#include "base/map.h"
#include "session/session.h"
#include "store/store.h"

/* What the blob "shown" holds. Zero means that it is not known. */
typedef struct kith_saved_state {
    kith_map places;  /* a community's number to its place in `hashes` */
    uint64_t *hashes; /* of each one's members, strengths and id */
} kith_saved_state;

void kith_saved_state_release(kith_saved_state *saved);

/* Writes the present state whole into the open transaction, and with `earlier` those before it. */
void kith_put_states(kith_store *store, const kith_session *session, bool earlier);
/* Whether the network is so small that all of a session can be saved at any time. */
bool kith_is_cheap_to_save(const kith_graph *graph);

/* Appends the states of "communities" or "shown" to the history. */
void kith_take_states(kith_reader *reader, kith_session *session);
/* Applies "shown changes" to the last of them. */
void kith_take_state_changes(kith_reader *reader, kith_session *session);

#endif
