/* Shares and audits when memory runs out, and audits against a simple model. */
#include <stdio.h>
#include <unistd.h>

#include "base/random.h"
#include "session/audit.h"
#include "session/share.h"
#include "support/sessions.h"

static void shares_are_all_made_or_none(void **state)
{
    (void)state;
    kith_session *session = test_new_session(test_path("whole.kith"), "random", "first");
    kith_strings names = {0};
    require(kith_strings_put(&names, "A") && kith_strings_put(&names, "B"));
    const char *folder = test_path("team");
    const char *files[] = {test_path("team/A.kith"), test_path("team/B.kith")};
    assert_ok(kith_session_refresh(session, false, NULL, &test_error));
    bool failed = true;
    for (int64_t allowed = 0; failed; allowed += 1 + allowed / 8) {
        kith_strings paths = {0};
        kith_memory_fail_after(allowed);
        const kith_status status =
            kith_session_share(session, &names, 0.005, folder, NULL, &paths, &test_error);
        failed = kith_memory_fail_after(-1);
        assert_true(status == KITH_OK || (failed && status == KITH_ERROR_MEMORY));
        for (size_t i = 0; i < KITH_COUNT(files); i++)
            assert_int_equal(remove(files[i]) == 0, status == KITH_OK);
        kith_strings_release(&paths);
    }
    assert_int_equal(rmdir(folder), 0);
    kith_strings_release(&names);
    test_close_session(session);
}

typedef enum verdict { SKIP, RIGHT, WRONG } verdict;

static void give(kith_session *session, verdict wanted)
{
    const uint32_t node = test_next_question(session).a;
    kith_suggestion homes[8];
    uint32_t numbers[KITH_COUNT(homes) + 1];
    size_t count = kith_session_suggestions(session, node, homes, KITH_COUNT(homes));
    for (size_t i = 0; i < count; i++)
        numbers[i] = homes[i].number;
    /* It is wrong by a community too many or too few. */
    if (wanted == WRONG && count && node % 2)
        count--;
    else if (wanted == WRONG)
        assert_ok(kith_session_new_community(session, "", &numbers[count++], &test_error));
    assert_ok(kith_session_place(session, &node, 1, numbers, wanted == SKIP ? 0 : count,
                                 wanted == SKIP ? KITH_PLACE_SKIP : KITH_PLACE_ONLY, &test_error));
}

static void expect_counts(const kith_session *session, const verdict *verdicts, size_t count)
{
    uint32_t counts[WRONG + 1] = {0};
    for (size_t i = 0; i < count; i++)
        counts[verdicts[i]]++;
    assert_int_equal(kith_session_audit(session).answers, counts[RIGHT] + counts[WRONG]);
    assert_int_equal(kith_session_audit(session).right_count, counts[RIGHT]);
}

static void an_audit_counts_what_stands_through_undo_reopening_and_its_end(void **state)
{
    (void)state;
    enum { STEPS = 40 };
    for (uint64_t seed = 1; seed <= 3; seed++) {
        const char *path = test_path("audited.kith");
        kith_session *session = test_new_session(path, seed % 2 ? "guided" : "audit", "first");
        assert_ok(kith_session_set_budget(session, "2", &test_error));
        assert_ok(kith_session_set_strategy(session, "audit", &test_error));
        test_next_question(session);
        const uint64_t fixed = kith_cover_hash(kith_session_state(session, 0)->cover);
        kith_random random = kith_random_stream(seed, 0);
        verdict verdicts[STEPS];
        size_t count = 0;
        for (int step = 0; step < STEPS; step++) {
            const uint32_t action = kith_random_below(&random, 6);
            if (action == 4 && count) {
                assert_ok(kith_session_undo(session, &test_error));
                count--;
            } else if (action == 5) {
                test_close_session(session);
                session = test_open_session(path, "first");
            } else {
                give(session, verdicts[count++] = (verdict)(action % 3));
            }
            expect_counts(session, verdicts, count);
            assert_int_equal(kith_cover_hash(kith_session_state(session, 0)->cover), fixed);
        }
        for (int64_t allowed = 0; kith_session_audit(session).running; allowed++) {
            kith_memory_fail_after(allowed);
            kith_session_set_strategy(session, "sort", NULL);
            kith_memory_fail_after(-1);
        }
        test_close_session(session);
        session = test_open_session(path, "first");
        expect_counts(session, verdicts, count);
        test_close_session(session);
        remove(path);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_are_all_made_or_none),
        cmocka_unit_test(an_audit_counts_what_stands_through_undo_reopening_and_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
