#include "support/sessions.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "export/export.h"

static kith_session *answered_session(const char *name)
{
    kith_session *loop = test_new_session(test_path(name), "random", "one");
    test_answer_truthfully(loop, 5);
    assert_ok(kith_session_refresh(loop, false, NULL, &test_error));
    return loop;
}

static const char *exported(const kith_session *loop, const char *what, const char *name)
{
    static char content[1 << 16];
    const kith_export_kind *kind = NULL;
    assert_ok(kith_export_find(what, &kind, &test_error));
    assert_ok(kith_export(loop, kind, &(kith_export_options){.path = test_path(name)}, NULL, NULL,
                          &test_error));
    FILE *file = fopen(test_path(name), "r");
    require(file);
    content[fread(content, 1, sizeof content - 1, file)] = '\0';
    fclose(file);
    return content;
}

static void a_given_name_is_in_every_export_that_has_names(void **state)
{
    (void)state;
    kith_session *loop = answered_session("named.kith");
    const uint32_t number = kith_session_state(loop, 0)->identities[0].number;
    assert_ok(kith_session_name_community(loop, number, "=<b>\"R&D\"", &test_error));
    assert_contains(exported(loop, "communities", "out.csv"), ",\"'=<b>\"\"R&D\"\"\",");
    assert_contains(exported(loop, "graph", "out.graphml"), ">=&lt;b&gt;&quot;R&amp;D&quot;<");
    assert_contains(exported(loop, "graph", "out.gexf"), "\"=&lt;b&gt;&quot;R&amp;D&quot;\"");
    assert_contains(exported(loop, "report", "out.html"), ">=&lt;b&gt;&quot;R&amp;D&quot;</h3>");
    test_close_session(loop);
}

static void the_history_shows_what_was_undone(void **state)
{
    (void)state;
    kith_session *loop = answered_session("undone.kith");
    assert_ok(kith_session_undo(loop, &test_error));
    const char *history = exported(loop, "history", "out.jsonl");
    assert_contains(history, "\"undone\":true,\"of_entry\":null");
    assert_contains(history, "{\"entry\":6,\"action\":\"undo\"");
    assert_contains(history, "\"undone\":false,\"of_entry\":5");
    test_close_session(loop);
}

static void cancel_late(void *context, const char *stage, double done)
{
    require(done >= 0 && done < 1);
    require(MB_CUR_MAX > 1); /* or the bar could not be drawn */
    if (strcmp(stage, "writing nodes") != 0)
        atomic_store((atomic_bool *)context, true);
}

static void a_cancelled_export_leaves_the_old_file(void **state)
{
    (void)state;
    static const char *const names[] = {"old.graphml", "old.gexf", "old.csv", "old.html"};
    require(setlocale(LC_CTYPE, "C.UTF-8"));
    kith_session *loop = answered_session("cancelled.kith");
    for (size_t i = 0; i < KITH_COUNT(names); i++) {
        const kith_export_kind *kind = NULL;
        assert_ok(
            kith_export_find(strstr(names[i], "html") ? "report" : "graph", &kind, &test_error));
        atomic_bool cancel = false;
        const kith_task task = {.cancel = &cancel, .progress = cancel_late, .context = &cancel};
        const char *path = test_file(names[i], "old");
        struct stat info;
        assert_int_equal(
            kith_export(loop, kind, &(kith_export_options){.path = path}, &task, NULL, &test_error),
            KITH_ERROR_CANCELLED);
        require(stat(path, &info) == 0 && info.st_size == 3);
    }
    test_close_session(loop);
}

static void fail_each_allocation(const kith_session *loop, const char *what, const char *name)
{
    const kith_export_kind *kind = NULL;
    const char *path = test_path(name);
    struct stat whole, info;
    assert_ok(kith_export_find(what, &kind, &test_error));
    assert_ok(
        kith_export(loop, kind, &(kith_export_options){.path = path}, NULL, NULL, &test_error));
    require(stat(path, &whole) == 0);
    bool failed = true;
    for (int64_t allowed = 0; failed; allowed++) {
        unlink(path);
        kith_memory_fail_after(allowed);
        const kith_status status =
            kith_export(loop, kind, &(kith_export_options){.path = path}, NULL, NULL, &test_error);
        failed = kith_memory_fail_after(-1);
        if (status == KITH_OK)
            assert_int_equal(stat(path, &info) == 0 ? info.st_size : -1, whole.st_size);
        else
            require(status == KITH_ERROR_MEMORY && stat(path, &info) != 0);
    }
}

static void without_memory_a_file_is_whole_or_absent(void **state)
{
    (void)state;
    kith_session *loop = answered_session("starved.kith");
    for (size_t i = 0; i < kith_export_count(); i++)
        fail_each_allocation(loop, kith_export_at(i)->name, "starved");
    fail_each_allocation(loop, "graph", "starved.gexf");
    fail_each_allocation(loop, "constraints", "starved.cop-kmeans");
    test_close_session(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_given_name_is_in_every_export_that_has_names),
        cmocka_unit_test(the_history_shows_what_was_undone),
        cmocka_unit_test(a_cancelled_export_leaves_the_old_file),
        cmocka_unit_test(without_memory_a_file_is_whole_or_absent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
