#ifndef KITH_BASE_SYSTEM_H
#define KITH_BASE_SYSTEM_H

/* Every call that POSIX lacks, each with a fallback. The CMake option KITH_POSIX_ONLY forces the
 * fallbacks. A function that returns false or -1 sets errno. */

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Both ends are non-blocking, and closed on exec. */
bool kith_make_pipe(int ends[2]);
/* Fails with EEXIST rather than replace a file. */
bool kith_rename_exclusive(const char *from, const char *to);
/* fsync, and on macOS also the drive's own cache. */
bool kith_flush_to_disk(int descriptor);
/* Takes a write lock on one byte without waiting. Where it can, the lock belongs to the open file
 * and not to the process, so that closing the file elsewhere does not drop it. */
bool kith_lock_byte(int descriptor, int64_t offset);

/* A new file in `folder` that has no name, so that a killed program leaves nothing behind. Fails
 * where the system has no such files. */
int kith_open_unnamed(const char *folder);
bool kith_name_unnamed(int descriptor, const char *path);

/* The cores that this process may use; at least 1. */
uint32_t kith_core_count(void);
/* Lowers the calling thread's priority, where threads have their own. */
void kith_lower_thread_priority(int niceness);
/* A hint, for a large block. */
void kith_prefer_huge_pages(void *block, size_t size);

/* A program gives its argv[0] at the start, for systems that cannot say where it is. */
void kith_note_program(const char *argument);
/* The program's real path, or "". */
void kith_program_path(char path[PATH_MAX]);

/* memrchr and memmem. */
const char *kith_find_last_byte(const char *chars, size_t size, char wanted);
const char *kith_find_bytes(const char *chars, size_t size, const char *wanted, size_t wanted_size);

/* To or from the order with the least significant byte first. */
static inline uint64_t kith_little_endian(uint64_t value)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(value);
#else
    return value;
#endif
}

#endif
