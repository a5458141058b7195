/* Copies of a session, imported into each other. */
#include <string.h>
#include <time.h>

#include "base/random.h"
#include "session/ledger_edit.h"
#include "support/sessions.h"

static time_t clock_now = 1800000000;

/* Stands in for the system's, so that the tests say which changes share a second. */
time_t time(time_t *timer)
{
    if (timer)
        *timer = clock_now;
    return clock_now;
}

typedef struct outcome {
    uint32_t added, withdrawn, warnings;
} outcome;

static outcome import_from(kith_session *loop, const char *path)
{
    kith_imported imported;
    assert_ok(kith_session_import_file(loop, path, false, &imported, &test_error));
    const uint32_t warnings = kith_strings_count(&imported.reading.warnings);
    kith_reading_release(&imported.reading);
    return (outcome){imported.added, imported.withdrawn, warnings};
}

static outcome import_copy(kith_session *loop, const kith_session *copy)
{
    return import_from(loop, kith_session_info(copy).path);
}

static kith_word word_of(const kith_session *loop, uint32_t b, const char *annotator)
{
    const kith_word *word = kith_ledger_word(kith_session_info(loop).ledger,
                                             &(kith_entry){.a = 0, .b = b, .annotator = annotator});
    return word ? *word : (kith_word){.standing = KITH_NONE, .note = ""};
}

/* 2 where the annotator has no word on the pair of nodes 0 and `b`. */
static int said(const kith_session *loop, uint32_t b, const char *annotator)
{
    const kith_word word = word_of(loop, b, annotator);
    return word.standing != KITH_NONE ? (int)word.relation : 2;
}

static void say(kith_session *loop, uint32_t b, kith_relation relation)
{
    assert_ok(kith_session_answer(loop, 0, b, relation, &test_error));
}

static void amend(kith_session *loop, uint32_t b, const char *annotator, kith_action action,
                  const char *note)
{
    const kith_answer answer = {.a = 0, .b = b, .annotator = annotator, .reason = ""};
    assert_ok(kith_session_amend(loop, &answer, action, KITH_CANNOT_LINK, note, &test_error));
}

static void change_at_random(kith_session *loop, kith_random *random)
{
    const char *name = kith_session_info(loop).annotator;
    const uint32_t choice = kith_random_below(random, 8), b = 1 + kith_random_below(random, 2);
    if (choice < 3)
        say(loop, b, (kith_relation)((int)choice - 1));
    else if (choice == 3 && said(loop, b, name) != 2)
        amend(loop, b, name, KITH_ACTION_RETRACT, NULL);
    else
        (choice < 6 ? kith_session_undo : kith_session_redo)(loop, NULL);
}

static void assert_same_words(const kith_session *loop, const kith_session *owner)
{
    const char *name = kith_session_info(owner).annotator;
    for (uint32_t b = 1; b <= 2; b++)
        assert_int_equal(said(loop, b, name), said(owner, b, name));
}

static void an_import_gives_the_colleagues_present_words_and_keeps_ones_own(void **state)
{
    (void)state;
    const char *const names[] = {"p", "q", "r"};
    kith_session *copies[3];
    for (size_t i = 0; i < 3; i++)
        copies[i] = test_new_session(test_path(names[i]), NULL, names[i]);
    kith_random random = kith_random_stream(1, 0);
    for (int step = 0; step < 400; step++) {
        const uint32_t who = kith_random_below(&random, 3);
        clock_now += kith_random_below(&random, 4) == 0;
        change_at_random(copies[who], &random);
        kith_session *into = copies[(who + 1 + kith_random_below(&random, 2)) % 3];
        const char *name = kith_session_info(into).annotator;
        const int own[] = {said(into, 1, name), said(into, 2, name)};
        import_copy(into, copies[who]);
        assert_same_words(into, copies[who]);
        assert_true(own[0] == said(into, 1, name) && own[1] == said(into, 2, name));
        const outcome again = import_copy(into, copies[who]);
        assert_true(again.added == 0 && again.withdrawn == 0);
    }
    for (size_t i = 0; i < 3; i++)
        test_close_session(copies[i]);
}

static void notes_and_amendments_keep_their_authors(void **state)
{
    (void)state;
    kith_session *ours = test_new_session(test_path("ours"), NULL, "p");
    kith_session *theirs = test_new_session(test_path("theirs"), NULL, "q");
    say(ours, 1, KITH_MUST_LINK);
    say(ours, 2, KITH_MUST_LINK);
    amend(ours, 1, "p", KITH_ACTION_NOTE, "first");
    import_copy(theirs, ours);
    amend(ours, 1, "p", KITH_ACTION_NOTE, "second");
    import_copy(ours, theirs);
    import_copy(theirs, ours);
    assert_string_equal(word_of(ours, 1, "p").note, "second");
    assert_string_equal(word_of(theirs, 1, "p").note, "second");
    amend(theirs, 1, "p", KITH_ACTION_ANSWER, NULL);
    amend(theirs, 2, "p", KITH_ACTION_RETRACT, NULL);
    assert_int_equal(import_copy(ours, theirs).withdrawn, 1);
    assert_int_equal(said(ours, 1, "p"), KITH_MUST_LINK);
    assert_int_equal(kith_ledger_verdict(kith_session_info(ours).ledger, 0, 1), KITH_CANNOT_LINK);
    const kith_entry *retraction =
        kith_ledger_entry(kith_session_info(ours).ledger, word_of(ours, 2, "p").last);
    assert_string_equal(retraction->actor, "q");
    test_close_session(theirs);
    test_close_session(ours);
}

static void two_answers_under_one_name_warn_whichever_is_later(void **state)
{
    (void)state;
    kith_session *early = test_new_session(test_path("early"), NULL, "p");
    kith_session *late = test_new_session(test_path("late"), NULL, "p");
    say(early, 1, KITH_MUST_LINK);
    say(early, 2, KITH_MUST_LINK);
    clock_now++;
    say(late, 1, KITH_CANNOT_LINK);
    say(late, 2, KITH_NO_LINK);
    assert_int_equal(import_copy(late, early).warnings, 1);
    assert_int_equal(import_copy(early, late).warnings, 1);
    assert_same_words(early, late);
    assert_int_equal(said(early, 1, "p"), KITH_CANNOT_LINK);
    assert_int_equal(said(early, 2, "p"), KITH_MUST_LINK);
    test_close_session(late);
    test_close_session(early);
}

static void a_file_imported_again_brings_its_new_notes_and_reverts_nothing(void **state)
{
    (void)state;
    kith_session *loop = test_new_session(NULL, NULL, "p");
    const char *const contents[] = {"node_a,node_b,constraint,note\n1,2,same,\n1,3,same,old\n",
                                    "node_a,node_b,constraint,note\n1,2,same,new\n1,3,same,new\n"};
    assert_int_equal(import_from(loop, test_file("a.csv", contents[0])).added, 2);
    say(loop, 1, KITH_CANNOT_LINK);
    const outcome again = import_from(loop, test_file("b.csv", contents[1]));
    assert_true(again.added == 0 && again.warnings == 1);
    import_from(loop, test_file("a.csv", contents[0]));
    assert_int_equal(said(loop, 1, "p"), KITH_CANNOT_LINK);
    assert_string_equal(word_of(loop, 1, "p").note, "new");
    assert_string_equal(word_of(loop, 2, "p").note, "new");
    test_close_session(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_import_gives_the_colleagues_present_words_and_keeps_ones_own),
        cmocka_unit_test(notes_and_amendments_keep_their_authors),
        cmocka_unit_test(two_answers_under_one_name_warn_whichever_is_later),
        cmocka_unit_test(a_file_imported_again_brings_its_new_notes_and_reverts_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
