/* The build gives this file alone the system's extensions. */
#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__linux__) && !defined(KITH_POSIX_ONLY)
#define USE_LINUX
#include <sys/syscall.h>
#endif

bool kith_make_pipe(int ends[2])
{
#ifdef USE_LINUX
    return pipe2(ends, O_NONBLOCK | O_CLOEXEC) == 0;
#else
    if (pipe(ends) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
    }
    return true;
#endif
}

bool kith_rename_exclusive(const char *from, const char *to)
{
#if defined(USE_LINUX) && defined(RENAME_NOREPLACE)
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return true;
#endif
    /* Network drives lack the flag. A link never replaces a file either, but some lack links too.
     */
    if (link(from, to) == 0) {
        unlink(from);
        return true;
    }
    if (errno != EEXIST && access(to, F_OK) != 0)
        return rename(from, to) == 0;
    errno = EEXIST;
    return false;
}

bool kith_flush_to_disk(int descriptor)
{
#ifdef F_FULLFSYNC
    if (fcntl(descriptor, F_FULLFSYNC) == 0)
        return true;
#endif
    return fsync(descriptor) == 0;
}

bool kith_lock_byte(int descriptor, int64_t offset)
{
    struct flock lock = {.l_type = F_WRLCK, .l_start = (off_t)offset, .l_len = 1};
#ifdef F_OFD_SETLK
    return fcntl(descriptor, F_OFD_SETLK, &lock) == 0;
#else
    return fcntl(descriptor, F_SETLK, &lock) == 0;
#endif
}

int kith_open_unnamed(const char *folder)
{
#ifdef USE_LINUX
    if (access("/proc/self/fd", X_OK) == 0)
        return open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
#endif
    (void)folder;
    errno = ENOTSUP;
    return -1;
}

bool kith_name_unnamed(int descriptor, const char *path)
{
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", descriptor);
    return linkat(AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

uint32_t kith_core_count(void)
{
#ifdef USE_LINUX
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return (uint32_t)CPU_COUNT(&cores);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

void kith_lower_thread_priority(int niceness)
{
#ifdef USE_LINUX
    setpriority(PRIO_PROCESS, (id_t)syscall(SYS_gettid), getpriority(PRIO_PROCESS, 0) + niceness);
#endif
    (void)niceness;
}

void kith_prefer_huge_pages(void *block, size_t size)
{
#if defined(USE_LINUX) && defined(MADV_HUGEPAGE)
    const size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - into_page, size + into_page, MADV_HUGEPAGE);
#endif
    (void)block, (void)size;
}

static const char *program_argument = "";

void kith_note_program(const char *argument)
{
    program_argument = argument ? argument : "";
}

void kith_program_path(char path[PATH_MAX])
{
#ifdef USE_LINUX
    if (realpath("/proc/self/exe", path))
        return;
#endif
    if (strchr(program_argument, '/') && realpath(program_argument, path))
        return;
    /* The shell found it on the PATH, where an empty entry is the working directory. */
    for (const char *entry = getenv("PATH"); entry && *program_argument;) {
        char candidate[PATH_MAX];
        const int length = (int)strcspn(entry, ":");
        snprintf(candidate, sizeof candidate, "%.*s%s/%s", length, entry, length ? "" : ".",
                 program_argument);
        if (access(candidate, X_OK) == 0 && realpath(candidate, path))
            return;
        entry = entry[length] ? entry + length + 1 : NULL;
    }
    *path = '\0';
}

const char *kith_find_last_byte(const char *chars, size_t size, char wanted)
{
#ifdef USE_LINUX
    return memrchr(chars, wanted, size);
#else
    while (size--)
        if (chars[size] == wanted)
            return chars + size;
    return NULL;
#endif
}

const char *kith_find_bytes(const char *chars, size_t size, const char *wanted, size_t wanted_size)
{
#ifdef USE_LINUX
    return memmem(chars, size, wanted, wanted_size);
#else
    for (size_t at = 0; at + wanted_size <= size; at++)
        if (memcmp(chars + at, wanted, wanted_size) == 0)
            return chars + at;
    return NULL;
#endif
}
