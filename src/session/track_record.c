/* How each row has done so far: the answers that it foresaw, and its scores along the way. */
#include "session/internal.h"

enum { MOST_POINTS = 400 };

void kith_session_note_guesses(kith_session *session, uint32_t a, uint32_t b)
{
    for (size_t i = 0; i < session->rows.runners.count; i++) {
        kith_runner *runner = session->rows.runners.items[i];
        /* Without the memory to note it, a guess just goes uncounted. */
        if (runner->cover && kith_map_put(&runner->guesses, kith_pair_key(a, b),
                                          kith_cover_together(runner->cover, a, b)))
            runner->record_unsaved = true;
    }
}

void kith_runner_count_guess(kith_runner *runner, uint64_t key, kith_relation verdict, int32_t sign)
{
    const uint32_t together = kith_map_get(&runner->guesses, key);
    if (together == KITH_NONE || verdict == KITH_NO_LINK)
        return;
    runner->row.predictions += (uint32_t)sign;
    if (together == (verdict == KITH_MUST_LINK))
        runner->row.predicted += (uint32_t)sign;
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
