#include "io/write.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/folder.h"
#include "base/system.h"

enum { MOST_LINKS = 40, MOST_NAME_TRIES = 1000 };

/* The helpers return 0 or an errno. */

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* The descriptor that a path such as /dev/fd/3 stands for, or -1. */
static int named_descriptor(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    uint64_t number = 0;
    for (size_t i = 0; i < KITH_COUNT(folders); i++)
        if (strncmp(path, folders[i], strlen(folders[i])) == 0 &&
            kith_parse_u64(path + strlen(folders[i]), &number) && number <= INT_MAX)
            return (int)number;
    return -1;
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX])
{
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        char link[PATH_MAX];
        const ssize_t size = readlink(target, link, sizeof link);
        if (size <= 0 || named_descriptor(target) >= 0)
            return 0;
        const size_t kept = link[0] == '/' ? 0 : folder_length(target);
        if (kept + (size_t)size >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(target + kept, link, (size_t)size);
        target[kept + (size_t)size] = '\0';
    }
    return ELOOP;
}

static bool is_database(const char *path)
{
    static const char magic[] = "SQLite format 3";
    char start[sizeof magic];
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISREG(info.st_mode))
        return false;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    const bool found = read(file, start, sizeof start) == (ssize_t)sizeof start &&
                       memcmp(start, magic, sizeof magic) == 0;
    close(file);
    return found;
}

static int adopt(kith_output *output, int descriptor)
{
    if (descriptor < 0)
        return errno;
    output->stream = fdopen(descriptor, "w");
    if (output->stream)
        return 0;
    const int cause = errno;
    close(descriptor);
    return cause;
}

/* Gives a free name beside the target to the unnamed file `descriptor`, or to a new file if that
 * is -1. Returns the descriptor, or -1 with errno set. */
static int name_temporary(kith_output *output, int descriptor)
{
    for (int attempt = 0; attempt < MOST_NAME_TRIES; attempt++) {
        snprintf(output->temporary, PATH_MAX, "%.*s.kith-%ld-%d.tmp",
                 (int)folder_length(output->path), output->path, (long)getpid(), attempt);
        int named = descriptor;
        if (descriptor < 0)
            named = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        else if (!kith_name_unnamed(descriptor, output->temporary))
            named = -1;
        output->unnamed = named < 0;
        if (named >= 0 || errno != EEXIST)
            return named;
    }
    return -1;
}

/* Where the system has files without a name, even a killed program leaves nothing behind. */
static int open_beside(kith_output *output, const char *target, const struct stat *replaced)
{
    output->unnamed = true;
    output->path = kith_string_copy(target);
    output->temporary = kith_alloc(PATH_MAX, 1);
    if (!output->path || !output->temporary)
        return ENOMEM;
    char folder[PATH_MAX];
    kith_folder_of(target, folder);
    int descriptor = kith_open_unnamed(folder);
    if (descriptor < 0)
        descriptor = name_temporary(output, -1);
    /* Some file systems have no modes; that is no reason to refuse the file. */
    if (descriptor >= 0 && replaced)
        (void)fchmod(descriptor, replaced->st_mode & 0777);
    return adopt(output, descriptor);
}

static int open_path(kith_output *output, const char *path)
{
    char target[PATH_MAX];
    const int cause = follow_links(path, target);
    if (cause)
        return cause;
    if (named_descriptor(target) >= 0) {
        fflush(stdout);
        return adopt(output, fcntl(named_descriptor(target), F_DUPFD_CLOEXEC, 0));
    }
    struct stat info;
    if (stat(target, &info) != 0)
        return errno == ENOENT && *target ? open_beside(output, target, NULL) : errno;
    if (!S_ISREG(info.st_mode))
        return adopt(output, open(target, O_WRONLY | O_CLOEXEC | O_NOCTTY));
    return access(target, W_OK) == 0 ? open_beside(output, target, &info) : errno;
}

static int hold_for_terminal(kith_output *output)
{
    FILE *held = open_memstream(&output->held, &output->held_size);
    if (!held)
        return ENOMEM;
    output->terminal = output->stream;
    output->stream = held;
    return 0;
}

static kith_status fail_with(const kith_output *output, int cause, kith_error *error)
{
    if (cause == ENOMEM)
        return kith_fail_memory(error);
    const bool full = cause == ENOSPC || cause == EDQUOT;
    return kith_fail(error, KITH_ERROR_IO, "cannot write %s: %s%s", output->name,
                     cause == ENOENT ? "its folder does not exist" : strerror(cause),
                     full ? "; free some space, or write to another disk" : "");
}

/* The rest of the locale stays, since a progress bar may be drawn meanwhile. */
static void use_plain_numbers(kith_output *output)
{
    locale_t base = duplocale(uselocale((locale_t)0));
    output->plain = newlocale(LC_NUMERIC_MASK, "C", base);
    if (output->plain)
        output->outer = uselocale(output->plain);
    else if (base)
        freelocale(base);
}

kith_status kith_output_open(kith_output *output, const char *path, kith_error *error)
{
    const bool standard = !path || strcmp(path, "-") == 0;
    *output = (kith_output){.name = standard ? "standard output" : path};
    if (!standard && is_database(path))
        return kith_fail(error, KITH_ERROR_USAGE,
                         "%s is a session or another database, and is left as it is; "
                         "choose another name",
                         path);
    output->stream = standard ? stdout : NULL;
    int cause = standard ? 0 : open_path(output, path);
    if (!cause && isatty(fileno(output->stream)))
        cause = hold_for_terminal(output);
    if (cause)
        return kith_output_close(output, fail_with(output, cause, error), error);
    use_plain_numbers(output);
    return KITH_OK;
}

kith_status kith_output_open_binary(kith_output *output, const char *path, kith_error *error)
{
    KITH_TRY(kith_output_open(output, path, error));
    if (!output->terminal)
        return KITH_OK;
    return kith_output_close(
        output, kith_fail(error, KITH_ERROR_USAGE, "this format is not text; name a file with -o"),
        error);
}

static int flush(FILE *stream)
{
    if (fflush(stream) != 0 || ferror(stream))
        return errno ? errno : EIO;
    return 0;
}

static int show_held(kith_output *output, bool wanted)
{
    const bool whole = flush(output->stream) == 0;
    fclose(output->stream);
    output->stream = output->terminal;
    kith_text shown = {0};
    for (char *at = output->held; wanted && whole && at && *at;) {
        char *end = at + strcspn(at, "\t\n");
        const char separator = *end;
        *end = '\0';
        kith_text_put_printable(&shown, at);
        kith_text_add(&shown, &separator, separator != '\0');
        at = end + (separator != '\0');
    }
    if (!shown.failed)
        fputs(kith_text_get(&shown), output->stream);
    free(shown.chars);
    free(output->held);
    return whole && !shown.failed ? 0 : ENOMEM;
}

static int put_in_place(kith_output *output)
{
    const int descriptor = fileno(output->stream);
    if (!kith_flush_to_disk(descriptor) && errno != EINVAL && errno != ENOTSUP)
        return errno;
    if (output->unnamed && name_temporary(output, descriptor) < 0)
        return errno;
    if (rename(output->temporary, output->path) != 0)
        return errno;
    output->unnamed = true;
    return 0;
}

kith_status kith_output_close(kith_output *output, kith_status status, kith_error *error)
{
    int cause = output->terminal ? show_held(output, status == KITH_OK) : 0;
    if (output->stream && status == KITH_OK) {
        cause = cause ? cause : flush(output->stream);
        if (!cause && output->path)
            cause = put_in_place(output);
        if (cause)
            status = fail_with(output, cause, error);
    }
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary && !output->unnamed)
        unlink(output->temporary);
    if (output->plain) {
        uselocale(output->outer);
        freelocale(output->plain);
    }
    free(output->path);
    free(output->temporary);
    *output = (kith_output){0};
    return status;
}
