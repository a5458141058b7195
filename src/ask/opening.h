#ifndef KITH_ASK_OPENING_H
#define KITH_ASK_OPENING_H

#include "ask/strategy.h"

/* Questions from the cover alone, for a strategy whose model is not ready yet: about nodes whose
 * links are divided between communities, each by itself or paired with a neighbour. The work goes
 * with the number of questions. */
kith_status kith_ask_opening(const kith_selection *selection, bool about_nodes,
                             kith_questions *questions, kith_error *error);

#endif
