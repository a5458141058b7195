/* Whether more answers still help. */
#include "session/internal.h"

enum { WINDOW = 20, SHORTEST_WINDOW = 10 };

/* Answers have stopped helping when ten of them move less than one membership. */
static const double settled_per_answer = 0.1;
static const double answers_foreseen = 50;

/* Memberships that differ between two states, community by community. */
static uint64_t memberships_moved(const kith_state *then, const kith_state *now)
{
    kith_map by_number = {0};
    for (uint32_t c = 0; c < then->cover->community_count; c++)
        kith_map_put(&by_number, then->identities[c].number, c);
    uint64_t kept = 0;
    for (uint32_t c = 0; c < now->cover->community_count; c++) {
        const uint32_t old = kith_map_get(&by_number, now->identities[c].number);
        if (old != KITH_NONE)
            kept += kith_span_common(kith_cover_members(then->cover, old),
                                     kith_cover_members(now->cover, c));
    }
    kith_map_release(&by_number);
    const uint64_t most = KITH_MAX(kith_cover_size(then->cover), kith_cover_size(now->cover));
    return most - KITH_MIN(kept, most);
}

/* The state in force WINDOW answers ago, or the oldest that is kept. */
static const kith_state *state_before(const kith_session *session, uint32_t answers)
{
    size_t back = 0;
    while (back + 1 < session->history.states.count &&
           kith_session_state(session, back)->answers + WINDOW > answers)
        back++;
    return kith_session_state(session, back);
}

kith_progress kith_session_progress(const kith_session *session)
{
    kith_progress progress = {0};
    for (size_t i = 0; i < session->rows.runners.count; i++)
        if (session->rows.runners.items[i]->has_outlook)
            progress.outlook = &session->rows.runners.items[i]->outlook;
    const uint32_t answers = session->ledger.tally.answers;
    const kith_state *now = kith_session_state(session, 0), *then = state_before(session, answers);
    if (!now || then->answers + SHORTEST_WINDOW > answers)
        return progress;
    const uint32_t span = answers - then->answers;
    const double moved = then == now ? 0 : (double)memberships_moved(then, now);
    const uint64_t most = KITH_MAX(kith_cover_size(then->cover), kith_cover_size(now->cover));
    /* A state lasts until the next, so the comparison may hold for fewer answers than `span`. */
    progress.window = KITH_MIN(span, WINDOW);
    progress.moved = most ? moved / (double)most : 0;
    progress.settled = span >= WINDOW && moved < settled_per_answer * WINDOW &&
                       kith_session_lead_runner(session)->row.state == KITH_ROW_CURRENT &&
                       (!progress.outlook ||
                        progress.outlook->next_changes < settled_per_answer * answers_foreseen);
    return progress;
}
