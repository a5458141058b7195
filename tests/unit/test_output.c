/* Files are written whole or not at all, wherever they go. */

#include "support/support.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/write.h"
#include "io/write/rows.h"

static const char *read_some(int descriptor)
{
    static char content[256];
    const ssize_t size = read(descriptor, content, sizeof content - 1);
    require(size >= 0);
    content[size] = '\0';
    return content;
}

static const char *content_of(const char *path)
{
    const int descriptor = open(path, O_RDONLY);
    require(descriptor >= 0);
    const char *content = read_some(descriptor);
    close(descriptor);
    return content;
}

static int count_files(void)
{
    DIR *folder = opendir(test_path(""));
    require(folder);
    int count = 0;
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

static kith_status write_text(const char *path, const char *text, int times)
{
    kith_output output;
    KITH_TRY(kith_output_open(&output, path, &test_error));
    for (int i = 0; i < times; i++)
        fputs(text, output.stream);
    return kith_output_close(&output, KITH_OK, &test_error);
}

static void replaces_a_file_and_keeps_its_mode(void **state)
{
    (void)state;
    const char *path = test_file("private.txt", "old and longer");
    require(chmod(path, 0600) == 0);
    const int files = count_files();
    assert_ok(write_text(path, "new", 1));
    struct stat info;
    require(stat(path, &info) == 0);
    assert_int_equal(info.st_mode & 0777, 0600);
    assert_string_equal(content_of(path), "new");
    assert_int_equal(count_files(), files);
}

static void a_failed_writer_leaves_the_old_file(void **state)
{
    (void)state;
    const char *path = test_file("failed.txt", "old");
    const int files = count_files();
    kith_output output;
    assert_ok(kith_output_open(&output, path, &test_error));
    fputs("half", output.stream);
    assert_int_equal(kith_output_close(&output, KITH_ERROR_CANCELLED, NULL), KITH_ERROR_CANCELLED);
    assert_string_equal(content_of(path), "old");
    assert_int_equal(count_files(), files);
}

static void a_killed_writer_leaves_the_old_file(void **state)
{
    (void)state;
    const char *path = test_file("killed.txt", "old");
    const int files = count_files();
    const pid_t child = fork();
    kith_output output;
    if (child == 0 && kith_output_open(&output, path, NULL) == KITH_OK) {
        fputs("half", output.stream);
        fflush(output.stream);
        raise(output.unnamed ? SIGKILL : SIGUSR1);
    }
    if (child == 0)
        _exit(1);
    int status = 0;
    require(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
    assert_string_equal(content_of(path), "old");
    /* Only a file system with no unnamed files keeps the temporary one. */
    assert_int_equal(count_files(), files + (WTERMSIG(status) != SIGKILL));
}

static void running_out_of_room_leaves_the_old_file(void **state)
{
    (void)state;
    const char *path = test_file("limited.txt", "old");
    const int files = count_files();
    struct rlimit before;
    require(getrlimit(RLIMIT_FSIZE, &before) == 0);
    signal(SIGXFSZ, SIG_IGN);
    require(setrlimit(RLIMIT_FSIZE, &(struct rlimit){10000, before.rlim_max}) == 0);
    const kith_status status = write_text(path, "0123456789abcdef", 4096);
    require(setrlimit(RLIMIT_FSIZE, &before) == 0);
    assert_int_equal(status, KITH_ERROR_IO);
    assert_contains(test_error.message, "limited.txt: File too large");
    assert_string_equal(content_of(path), "old");
    assert_int_equal(count_files(), files);
}

static void a_full_disk_is_named_as_the_cause(void **state)
{
    (void)state;
    if (access("/dev/full", W_OK) != 0)
        skip();
    for (int times = 1; times <= 4096; times *= 4) {
        assert_int_equal(write_text("/dev/full", "0123456789abcdef", times), KITH_ERROR_IO);
        assert_contains(test_error.message, "free some space");
    }
}

static void links_are_followed_and_stay_links(void **state)
{
    (void)state;
    require(symlink("middle", test_path("link")) == 0);
    require(symlink("target", test_path("middle")) == 0);
    assert_ok(write_text(test_path("link"), "made", 1));
    assert_string_equal(content_of(test_path("target")), "made");
    assert_ok(write_text(test_path("link"), "replaced", 1));
    assert_string_equal(content_of(test_path("target")), "replaced");
    struct stat info;
    require(lstat(test_path("link"), &info) == 0 && S_ISLNK(info.st_mode));
    require(symlink("loop", test_path("loop")) == 0);
    assert_int_equal(write_text(test_path("loop"), "", 1), KITH_ERROR_IO);
}

static void pipes_and_descriptors_are_written_in_place(void **state)
{
    (void)state;
    require(mkfifo(test_path("pipe"), 0600) == 0);
    const int reader = open(test_path("pipe"), O_RDONLY | O_NONBLOCK);
    assert_ok(write_text(test_path("pipe"), "piped", 1));
    assert_string_equal(read_some(reader), "piped");
    close(reader);

    const char *log = test_file("log.txt", "first ");
    const int appending = open(log, O_WRONLY | O_APPEND);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", appending);
    assert_ok(write_text(path, "second", 1));
    assert_string_equal(content_of(log), "first second");
    close(appending);
}

static void a_terminal_gets_no_controls(void **state)
{
    (void)state;
    const int master = posix_openpt(O_RDWR | O_NOCTTY);
    if (master < 0 || grantpt(master) != 0 || unlockpt(master) != 0)
        skip();
    const int held_open = open(ptsname(master), O_RDWR | O_NOCTTY);
    assert_ok(write_text(ptsname(master), "a\x1b[2Jb", 1));
    assert_string_equal(read_some(master), "a\\x1b[2Jb");
    close(held_open);
    close(master);
}

static void wrong_places_get_their_cause(void **state)
{
    (void)state;
    assert_int_equal(write_text(test_path("absent/out.csv"), "", 1), KITH_ERROR_IO);
    assert_contains(test_error.message, "absent/out.csv: its folder does not exist");
    assert_int_equal(write_text(test_path(""), "", 1), KITH_ERROR_IO);
    assert_contains(test_error.message, "Is a directory");

    const char *session = test_file("work.kith", "SQLite format 3");
    require(truncate(session, 100) == 0);
    assert_int_equal(write_text(session, "lost", 1), KITH_ERROR_USAGE);
    assert_string_equal(content_of(session), "SQLite format 3");
}

static size_t place_of(const char *formats, const char *format, const char *path)
{
    size_t place = SIZE_MAX;
    assert_ok(kith_choose_format(formats, format, path, &place, &test_error));
    return place;
}

static void the_format_goes_by_name_then_by_extension(void **state)
{
    (void)state;
    assert_int_equal(place_of(KITH_GRAPH_FORMATS, NULL, NULL), KITH_GRAPH_GRAPHML);
    assert_int_equal(place_of(KITH_GRAPH_FORMATS, NULL, "a.b/out.GEXF"), KITH_GRAPH_GEXF);
    assert_int_equal(place_of(KITH_GRAPH_FORMATS, NULL, "out.txt"), KITH_GRAPH_EDGES);
    assert_int_equal(place_of(KITH_GRAPH_FORMATS, NULL, "a.csv/out"), KITH_GRAPH_GRAPHML);
    assert_int_equal(place_of(KITH_GRAPH_FORMATS, "tsv", "out.csv"), KITH_GRAPH_TSV);
    assert_int_equal(kith_choose_format(KITH_COVER_FORMATS, "xls", NULL, NULL, &test_error),
                     KITH_ERROR_USAGE);
    assert_contains(test_error.message, "'xls' here; there are: lines, csv, json");
}

static void a_known_ending_gets_its_format_or_an_error(void **state)
{
    (void)state;
    static const struct {
        const char *formats, *format, *path;
    } refused[] = {
        {KITH_GRAPH_FORMATS, NULL, "fig.svg"},   {KITH_GRAPH_FORMATS, NULL, "g.GML"},
        {KITH_GRAPH_FORMATS, NULL, "g.csv.gz"},  {KITH_GRAPH_FORMATS, "gexf", "g.graphml"},
        {KITH_COVER_FORMATS, NULL, "c.graphml"}, {KITH_COVER_FORMATS, "json", "c.csv"},
        {KITH_TABLE_FORMATS, "csv", "t.xlsx"},   {KITH_TABLE_FORMATS, NULL, "t.xls"},
        {KITH_TABLE_FORMATS, NULL, "new.kith"},  {"html", NULL, "report.pdf"},
    };
    for (size_t i = 0; i < KITH_COUNT(refused); i++) {
        assert_int_equal(kith_choose_format(refused[i].formats, refused[i].format, refused[i].path,
                                            NULL, &test_error),
                         KITH_ERROR_USAGE);
        assert_contains(test_error.message, refused[i].formats);
    }
    assert_int_equal(place_of(KITH_TABLE_FORMATS, NULL, "t.json"), KITH_ROWS_JSON_ARRAY);
    assert_int_equal(place_of(KITH_TABLE_FORMATS, "json", "t.json"), KITH_ROWS_JSON_ARRAY);
    assert_int_equal(place_of(KITH_TABLE_FORMATS, "json", NULL), KITH_ROWS_JSONL);
    assert_int_equal(place_of(KITH_TABLE_FORMATS, "tsv", "t.txt"), KITH_ROWS_TSV);
    assert_int_equal(place_of(KITH_GRAPH_FORMATS, "gexf", "run.2"), KITH_GRAPH_GEXF);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replaces_a_file_and_keeps_its_mode),
        cmocka_unit_test(a_failed_writer_leaves_the_old_file),
        cmocka_unit_test(a_killed_writer_leaves_the_old_file),
        cmocka_unit_test(running_out_of_room_leaves_the_old_file),
        cmocka_unit_test(a_full_disk_is_named_as_the_cause),
        cmocka_unit_test(links_are_followed_and_stay_links),
        cmocka_unit_test(pipes_and_descriptors_are_written_in_place),
        cmocka_unit_test(a_terminal_gets_no_controls),
        cmocka_unit_test(wrong_places_get_their_cause),
        cmocka_unit_test(the_format_goes_by_name_then_by_extension),
        cmocka_unit_test(a_known_ending_gets_its_format_or_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
