#ifndef KITH_ASK_GUIDED_PLACING_H
#define KITH_ASK_GUIDED_PLACING_H

#include "ask/strategy.h"

/* Adds up to `wanted` pairs, each of a node and a labelled member of a community that it may be
 * in. It adds none unless the model places nodes by pairs. */
kith_status kith_place_by_pairs(const kith_selection *selection, uint32_t wanted,
                                kith_questions *questions, kith_error *error);

#endif
