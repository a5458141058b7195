#ifndef KITH_TESTS_SESSIONS_H
#define KITH_TESTS_SESSIONS_H

#include "session/session.h"
#include "support/support.h"

/* An edge list of four planted groups of twelve, with some edges between them. */
const char *test_network_file(void);

/* A new session on that network, or an existing one, for this annotator. */
kith_session *test_new_session(const char *path, const char *strategy, const char *annotator);
kith_session *test_open_session(const char *path, const char *annotator);
void test_close_session(kith_session *loop);

/* Writes over the file that is there, as cp does. */
void test_copy_file(const char *from, const char *to);

kith_prompt test_next_question(kith_session *loop);
/* What the planted groups say of the pair. */
kith_relation test_true_answer(uint32_t a, uint32_t b);
/* Answers a pair so. A node is skipped, or goes where its planted group is. */
void test_answer(kith_session *loop, kith_prompt prompt, kith_relation relation);
void test_answer_truthfully(kith_session *loop, uint32_t count);

static inline kith_ledger_counts test_tally(const kith_session *loop)
{
    return kith_ledger_tally(kith_session_info(loop).ledger);
}

#endif
