#ifndef KITH_ASK_SORT_REASONS_H
#define KITH_ASK_SORT_REASONS_H

/* The words of the sort strategy. */

#include "ask/informative.h"

/* Why a node with these options, of `chances`, is asked about. */
const char *kith_reason_to_ask(const kith_cover *chances, const kith_option *options,
                               uint32_t count, bool recheck);
/* Adds an option to the last question, with a typical member and the evidence for it. One with no
 * member to show is passed over. False when memory runs out. */
bool kith_suggest_community(const kith_selection *selection, const kith_cover *chances,
                            uint32_t node, kith_option option, kith_questions *questions);

#endif
