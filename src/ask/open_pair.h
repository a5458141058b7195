#ifndef KITH_ASK_OPEN_PAIR_H
#define KITH_ASK_OPEN_PAIR_H

#include "ask/strategy.h"

/* Whether the two make a pair that has been neither put nor settled, and is in focus. */
static inline bool kith_selection_is_open(const kith_selection *selection, uint32_t a, uint32_t b)
{
    const kith_span focus = selection->focus;
    return a != b && (!focus.count || kith_span_has(focus, a) || kith_span_has(focus, b)) &&
           !kith_map_has(selection->asked, kith_pair_key(a, b)) &&
           kith_constraints_between(selection->constraints, a, b) == KITH_NO_LINK;
}

#endif
