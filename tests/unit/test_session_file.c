/* What other programs do to a session's file, and what the file gives away. */
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/system.h"
#include "session/salvage.h"
#include "support/sessions.h"

static kith_text content_of(const char *path)
{
    kith_text content = {0};
    char block[4096];
    FILE *stream = fopen(path, "rb");
    require(stream);
    for (size_t size; (size = fread(block, 1, sizeof block, stream)) > 0;)
        kith_text_add(&content, block, size);
    require(fclose(stream) == 0 && !content.failed);
    return content;
}

static bool file_has(const char *path, const char *text)
{
    const kith_text content = content_of(path);
    const bool found = kith_find_bytes(content.chars, content.length, text, strlen(text));
    free(content.chars);
    return found;
}

static uint64_t hash_of(const char *path)
{
    const kith_text content = content_of(path);
    const uint64_t hash = kith_hash(content.chars, content.length, 0);
    free(content.chars);
    return hash;
}

static void run_sql(const char *path, const char *sql)
{
    sqlite3 *db = NULL;
    require(sqlite3_open(path, &db) == SQLITE_OK &&
            sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK);
    sqlite3_close(db);
}

static kith_status say(kith_session *session, uint32_t b)
{
    return kith_session_answer(session, 0, b, KITH_MUST_LINK, &test_error);
}

static uint32_t answers_in(const char *path)
{
    kith_session *session = test_open_session(path, "p");
    const uint32_t count = test_tally(session).answers;
    test_close_session(session);
    return count;
}

/* The intruders are an older copy, a copy that went on in another way, and a file of format 1. */
static void a_file_copied_over_an_open_session_is_noticed_and_left_alone(void **state)
{
    (void)state;
    const char *path = test_path("open.kith"), *elsewhere = test_path("elsewhere.kith");
    const char *const intruders[] = {test_path("older.kith"), test_path("other.kith"),
                                     test_source("tests/fixtures/format-1.kith")};
    kith_session *session = test_new_session(intruders[0], "guided", "p");
    assert_ok(say(session, 1));
    assert_ok(kith_session_save_as(session, intruders[1], &test_error));
    assert_ok(say(session, 5));
    test_close_session(session);
    for (size_t i = 0; i < KITH_COUNT(intruders); i++) {
        test_copy_file(intruders[0], path);
        session = test_open_session(path, "p");
        assert_ok(say(session, 2));
        test_copy_file(intruders[i], path);
        assert_int_equal(say(session, 3), KITH_ERROR_IO);
        assert_contains(test_error.message, "overwritten");
        assert_true(kith_session_info(session).replaced && test_tally(session).answers == 2);
        assert_int_equal(kith_session_save_as(session, path, NULL), KITH_ERROR_IO);
        remove(elsewhere);
        assert_ok(kith_session_save_as(session, elsewhere, &test_error));
        assert_ok(say(session, 3));
        assert_string_equal(kith_session_info(session).strategy->name, "guided");
        test_close_session(session);
        assert_int_equal(hash_of(path), hash_of(intruders[i]));
        assert_int_equal(answers_in(elsewhere), 3);
    }
}

static void a_tool_that_only_tidies_the_file_stops_nothing(void **state)
{
    (void)state;
    const char *path = test_path("tidied.kith");
    kith_session *session = test_new_session(path, NULL, "p");
    assert_ok(say(session, 1));
    run_sql(path, "VACUUM");
    assert_ok(say(session, 2));
    test_close_session(session);
    assert_int_equal(answers_in(path), 2);
}

static void a_session_left_in_wal_mode_is_one_file_again(void **state)
{
    (void)state;
    enum { WRITE_VERSION_AT = 18 };
    const char *path = test_path("wal.kith");
    test_close_session(test_new_session(path, NULL, "p"));
    run_sql(path, "PRAGMA journal_mode = WAL");
    kith_session *session = test_open_session(path, "p");
    assert_ok(say(session, 1));
    assert_int_not_equal(access(test_path("wal.kith-wal"), F_OK), 0);
    test_close_session(session);
    const kith_text content = content_of(path);
    assert_int_equal(content.chars[WRITE_VERSION_AT], 1);
    free(content.chars);
}

/* SQLite waits by sleeping, so this lets time pass at once, and ends the read after ten seconds. */
static sqlite3 *reader;
static int64_t slept;

static int sleep_in_no_time(sqlite3_vfs *files, int microseconds)
{
    (void)files;
    slept += microseconds;
    if (slept > 10000000)
        sqlite3_exec(reader, "ROLLBACK", NULL, NULL, NULL);
    return microseconds;
}

static void an_answer_waits_for_a_slow_reader(void **state)
{
    (void)state;
    const char *path = test_path("read.kith");
    kith_session *session = test_new_session(path, NULL, "p");
    require(sqlite3_open(path, &reader) == SQLITE_OK &&
            sqlite3_exec(reader, "BEGIN; SELECT * FROM meta", NULL, NULL, NULL) == SQLITE_OK);
    sqlite3_vfs *files = sqlite3_vfs_find(NULL);
    int (*const own_sleep)(sqlite3_vfs *, int) = files->xSleep;
    files->xSleep = sleep_in_no_time;
    const kith_status status = say(session, 1);
    files->xSleep = own_sleep;
    sqlite3_close(reader);
    assert_ok(status);
    assert_true(slept > 10000000);
    test_close_session(session);
}

static void a_session_holds_no_absolute_path_and_still_finds_its_graph(void **state)
{
    (void)state;
    const char *folder = test_path("private folder"), *path = test_path("out/mailed.kith");
    require(mkdir(folder, 0700) == 0);
    const kith_sources sources = {.graph = test_file("private folder/g.csv", "a,b\nb,c\nc,a\n"),
                                  .nodes = test_file("private folder/n.csv", "id,x\na,1\nz,2\n"),
                                  .truth = test_file("private folder/t.txt", "a b q\n")};
    kith_session *session = NULL;
    assert_ok(kith_session_create_with(path, &sources, NULL, NULL, &session, &test_error));
    test_close_session(session);
    assert_false(file_has(path, test_path("")));
    session = test_open_session(path, "p");
    assert_false(kith_session_source_changed(session));
    test_file("private folder/g.csv", "a,b\nb,c\n");
    assert_true(kith_session_source_changed(session));
    test_close_session(session);

    const char *old = test_path("old.kith");
    test_copy_file(test_source("tests/fixtures/format-1.kith"), old);
    run_sql(old, "UPDATE meta SET value = '/home/someone/secret/g.csv' WHERE key = 'source'");
    test_close_session(test_open_session(old, "p"));
    assert_false(file_has(old, "someone"));
}

static void a_long_note_is_kept_whole(void **state)
{
    (void)state;
    static char note[100000];
    memset(note, 'n', sizeof note - 1);
    const char *path = test_path("note.kith");
    kith_session *session = test_new_session(path, NULL, "p");
    assert_ok(say(session, 1));
    assert_ok(kith_session_amend(session, &(kith_answer){.a = 0, .b = 1, .annotator = "p"},
                                 KITH_ACTION_NOTE, KITH_NO_LINK, note, &test_error));
    test_close_session(session);
    session = test_open_session(path, "p");
    assert_string_equal(kith_ledger_entry(kith_session_info(session).ledger, 1)->note, note);
    test_close_session(session);
}

static uint32_t rescued_statements(const char *path)
{
    kith_session *session = NULL;
    kith_answers all = {0};
    assert_int_equal(kith_session_open_with(path, NULL, NULL, &session, NULL), KITH_ERROR_DAMAGED);
    assert_ok(kith_session_rescue(path, &session, &test_error));
    require(kith_ledger_statements(kith_session_info(session).ledger, &all));
    free(all.items);
    test_close_session(session);
    return (uint32_t)all.count;
}

static void the_statements_of_either_format_are_rescued_without_the_first_page(void **state)
{
    (void)state;
    const char *const fixtures[] = {"tests/fixtures/format-1.kith", "tests/fixtures/format-2.kith"};
    const char *path = test_path("damaged.kith");
    for (size_t i = 0; i < KITH_COUNT(fixtures); i++) {
        test_copy_file(test_source(fixtures[i]), path);
        run_sql(path, "UPDATE blobs SET data = substr(data, 2) WHERE name = 'network'");
        const uint32_t all = rescued_statements(path);
        assert_true(all >= 8);
        if (i == 1) {
            /* A column that format 2 added is under the row's checksum too. */
            run_sql(path, "DROP TRIGGER log_is_never_changed;"
                          "UPDATE log SET other = other + 1 WHERE kind = 'nest'");
            assert_int_equal(rescued_statements(path), all - 1);
        }
        static const char blank[4096];
        FILE *stream = fopen(path, "r+b");
        require(stream && fwrite(blank, sizeof blank, 1, stream) == 1 && fclose(stream) == 0);
        const uint64_t before = hash_of(path);
        assert_int_equal(rescued_statements(path), all - i);
        assert_int_equal(hash_of(path), before);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_copied_over_an_open_session_is_noticed_and_left_alone),
        cmocka_unit_test(a_tool_that_only_tidies_the_file_stops_nothing),
        cmocka_unit_test(a_session_left_in_wal_mode_is_one_file_again),
        cmocka_unit_test(an_answer_waits_for_a_slow_reader),
        cmocka_unit_test(a_session_holds_no_absolute_path_and_still_finds_its_graph),
        cmocka_unit_test(a_long_note_is_kept_whole),
        cmocka_unit_test(the_statements_of_either_format_are_rescued_without_the_first_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
