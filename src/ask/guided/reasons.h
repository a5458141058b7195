#ifndef KITH_ASK_GUIDED_REASONS_H
#define KITH_ASK_GUIDED_REASONS_H

#include "ask/guided/candidates.h"

/* Lists a candidate as a question, with its chance and with a reason that names the evidence. False
 * when memory runs out. */
bool kith_pose_question(const kith_selection *selection, const kith_candidate *candidate,
                        kith_motive motive, kith_questions *questions);

#endif
