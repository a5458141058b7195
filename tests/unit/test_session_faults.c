/* No acknowledged answer is lost: to a kill, a full disk, or a failed allocation. */
#include <errno.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/random.h"
#include "support/sessions.h"

enum { NODES = 48 };

/* A fixed sequence of distinct pairs, long enough for any test here. */
static kith_link nth_pair(uint32_t index)
{
    const uint32_t a = index % NODES, b = (a + 1 + index / NODES % (NODES / 2 - 1)) % NODES;
    return (kith_link){.a = a, .b = b, .relation = test_true_answer(a, b)};
}

static kith_status give_nth(kith_session *loop, uint32_t index)
{
    const kith_link pair = nth_pair(index);
    return kith_session_answer(loop, pair.a, pair.b, pair.relation, &test_error);
}

/* Returns how many it holds, having checked each. */
static uint32_t answers_in(const char *path)
{
    kith_session *loop = test_open_session(path, "p");
    const uint32_t count = test_tally(loop).answers;
    for (uint32_t i = 0; i < count; i++) {
        const kith_link pair = nth_pair(i);
        assert_int_equal(kith_ledger_verdict(kith_session_info(loop).ledger, pair.a, pair.b),
                         pair.relation);
    }
    test_close_session(loop);
    return count;
}

/* SQLite's writes go through this, so that a test can stop the process or fill the disk at any
 * one of them. */
static int64_t writes_left = -1;
static bool dies_at_last_write;

static ssize_t metered_write(int fd, const void *bytes, size_t size, off_t offset)
{
    if (writes_left == 0 && dies_at_last_write) {
        if (pwrite(fd, bytes, size / 2, offset) >= 0)
            raise(SIGKILL);
    }
    if (writes_left == 0) {
        errno = ENOSPC;
        return -1;
    }
    writes_left -= writes_left > 0;
    return pwrite(fd, bytes, size, offset);
}

static int meter_writes(void **state)
{
    (void)state;
    sqlite3_vfs *files = sqlite3_vfs_find(NULL);
    const int plain = files->xSetSystemCall(files, "pwrite", (sqlite3_syscall_ptr)metered_write);
    const int wide = files->xSetSystemCall(files, "pwrite64", (sqlite3_syscall_ptr)metered_write);
    return plain == SQLITE_OK || wide == SQLITE_OK ? 0 : -1;
}

/* Opens, answers and closes over and over, so that the kill may land in any of them. */
static _Noreturn void answer_until_killed(const char *path, volatile uint32_t *acknowledged)
{
    for (;;) {
        kith_session *loop = NULL;
        if (kith_session_open_with(path, &(kith_session_options){.annotator = "p", .threads = 1},
                                   NULL, &loop, NULL))
            _exit(1);
        for (int i = 0; i < 3; i++) {
            if (give_nth(loop, test_tally(loop).answers) != KITH_OK)
                _exit(1);
            *acknowledged = test_tally(loop).answers;
        }
        kith_session_refresh(loop, false, NULL, NULL);
        kith_session_close(loop, NULL);
    }
}

static void wait_for_kill(pid_t child)
{
    int status = 0;
    require(waitpid(child, &status, 0) == child && WIFSIGNALED(status) &&
            WTERMSIG(status) == SIGKILL);
}

/* Half of the kills come after a random time, and half in the middle of a random write. */
static void kills_at_200_moments_lose_no_answer(void **state)
{
    (void)state;
    const char *path = test_path("killed.kith");
    volatile uint32_t *acknowledged =
        mmap(NULL, sizeof *acknowledged, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    kith_random random = kith_random_stream(200, 0);
    uint32_t total = 0;
    for (int moment = 0; moment < 200; moment++) {
        if (moment % 10 == 0) {
            total += *acknowledged;
            *acknowledged = 0;
            unlink(path);
            test_close_session(test_new_session(path, NULL, "p"));
        }
        const uint32_t draw = kith_random_below(&random, 10000);
        const pid_t child = fork();
        require(child >= 0);
        if (child == 0) {
            dies_at_last_write = true;
            writes_left = moment % 2 ? draw / 100 : 600;
            answer_until_killed(path, acknowledged);
        }
        if (moment % 2 == 0 && usleep(draw) == 0)
            kill(child, SIGKILL);
        wait_for_kill(child);
        const uint32_t held = answers_in(path);
        assert_in_range(held, *acknowledged, *acknowledged + 1);
        *acknowledged = held;
    }
    assert_true(total > 200);
}

static const char *many_answers(uint32_t from, uint32_t to)
{
    kith_text rows = {0};
    kith_text_put(&rows, "node_a,node_b,constraint\n");
    for (uint32_t i = from; i < to; i++)
        kith_text_printf(&rows, "%u,%u,%s\n", nth_pair(i).a + 1, nth_pair(i).b + 1,
                         kith_relation_name(nth_pair(i).relation));
    const char *path = test_file("many.csv", rows.chars);
    free(rows.chars);
    return path;
}

static kith_status import_into(kith_session *loop, const char *file)
{
    kith_imported imported;
    const kith_status status = kith_session_import_file(loop, file, false, &imported, &test_error);
    kith_reading_release(&imported.reading);
    return status;
}

static void a_killed_import_adds_all_or_nothing(void **state)
{
    (void)state;
    const char *path = test_path("import.kith"), *file = many_answers(1, 500);
    kith_session *loop = test_new_session(path, NULL, "p");
    assert_ok(give_nth(loop, 0));
    test_close_session(loop);
    int64_t write = 0;
    for (; answers_in(path) != 500; write++) {
        assert_int_equal(answers_in(path), 1);
        const pid_t child = fork();
        require(child >= 0);
        if (child == 0) {
            loop = test_open_session(path, "p");
            dies_at_last_write = true;
            writes_left = write;
            import_into(loop, file);
            raise(SIGKILL);
        }
        wait_for_kill(child);
    }
    assert_true(write > 10);
}

static void on_a_full_disk_the_answer_is_refused_and_the_question_stays(void **state)
{
    (void)state;
    const char *path = test_path("full.kith");
    kith_session *loop = test_new_session(path, NULL, "p");
    test_answer_truthfully(loop, 3);
    const kith_prompt asked = test_next_question(loop);
    int64_t room = 0;
    for (; writes_left = room,
           kith_session_answer(loop, asked.a, asked.b, KITH_MUST_LINK, &test_error);
         room++) {
        assert_contains(test_error.message, "the disk is full");
        assert_int_equal(test_tally(loop).answers, 3);
        assert_true(kith_session_prompt(loop).a == asked.a &&
                    kith_session_prompt(loop).b == asked.b);
    }
    assert_true(room > 3);
    writes_left = 0;
    assert_int_equal(kith_session_close(loop, &test_error), KITH_ERROR_IO);
    writes_left = -1;
    loop = test_open_session(path, "p");
    assert_int_equal(test_tally(loop).answers, 4);
    test_close_session(loop);
}

/* Returns the first failure. `acknowledged` rises with each step that succeeds. */
static kith_status work_a_little(const char *path, const char *file, uint32_t *acknowledged)
{
    kith_session *loop = NULL;
    uint32_t ready = 0;
    KITH_TRY(kith_session_open_with(path, &(kith_session_options){.annotator = "p", .threads = 1},
                                    NULL, &loop, &test_error));
    kith_status status = give_nth(loop, 2);
    *acknowledged += status == KITH_OK;
    if (status == KITH_OK)
        status = import_into(loop, file);
    *acknowledged += status == KITH_OK ? 2 : 0;
    if (status == KITH_OK)
        status = kith_session_prepare(loop, 1, NULL, NULL, &ready, &test_error);
    const kith_status closing = kith_session_close(loop, status == KITH_OK ? &test_error : NULL);
    return status == KITH_OK ? closing : status;
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    const char *original = test_path("original.kith"), *path = test_path("memory.kith");
    const char *file = many_answers(3, 5);
    kith_session *loop = test_new_session(original, NULL, "p");
    assert_ok(give_nth(loop, 0));
    assert_ok(give_nth(loop, 1));
    assert_ok(kith_session_refresh(loop, false, NULL, &test_error));
    test_close_session(loop);
    int64_t passing = 0;
    for (bool failed = true; failed; passing++) {
        test_copy_file(original, path);
        uint32_t acknowledged = 2;
        kith_memory_fail_after(passing);
        const kith_status status = work_a_little(path, file, &acknowledged);
        failed = kith_memory_fail_after(-1);
        if (status != KITH_OK)
            assert_contains(test_error.message, "out of memory");
        assert_int_equal(answers_in(path), acknowledged);
    }
    assert_true(passing > 100);
}

/* ---- Statements about communities, and the migration ---- */

enum { STEPS = 8 };

static kith_status take_step(kith_session *loop, uint32_t step)
{
    static const uint32_t nodes[] = {0, 13, 25};
    static const char rows[] = "node,community,name,relation\n40,,Known,in\n41,,Known,in\n";
    uint32_t created = 0;
    switch (step) {
    case 0:
        return kith_session_name_community(loop, 1, "First", &test_error);
    case 1:
        return kith_session_lock(loop, 1, true, &test_error);
    case 2:
        KITH_TRY(kith_session_new_community(loop, "New", &created, &test_error));
        return kith_session_place(loop, nodes, 3, &created, 1, KITH_PLACE_IN, &test_error);
    case 3:
        return kith_session_merge(loop, 2, 3, &test_error);
    case 4:
        return kith_session_split(loop, 2, NULL, 0, NULL, &test_error);
    case 5:
        return kith_session_nest(loop, 1, 2, &test_error);
    case 6:
        return kith_session_import(loop, test_file("known.csv", rows), 0, NULL, &test_error);
    default:
        return kith_session_undo(loop, &test_error);
    }
}

static uint32_t log_length(const kith_session *loop)
{
    return kith_ledger_length(kith_session_info(loop).ledger);
}

/* Makes the steps in a copy, counting those that are acknowledged, until one fails. */
static kith_status take_steps(const char *path, volatile uint32_t *acknowledged, uint32_t *lengths)
{
    kith_session *loop = NULL;
    size_t count = 0;
    KITH_TRY(kith_session_open_with(path, &(kith_session_options){.annotator = "p", .threads = 1},
                                    NULL, &loop, &test_error));
    kith_status status = kith_session_communities(loop, &count, &test_error);
    while (status == KITH_OK && *acknowledged < STEPS &&
           (status = take_step(loop, *acknowledged)) == KITH_OK)
        lengths[++*acknowledged] = log_length(loop);
    const kith_status closing = kith_session_close(loop, status == KITH_OK ? &test_error : NULL);
    return status == KITH_OK ? closing : status;
}

static uint32_t saved_length(const char *path)
{
    kith_session *loop = test_open_session(path, "p");
    const uint32_t length = log_length(loop);
    test_close_session(loop);
    return length;
}

static const char *session_with_communities(const char *name, uint32_t lengths[STEPS + 1])
{
    const char *original = test_path(name), *path = test_path("steps.kith");
    kith_session *loop = test_new_session(original, NULL, "p");
    assert_ok(kith_session_refresh(loop, false, NULL, &test_error));
    test_close_session(loop);
    uint32_t acknowledged = 0;
    test_copy_file(original, path);
    assert_ok(take_steps(path, &acknowledged, lengths));
    return original;
}

static void a_step_is_whole_or_absent_after_a_kill_or_on_a_full_disk(void **state)
{
    (void)state;
    uint32_t lengths[STEPS + 1] = {0}, scratch[STEPS + 1];
    const char *original = session_with_communities("a.kith", lengths), *path = test_path("s.kith");
    volatile uint32_t *acknowledged =
        mmap(NULL, sizeof *acknowledged, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (int64_t write = 0; *acknowledged < STEPS; write += 5) {
        const bool kills = write % 2;
        test_copy_file(original, path);
        *acknowledged = 0;
        const pid_t child = kills ? fork() : 0;
        if (child == 0) {
            dies_at_last_write = kills;
            writes_left = write;
            if (take_steps(path, acknowledged, scratch) != KITH_OK)
                assert_contains(test_error.message, "the disk is full");
            writes_left = -1;
            if (kills)
                raise(SIGKILL);
        } else {
            wait_for_kill(child);
        }
        const uint32_t length = saved_length(path);
        require(length == lengths[*acknowledged] ||
                (kills && length == lengths[*acknowledged + 1]));
    }
}

static void a_step_is_whole_or_absent_when_an_allocation_fails(void **state)
{
    (void)state;
    uint32_t lengths[STEPS + 1] = {0}, scratch[STEPS + 1];
    const char *original = session_with_communities("b.kith", lengths), *path = test_path("m.kith");
    const char *every = getenv("KITH_EVERY_ALLOCATION");
    int64_t passing = 0;
    for (bool failed = true; failed; passing += every ? 1 : 23) {
        test_copy_file(original, path);
        uint32_t acknowledged = 0;
        kith_memory_fail_after(passing);
        const kith_status status = take_steps(path, &acknowledged, scratch);
        failed = kith_memory_fail_after(-1);
        if (status != KITH_OK)
            assert_contains(test_error.message, "out of memory");
        assert_int_equal(saved_length(path), acknowledged ? scratch[acknowledged] : 0);
        assert_true(!acknowledged || scratch[acknowledged] == lengths[acknowledged]);
    }
    assert_true(passing > 500);
}

static void assert_format_1_is_whole(const char *path, bool read_only)
{
    kith_session *loop = NULL;
    uint32_t number = 0;
    assert_ok(kith_session_open_with(path, &(kith_session_options){.read_only = read_only}, NULL,
                                     &loop, &test_error));
    assert_int_equal(test_tally(loop).answers, 8);
    assert_int_equal(log_length(loop), 15); /* the 13 that it had, and one name with its anchor */
    assert_ok(kith_session_find_community(loop, "Ground floor", &number, &test_error));
    const kith_state *now = kith_session_state(loop, 0);
    assert_int_equal(kith_cover_members(now->cover, kith_state_find(now, number)).count, 5);
    test_close_session(loop);
}

static void the_migration_loses_nothing_to_a_kill_or_a_full_disk(void **state)
{
    (void)state;
    const char *path = test_path("old.kith");
    int64_t write = 0;
    for (kith_status status = KITH_ERROR_IO; status != KITH_OK; write++) {
        const bool kills = write % 2;
        test_copy_file(test_source("tests/fixtures/format-1.kith"), path);
        const pid_t child = kills ? fork() : 0;
        if (child == 0) {
            kith_session *loop = NULL;
            dies_at_last_write = kills;
            writes_left = write;
            status = kith_session_open_with(path, NULL, NULL, &loop, &test_error);
            if (kills)
                raise(SIGKILL);
            if (status != KITH_OK)
                assert_contains(test_error.message, "the disk is full");
            writes_left = -1;
            test_close_session(loop);
        } else {
            wait_for_kill(child);
        }
        assert_format_1_is_whole(path, true);
        assert_format_1_is_whole(path, false);
    }
    assert_true(write > 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kills_at_200_moments_lose_no_answer),
        cmocka_unit_test(a_killed_import_adds_all_or_nothing),
        cmocka_unit_test(on_a_full_disk_the_answer_is_refused_and_the_question_stays),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(a_step_is_whole_or_absent_after_a_kill_or_on_a_full_disk),
        cmocka_unit_test(a_step_is_whole_or_absent_when_an_allocation_fails),
        cmocka_unit_test(the_migration_loses_nothing_to_a_kill_or_a_full_disk),
    };
    return cmocka_run_group_tests(tests, meter_writes, NULL);
}
