#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/system.h"
#include "support/support.h"

static void a_pipe_never_blocks(void **state)
{
    (void)state;
    int ends[2];
    char byte = 0;
    require(kith_make_pipe(ends));
    assert_int_equal(read(ends[0], &byte, 1), -1);
    assert_int_equal(errno, EAGAIN);
    assert_true(fcntl(ends[1], F_GETFD) & FD_CLOEXEC);
    close(ends[0]);
    close(ends[1]);
}

static void a_rename_replaces_nothing(void **state)
{
    (void)state;
    const char *from = test_file("from", "1"), *taken = test_file("taken", "2");
    assert_false(kith_rename_exclusive(from, taken));
    assert_int_equal(errno, EEXIST);
    assert_true(kith_rename_exclusive(from, test_path("free")));
    assert_int_equal(access(from, F_OK), -1);
    assert_int_equal(access(test_path("free"), F_OK), 0);
}

static void bytes_are_found(void **state)
{
    (void)state;
    const char text[] = "ab\0ab\0c";
    assert_ptr_equal(kith_find_last_byte(text, 7, 'a'), text + 3);
    assert_null(kith_find_last_byte(text, 6, 'c'));
    assert_ptr_equal(kith_find_bytes(text, 7, "b\0c", 3), text + 4);
    assert_null(kith_find_bytes(text, 6, "b\0c", 3));
}

static void the_program_knows_its_place(void **state)
{
    (void)state;
    char path[PATH_MAX];
    kith_program_path(path);
    assert_true(path[0] == '/');
    assert_string_equal(strrchr(path, '/'), "/test_system");
    assert_true(kith_core_count() >= 1);
}

int main(int count, char **arguments)
{
    kith_note_program(count ? arguments[0] : NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pipe_never_blocks),
        cmocka_unit_test(a_rename_replaces_nothing),
        cmocka_unit_test(bytes_are_found),
        cmocka_unit_test(the_program_knows_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
