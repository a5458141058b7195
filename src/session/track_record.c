/* How each row has done so far: the answers that it foresaw, and its scores along the way. */
#include <string.h>

#include "session/internal.h"

enum { MOST_POINTS = 400, MOST_COMPARED = 512 };

uint64_t kith_guess_key(const kith_topic *topic)
{
    return topic->kind == KITH_STATEMENT_PAIR
               ? kith_pair_key(topic->a, topic->b)
               : (uint64_t)1 << 63 | (uint64_t)topic->community << 32 | topic->a;
}

/* The number of the community on show that is most like these members, or 0. `node` is left out, so
 * that it is no evidence of its own place. */
static uint32_t most_alike(const kith_state *state, kith_span members, uint32_t node)
{
    const uint32_t step = members.count / MOST_COMPARED + 1;
    kith_u32s homes = {0};
    for (uint32_t i = 0; i < members.count; i += step) {
        const kith_span own = kith_cover_of(state->cover, members.items[i]);
        for (uint32_t j = 0; members.items[i] != node && j < own.count; j++)
            if (!kith_vec_push(&homes, own.items[j]))
                break;
    }
    kith_sort_u32(homes.items, homes.count);
    uint32_t best = 0;
    double most = 0;
    for (size_t start = 0, end = 0; start < homes.count; start = end) {
        while (end < homes.count && homes.items[end] == homes.items[start])
            end++;
        const double size = kith_cover_members(state->cover, homes.items[start]).count;
        const double dice = (double)(end - start) * step / (size + members.count);
        if (dice > most)
            most = dice, best = state->identities[homes.items[start]].number;
    }
    free(homes.items);
    return best;
}

/* A detector's communities have no numbers, so each stands for the one on show that is most like
 * it. */
static bool had_it_so(const kith_session *session, const kith_cover *cover, const kith_topic *topic)
{
    if (topic->kind == KITH_STATEMENT_PAIR)
        return kith_cover_together(cover, topic->a, topic->b);
    const kith_state *state = kith_session_state(session, 0);
    const kith_span homes = kith_cover_of(cover, topic->a);
    for (uint32_t i = 0; state && i < homes.count; i++)
        if (most_alike(state, kith_cover_members(cover, homes.items[i]), topic->a) ==
            topic->community)
            return true;
    return false;
}

static void note_guesses(kith_session *session, const kith_topic *topic)
{
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        kith_runner *runner = session->rows.runners.items[i];
        /* Without the memory to note it, a guess just goes uncounted. */
        if (runner->cover && kith_map_put(&runner->guesses, kith_guess_key(topic),
                                          had_it_so(session, runner->cover, topic)))
            runner->record_unsaved = true;
    }
}

void kith_runner_count_guess(kith_runner *runner, const kith_topic *topic, int32_t sign)
{
    const uint32_t guess = kith_map_get(&runner->guesses, kith_guess_key(topic));
    /* A membership's verdict can change with statements on other topics, but its votes cannot. */
    const int answer = topic->kind == KITH_STATEMENT_PAIR
                           ? topic->verdict
                           : (topic->yes > topic->no) - (topic->yes < topic->no);
    if (guess == KITH_NONE || !answer)
        return;
    runner->row.predictions += (uint32_t)sign;
    if (guess == (answer > 0))
        runner->row.predicted += (uint32_t)sign;
}

static void count_guesses(kith_session *session, const kith_topic *topic, int32_t sign)
{
    for (size_t i = 0; i < session->rows.runners.count; i++)
        kith_runner_count_guess(session->rows.runners.items[i], topic, sign);
}

void kith_session_add_entry(kith_session *session, const kith_entry *entry)
{
    kith_ledger *ledger = &session->ledger;
    const bool is_pair = entry->kind == KITH_STATEMENT_PAIR;
    if (!is_pair && entry->kind != KITH_STATEMENT_MEMBERSHIP) {
        kith_ledger_add(ledger, entry);
        return;
    }
    const kith_topic *known = kith_ledger_topic(ledger, entry);
    if (known)
        count_guesses(session, known, -1);
    kith_ledger_add(ledger, entry);
    const kith_topic *topic = kith_ledger_topic(ledger, entry);
    /* Placements that were not asked for are mostly corrections, so they would be no fair test. */
    if (!known && entry->relation != KITH_NO_LINK &&
        (is_pair || entry->origin == KITH_ORIGIN_ASKED) &&
        strcmp(entry->annotator, session->choices.annotator) == 0)
        note_guesses(session, topic);
    count_guesses(session, topic, 1);
}

/* Drops the point that lies closest to its neighbours, so that the rest stay evenly spread. */
static void thin_history(kith_detector_row *row)
{
    kith_point *points = row->history.items;
    size_t closest = 1;
    for (size_t i = 2; i + 1 < row->history.count; i++)
        if (points[i + 1].answers - points[i - 1].answers <
            points[closest + 1].answers - points[closest - 1].answers)
            closest = i;
    for (row->history.count--; closest < row->history.count; closest++)
        points[closest] = points[closest + 1];
}

void kith_runner_add_point(kith_runner *runner, uint32_t answers)
{
    kith_detector_row *row = &runner->row;
    while (row->history.count && row->history.items[row->history.count - 1].answers >= answers)
        row->history.count--;
    const kith_point point = {answers, row->predicted, row->predictions, row->scores};
    if (kith_vec_push(&row->history, point) && row->history.count > MOST_POINTS)
        thin_history(row);
    runner->record_unsaved = true;
}
