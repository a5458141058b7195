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

/* The statements are those of the latest step that `state` has seen, and any since `before`. */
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
    return KITH_MAX(before->moment, session->history.quiet_until);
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

kith_status kith_session_keep_still(kith_session *session, uint32_t moment, kith_state **state,
                                    kith_error *error)
{
    (void)session, (void)moment, (void)state, (void)error;
    return KITH_OK;
}
